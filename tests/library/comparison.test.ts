import { expect, test } from "vitest";
import { compare, compareModels, fit as fitOne, rank, simulate } from "../../src/index.ts";

const x = Array.from({ length: 40 }, (_, row) => 0.25 + row / 4);
const noise = { kind: "gaussian", sigma: 0.05 };
const data = { x, y: await simulate({ model: "3*exp(-x/3) + 0.05", x, parameters: {}, noise }) };
const [TAU, RATE, OFFSET] = ["a*exp(-x/tau)", "exp(b - k*x)", "a*exp(-x/tau) + c"];

test("a model written twice takes no weight from itself or from its rivals", async () => {
  const [once, twice] = await Promise.all(
    [
      [OFFSET, TAU],
      [OFFSET, TAU, RATE],
    ].map(async (models) => (await rank({ ...data, models })).ranked),
  );
  const weights = (ranked) => ranked.map(({ model, weight }) => [model, weight]);
  expect(Math.min(...once.map(({ weight }) => weight))).toBeGreaterThan(0.01);
  expect(weights(twice)).toEqual(weights(once));
  expect(twice.find(({ model }) => model === TAU).equivalent).toMatchObject([{ model: RATE }]);
  const { fits } = compare(await Promise.all([TAU, OFFSET, RATE].map((model) => fitOne({ ...data, model }))));
  expect(fits[2]).toMatchObject({ sameAs: 0, weight: fits[0].weight });
  expect(fits[0].weight + fits[1].weight).toBeCloseTo(1, 12);
});

test("a fuller model that fits worse gets no p value", async () => {
  const results = await Promise.all([TAU, "a + b*x + c*sin(x)"].map((model) => fitOne({ ...data, model })));
  expect(compare(results)).toMatchObject({ tests: [], untested: [{ simpler: 0, fuller: 1 }] });
});

test.each([
  [TAU, OFFSET, {}, true],
  [RATE, OFFSET, { weighting: "1/y", exclude: [3] }, true],
  ["line", "quadratic", {}, true],
  [TAU, "a*exp(-(x/tau)^beta)", {}, true],
  [TAU, "a*exp(-x/tau) + b*exp(-x/t2)", {}, true],
  ["line", OFFSET, {}, true],
  ["a/x + b", OFFSET, {}, false],
  ["a*x^b", "quadratic", {}, false],
])("%s within %s is tested only if it is nested", async (simpler, fuller, settings, isNested) => {
  const fits = [simpler, fuller].map((model) => ({ ...data, ...settings, model }));
  const { tests, untested, results } = await compareModels(fits);
  const [assumed] = compare(results).tests;
  expect(assumed.nesting).toBe("assumed");
  expect(tests).toEqual(isNested ? [{ ...assumed, nesting: "checked" }] : []);
  expect(untested).toHaveLength(isNested ? 0 : 1);
});
