import { expect, test } from "vitest";
import { roleOf, withRole } from "../../../src/app/curves/data/roles.ts";
import { withSheetChange } from "../../../src/app/curves/data/sheet-edits.ts";
import { planFit } from "../../../src/app/curves/plan.ts";
import { blankDocument } from "../../../src/app/curves/sheet.ts";
import { blockOf } from "../../../src/formats/editing/clipboard.ts";
import {
  addComputedColumn,
  insertColumns,
  removeColumns,
  renameColumn,
  setFormula,
  spliceRows,
} from "../../../src/formats/editing/edit-table.ts";
import { clearCells, pasteCells, setCells } from "../../../src/formats/editing/write-cells.ts";
import { pointsOf } from "../../../src/session/points.ts";
import { splitByGroup } from "../../../src/session/split-groups.ts";

function changed(document, make) {
  const made = make(document.tables[0]);
  return withSheetChange(document, document.datasets[0], "table" in made ? made : { table: made });
}
const pasted = (text, document = blankDocument(), top = 0, left = 0) =>
  changed(document, (table) => pasteCells(table, top, left, blockOf(text)));
const assigned = (document, column, role) => withRole(document, document.datasets[0], column, role);
const roles = (document) => document.tables[0].columns.map((_, column) => roleOf(document, 0, column));

test.each([
  ["1\t2\r\n3\t4\r\n", "1|2 3|4"],
  ["1,5\n2,5", "1,5 2,5"],
  ["1,5;2\n3;4", "1,5|2 3|4"],
  ["1.5,2\n3,4.5", "1.5|2 3|4.5"],
  ["t,v\n1,2\n3,4", "t|v 1|2 3|4"],
  ["Mass, dry\n1,2\n3", "Mass, dry 1,2 3"],
  ["10 200\n 20  400", "10|200 20|400"],
  ["drug 1\ndrug 2", "drug 1 drug 2"],
  ["1,234.5\n2,345.5", "1,234.5 2,345.5"],
])("the copied text %j is cut into its cells", (text, cells) => {
  expect(
    blockOf(text)
      .map((row) => row.join("|"))
      .join(" "),
  ).toBe(cells);
});

test("a block pasted beyond the table adds rows and columns, and words make a text column", () => {
  const [table] = pasted("1,5\tA\n2\tB", blankDocument(), 1, 4).tables;
  expect(table.columns.map(({ name }) => name)).toEqual(["x", "y", "error", "D", "E", "F"]);
  expect([[...table.columns[4].values], table.columns[5].labels]).toEqual([
    [Number.NaN, 1.5, 2],
    ["", "A", "B"],
  ]);
  expect(() => setCells(table, 0, 3, [["1.2.3"]])).toThrow(/is no number/);
  expect(() => setCells(table, 0, 0, [["Time"]], { numeric: [0] })).toThrow(/A name goes in the heading/);
});

test("a doubtful comma is read by the writer's habit, and a point stays a point", () => {
  const { columns } = setCells(blankDocument().tables[0], 0, 0, [["1,234", "1.234"]], { mark: "," });
  expect([columns[0].values[0], columns[1].values[0]]).toEqual([1.234, 1.234]);
});

test("words above a pasted block become names and units", () => {
  const { columns, rowCount } = pasted("y\tx\ns\tmV\n1\t2").tables[0];
  expect([rowCount, ...columns.map(({ name, unit }) => `${name} ${unit}`)]).toEqual([
    1,
    "y s",
    "x mV",
    "error undefined",
  ]);
});

test("the third column holds errors from its first number on, unless it is pasted as something else", () => {
  const sigmaOf = (document) => document.datasets[0].sigma;
  const cases = ["1\t2", "1\t2\t3", "t\tv\tSD\n1\t2\t3", "t\tA\tB\n1\t2\t3", "1\t2\t3\t4"];
  expect(cases.map((text) => sigmaOf(pasted(text)))).toEqual([null, 2, 2, null, null]);
  expect(sigmaOf(changed(blankDocument(), (table) => renameColumn(table, 2, "u")))).toBe(2);
  const emptied = changed(pasted("1\t2\t3"), (table) =>
    clearCells(table, { top: 0, left: 2, height: 1, width: 1 }),
  );
  expect([sigmaOf(emptied), roles(emptied)]).toEqual([null, ["x", "y", "error"]]);
});

test("labels pasted into the column of x leave x and y to the next columns", () => {
  expect(roles(pasted("A\t1\t2\nB\t2\t4"))).toEqual(["", "x", "y"]);
});

test("too few typed rows wait, and are no error", () => {
  const plan = (text) => planFit({ ...pasted(text), model: "a*x + b" });
  expect(plan("1")).toMatchObject({
    request: null,
    error: null,
    waitingFor: "Type or paste x and y in the sheet.",
  });
  expect(plan("1\t2\n2")).toMatchObject({ request: null, error: null });
  expect(plan("1\t2\n2").waitingFor).toMatch(/needs 2 rows/);
  expect(plan("1\t2\n2\t3\n3").request).not.toBeNull();
});

test("roles are traded, and the fit keeps its x and y", () => {
  const start = pasted("t\ta\tb\tc\n1\t2\t3\t4");
  expect(roles(assigned(start, 1, "x"))).toEqual(["y", "x", "", ""]);
  expect(roles(assigned(assigned(start, 2, "error"), 2, "y"))).toEqual(["x", "", "y", ""]);
  const two = assigned(assigned(start, 2, "dataset"), 3, "error");
  expect(two.datasets).toMatchObject([
    { name: "a", sigma: null },
    { name: "b", sigma: 3 },
  ]);
  expect(assigned(two, 1, "").datasets).toMatchObject([{ name: "b" }]);
  expect(() => assigned(start, 1, "error")).toThrow(/"a" is the fit's y/);
  expect(() => changed(start, (table) => removeColumns(table, 0))).toThrow(/"t" is the fit's x/);
});

test("replicates and their excluded points survive edits of rows and columns", () => {
  let document = pasted("t\ta\tb\tc\n1\t11\t12\t13\n2\t21\t22\t23\n3\t31\t32\t33");
  document = assigned(assigned(document, 2, "replicate"), 3, "replicate");
  document = { ...document, datasets: [{ ...document.datasets[0], exclude: [0, 5, 7] }] };
  const excluded = (now) => now.datasets[0].exclude.map((point) => pointsOf(now, now.datasets[0]).y[point]);
  document = changed(
    changed(document, (table) => insertColumns(table, 2, 1)),
    (table) => spliceRows(table, 1, 0, 2),
  );
  expect([roles(document), excluded(document)]).toEqual([
    ["x", "y", "", "replicate", "replicate"],
    [11, 23, 32],
  ]);
  document = changed(document, (table) => removeColumns(table, 1));
  expect([roles(document), excluded(document)]).toEqual([
    ["x", "", "y", "replicate"],
    [23, 32],
  ]);
  document = changed(document, (table) => clearCells(table, { top: 4, left: 0, height: 9, width: 9 }));
  expect([document.tables[0].rowCount, excluded(document)]).toEqual([4, [23]]);
});

test("a column that was computed over all groups does not quietly change with a cell of one", () => {
  const whole = changed(pasted("1\t2\tA\n2\t4\tA\n1\t8\tB"), (table) =>
    addComputedColumn(table, "share", "y/max(y)"),
  );
  const split = splitByGroup(whole, 2);
  const type = (table) => setCells(table, 0, 1, [["1"]]);
  expect(() => changed(split, type)).toThrow(/"share" was computed before the groups were split/);
  const shares = (formula) => [
    ...changed(
      changed(split, (table) => setFormula(table, 3, formula)),
      type,
    ).tables[0].columns[3].values,
  ];
  expect([shares("y/max(y)"), shares("")]).toEqual([
    [0.25, 1],
    [0.25, 0.5],
  ]);
});

test("a model and a blank that go by a column's name survive its renaming", () => {
  const normalise = { zero: { from: "rows", name: "blank" } };
  const start = { ...pasted("time\ty\tblank\n1\t2\t3"), model: "a*time", normalise };
  const renamed = changed(start, (table) => renameColumn(renameColumn(table, 0, "t"), 2, "buffer"));
  expect([renamed.model, renamed.normalise.zero.name]).toEqual(["a*x", "buffer"]);
});
