import { expect, test } from "vitest";
import { ALL_ENTRIES, CATALOGUE, exampleOf, searchCatalogue } from "../../src/curves/catalogue/index.ts";
import { fitCurves } from "../../src/curves/fit.ts";
import { readModel } from "../../src/curves/model.ts";
import { simulateCurve } from "../../src/curves/simulate.ts";
import { interpret } from "../../src/formula/interpreter.ts";
import { programs } from "../support/formulas.ts";

const entries = CATALOGUE.map((entry) => [entry.name, entry]);
const SCALES = [
  [1, 1],
  [1e-9, 1e-9],
  [1e-9, 1e9],
  [1e9, 1e-9],
  [1e9, 1e9],
  [3e-4, 7e2],
];

test("the catalogue has at least 40 models, each under its own name", () => {
  expect(new Set(CATALOGUE.map(({ name }) => name)).size).toBe(CATALOGUE.length);
  expect(CATALOGUE.length).toBeGreaterThanOrEqual(40);
});

test("a search finds models by any of their words", () => {
  expect(searchCatalogue("IC50 asymmetric").map(({ name }) => name)).toEqual(["dose_response_5pl"]);
  expect(searchCatalogue("")).toHaveLength(ALL_ENTRIES.length);
});

test.each(entries)("%s describes exactly the parameters of its formula", (_, entry) => {
  expect(Object.keys(entry.parameters).sort()).toEqual(readModel(entry.formula, 1).parameters.toSorted());
});

test.each(entries)("%s recovers simulated truth without starts, at any scale", async (model, entry) => {
  const { x, values } = exampleOf(entry, 120);
  const clean = simulateCurve({ model, x, parameters: values });
  const sigma = 0.003 * Math.max(...clean.map(Math.abs));
  for (const [seed, [xScale, yScale]] of SCALES.entries()) {
    const y = simulateCurve({ model, x, parameters: values, noise: { kind: "gaussian", sigma }, seed });
    const dataset = { model, x: [x.map((value) => value * xScale)], y: y.map((value) => value * yScale) };
    const result = await fitCurves({ version: 1, kind: "curve", datasets: [dataset] });
    const at = `x × ${xScale}, y × ${yScale}`;
    expect(result.status, at).toBe("converged");
    expect(result.statistics.rss / yScale ** 2, at).toBeLessThan(
      y.reduce((sum, value, i) => sum + (value - clean[i]) ** 2, 0),
    );

    // The same data unscaled, from the truth, give the errors within which the truth must lie.
    const plain = await fitCurves({
      version: 1,
      kind: "curve",
      datasets: [{ model, x: [x], y }],
      start: values,
    });
    const names = Object.keys(values);
    const fitted = names.map((name) => result.parameters[name].value);
    for (const [i, name] of names.entries()) {
      const [unit] = interpret(
        programs(entry.parameters[name].unit, ["y", ...names]).value,
        [yScale, ...fitted],
        [xScale],
      );
      const { value, stderr } = plain.parameters[name];
      expect(Math.abs(fitted[i] / unit - value) / stderr, `${name}, ${at}`).toBeLessThan(1e-3);
      expect(Math.abs(fitted[i] / unit - values[name]) / stderr, `${name}, ${at}`).toBeLessThan(4.5);
    }
  }
});
