import { expect, test } from "vitest";
import { withTableChange } from "../../src/app/curves/data/table-edits.ts";
import { withoutAdvice, withoutFlags } from "../../src/app/tables/wording.ts";
import { blockOf } from "../../src/formats/editing/clipboard.ts";
import {
  addComputedColumn,
  removeColumns,
  renameColumn,
  rereading,
  spliceRows,
} from "../../src/formats/editing/edit-table.ts";
import { setCells } from "../../src/formats/editing/write-cells.ts";
import { readTable } from "../../src/formats/read-table.ts";
import { EMPTY_DOCUMENT } from "../../src/session/document.ts";
import { addTables } from "../../src/session/edit-datasets.ts";

const TEXT = "t,Abs (600),pi\n1,10,0\n2,20,0\n3,30,0\n";
const table = readTable(TEXT);
const computed = addComputedColumn(table, "rate", '"Abs (600)" / t + row');
const values = ({ columns }, index) => [...columns.at(index).values];

test("a computed column follows its cells, and the former table is unchanged", () => {
  expect(values(setCells(computed, 1, 1, [["40"], [""]]), -1)).toEqual([11, 22, Number.NaN]);
  expect([values(computed, 1), values(computed, -1)]).toEqual([
    [10, 20, 30],
    [11, 12, 13],
  ]);
  expect(values(spliceRows(computed, 0, 1, 0).table, -1)).toEqual([11, 12]);
});

test("a formula follows a renamed column, and protects it from removal", () => {
  const renamed = renameColumn(renameColumn(computed, 0, 'a "b"'), 1, "A");
  expect(renamed.columns[3].formula).toBe('A / "a ""b""" + row');
  expect(values(setCells(renamed, 0, 0, [["2"]]), -1)[0]).toBe(6);
  expect(() => removeColumns(renamed, 1)).toThrow(/"rate" needs "A"/);
});

test.each([
  ['"Abs (600)" + tt', /No earlier column is called "tt" at column 15/],
  ["2*pi", /Write "pi"/],
  ["[t, t]", /one number/],
])("the formula %s is refused", (formula, message) => {
  expect(() => addComputedColumn(table, "z", formula)).toThrow(message);
});

test("a pasted block adds rows, and is refused whole for a doubtful cell", () => {
  expect(values(setCells(table, 2, 0, blockOf("3\t0,5\r\n4\t1,234\r\n")), 1)).toEqual([10, 20, 0.5, 1.234]);
  expect(() => setCells(table, 0, 0, [["1,234"]])).toThrow(/Row 1 of "t".*two readings/);
  expect(() => setCells(table, 0, 0, [["abc"]])).toThrow(/is no number/);
  expect(() => setCells(computed, 0, 3, [["1"]])).toThrow(/computed/);
});

test("datasets keep their columns and excluded rows through changes of the table", () => {
  const start = addTables(EMPTY_DOCUMENT, [computed]);
  const document = { ...start, datasets: [{ ...start.datasets[0], y: 3, exclude: [0, 2] }] };
  const after = (change) => withTableChange(document, 0, change).datasets[0];
  expect(after(spliceRows(computed, 0, 1, 0)).exclude).toEqual([1]);
  expect(after(removeColumns(computed, 2)).y).toBe(2);
  expect(after(rereading(computed, readTable(TEXT)))).toMatchObject({ y: 3, exclude: [0, 2] });
  expect(after(rereading(computed, readTable("a,b\n1,2\n3,4\n")))).toMatchObject({
    x: [0],
    y: 1,
    exclude: [],
  });
});

test("the app's messages name no flags", () => {
  const [{ message }] = readTable("a,b\n1,2\n3,4\n\nc,d\n1,2\n3,4\n").warnings;
  expect(withoutFlags(message)).toMatch(/Choose another in the preview\.$/);
  expect(withoutAdvice(message)).toMatch(/was read\.$/);
});
