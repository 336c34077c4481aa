import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { InputError } from "../../../src/base/errors.ts";
import { PLATE_SIZES } from "../../../src/formats/plate/plate.ts";
import { readPlateText } from "../../../src/formats/plate/read.ts";
import { readTableFile } from "../../../src/formats/read-file.ts";
import { readInPieces } from "../../../src/formats/stream/read.ts";
import { mutations } from "../../support/mutations.ts";
import { count, grid, signal, text } from "../../support/plates.ts";
import { hasReference, referencePath } from "../../support/reference.ts";
import { workbook } from "../../support/workbook.ts";

const open = (source, options) => readTableFile(source, { name: "plate", ...options });
const readsIn = async (source) => (await open(source)).plate.reads;
const whole = (rows, columns, read) =>
  count(rows * columns, (well) => signal(Math.floor(well / columns), well % columns, read));
const valuesOf = (reads) => reads.map(({ values }) => [...values]);
const namesOf = (reads) => reads.map(({ name }) => name);
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

describe("an endpoint", () => {
  test.each(PLATE_SIZES)("of $rows by $columns is read with any separator", async ({ rows, columns }) => {
    for (const separator of ["\t", ",", ";", "  "]) {
      const source = text([["Read at 450 nm, 12.5 °C"], [], ...grid(rows, columns), [], ["End"]], separator);
      expect(valuesOf(await readsIn(source)), separator).toEqual([whole(rows, columns)]);
    }
  });

  test("is a table of the plate's columns, under its row of numbers, also when read in pieces", async () => {
    const bytes = new TextEncoder().encode(text(grid(8, 12, { corner: "Abs" })));
    const table = await readInPieces({
      size: bytes.length,
      read: async (from, to) => bytes.subarray(from, to),
    });
    expect(table.columns.map(({ name }) => name)).toEqual(["Row", ...count(12, (at) => `${at + 1}`)]);
    expect([table.columns[2].values[7], [...table.lines]]).toEqual([signal(7, 1), count(8, (at) => at + 2)]);
    expect(codesOf(table)).toEqual(["plate"]);
  });

  test("may go on from Z with a to f, and number its columns 01, 02", async () => {
    const rows = grid(32, 48).map(([label, ...cells], at) =>
      at === 0
        ? ["", ...cells.map((cell) => String(cell).padStart(2, "0")), ""]
        : [at > 26 ? label[1].toLowerCase() : label, ...cells, ""],
    );
    expect(valuesOf(await readsIn(text(rows, ",")))).toEqual([whole(32, 48)]);
  });

  test("may lack its letters or its numbers", async () => {
    const rows = grid(8, 12);
    expect(valuesOf(await readsIn(text(rows.map((row) => row.slice(1)))))).toEqual([whole(8, 12)]);
    expect(valuesOf(await readsIn(text(rows.slice(1), ",")))).toEqual([whole(8, 12)]);
  });

  test("may have a slip in a column's number or a row's letter", async () => {
    for (const [row, at, slip] of [
      [0, 1, "1E+00"],
      [0, 5, ""],
      [0, 12, "l2"],
      [4, 0, "L"],
      [4, 0, "?"],
    ]) {
      const rows = grid(8, 12, { corner: "Abs" });
      rows[row][at] = slip;
      expect(valuesOf(await readsIn(text(rows, ","))), slip).toEqual([whole(8, 12)]);
    }
  });

  test("names the wells that overflowed, and keeps empty ones in their places", async () => {
    const odd = { "0 0": "OVRFLW", "1 2": "", "2 11": ">4.000", "7 0": "*0.512*" };
    const table = await open(text(grid(8, 12, { cell: (r, c) => odd[`${r} ${c}`] ?? signal(r, c) })));
    const expected = whole(8, 12).map((value, well) => ([0, 14, 35, 84].includes(well) ? NaN : value));
    expect(valuesOf(table.plate.reads)).toEqual([expected]);
    expect(table.warnings[1].message).toBe(
      "No number was read in A1 (OVRFLW), C12 (>4.000) and H1 (*0.512*).",
    );
  });

  test("that covers part of a plate keeps its wells' places", async () => {
    const [part] = await readsIn(
      text([
        ["<>", 7, 8],
        ["C", 0.1, 0.2],
        ["E", 0.3, 0.4],
      ]),
    );
    expect([part.columns, part.values[2 * 8 + 6], part.values[4 * 8 + 7]]).toEqual([8, 0.1, 0.4]);
    const strip = await open(text(grid(8, 1, { corner: "<>" })));
    expect(strip.columns.slice(1, 3).map(({ values }) => values[7])).toEqual([8, signal(7, 0)]);
    expect((await readsIn(text(grid(3, 12))))[0]).toMatchObject({ rows: 8, columns: 12 });
  });

  test("that is aligned by spaces may have words in its corner, and says where a well is missing", async () => {
    const rows = grid(8, 12, {
      corner: "Raw data",
      cell: (r, c) => (r === 2 && c === 4 ? "" : signal(r, c)),
    });
    const { plate, warnings } = await open(text(rows, "  "));
    expect(plate.reads[0].values[95]).toBe(signal(7, 11));
    expect(warnings.at(-1).message).toBe("Line 4 has too few wells. Its readings may be in the wrong wells.");
  });

  test("takes decimal commas, and asks where they might be thousands", async () => {
    expect(valuesOf(await readsIn(text(grid(8, 12), ";").replaceAll(".", ",")))).toEqual([whole(8, 12)]);
    const doubtful = text(grid(8, 12, { cell: (r, c) => `${r + 1},${100 + c}` }));
    await expect(open(doubtful)).rejects.toMatchObject({ code: "ambiguous", value: "1,100" });
    expect((await open(doubtful, { decimal: "." })).columns[1].values[0]).toBe(1100);
  });
});

describe("several reads", () => {
  const titled = (title, read) => [[title], ...grid(8, 12, { read }), []];

  test("follow each other, and --table chooses one", async () => {
    const source = text([
      ...titled("Raw Data (450)", 0),
      ...titled("Raw Data (570)", 1),
      ...titled("Raw Data (570)", 2),
    ]);
    const table = await open(source, { table: 2 });
    expect(namesOf(table.plate.reads)).toEqual(["Raw Data (450)", "Raw Data (570)", "Raw Data (570) (2)"]);
    expect(table.columns[1].values[0]).toBe(signal(0, 0, 1));
    expect(codesOf(await open(source))).toContain("several-tables");
    await expect(open(source, { table: 4 })).rejects.toThrow("has no table 4: it holds 3");
  });

  test("open on the first that was measured", async () => {
    const { plate } = await open(text([...titled("Standard Concentrations", 0), ...titled("Raw Data", 1)]));
    expect(plate.map.read).toBe(1);
  });

  test("may follow without a line between, or lie side by side", async () => {
    const both = [whole(8, 12, 0), whole(8, 12, 1)];
    expect(valuesOf(await readsIn(text([...grid(8, 12), ...grid(8, 12, { read: 1 })])))).toEqual(both);
    const right = titled("Plate 2", 1);
    const beside = titled("Plate 1", 0).map((row, at) => [...count(14, (k) => row[k] ?? ""), ...right[at]]);
    const reads = await readsIn(text(beside, ","));
    expect([namesOf(reads), valuesOf(reads)]).toEqual([["Plate 1", "Plate 2"], both]);
  });

  test("may share a grid, a line each, after a layout with concentrations", async () => {
    const layered = (layers) => [
      ["", ...count(12, (at) => at + 1)],
      ...count(8).flatMap((row) =>
        Object.entries(layers).map(([label, cell], at) => [
          at ? "" : "ABCDEFGH"[row],
          ...count(12, (c) => cell(row, c)),
          label,
        ]),
      ),
    ];
    const layout = layered({
      "Well ID": (r, c) => (c > 0 ? `SPL${c}` : r < 7 ? `STD${r + 1}` : "BLK"),
      "Conc/Dil": (r, c) => (c > 0 ? 10 : r < 7 ? 64 / 2 ** r : ""),
    });
    const results = layered({ 450: signal, 570: (r, c) => signal(r, c, 1) });
    const { plate } = await open(
      text([["Layout"], ...layout, [], ["Results"], ...results, [], ["Curve", "A", "B"]]),
    );
    expect([namesOf(plate.reads), valuesOf(plate.reads)]).toEqual([
      ["Results, 450", "Results, 570"],
      [whole(8, 12), whole(8, 12, 1)],
    ]);
    expect(plate.layouts[0].wells).toMatchObject({
      C1: { role: "standard", amount: 16 },
      H1: { role: "blank" },
      B3: { role: "unknown", name: "SPL2", amount: 10 },
    });
  });

  test("of plates that were read at different times of day are no run", async () => {
    const plate = (at) => [
      ["Plate Number", `Plate ${at + 1}`],
      ["Date", "8/26/2026"],
      ["Time", `14:0${at}:00`],
      ...grid(8, 12, { read: at }),
      [],
    ];
    expect((await readsIn(text([...plate(0), ...plate(1)]))).map(({ axis }) => axis)).toEqual([
      undefined,
      undefined,
    ]);
  });
});

describe("a grid for each time", () => {
  const run = (reads) => count(3).flatMap((at) => whole(8, 12, reads[at]));
  const cycles = (titles, corner = () => "") =>
    count(3).flatMap((at) => [...titles(at), ...grid(8, 12, { read: at, corner: corner(at) }), []]);

  test.each([
    [
      "cycles with hours and minutes",
      cycles((at) => [[`Cycle ${at + 1} (0 h ${5 * at} min)`], ["Raw Data (600)"]]),
    ],
    [
      "a time and a temperature",
      cycles(
        (at) => [
          ["Cycle Nr.", at + 1],
          ["Time [s]", 300 * at],
          ["Temp. [°C]", 37 + at / 10],
        ],
        () => "<>",
      ),
    ],
    [
      "a clock in the title",
      cycles((at) => [[`OD600 - Time ${at + 1} (0:${String(5 * at).padStart(2, "0")}:00)`]]),
    ],
    [
      "minutes in the corner",
      cycles(
        () => [],
        (at) => `${5 * at} min`,
      ),
    ],
  ])("is one run, with %s", async (_, rows) => {
    const table = await open(text([["Reader 3000"], ["User: someone"], [], ...rows]));
    expect(valuesOf(table.plate.reads)).toEqual([run([0, 1, 2])]);
    expect([table.columns[0].unit, ...table.columns[0].values]).toEqual(["s", 0, 300, 600]);
    expect([table.columns[14].name, table.columns[14].values[2]]).toEqual(["B2", signal(1, 1, 2)]);
  });

  test("gives a run for each wavelength when they alternate", async () => {
    const rows = count(3).flatMap((at) => [
      [`Cycle ${at + 1} (${at} min)`],
      ...[450, 600].flatMap((nm, k) => [[`Raw Data (${nm})`], ...grid(8, 12, { read: at + 3 * k }), []]),
    ]);
    expect(valuesOf(await readsIn(text(rows)))).toEqual([run([0, 1, 2]), run([3, 4, 5])]);
  });

  const softMax = (leads) => [
    ["##BLOCKS= 1"],
    ["Plate:", "Plate1", "1.3", "PlateFormat"],
    ["", "Temperature(°C)", ...count(12, (at) => at + 1)],
    ...leads.flatMap((lead, read) => [
      ...count(8, (row) => [
        row ? "" : lead,
        row ? "" : 25.5,
        ...count(12, (c) => (row === 1 ? "" : signal(row, c, read))),
      ]),
      [],
    ]),
    ["~End"],
  ];
  const withoutB = (values) => values.map((value, at) => (Math.floor(at / 12) % 8 === 1 ? NaN : value));

  test("may have no letters, an empty row, and its time or wavelength beside it", async () => {
    const [kinetic] = await readsIn(text(softMax(["0:00", "0:30", "1:00"])));
    expect([[...kinetic.axis.values], [...kinetic.values]]).toEqual([[0, 30, 60], withoutB(run([0, 1, 2]))]);
    expect((await readsIn(text(softMax([400, 410]))))[0].axis).toMatchObject({
      name: "Wavelength",
      unit: "nm",
    });
    expect(valuesOf(await readsIn(text(softMax([""]))))).toEqual([withoutB(whole(8, 12))]);
  });
});

test("a workbook gives the plates of all its sheets, wherever they stand", async () => {
  const shifted = (rows) => [
    [],
    ...rows.map((row) => [null, null, ...row.map((cell) => (cell === "" ? null : cell))]),
  ];
  const names = grid(8, 12, { cell: (r, c) => (c ? `Un${r}` : `Std${r}`) });
  const bytes = workbook({
    Notes: [["Gain", 80]],
    One: shifted(grid(8, 12)),
    Two: shifted(grid(8, 12, { read: 1 })),
    Map: shifted(names),
  });
  const table = await open(bytes);
  expect([table.sheet, valuesOf(table.plate.reads)]).toEqual(["One", [whole(8, 12), whole(8, 12, 1)]]);
  expect(table.plate.layouts[0].wells.B2).toMatchObject({ role: "unknown", name: "Un1" });
  expect((await open(bytes, { sheet: "two" })).columns[1].values[0]).toBe(signal(0, 0, 1));
});

const months = count(12, (at) => at + 1);
test.each([
  [
    "times against numbered columns",
    [["time", ...months], ...count(8, (row) => [row, ...count(12, (c) => signal(row, c))])],
  ],
  [
    "the same under an empty corner",
    [["", ...months], ...count(8, (row) => [row + 1, ...count(12, (c) => signal(row, c))])],
  ],
  [
    "a temperature on every row",
    [["Time", "Temp", ...months], ...count(8, (row) => [row, 25, ...count(12, (c) => signal(row, c))])],
  ],
  ["a matrix that begins with 1 to 12", [months, ...count(20, (row) => count(12, (c) => signal(row, c)))]],
  ["rows that all count to 12", count(9, () => months)],
  ["groups A to C", grid(3, 4, { corner: "Group" })],
  ["shops by month", grid(10, 12, { corner: "Shop" })],
  ["letters that go on as names", [...grid(3, 4), ["Control", 1.5, 2.5, 3.5, 4.5]]],
  ["a column beyond the numbered ones", grid(4, 3).map((row, at) => [...row, at ? 9.5 : "total"])],
  [
    "elements",
    [
      ["", 1, 2, 3],
      ["C", 1.5, 2, 3],
      ["H", 4.5, 5, 6],
      ["O", 7.5, 8, 9],
    ],
  ],
  [
    "rows that count by chance",
    [
      ["kind", "a", "b", "c"],
      ["A", 1, 2, 3],
      ["B", 2, 3, 4],
      ["C", 3, 4, 5],
      ["D", 5, 1, 2],
    ],
  ],
  ["eight lettered rows under names", [["who", ...count(12, (at) => `q${at}`)], ...grid(8, 12).slice(1)]],
  [
    "a small grid before a long table",
    [...grid(2, 3), [], ["x", "y"], ...count(200, (at) => [at / 7, at / 3])],
  ],
  [
    "a run with a column for each well, and its results",
    [...grid(2, 3), [], ["Time", "A1", "A2", "A3"], ...count(9, (at) => [at, 0.1, 0.2, 0.3])],
  ],
])("an ordinary table is no plate: %s", (_, rows) => {
  for (const separator of ["\t", ",", " "])
    expect(readPlateText(text(rows, separator), { name: "table" })).toBeUndefined();
});

test("a row that counts from 1 is the header of an ordinary table too", async () => {
  const bytes = new TextEncoder().encode(text(grid(3, 4, { corner: "Group" }), ","));
  const source = { size: bytes.length, read: async (from, to) => bytes.subarray(from, to) };
  for (const { columns, rowCount } of [await open(bytes), await readInPieces(source)])
    expect([rowCount, ...namesOf(columns)]).toEqual([3, "Group", "1", "2", "3", "4"]);
  expect((await open("A,1,2,3\nB,4,5,6\nC,7,8,9")).rowCount).toBe(3);
});

test("a cut or damaged plate is refused clearly, or keeps its readings in their wells", async () => {
  const cycle = (at) => [[`Cycle ${at + 1} (${at} min)`], ...grid(8, 12, { read: at }), []];
  const sources = [text(grid(8, 12), ","), text(count(3).flatMap(cycle))];
  let plates = 0;
  for (const bytes of sources.flatMap((source) => mutations(new TextEncoder().encode(source), 250))) {
    const table = await open(bytes).catch((error) => expect(error).toBeInstanceOf(InputError));
    if (table?.plate === undefined) continue;
    plates++;
    for (const { values, columns } of table.plate.reads) {
      const isInPlace = (value, at) =>
        Math.abs((value % 100) - signal(Math.floor(at / columns) % 8, at % columns)) < 1e-9;
      // Damage to a separator shifts the rest of one row at most.
      expect(
        values.filter((value, at) => !Number.isNaN(value) && !isInPlace(value, at)).length,
      ).toBeLessThanOrEqual(12);
    }
  }
  expect(plates).toBeGreaterThan(400);
  expect((await open(sources[0].slice(0, -30))).warnings.at(-1).message).toContain("may be cut short");
});

describe.skipIf(!hasReference)("real exports", () => {
  const real = (name) => open(readFileSync(referencePath("formats", name)));

  test("BMG's part of 384 wells", async () => {
    const [{ name, values }] = (await real("plate-384.csv")).plate.reads;
    expect([name, values[0], values[15 * 24 + 11], values.filter(Number.isFinite).length]).toEqual([
      "Raw Data (580/620)",
      25104,
      62,
      302,
    ]);
  });

  test("SoftMax Pro's two kinetic reads and their slopes", async () => {
    const { columns, plate } = await real("plate-kinetic.txt");
    expect(columns.map(({ name, values }) => [name, values[1]]).slice(0, 2)).toEqual([
      ["Time", 90],
      ["A1", 39.50988],
    ]);
    expect(plate.reads.map(({ axis, values }) => [axis?.values.length, values.at(-1)])).toEqual([
      [4, 31.67542],
      [4, 15.83771],
      [undefined, 0.11264294841269841],
    ]);
  });

  test("SkanIt's workbook with its layout", async () => {
    const { plate, columns } = await real("plate-elisa.xlsx");
    expect([columns[1].values[0], plate.layouts.length, plate.layouts[0].unit]).toEqual([1.7455, 1, "µg/ml"]);
    expect(plate.layouts[0].wells).toMatchObject({
      E2: { amount: 0.063 },
      D3: { name: "Un0023", amount: 250 },
    });
  });
});
