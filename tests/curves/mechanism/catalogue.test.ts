import { expect, test } from "vitest";
import { exampleOf } from "../../../src/curves/catalogue/index.ts";
import { MECHANISMS } from "../../../src/curves/catalogue/mechanisms.ts";
import { isComplexText, readText } from "../../../src/curves/kinds/index.ts";
import { simulateCurve } from "../../../src/curves/simulate.ts";
import { runFit } from "../support.ts";

const singleOutput = MECHANISMS.filter(
  ({ name }) => readText(name, 1).outputs === undefined && !isComplexText(name, true),
);

test.each(MECHANISMS)("$name describes exactly the parameters of its text", ({ formula, parameters }) => {
  expect(Object.keys(parameters).sort()).toEqual(readText(formula, 1).names.toSorted());
});

test.each(singleOutput)("$name fits as well as the truth, without starts", async (entry) => {
  const { x, values } = exampleOf(entry, 60);
  const response = entry.response && x.map(entry.response);
  const clean = simulateCurve({ model: entry.name, x, response, parameters: values });
  const noise = { kind: "gaussian", sigma: 0.003 * Math.max(...clean.map(Math.abs)) };
  const y = simulateCurve({ model: entry.name, x, response, parameters: values, noise });
  const fix = Object.fromEntries(Object.entries(values).filter(([name]) => entry.parameters[name].isGiven));
  const { statistics, parameters } = await runFit({ model: entry.name, x, y, response, fix });
  expect(statistics.rss).toBeLessThan(y.reduce((sum, value, row) => sum + (value - clean[row]) ** 2, 0));
  for (const name of Object.keys(entry.derived ?? {})) expect(parameters[name].stderr).toBeGreaterThan(0);
});

test("a setting of the experiment must be fixed, and a mechanism is no component", async () => {
  const data = { x: [1, 2, 3, 4, 5, 6, 7], y: [1, 2, 3, 3, 2, 1, 1] };
  await expect(runFit({ ...data, model: "surface_binding" })).rejects.toThrow(
    /Fix conc .* concentration of the analyte/,
  );
  await expect(runFit({ ...data, model: "enzyme_progress + constant" })).rejects.toThrow(/stands alone/);
});
