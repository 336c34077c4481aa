import { expect, test } from "vitest";
import { fitBatch } from "../../../src/curves/batch/fit.ts";
import { exampleOf } from "../../../src/curves/catalogue/index.ts";
import { PEAKS } from "../../../src/curves/catalogue/peaks.ts";
import { fitEachCurve } from "../../../src/curves/each.ts";
import { toCurveJob } from "../../../src/curves/options.ts";
import { buildProblem, valueAt } from "../../../src/curves/problem/problem.ts";
import { simulateCurve } from "../../../src/curves/simulate.ts";
import { findRoot } from "../../../src/numerics/root.ts";
import { expectClose, linspace, runFit, sample } from "../support.ts";

/** The height, width and area that the model's own curve has. A Fano resonance is measured from its continuum. */
function measured(model, values) {
  const { predictor } = buildProblem(toCurveJob({ model, x: [1], y: [1], fix: values }), []).series[0];
  const curve = (x) => predictor.values([], [x]).map((y) => (Number.isNaN(y) ? 0 : y - (values.level ?? 0)));
  const at = (x) => curve(Float64Array.of(x))[0];
  const { center } = values;
  // x = center ± exp(t) turns every tail into one that the trapezoid rule sums to full precision.
  const reach = linspace(-30, { fano: 18, emg: 11 }[model] ?? 45, 30001).map(Math.exp);
  const [left, right] = [-1, 1].map((side) => curve(reach.map((distance) => center + side * distance)));
  const area = Math.log(reach[1] / reach[0]) * reach.reduce((sum, d, i) => sum + d * (left[i] + right[i]), 0);
  let [low, high] = model === "fano" ? [center, center + 2] : [center - 2, center + 9];
  for (let step = 0; step < 12; step++) {
    const grid = linspace(low, high, 41);
    const y = curve(grid);
    const top = y.indexOf(Math.max(...y));
    [low, high] = [grid[Math.max(0, top - 1)], grid[Math.min(40, top + 1)]];
  }
  const height = at(low);
  const edge = (far) => findRoot((x) => at(x) - height / 2, low, far);
  return { height, area, ...(model !== "fano" && { fwhm: edge(1e4) - edge(-1e4) }) };
}

const EXTREMES = {
  voigt: [0, 1e-4, 0.03, 2, 50].map((gamma) => ({ gamma })),
  emg: [1e-5, 0.0017, 0.002, 0.05, 0.3, 0.7, 3, 10, 100, 1e3].map((tau) => ({ tau })),
  pearson7: [0.8, 1, 30, 2e4].map((m) => ({ m })),
  pseudo_voigt: [{ eta: 0 }, { eta: 1 }],
  lognormal: [{ width: 0.05 }, { width: 0.9 }],
  gaussian: [{ sigma: -2 }],
  fano: [{ q: 0.5 }],
};
const entries = PEAKS.map((entry) => [entry.name, entry]);

test.each(entries)("%s reports the height, FWHM and area of its curve", (model, entry) => {
  for (const extreme of [{}, ...(EXTREMES[model] ?? [])]) {
    const values = { ...exampleOf(entry, 2).values, ...extreme };
    const problem = buildProblem(toCurveJob({ model, x: [1], y: [1], fix: values }), []);
    for (const [name, expected] of Object.entries(measured(model, values))) {
      const parameter = problem.parameters.all.find((one) => one.name === name);
      const error = Math.abs(valueAt(problem, parameter, []) / expected - 1);
      expect(error, `${name} at ${JSON.stringify(extreme)}`).toBeLessThan(name === "area" ? 1e-6 : 1e-9);
    }
  }
});

test.each(entries)("%s propagates the covariance to them", async (model, entry) => {
  const { x, values } = exampleOf(entry, 120);
  const { parameters, covariance } = await runFit({ ...sample(model, x, values, 0.03), start: values });
  const { names, correlation } = covariance;
  const fitted = Object.fromEntries(names.map((name) => [name, parameters[name].value]));
  const moved = (name, by) =>
    measured(model, { ...fitted, [name]: fitted[name] + by * parameters[name].stderr });
  const sides = names.map((name) => [moved(name, -0.1), moved(name, 0.1)]);
  for (const name of Object.keys(entry.derived)) {
    const shifts = sides.map(([low, high]) => (high[name] - low[name]) / 0.2);
    const terms = shifts.flatMap((a, i) => shifts.map((b, j) => a * b * correlation[i][j]));
    expectClose(parameters[name].stderr, Math.sqrt(terms.reduce((sum, term) => sum + term)), 1e-3);
  }
});

const x = linspace(0, 10, 150);
const ONE = { height: 4, center: 5, sigma: 0.6 };
const one = (seed = 1) => sample("gaussian", x, ONE, 0.05, seed);
const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);
const valuesOf = ({ parameters }) =>
  Object.fromEntries(Object.entries(parameters).map(([name, { value }]) => [name, value]));

test("a sum numbers them, renames no parameter, and lets formulas use them", async () => {
  const start = { height_1: 4, center_1: 3, sigma: 0.5, height_2: 2, center_2: 7, fwhm: 1 };
  const data = sample("gaussian + lorentzian", x, start, 0.02);
  const { parameters: p } = await runFit({ ...data, start, derive: { ratio: "area_1/area_2" } });
  expect(Object.keys(p).slice(6)).toEqual(["fwhm_1", "area_1", "area_2", "fwhm_2", "ratio"]);
  expectClose(p.fwhm_2.stderr, p.fwhm.stderr);
  expectClose(p.ratio.value, (ROOT_TWO_PI * 4 * 0.5) / Math.PI, 0.02);
  expect(p.ratio.stderr).toBeGreaterThan(0);
});

test("they follow fixed, tied and shared parameters, and a noise model", async () => {
  const fixed = (await runFit({ ...one(), fix: { sigma: 0.6 } })).parameters;
  expect(fixed.fwhm.stderr).toBeNull();
  expectClose(fixed.area.stderr, ROOT_TWO_PI * 0.6 * fixed.height.stderr);
  const tied = (await runFit({ ...one(), tie: { sigma: "0.15*height" } })).parameters;
  expectClose(tied.area.stderr, ROOT_TWO_PI * 0.3 * tied.height.value * tied.height.stderr);
  const shared = (await runFit({ datasets: [one(1), one(2)], share: ["sigma"] })).parameters;
  expect(Object.keys(shared).slice(5)).toEqual(["fwhm", "area@1", "area@2"]);
  expectClose(shared["area@2"].value, ROOT_TWO_PI * shared["height@2"].value * shared.sigma.value);
  const noisy = (await runFit({ ...one(), noise: "constant" })).parameters;
  expectClose(noisy.fwhm.stderr, 2.35482 * noisy.sigma.stderr, 1e-5);
});

test("fits of each dataset and batches give what a single fit gives", async () => {
  const { area } = (await runFit(one(2))).parameters;
  const each = await fitEachCurve(toCurveJob({ datasets: [one(1), one(2)] }));
  expect(each[1].parameters.area).toEqual(area);
  const y = Float64Array.of(...one(1).y, ...one(2).y);
  const batch = await fitBatch({ version: 1, kind: "batch", model: "gaussian", rows: 150, x: [x], y });
  expectClose(batch.parameters.area.value[1], area.value);
  expectClose(batch.parameters.area.stderr[1], area.stderr, 1e-4);
});

test("a user's own area or fwhm takes the place of the built-in one", async () => {
  const derived = (await runFit({ ...one(), derive: { area: "height*sigma" } })).parameters;
  expectClose(derived.area.value, derived.height.value * derived.sigma.value);
  const tied = (await runFit({ ...one(), tie: { sigma: "fwhm/2" }, start: { fwhm: 1 } })).parameters;
  expect(tied.fwhm.role).toBe("free");
  expectClose(tied.fwhm.value, 2 * tied.sigma.value);
  const ofNoise = (await runFit({ ...one(), noise: "constant", derive: { area: "2*noise" } })).parameters;
  expectClose(ofNoise.area.value, 2 * ofNoise.noise.value);
  const datasets = [one(), { ...one(2), model: "lorentzian" }];
  const mixed = (await runFit({ datasets, fix: { fwhm: 1.2 } })).parameters;
  expect([mixed["fwhm@1"].role, mixed["fwhm@2"].value]).toEqual(["derived", 1.2]);
});

test("a result's values can be given back whole, but an area alone cannot be fixed", async () => {
  const values = valuesOf(await runFit(one()));
  expectClose(valuesOf(await runFit({ ...one(), start: values })).area, values.area);
  expectClose(simulateCurve({ model: "gaussian", x: [values.center], parameters: values })[0], values.height);
  await expect(runFit({ ...one(), fix: { area: 3, sigma: 1 } })).rejects.toThrow(
    "computed from height and sigma",
  );
});

test("an infinite area casts no doubt on a fit", async () => {
  const start = { height: 4, center: 5, fwhm: 1, m: 0.4 };
  const { parameters, verdict } = await runFit({ ...sample("pearson7", x, start, 0.01), start });
  expect([parameters.area.value, parameters.area.stderr, verdict.code]).toEqual([Infinity, null, "good"]);
});

test("a spline of three knots is a quadratic, and more knots widen an area's error", async () => {
  const data = sample("gaussian + quadratic", x, { ...ONE, c0: 3, c1: -0.5, c2: 0.04 }, 0.05);
  const areaOn = async (baseline) =>
    (await runFit({ ...data, model: `gaussian + ${baseline}` })).parameters.area;
  const [quadratic, stiff] = [await areaOn("quadratic"), await areaOn("spline(0, 1e+1, 3)")];
  expectClose(stiff.value, quadratic.value);
  expectClose(stiff.stderr, quadratic.stderr, 1e-5);
  expect((await areaOn("spline(0, 10, 7)")).stderr).toBeGreaterThan(1.5 * stiff.stderr);
  for (const text of ["spline", "spline(5)", "spline(10, 0, 5)", "spline(0, 10, 41)"])
    await expect(areaOn(text)).rejects.toThrow("Write spline(from, to, knots)");
});
