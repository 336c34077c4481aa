import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { holdsWeights } from "../../../src/formats/numpy/arrays.ts";
import { writeNpy } from "../../../src/formats/numpy/npy.ts";
import { saveWeights } from "../../../src/formats/numpy/weights.ts";
import { readTableFile } from "../../../src/formats/read-file.ts";
import { cells, codes, fixture, names, open, T, Y } from "./support.ts";

const near = (values, factor = 1) => values.map((value) => expect.closeTo(factor * value, 12));
const json = (value, options) => readTableFile(JSON.stringify(value), options);
const CODECS = ["uncompressed", "snappy", "gzip", "zstd", "brotli", "lz4_raw"];

test.each([
  "decay.npz",
  "decay.mat",
  "decay-7.3.mat",
  "decay.h5",
  "latest.h5",
  "decay.xls",
  "decay.ods",
  ...CODECS.map((codec) => `${codec}.parquet`),
])("%s opens with the measurement, x first", async (name) => {
  expect(Object.values(cells(await open(name))).slice(0, 2)).toEqual([T, near(Y)]);
});

describe.each(["kinds.mat", "kinds.h5"])("%s", (name) => {
  test("a complex vector is two columns", async () => {
    expect(cells(await open(name, { sheet: "scan" }))).toEqual({ f: T, "z real": near(Y), "z imag": T });
  });

  test("a matrix stands beside the vector that matches one of its sides", async () => {
    expect(cells(await open(name, { sheet: "/set/runs" }))).toEqual({
      t: T,
      "runs 1": near(Y),
      "runs 2": near(Y, 2),
      "runs 3": near(Y, 3),
    });
  });
});

describe("MATLAB", () => {
  test("struct arrays and cells are tables", async () => {
    const read = async (sheet) => cells(await open("kinds.mat", { sheet }));
    expect(await read("trials(2)")).toEqual({ t: T, v: near(Y, 2) });
    expect(await read("points")).toEqual({ dose: T.slice(0, 5), effect: near(Y.slice(0, 5)) });
    expect(await read("cells")).toEqual({ a: [1, 3, 5], b: [2, 4, 7] });
    expect(await read("counts")).toEqual({ x: [0, 1, 2], counts: [3, 1, 2] });
    await expect(read("other")).rejects.toThrow(/no table "other".*"scan: f, z"/);
  });

  test("version 7.3 has complex numbers and cells, and its text and objects are not taken for numbers", async () => {
    const table = await open("decay-7.3.mat", { sheet: "z" });
    expect(cells(table)["z imag"]).toEqual(T.slice(0, 6));
    expect(table.sheets).toEqual(["data", "scan: f, z", "trials/trials{1}", "trials/trials{2}"]);
    expect(table.warnings[0].message).toMatch(/results \(a MATLAB table/);
    expect(cells(await open("decay-7.3.mat", { sheet: "4" }))["trials{2} 2"]).toEqual(near(Y.slice(0, 4), 2));
  });
});

describe("HDF5", () => {
  const read = (sheet) => open("kinds.h5", { sheet });

  test("records of either byte order, pandas' frames, packed values and units", async () => {
    expect(cells(await read("records"))).toMatchObject({ t: T, y: near(Y), label: T.map(() => "a") });
    expect(cells(await read("frame"))).toEqual({ n: T.map((t) => 2 * t), t: T, y: near(Y) });
    expect(cells(await read("packed")).packed).toEqual([6, NaN, 16]);
    expect((await open("decay.h5")).columns[0].unit).toBe("s");
  });

  test("what cannot be read is named", async () => {
    await expect(read("lzf")).rejects.toThrow(/packed with lzf.*gzip/);
    await expect(read("vast")).rejects.toThrow(/50 million cells/);
    expect((await read("records")).warnings[0].message).toBe("Left out: elsewhere (a link to other.h5).");
  });
});

test("Parquet's missing values, text, decimals and microseconds are kept, and lists are named", async () => {
  const table = await open("snappy.parquet");
  const { n, label, clock, price } = cells(table);
  expect([n.slice(0, 3), label[1], price[1]]).toEqual([[0, NaN, 2], "run 1", 0.25]);
  expect(clock[1] - Date.UTC(2026, 2, 14) / 1000).toBeCloseTo(250e-6, 6);
  expect([table.columns[4].kind, codes(table)]).toEqual(["date", ["column-unread"]]);
});

describe(".npz", () => {
  const npz = (shapes) =>
    zipSync(
      Object.fromEntries(
        Object.entries(shapes).map(([name, shape]) => [
          `${name}.npy`,
          writeNpy({ shape, values: new Array(shape.reduce((a, b) => a * b, 1)).fill(1) }),
        ]),
      ),
    );

  test("complex numbers, dates, records and Fortran's order are read, and pickles are left out", async () => {
    const start = Date.UTC(2026, 2, 14) / 1000;
    const read = async (sheet) => cells(await open("kinds.npz", { sheet }));
    expect(await read("z")).toEqual({ day: T.map((t) => start + t), "z real": near(Y), "z imag": T });
    expect(await read("rec")).toEqual({ a: T, b: near(Y) });
    expect((await read("grid"))["grid 3"]).toEqual(near(Y.slice(0, 6), 3));
    expect((await open("decay.npz")).warnings[0].message).toMatch(/notes \(it holds pickled/);
  });

  test.each([
    [{ w: [30], b: [] }, true],
    [{ W1: [20, 16], b1: [16], W2: [16], b2: [] }, true],
    [{ "0.weight": [32, 8], "0.bias": [32] }, true],
    [{ a: [], tau: [], c: [3] }, true],
    [{ x: [5], y: [5] }, false],
    [{ arr_0: [100, 2] }, false],
    [{ voltage: [50], current: [50], weights: [50] }, false],
  ])("%j holds weights: %s", (shapes, expected) => {
    expect(holdsWeights(npz(shapes))).toBe(expected);
  });

  test("a saved model is weights whatever its names, and so are arrays that the formula names", () => {
    const trained = {
      model: "t @ x",
      task: "regression",
      features: ["a"],
      target: "y",
      parameters: { t: T },
    };
    expect(holdsWeights(saveWeights({ trained }))).toBe(true);
    expect([holdsWeights(fixture("decay.npz")), holdsWeights(fixture("decay.npz"), ["signal"])]).toEqual([
      false,
      true,
    ]);
  });
});

describe("JSON", () => {
  const TABLE = { a: [0.5, 1.5, 2.5], b: [7, NaN, 4] };
  const ROWS = [
    [0.5, 7],
    [1.5, null],
    [2.5, 4],
  ];
  const RECORDS = ROWS.map(([a, b]) => ({ a, b }));

  test.each([
    ["records", RECORDS],
    ["records within an object", { version: 2, range: [0, 1], result: { points: RECORDS } }],
    ["columns", TABLE],
    ["columns of text", { a: ["0.5", "1.5", "2.5"], b: ["7", "", "4"] }],
    ["rows under a header", [["a", "b"], ...ROWS]],
    [
      "a list of series",
      [
        { name: "one", ...TABLE },
        { name: "two", a: [1, 2], b: [3, 4] },
      ],
    ],
    ["orient=columns", { a: { ...TABLE.a }, b: { ...TABLE.b } }],
    ["orient=index", { ...RECORDS }],
    ["orient=split", { columns: ["a", "b"], index: [0, 1, 2], data: ROWS }],
    [
      "orient=table",
      { schema: { fields: [{}, {}, {}] }, data: RECORDS.map((row, index) => ({ index, ...row })) },
    ],
  ])("%s", async (_, value) => {
    expect(cells(await json(value))).toEqual(TABLE);
    expect(cells(await readTableFile(JSON.stringify(value, null, 1)))).toEqual(TABLE);
  });

  test("bare rows, lines, and Python's NaN", async () => {
    const lines = (items) => `${items.map((item) => JSON.stringify(item)).join("\r\n")}\n`;
    expect(Object.values(cells(await json(ROWS)))).toEqual(Object.values(TABLE));
    expect(Object.values(cells(await readTableFile(lines(ROWS))))).toEqual(Object.values(TABLE));
    expect(cells(await readTableFile(lines(RECORDS)))).toEqual(TABLE);
    expect(cells(await readTableFile('{"a": [1, 2], "NaN": [-Infinity, NaN]}'))).toEqual({
      a: [1, 2],
      NaN: [NaN, NaN],
    });
    await expect(readTableFile(lines(RECORDS).slice(0, -3))).rejects.toThrow(/line 3, is not valid JSON/);
  });

  test("a null among rows is a missing row, and UTF-16 is read", async () => {
    expect(cells(await json([RECORDS[0], null, RECORDS[2]])).a).toEqual([0.5, NaN, 2.5]);
    expect(cells(await json([ROWS[0], null, ROWS[2]]))["Column 1"]).toEqual([0.5, NaN, 2.5]);
    expect(cells(await readTableFile(Buffer.from(`\ufeff${JSON.stringify(RECORDS)}`, "utf16le")))).toEqual(
      TABLE,
    );
  });

  test("an index is x if it was measured, and goes last if it only counts", async () => {
    const frame = (index) => json({ columns: ["a", "b"], index, data: ROWS });
    expect(names(await frame([0.1, 0.2, 0.3]))).toEqual(["index", "a", "b"]);
    expect(names(await frame([0, 2, 5]))).toEqual(["a", "b", "index"]);
  });

  test("text that only begins like JSON is still text", async () => {
    for (const head of ['{"rate": 10}', "[Data]", "[1] run"])
      expect(cells(await readTableFile(`${head}\nx,y\n1,2\n3,4\n`))).toEqual({ x: [1, 3], y: [2, 4] });
  });
});

describe("which arrays make the table", () => {
  const [UP, WAVY] = [
    [1, 2, 4, 8],
    [3, 1, 4, 1],
  ];

  test.each([
    [{ current: WAVY, voltage: UP }, ["voltage", "current"]],
    [{ counts: UP, err: UP, time: WAVY }, ["time", "counts", "err"]],
    [{ growth: UP, hours: [0, 2, 4, 6] }, ["hours", "growth"]],
    [{ fit: UP, x: UP, y: WAVY }, ["x", "y", "fit"]],
    [{ sigma: UP, signal: WAVY }, ["x", "signal", "sigma"]],
    [{ calibration: { a: T, b: Y }, run: { p: UP, q: WAVY } }, ["p", "q"]],
    [{ noise: Y, p: UP, q: WAVY }, ["p", "q"]],
    [{ wells: ["A1", "A2"], t: UP, od: [WAVY, WAVY] }, ["t", "A1", "A2"]],
  ])("%j", async (value, expected) => {
    expect(names(await json(value))).toEqual(expected);
  });
});
