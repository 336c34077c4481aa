import { describe, expect, test } from "vitest";
import { fitCurves } from "../../../src/curves/fit.ts";
import { readTableFile } from "../../../src/formats/read-file.ts";
import { curvesOn, curvesOnFiles } from "../../../src/session/apply/curves.ts";
import { EMPTY_DOCUMENT } from "../../../src/session/document.ts";
import { addTables } from "../../../src/session/edit-datasets.ts";
import { writeSession } from "../../../src/session/file/archive.ts";
import { curveDocument } from "../../../src/session/file/schema/curves.ts";
import { EMPTY_SESSION } from "../../../src/session/file/session.ts";
import { jobOf } from "../../../src/session/job.ts";
import { concentrationRows, concentrationsOf } from "../../../src/session/plate/concentrations.ts";
import { withPlate } from "../../../src/session/plate/datasets.ts";
import { markAll, markSeries, markUnknowns } from "../../../src/session/plate/marking.ts";
import { plateOf } from "../../../src/session/plate/recognise.ts";
import { file, residua } from "../../cli/harness.ts";
import { count, grid, text } from "../../support/plates.ts";

const size = { rows: 8, columns: 12 };
const block = (rows, columns) => ({
  size,
  wells: rows.flatMap((row) => columns.map((column) => 12 * row + column)),
});
const halving = { direction: "down", concentrations: [64], factor: 2 };
const pairs = { name: "", replicates: 2, direction: "across", dilution: 10 };

const WELLS = {
  ...markSeries(block(count(7), [0, 1]), { role: "standard" }, halving),
  ...markAll(block([7], [0, 1]), { role: "blank" }),
  ...markUnknowns(block([0, 1, 2], [2, 3]), pairs, {}),
};

/** Standards in two columns with blanks below, and unknowns at 5, 500 and 20, of which one well overflows. */
function elisaText(gain) {
  const amount = (row, column) => (column < 2 ? (row < 7 ? 64 / 2 ** row : 0) : ([5, 500, 20][row] ?? 0));
  const cell = (row, column) =>
    row === 2 && column === 3
      ? "OVRFLW"
      : 0.1 + (gain * 3) / (1 + 15 / amount(row, column)) + (column % 2 ? 0.002 : -0.002);
  return text(grid(8, 12, { cell }));
}

const elisa = (gain = 1, name = "elisa") => readTableFile(elisaText(gain), { name });

function mapped(table, map, document = addTables(EMPTY_DOCUMENT, [table])) {
  const plate = plateOf(table);
  return withPlate(document, 0, { ...plate, map: { ...plate.map, ...map } });
}
const remapped = (document, map) => mapped(document.tables[0], map, document);
const column = ({ tables, datasets }, dataset, at) => [...tables[datasets[dataset].table].columns[at].values];

async function concentrationsIn(document) {
  return concentrationsOf(document, document.datasets[0], await fitCurves(jobOf(document)), 0);
}

describe("marking", () => {
  test("a series runs in its direction, by a factor or by a list", () => {
    expect([WELLS.A2.amount, WELLS.G1.amount]).toEqual([64, 1]);
    const listed = { direction: "across", concentrations: [10, 3, 0], factor: NaN };
    expect(markSeries(block([0, 1], [4, 5, 6]), { role: "series", name: "A" }, listed).B6).toEqual({
      role: "series",
      name: "A",
      amount: 3,
    });
    expect(() => markSeries(block([0], [4, 5]), { role: "standard" }, listed)).toThrow(
      "3 concentrations for 2 steps",
    );
    expect(() =>
      markSeries(block([0], [4]), { role: "standard" }, { ...halving, concentrations: [NaN] }),
    ).toThrow("Give the first");
  });

  test("unknowns are numbered on, and must divide into their replicates", () => {
    const more = markUnknowns(block([0, 1], [4, 5, 6, 7]), pairs, WELLS);
    expect(["A5", "A6", "B5", "A7"].map((well) => more[well].name)).toEqual([
      "Sample 4",
      "Sample 4",
      "Sample 5",
      "Sample 6",
    ]);
    expect(() => markUnknowns(block([0], [4, 5, 6]), pairs, {})).toThrow("does not divide");
  });
});

describe("a standard curve", () => {
  test("reads the unknowns with their dilution, and flags those that it cannot vouch for", async () => {
    const document = mapped(await elisa(), { wells: WELLS, unit: "ng/ml" });
    expect([document.datasets.map(({ name }) => name), document.model, document.view.logX]).toEqual([
      ["Standards"],
      "dose_response",
      true,
    ]);
    expect(column(document, 0, 1)[6]).toBeCloseTo(3 / 16 - 0.002, 12);
    const found = await concentrationsIn(document);
    expect(found[0].x).toBeCloseTo(50, 5);
    expect(found[0].ci[0] > 49 && found[0].ci[0] < 50 && found[0].ci[1] < 51).toBe(true);
    expect(found.map(({ flags, limit }) => [`${flags}`, limit])).toEqual([
      ["", null],
      ["above range", 640],
      ["1 of 2 wells unread", null],
    ]);
    const [head, , above] = concentrationRows(found, { level: 0.95, verdict: { code: "doubtful" } });
    expect(Object.fromEntries(head.map((title, at) => [title, above[at]]))).toMatchObject({
      Wells: "B3 B4",
      Concentration: null,
      "Limit of range": 640,
      Flags: "above range; doubtful curve",
    });
  });

  test("reads nothing once its responses are on another scale than the unknowns'", async () => {
    const document = mapped(await elisa(), { wells: WELLS });
    expect(
      jobOf({ ...document, normalise: { full: { from: "highest-x" } } }).datasets[0].unknowns,
    ).toBeUndefined();
    expect(
      jobOf({ ...document, datasets: [{ ...document.datasets[0], x: [1], y: 0 }] }).datasets[0].unknowns,
    ).toBeUndefined();
  });

  test("keeps its settings and excluded wells when the map changes, and goes with its marks", async () => {
    const first = mapped(await elisa(), { wells: WELLS });
    const { A1: _, ...wells } = WELLS;
    const second = remapped(
      { ...first, datasets: [{ ...first.datasets[0], weighting: "1/y", exclude: [3] }] },
      { wells },
    );
    expect(second.datasets).toMatchObject([{ id: first.datasets[0].id, weighting: "1/y", exclude: [2] }]);
    const bare = remapped(second, { wells: {} });
    expect([bare.tables.length, bare.datasets.length, bare.tables[0].columns.length]).toEqual([1, 1, 13]);
  });

  test("is saved with its map, which then serves another plate", async () => {
    const saved = curveDocument.parse(structuredClone(mapped(await elisa(), { wells: WELLS })));
    const { document } = curvesOn(saved, await elisa(0.5, "next"));
    expect(document.tables.map(({ name }) => name)).toEqual(["next"]);
    expect(column(document, 0, 1)[6]).toBeCloseTo(1.5 / 16 - 0.002, 12);
    expect((await concentrationsIn(document))[0].x).toBeCloseTo(50, 5);
    const both = curvesOnFiles(saved, [await elisa(1, "one"), await elisa(0.5, "two")]).document;
    expect([both.mode, ...both.datasets.map(({ name }) => name)]).toEqual([
      "each",
      "Standards (one)",
      "Standards (two)",
    ]);
    const [one, two] = jobOf(both).datasets.map(({ unknowns }) => unknowns[0][0] + 0.002);
    expect(one / two).toBeCloseTo(2, 9);
    const [larger, plain] = await Promise.all(
      [text(grid(16, 24)), "x,y\n1,2\n3,5"].map((source) => readTableFile(source)),
    );
    expect(() => curvesOn(saved, larger)).toThrow("has 384 wells, and the plate map was made for 96");
    expect(() => curvesOn(saved, plain)).toThrow("holds no plate");
  });
});

test("each series is a dataset, in percent of the controls and less a reference read", async () => {
  const rows = [
    ...grid(8, 12, { cell: (r, c) => 10.5 + r + 2 * c }),
    [],
    ...grid(8, 12, { cell: (r) => r + 0.5 }),
  ];
  const across = { ...halving, direction: "across" };
  const wells = {
    ...markSeries(block([0], [1, 2]), { role: "series", name: "One" }, across),
    ...markSeries(block([1], [3, 4]), { role: "series", name: "Two" }, across),
    H1: { role: "low" },
    H11: { role: "high" },
  };
  const document = mapped(await readTableFile(text(rows)), { wells, reference: 1 });
  expect(document.datasets.map(({ name }) => name)).toEqual(["One", "Two"]);
  expect([column(document, 0, 1), column(document, 1, 1)]).toEqual([
    [10, 20],
    [30, 40],
  ]);
});

test("a run gives each sample's course less the blank's, or its slope against the dose", async () => {
  const names = ["A1", "A2", "A3", "B1", "B2", "B3"];
  const rows = count(4, (time) => [time + 1, time, 25, ...names.map((_, at) => 1 + time * (at + 1))]);
  const table = await readTableFile(text([["Cycle", "Time", "Temp", ...names], ...rows]));
  const wells = {
    A1: { role: "blank" },
    A2: { role: "series", name: "S", amount: 1 },
    B3: { role: "series", name: "S", amount: 2 },
  };
  const courses = mapped(table, { wells });
  expect(courses.datasets.map(({ name }) => name)).toEqual(["S, 1", "S, 2"]);
  expect([column(courses, 1, 0), column(courses, 1, 1)]).toEqual([
    [0, 1, 2, 3],
    [0, 5, 10, 15],
  ]);
  const slopes = remapped(courses, { summary: "slope" });
  expect([slopes.datasets.length, column(slopes, 0, 0), column(slopes, 0, 1)]).toEqual([1, [1, 2], [1, 5]]);
});

test("a list of wells, a bare block and an edited grid can be mapped, and an ordinary table cannot", async () => {
  const list = await readTableFile(
    text([["Well", "OD"], ...count(8, (row) => [`${"ABCDEFGH"[row]}02`, row + 0.5])]),
  );
  expect(plateOf(list).reads[0].values[12 * 3 + 1]).toBe(3.5);
  const bare = await readTableFile(text(count(8, (row) => count(12, (at) => row + at / 16))));
  expect(plateOf(bare).reads[0].values[13]).toBe(1 + 1 / 16);
  const table = await elisa();
  const edited = {
    ...table,
    columns: table.columns.with(2, { ...table.columns[2], values: new Float64Array(8).fill(7) }),
  };
  expect(plateOf(edited).reads[0].values[13]).toBe(7);
  expect(plateOf(await readTableFile("x,y\n1,2\n3,5"))).toBeUndefined();
});

test("the command line runs a saved map on another plate, and prints its concentrations", async () => {
  const curves = { document: mapped(await elisa(), { wells: WELLS, unit: "ng/ml" }), results: null };
  const files = [
    file("elisa.residua", writeSession({ ...EMPTY_SESSION, curves })),
    file("next.txt", elisaText(0.5)),
  ];
  expect((await residua(["run", ...files])).out).toMatch(
    /Sample 1: 50\.0+ ± [\d.]+ +Sample 2: > 640 \(above range\)/,
  );
  const { out } = await residua(["run", files[0]]);
  expect(out).toMatch(/^Sample 1 +10 +50\.0+ ± /m);
  expect(out).toMatch(/^Sample 2 +10 +> 640 +above range/m);
});
