import fc from "fast-check";
import { strFromU8, strToU8, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { InputError } from "../../src/base/errors.ts";
import { defaultColumns, requireNumeric } from "../../src/formats/columns.ts";
import { writeNpy } from "../../src/formats/numpy/npy.ts";
import { readTableFile } from "../../src/formats/read-file.ts";
import { AmbiguityError } from "../../src/formats/read-options.ts";
import { capture, release } from "../../src/workers/protocol.ts";
import { readSource } from "../../src/workers/read-source.ts";
import { mutations } from "../support/mutations.ts";
import { workbook } from "../support/workbook.ts";

const cells = (table) => Object.fromEntries(table.columns.map(({ name, values }) => [name, [...values]]));
const codes = (table) => table.warnings.map(({ code }) => code);
const readRows = (rows, options) => readTableFile(workbook({ Data: rows }), options);
const orRefused = (reading) =>
  reading.catch((error) => {
    expect(error).toBeInstanceOf(InputError);
  });

describe("workbooks", () => {
  const SHEETS = {
    Notes: [["Measured on Monday"]],
    First: [
      ["x", "y"],
      [1, 1.234],
      [2, 999],
    ],
    Second: [
      ["x", "y"],
      [3, 5],
      [4, 6],
    ],
  };

  test("the first sheet with a table is read, and the others can be chosen", async () => {
    const table = await readTableFile(workbook(SHEETS));
    expect(cells(table)).toEqual({ x: [1, 2], y: [1.234, 999] });
    expect([table.sheet, codes(table)]).toEqual(["First", ["several-sheets"]]);
    for (const sheet of ["second", "3"])
      expect(cells(await readTableFile(workbook(SHEETS), { sheet })).y).toEqual([5, 6]);
    await expect(readTableFile(workbook(SHEETS), { sheet: "Third" })).rejects.toThrow(
      /no sheet "Third".*"Second"/,
    );
  });

  test("every double comes back exactly, whatever the decimal mark", async () => {
    const double = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
    const rows = fc.array(
      fc.tuple(
        double,
        fc.integer().map((value) => value / 1000),
      ),
      { minLength: 2 },
    );
    const property = fc.asyncProperty(rows, fc.constantFrom(undefined, ","), async (data, decimal) => {
      const table = await readRows([["x", "y"], ...data], { decimal });
      expect(cells(table)).toEqual({ x: data.map(([x]) => x), y: data.map(([, y]) => y) });
    });
    await fc.assert(property, { seed: 7, numRuns: 60 });
  });

  test("titles, units, margins, times and dates are understood", async () => {
    const row = (k) => [null, { time: (22 + 90_000 * k) / 86_400 }, { date: 46_023.5 + k }, k + 0.5];
    const table = await readRows([
      [null, "A run"],
      [],
      [null, "Time", "Day", "Signal"],
      [null, "s", "d", "mV"],
      row(0),
      row(1),
      row(2),
    ]);
    const noon = Date.UTC(2026, 0, 1, 12) / 1000;
    expect(cells(table)).toEqual({
      Time: [22, 90_022, 180_022],
      Day: [noon, noon + 86_400, noon + 172_800],
      Signal: [0.5, 1.5, 2.5],
    });
    expect([table.columns[2].unit, table.lines[0]]).toEqual(["mV", 5]);
  });

  test("a number can name a column", async () => {
    const table = await readRows([
      ["Time", 25, 37.5],
      [1, 2, 3],
      [2, 3, 4],
      [3, 4, 5],
    ]);
    expect(table.columns.map(({ name }) => name)).toEqual(["Time", "25", "37.5"]);
  });

  test("real numbers do not settle a number stored as text", async () => {
    await expect(
      readRows([
        ["x", "y"],
        [0.5, "1,234"],
        [1.5, "2,345"],
      ]),
    ).rejects.toBeInstanceOf(AmbiguityError);
  });

  test("other archives are named", async () => {
    await expect(readTableFile(zipSync({ "a.txt": strToU8("1") }))).rejects.toThrow(/zip archive.*Save/);
    await expect(readTableFile(zipSync({ "document.json": strToU8("{}") }))).rejects.toThrow(/Prism.*\.pzfx/);
  });

  test("the limits are enforced before anything is filled in", async () => {
    const bytes = workbook(SHEETS);
    const view = new DataView(bytes.buffer);
    view.setUint32(view.getUint32(bytes.length - 6, true) + 24, 2 ** 31 + 1, true);
    await expect(readTableFile(bytes)).rejects.toThrow(/limit of 2 GB/);
    const far = workbook(SHEETS, (xml) => xml.replace('<row r="3">', '<row r="2000000000">'));
    await expect(readTableFile(far)).rejects.toThrow(/1,048,576 rows/);
  });

  test("an error in the archive names the workbook and the cause", async () => {
    const bytes = workbook(SHEETS);
    const view = new DataView(bytes.buffer);
    // Method 14 is LZMA.
    view.setUint16(view.getUint32(bytes.length - 6, true) + 10, 14, true);
    await expect(readTableFile(bytes, { name: "a.xlsx" })).rejects.toThrow(
      /^The .xlsx workbook a.xlsx is damaged: \S+ is packed by a method other than deflate/,
    );
  });

  test("a damaged file gives the same numbers or a clear error", async () => {
    for (const bytes of mutations(workbook({ First: SHEETS.First }), 300)) {
      const table = await orRefused(readTableFile(bytes));
      if (table) expect(cells(table)).toEqual({ x: [1, 2], y: [1.234, 999] });
    }
  });

  test("damaged XML gives a table or a clear error", async () => {
    for (let seed = 0; seed < 200; seed++) {
      let part = 0;
      const alter = (xml) =>
        part++ === seed % 6 ? strFromU8(mutations(strToU8(xml), 5, seed)[seed % 5]) : xml;
      await orRefused(readTableFile(workbook(SHEETS, alter)));
    }
  });
});

describe("NumPy arrays", () => {
  const array = (shape, length = 8) => writeNpy({ shape, values: Array.from({ length }, (_, k) => k) });
  const header = "{'descr': [('t', '<f8'), ('n', '>i2')], 'fortran_order': False, 'shape': (2,), }\n";
  const record = (t, n) => [...new Uint8Array(Float64Array.of(t).buffer), 0, n];
  const records = Uint8Array.of(
    0x93,
    ...strToU8("NUMPY"),
    1,
    0,
    header.length,
    0,
    ...strToU8(header),
    ...record(0.5, 7),
    ...record(1.5, 9),
  );

  test("matrices, vectors and records are tables", async () => {
    expect(cells(await readTableFile(array([4, 2])))["Column 2"]).toEqual([1, 3, 5, 7]);
    expect(cells(await readTableFile(array([2], 2)))).toEqual({ x: [0, 1], y: [0, 1] });
    expect(cells(await readTableFile(records))).toEqual({ t: [0.5, 1.5], n: [7, 9] });
    await expect(readTableFile(array([2, 2, 2]))).rejects.toThrow(/\(2, 2, 2\)/);
  });

  test("two long rows are columns, unless the user says otherwise", async () => {
    const table = await readTableFile(array([2, 4]));
    expect([cells(table)["Column 2"], codes(table)]).toEqual([[4, 5, 6, 7], ["transposed"]]);
    expect((await readTableFile(array([2, 4]), { transpose: false })).rowCount).toBe(2);
  });

  test("a damaged file gives a table or a clear error", async () => {
    for (const bytes of [...mutations(array([4, 2]), 400), ...mutations(records, 400)])
      await orRefused(readTableFile(bytes));
  });
});

describe("text", () => {
  const DATED = "x,y,day\n1,2,03/04/2026\n2,3,04/04/2026\n";

  test("an ambiguous column stops only those who need it", async () => {
    const table = await readTableFile(DATED, { deferDoubts: true });
    expect([defaultColumns(table), codes(table)]).toEqual([{ x: [0], y: 1 }, ["column-unread"]]);
    expect(() => requireNumeric(table, 2)).toThrow(/--date-order dmy/);
    await expect(readTableFile(DATED)).rejects.toBeInstanceOf(AmbiguityError);
  });

  test("it is never passed over as a default, and its choices cross to another thread", async () => {
    const request = { source: "day,a,b\n03/04/2026,1,2\n04/04/2026,2,3\n", options: { deferDoubts: true } };
    const outcome = structuredClone(await capture(() => readSource(request)));
    const error = await (async () => release(outcome))().catch((thrown) => thrown);
    expect(error.choices.map(({ label }) => label)).toEqual(["3 April 2026", "4 March 2026"]);
  });

  test("series that only an empty line divides are reported, and can be chosen", async () => {
    const text = "x y\n1 1\n2 2\n3 3\n\n1 4\n2 5\n3 6\n";
    expect(codes(await readTableFile(text))).toEqual(["parts-joined"]);
    expect(cells(await readTableFile(text, { part: 2 })).y).toEqual([4, 5, 6]);
    expect(codes(await readTableFile("x y\n1 1\n2 2\n\n3 3\n4 4\n"))).toEqual([]);
  });

  test("rows can be read as columns", async () => {
    const table = await readTableFile("A title\nt;1;2;3\nsignal;0,5;1,5;2,5\n", { transpose: true });
    expect(cells(table)).toEqual({ t: [1, 2, 3], signal: [0.5, 1.5, 2.5] });
  });
});
