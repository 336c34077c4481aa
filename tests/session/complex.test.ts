import { expect, test } from "vitest";
import { fitCurves } from "../../src/curves/fit.ts";
import { readText } from "../../src/formats/sources/text.ts";
import { curvesOnFiles } from "../../src/session/apply/curves.ts";
import { changeDataset } from "../../src/session/complex.ts";
import { EMPTY_DOCUMENT } from "../../src/session/document.ts";
import { withComplexParts, withoutComplexParts } from "../../src/session/edit-complex.ts";
import { addTables } from "../../src/session/edit-datasets.ts";
import { jobOf } from "../../src/session/job.ts";
import { partsOf } from "../curves/complex/families.ts";

const CIRCUIT = "R0-p(R1,C1)";
const x = Array.from({ length: 25 }, (_, row) => 10 ** (row / 4));

function tableOf(R1, heading = "Z',-Z'',f") {
  const [re, im] = partsOf(CIRCUIT, x, { R0: 10, R1, C1: 1e-5 });
  return readText([heading, ...x.map((f, row) => [re[row], -im[row], f])].join("\n"), { name: `${R1}.csv` });
}
const opened = (model, ...tables) => withComplexParts({ ...addTables(EMPTY_DOCUMENT, tables), model });
const fitted = async (document, name) => (await fitCurves(jobOf(document))).parameters[name].value;

test("a circuit makes each table a pair against frequency, with parameters of its own", async () => {
  const document = { ...opened(CIRCUIT, tableOf(100), tableOf(300)), shared: ["R0"] };
  expect(document.datasets.map(({ x, y }) => [...x, y])).toEqual([
    [2, 0],
    [2, 0],
    [2, 1],
    [2, 1],
  ]);
  expect(await fitted(document, "R1@2")).toBeCloseTo(300, 5);
  expect(withoutComplexParts(document).datasets.map(({ name }) => name)).toEqual(["100.csv", "300.csv"]);
});

test("the analysis, or its model alone, applies to another file", async () => {
  for (const saved of [opened(CIRCUIT, tableOf(100)), opened(CIRCUIT)])
    expect(await fitted(curvesOnFiles(saved, [tableOf(250)]).document, "R1")).toBeCloseTo(250, 5);
});

test("a row is left out of both parts", () => {
  const datasets = changeDataset(opened(CIRCUIT, tableOf(100)), "2", { exclude: [3], sigma: 0 });
  expect(datasets.map(({ exclude, sigma }) => [exclude, sigma])).toEqual([
    [[3], null],
    [[3], 0],
  ]);
});

test("the start of a real formula leaves real data alone", () => {
  expect(opened("C1-C2", tableOf(100, "t,u,v")).datasets).toHaveLength(1);
  expect(opened("R0-C1", tableOf(100)).datasets).toHaveLength(2);
});
