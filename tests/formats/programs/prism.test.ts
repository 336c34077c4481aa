import { expect, test } from "vitest";
import { readTableFile } from "../../../src/formats/read-file.ts";
import { file, residua } from "../../cli/harness.ts";
import { prismFile } from "../../support/prism.ts";
import { cells, codes, names } from "./support.ts";

const X = [[1, 2, 3]];
const read = (table, options) => readTableFile(prismFile({ x: X, ...table }), options);
const groups = (table) => table.columns.map(({ group }) => group);

test("replicates share a group, and blank, short and excluded cells are missing", async () => {
  const table = await read({
    y: { "Ca<sup>2+</sup> &amp; Mg": [["1,5", "", "3."], [4, "99*"], []], Treated: [[7, 8, "9e-1"]] },
  });
  expect(cells(table)).toEqual({
    Minutes: [1, 2, 3],
    "Ca2+ & Mg 1": [1.5, NaN, 3],
    "Ca2+ & Mg 2": [4, NaN, NaN],
    Treated: [7, 8, 0.9],
  });
  expect(groups(table)).toEqual([undefined, "Ca2+ & Mg", "Ca2+ & Mg", "Treated"]);
  expect(table.warnings).toEqual([
    { code: "values-excluded", message: "Left out, as in Prism: 1 excluded value." },
  ]);
});

test("data sets with one title, or none, stay apart", async () => {
  const xml = prismFile({ x: X, y: { A: X, B: X, "": X } }).replace("<Title>B", "<Title>A");
  expect(groups(await readTableFile(xml))).toEqual([undefined, "A", "A 2", "Data set 3"]);
});

test.each([
  ["SD", ["A SD"]],
  ["SE", ["A SEM"]],
  ["SEN", ["A SEM", "A N"]],
  ["CVN", ["A %CV", "A N"]],
  ["low-high", ["A error above", "A error below"]],
  ["upper-lower-limits", ["A upper limit", "A lower limit"]],
])("the errors of the format %s are no replicates", async (format, others) => {
  const table = await read({ format, y: { A: [X[0], ...others.map(() => X[0])] } });
  expect(names(table)).toEqual(["Minutes", "A", ...others]);
  expect(groups(table).filter(Boolean)).toEqual(["A"]);
});

test("SD and N give the SEM, and the errors of x do not take the place of y", async () => {
  const table = await read({
    format: "SDN",
    x: [...X, [0.1, 0.1, 0.2]],
    y: {
      A: [
        [5, 6, 7],
        [2, 3, 4],
        [4, 9, 1],
      ],
    },
  });
  expect(names(table)).toEqual(["Minutes", "A", "A SD", "A N", "A SEM", "Minutes error"]);
  expect(cells(table)["A SEM"]).toEqual([1, 1, 4]);
});

test("the first XY table with numbers is read, and a table without X gets the row number", async () => {
  const xml = prismFile(
    { title: "Bars", type: "OneWay", y: { A: [[4, 5, 6]] } },
    { title: "Blank", x: [[]], y: { A: [[]] } },
    { title: "Decay", x: X, y: { A: X } },
  );
  const table = await readTableFile(xml);
  expect([table.sheet, table.sheets, codes(table)]).toEqual([
    "Decay",
    ["Bars", "Blank", "Decay"],
    ["several-sheets"],
  ]);
  expect(cells(await readTableFile(xml, { sheet: "bars" }))).toEqual({ Row: [1, 2, 3], A: [4, 5, 6] });
});

test("the command line says when it fits one replicate of several, and its advice fits them all", async () => {
  const path = file(
    "runs.pzfx",
    prismFile({
      x: X,
      y: {
        A: [
          [1, 2, 3],
          [3, 6, 9],
        ],
      },
    }),
  );
  const fitted = async (...flags) =>
    JSON.parse((await residua(["fit", path, "--model", "a*x", "--json", ...flags])).out);
  expect((await fitted()).warnings.map(({ message }) => message).join()).toContain("--y 2,3 and --share");
  const all = await fitted("--y", "2,3", "--share", "a");
  expect(all.parameters.a.value).toBeCloseTo(2, 9);
  expect(codes(all)).not.toContain("replicates-unused");
});
