import { expect, test } from "vitest";
import { readColumnFormula, withComputedAt } from "../../src/app/tables/column-formula.ts";
import { addComputedColumn, removeColumns, renameColumn } from "../../src/formats/editing/edit-table.ts";
import { setCells } from "../../src/formats/editing/write-cells.ts";
import { readTable } from "../../src/formats/read-table.ts";
import { EMPTY_DOCUMENT } from "../../src/session/document.ts";
import { addTables } from "../../src/session/edit-datasets.ts";
import { bytesOf, pack } from "../../src/session/file/pack.ts";
import { restore } from "../../src/session/file/restore.ts";

const _ = Number.NaN;
const table = readTable(
  [
    "drug,dose,y,z,Abs (600)",
    "ctl,0,2,4,1",
    "ctl,0,4,,2",
    "A,1,9,3,3",
    "A,1,,,4",
    "A,2,5,1,5",
    "A,2,10,2,6",
  ].join("\n"),
);
const last = ({ columns }) => [...columns.at(-1).values];
const valuesOf = (formula) => last(addComputedColumn(table, "new", formula));
const all = (value) => Array(6).fill(value);

test.each([
  ["mean(y)", all(6)],
  ["AVERAGE(y)", all(6)],
  ["np.mean(y)", all(6)],
  ["median(y)", all(5)],
  ["sd(y)", all(Math.sqrt(11.5))],
  ["sem(y)", all(Math.sqrt(2.3))],
  ["var(y)", all(11.5)],
  ["geomean(z)", all(24 ** 0.25)],
  ["sum(y*z)", all(60)],
  ["count(y)", all(5)],
  ["count()", all(6)],
  ["count(y > 4)", all(3)],
  ['count(drug == "A")', all(4)],
  ["count(by drug)", [2, 2, 4, 4, 4, 4]],
  ["count(y where dose > 9)", all(0)],
  ["y / max(y)", [0.2, 0.4, 0.9, _, 0.5, 1]],
  ["y - first(y) + last(z)", [2, 4, 9, _, 5, 10]],
  ['max("Abs (600)")', all(6)],
  ["u = y - min(y); u / max(u)", [0, 0.25, 0.875, _, 0.375, 1]],
  ["mean((y - mean(y))^2)", all(9.2)],
  ["mean(y where dose == 0)", all(3)],
  ["mean(y where dose = 0)", all(3)],
  ["mean(y if dose == 0)", all(3)],
  ["mean(y, dose == 0)", all(3)],
  ["mean(y, where = dose == 0)", all(3)],
  ["mean(y[dose == 0])", all(3)],
  ["mean(y where dose == min(dose))", all(3)],
  ["max(y, dose < 1)", all(4)],
  ["sum(y where dose > 0 and z < 3)", all(15)],
  ["sum(y if dose > 0 else 1)", all(26)],
  ['mean(y where drug == "ctl")', all(3)],
  ["mean(y where drug = 'ctl')", all(3)],
  ["mean(y where drug != ctl)", all(8)],
  ['where(drug == "A", 1, 2)', [2, 2, 1, 1, 1, 1]],
  ["mean(y by drug)", [3, 3, 8, 8, 8, 8]],
  ["mean(y, drug)", [3, 3, 8, 8, 8, 8]],
  ["mean(y, by=dose)", [3, 3, 9, 9, 7.5, 7.5]],
  ["sum(y by drug, dose)", [6, 6, 9, 9, 15, 15]],
  ["sum(y, drug, dose)", [6, 6, 9, 9, 15, 15]],
  ["sd(y by dose)", [Math.SQRT2, Math.SQRT2, _, _, 5 / Math.SQRT2, 5 / Math.SQRT2]],
  ["mean(y where z < 3 by drug)", [_, _, 7.5, 7.5, 7.5, 7.5]],
  ["mean(y by drug where z < 3)", [_, _, 7.5, 7.5, 7.5, 7.5]],
  ["mean(y, z)", [3, 4, 6, _, 3, 6]],
  ["mean([y, z])", [3, 4, 6, _, 3, 6]],
  ["mean(y, z where dose == 0)", all(10 / 3)],
  ["max(y, 5)", [5, 5, 9, _, 5, 10]],
  ["cumsum(y by drug)", [2, 6, 9, _, 14, 24]],
  ["diff(y)", [_, 2, 5, _, -4, 5]],
  ["previous(dose)", [_, 0, 0, 1, 1, 2]],
])("%s", (formula, expected) => {
  expect(valuesOf(formula)).toEqual(
    expected.map((value) => (Number.isNaN(value) ? _ : expect.closeTo(value, 12))),
  );
});

test.each([
  ["y[0]", /first\(y\)/],
  ["mean(y[1:3])", /An index on a column/],
  ["y / norm(y)", /sqrt\(sum/],
  ["dot(y, z)", /sum\(x\*y\)/],
  ["mean(y, dose)", /mean\(y by dose\) for each group, or mean\(\[y, dose\]\)/],
  ["sd(y, 1)", /A number among the columns/],
  ["np.std(y)", /Unknown function/],
  ["AVERAGEIF(dose, 0, y)", /mean\(y where/],
  ['mean(y where drug == "Ctl")', /No row of "drug" says "Ctl".*"ctl" and "A"/],
  ["mean(y where dose < 0,5)", /compares nothing at column 23/],
  ["mean(y where dose == 0 or 1)", /compares nothing/],
  ["mean(y | dose == 0)", /compares nothing/],
  ["mean(dose == 0, y)", /compares nothing/],
  ["mean(y, dose == 0, z)", /compares nothing/],
  ["max(y, 0,5)", /Decimals take a point/],
  ["mean(y) by drug", /outside the brackets/],
  ["mean(drug)", /holds text/],
  ["cumsum(y, z)", /several columns/],
  ["mean(Abs (600))", /in quotes: "Abs \(600\)"/],
  ["mean(y where)", /formula/],
  ["mean(y by doze)", /Did you mean "?dose/],
])("%s is refused with advice", (formula, message) => {
  expect(readColumnFormula(table, 5, formula).message).toMatch(message);
});

test("a formula that gives no number at all is refused", () => {
  expect(() => withComputedAt(table, 5, "new", "y / mean(y where dose == 7)")).toThrow(/in no row/);
});

test("one edited cell changes every row of an aggregate, and of what depends on it", () => {
  const chained = addComputedColumn(addComputedColumn(table, "top", "max(y)"), "twice", "2*top");
  expect(last(setCells(chained, 3, 2, [["50"]]))).toEqual(all(100));
});

test("renaming follows columns in conditions and groups, and leaves labels and keywords", () => {
  const named = renameColumn(renameColumn(table, 3, "ctl"), 1, "by");
  const computed = addComputedColumn(named, "new", 'mean(ctl + by where drug == "ctl" by by)');
  const renamed = renameColumn(renameColumn(renameColumn(computed, 0, "the drug"), 1, "d"), 3, "z");
  expect(renamed.columns[5].formula).toBe('mean(z + d where "the drug" == "ctl" by d)');
  expect(() => removeColumns(renamed, 0)).toThrow(/needs "the drug"/);
});

test.each([
  ["mean(y)", [2, 4, 9, 7, 5, 10], true],
  ["sum(y) + norm(-dose) # note", [2, 4, 10, 8, 7, 12], true],
  ["mean([y, z])", [3, _, 6, _, 3, 6], true],
  ["dot(y, dose) + y[0]", [2, 4, 18, 14, 15, 30], true],
  ["min(y, dose < 1)", [1, 1, 0, 0, 0, 0], true],
  ["max(y, 5)", [5, 5, 9, 7, 5, 10], false],
])("%s from version 1 computes after an edit what it did then", (formula, expected, isMarked) => {
  const old = { ...table, columns: [...table.columns, { ...table.columns[1], name: "old", formula }] };
  const { manifest, arrays } = pack({
    name: "Old",
    workspace: "curves",
    deer: null,
    learn: null,
    curves: { document: addTables(EMPTY_DOCUMENT, [old]), results: null },
  });
  const opened = (version) =>
    restore({
      manifest: JSON.stringify({ ...JSON.parse(manifest), version }),
      source: "old.residua",
      bytesOf: (name) => bytesOf(arrays.get(name)),
    }).curves.document.tables.at(-1);
  const edited = setCells(opened(1), 3, 2, [["7"]]);
  expect(last(edited)).toEqual(expected);
  expect(edited.columns[5].formula !== formula).toBe(isMarked);
  expect(opened(2).columns[5].formula).toBe(formula);
});
