import { expect, test } from "vitest";
import { complete } from "../../../src/app/formula/completion.ts";
import { columnWords, readColumnFormula } from "../../../src/app/tables/column-formula.ts";

const column = (name) => ({ name, kind: "number", values: new Float64Array(2) });
const table = { name: "t", rowCount: 2, columns: ["time", "Signal (mV)", "later"].map(column) };

test.each(["2*Sig", '2*"Sig'])("%s completes to the column's name in quotes", (source) => {
  const { start, suggestions } = complete(source, source.length, columnWords(table, 2));
  expect(source.slice(0, start) + suggestions[0].insert).toBe('2*"Signal (mV)"');
});

test.each([
  ['"Signal (mV)"/tiem', "tiem"],
  ['time + "Signal (V)"', '"Signal (V)"'],
  ["row*later", "later"],
])("the fault of %s is marked at %s", (source, marked) => {
  const { start, end } = readColumnFormula(table, 2, source).place;
  expect(source.slice(start, end)).toBe(marked);
});

test("a formula of earlier columns has no fault", () => {
  expect(readColumnFormula(table, 2, 'log("Signal (mV)")/time + row')).not.toBeInstanceOf(Error);
});
