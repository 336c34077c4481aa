import { expect, test } from "vitest";
import { analyseEach } from "../../src/deer/automatic/each.ts";
import { deerModels, distanceDistribution } from "../../src/deer/catalogue.ts";
import { fitDeerJob } from "../../src/deer/fit.ts";
import { simulateTrace } from "../../src/deer/simulate-trace.ts";
import { linspace } from "../../src/numerics/vector.ts";
import { jobOf, simulated } from "./simulated.ts";

const r = [2, 6, 0.1];
const FORMULAS = {
  distribution: "1/cosh((r - centre)/spread)",
  background: "exp(-rate*lam*t)",
  orisel: "1 + cos(theta)^2",
};
const FUNCTIONS = {
  distribution: (distance, { centre, spread }) => 1 / Math.cosh((distance - centre) / spread),
  background: (t, parameters) => Math.exp(-parameters.rate * parameters.lam * t),
  orisel: (theta) => 1 + Math.cos(theta) ** 2,
};
const TRUTH = { centre: 3.6, spread: 0.2, rate: 0.3, mod: 0.35, reftime: 0 };
const { trace } = simulated(TRUTH, { r, ...FORMULAS });
const start = { centre: 3.3, spread: 0.3, rate: 0.1 };
/** Fails whatever is sent to it, as a real pool would for a function. */
const threads = new Proxy(
  { count: 2 },
  { get: (pool, key) => pool[key] ?? expect.unreachable(`used ${key}`) },
);

test("functions give the fit of the same formulas, with parameters of their own for each trace", async () => {
  const [byFunction, byFormula] = await Promise.all(
    [FUNCTIONS, FORMULAS].map((model) => fitDeerJob(jobOf([trace, trace], { r, start, ...model }))),
  );
  expect(Object.keys(byFunction.parameters)).toEqual(expect.arrayContaining(["centre", "rate@1", "rate@2"]));
  for (const [name, { value, stderr }] of Object.entries(byFormula.parameters)) {
    expect(Math.abs(byFunction.parameters[name].value - value), name).toBeLessThan(0.01 * stderr);
    expect(byFunction.parameters[name].stderr / stderr, name).toBeCloseTo(1, 3);
  }
  expect(byFunction.parameters.centre.value).toBeCloseTo(3.6, 1);
});

test("a simulation takes functions", () => {
  const common = { t: linspace(0, 2, 20), r, parameters: TRUTH };
  const expected = simulateTrace({ ...common, ...FORMULAS });
  for (const [i, value] of simulateTrace({ ...common, ...FUNCTIONS }).entries())
    expect(value).toBeCloseTo(expected[i], 12);
});

test.each([
  ["distribution", { distribution: [FUNCTIONS.distribution] }, {}],
  ["background", { background: FUNCTIONS.background }, {}],
  ["trace's background", { background: undefined }, { background: FUNCTIONS.background }],
  ["orientations", { orisel: FUNCTIONS.orisel }, {}],
])("with a function for the %s the bootstrap stays on this thread", async (_, settings, own) => {
  const job = jobOf([{ ...trace, ...own }], { r, start, ...FORMULAS, ...settings, bootstrap: 20 });
  expect(await fitDeerJob(job, { threads })).toMatchObject({
    errors: { method: "bootstrap" },
    execution: { threads: 1 },
  });
});

test("the automatic analysis takes a function as its background", async () => {
  const request = { trace, background: FUNCTIONS.background, orisel: FUNCTIONS.orisel };
  const [{ parameters, decisions }] = await analyseEach([request, request], { threads });
  expect(parameters.rate.value).toBeCloseTo(0.3, 1);
  expect(decisions.find(({ topic }) => topic === "Background").choice).toBe("A function");
});

test.each([
  [{ distribution: () => [1, 2] }, /function for the distribution returned object/],
  [{ background: (t, values) => (t > 2 ? values.late : 1) }, /background reads late only on some calls/],
  [{ orisel: (theta) => 1 - theta }, /must be a density, but is -/],
  [{ orisel: (_, { tilt }) => tilt }, /function of theta alone, but has "tilt"/],
  [{ background: (_, { mod }) => mod }, /mod is used by two parts/],
])("a bad function is refused: %#", async (settings, message) => {
  await expect(fitDeerJob(jobOf([trace], { r, ...settings }))).rejects.toThrow(message);
});

test("a distribution can be evaluated by itself, from the defaults that are listed for it", () => {
  const { parameters } = deerModels().distributions.find(({ name }) => name === "gauss2");
  expect(parameters.mean1).toMatchObject({ start: 2.5, lower: 1, upper: 20, unit: "nm" });
  const defaults = Object.fromEntries(Object.entries(parameters).map(([name, { start }]) => [name, start]));
  const options = { distribution: "gauss2", r: [1, 6, 0.05] };
  const { r: grid, P } = distanceDistribution({ ...options, parameters: { ...defaults, amp2: 3 } });
  const height = 1 / (0.2 * Math.sqrt(2 * Math.PI));
  expect(P[grid.indexOf(2.5)]).toBeCloseTo(height / 4, 9);
  expect(P[grid.indexOf(4.5)]).toBeCloseTo((3 * height) / 4, 9);
  expect(() => distanceDistribution({ ...options, parameters: {} })).toThrow(/Give a value for mean1/);
  expect(() => distanceDistribution({ ...options, parameters: { ...defaults, amp3: 1 } })).toThrow(/"amp3"/);
});
