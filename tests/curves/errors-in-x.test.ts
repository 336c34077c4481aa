import { describe, expect, test } from "vitest";
import { suitsBatch } from "../../src/curves/batch/convert.ts";
import { toCurveJob } from "../../src/curves/options.ts";
import { simulateCurve } from "../../src/curves/simulate.ts";
import { fitStream } from "../../src/library/scale.ts";
import { Random } from "../../src/numerics/random.ts";
import { codes, DECAY, expectClose, linspace, runFit } from "./support.ts";

function blurred(model, trueX, parameters, sigmaX, sigma, seed = 1) {
  const random = new Random(seed);
  const y = simulateCurve({ model, x: trueX, parameters }).map((value) => value + sigma * random.normal());
  return { model, x: trueX.map((value) => value + sigmaX * random.normal()), y, sigma, sigmaX };
}

const TRUTH = { a: 8, tau: 2.5, c: 1 };
const decay = (seed, rows = 30) => blurred(DECAY, linspace(0, 10, rows), TRUTH, 0.06, 0.05, seed);

/** Deming's line for equal sigmas, in closed form. */
function demingSlope({ x, y }) {
  const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
  const moment = (a, b) => mean(a.map((value, i) => value * b[i])) - mean(a) * mean(b);
  const excess = moment(y, y) - moment(x, x);
  return (excess + Math.hypot(excess, 2 * moment(x, y))) / (2 * moment(x, y));
}

describe("errors in x", () => {
  const line = blurred("a + b*x", linspace(0, 10, 40), { a: 1, b: 2 }, 0.7, 0.7);

  test("give Deming's line, for a formula, a function and a system", async () => {
    const models = [
      {},
      { model: (x, { a, b }) => a + b * x, start: { a: 0, b: 1 } },
      { model: "A' = -A; y = a + b*x + 0*A" },
    ];
    for (const model of models)
      expectClose((await runFit({ ...line, ...model })).parameters.b.value, demingSlope(line), 1e-7);
  });

  test("give the inverse line, and its error, when the axes are exchanged", async () => {
    const { b } = (await runFit(line)).parameters;
    const inverse = (await runFit({ ...line, x: line.y, y: line.x, model: "(x - a)/b" })).parameters.b;
    expectClose(inverse.value, b.value, 1e-7);
    expectClose(inverse.stderr, b.stderr, 1e-5);
  });

  test("of 0 are exact, in all rows or in some", async () => {
    const { sigmaX: _sigmaX, ...plain } = decay(1);
    expect((await runFit({ ...plain, sigmaX: 0 })).parameters).toEqual((await runFit(plain)).parameters);
    const mixed = (small) => runFit({ ...plain, sigmaX: plain.x.map((_, row) => (row % 2 ? 0.06 : small)) });
    expectClose((await mixed(0)).parameters.tau.value, (await mixed(1e-7)).parameters.tau.value);
  });

  test("do not depend on the origin of x or on a common factor in the sigmas", async () => {
    const data = decay(2);
    const far = {
      x: data.x.map((x) => x + 1.7e9),
      model: "a*exp(-(x - 1.7e9)/tau) + c",
      sigma: 50,
      sigmaX: 60,
    };
    const [near, moved] = [
      (await runFit(data)).parameters.tau,
      (await runFit({ ...data, ...far })).parameters.tau,
    ];
    expectClose(moved.value, near.value, 1e-5);
    expectClose(moved.stderr, near.stderr, 1e-3);
  });

  test.each([
    ["a/(1 + exp(-(x - m)/w))", { a: 5, m: 5, w: 0.08 }, 0.15, 0.02],
    ["a*exp(-((x - m)/w)^2)", { a: 5, m: 5, w: 0.6 }, 0.1, 0.02],
    ["a*sin(k*x)", { a: 3, k: 2.2 }, 0.05, 0.01],
    ["a*abs(x - m)", { a: 3, m: 4 }, 0.1, 0.02],
  ])("find the nearest part of %s", async (model, truth, sigmaX, sigma) => {
    const data = blurred(model, linspace(0, 10, 150), truth, sigmaX, sigma);
    const { parameters, statistics, status } = await runFit({ ...data, absoluteSigma: true });
    expect(status).toBe("converged");
    const values = Object.fromEntries(Object.keys(truth).map((name) => [name, parameters[name].value]));
    const shifts = linspace(-5, 5, 4001);
    const least = Array.from(data.x, (x, row) => {
      const curve = simulateCurve({
        model,
        x: shifts.map((shift) => x + shift * sigmaX),
        parameters: values,
      });
      return Math.min(...curve.map((y, at) => ((y - data.y[row]) / sigma) ** 2 + shifts[at] ** 2));
    });
    expectClose(
      statistics.chiSquare,
      least.reduce((sum, square) => sum + square),
      2e-3,
    );
    for (const [name, value] of Object.entries(truth))
      expect(Math.abs(Math.abs(values[name]) - value), name).toBeLessThan(4 * parameters[name].stderr);
  });

  test("95% intervals cover 93% to 97%, and the verdict is mostly good", async () => {
    const runs = 600;
    const hits = { a: 0, tau: 0, c: 0 };
    let good = 0;
    for (let seed = 1; seed <= runs; seed++) {
      const { parameters, verdict } = await runFit({ ...decay(seed), start: TRUTH });
      good += Number(verdict.code === "good");
      for (const [name, value] of Object.entries(TRUTH))
        hits[name] += Number(parameters[name].ci[0] < value && value < parameters[name].ci[1]);
    }
    for (const count of Object.values(hits)) expect(Math.abs(count / runs - 0.95)).toBeLessThanOrEqual(0.02);
    expect(good / runs).toBeGreaterThan(0.9);
  });

  test("profiles and the bootstrap agree with the covariance, and the residuals add up to chi-square", async () => {
    const { parameters, plots, statistics } = await runFit({
      ...decay(3, 60),
      profile: ["tau"],
      bootstrap: 300,
      plots: {},
    });
    const { ci, stderr, profile, bootstrap } = parameters.tau;
    expectClose(profile.ci[1] - profile.ci[0], ci[1] - ci[0], 0.02);
    expectClose(bootstrap.stderr, stderr, 0.12);
    expectClose(
      plots[0].residuals.reduce((sum, one) => sum + one ** 2, 0),
      statistics.chiSquare,
    );
  });

  test("a noise model finds the scatter of y beside that of x", async () => {
    const { parameters, verdict } = await runFit({ ...decay(4, 400), sigma: undefined, noise: "constant" });
    expect(verdict.reasons).toEqual([]);
    expect(Math.abs(parameters.noise.value - 0.05)).toBeLessThan(3 * parameters.noise.stderr);
    expect(parameters.noise.stderr).toBeLessThan(0.004);
  });

  test("a robust loss discounts an outlier, in a global fit with an exact dataset", async () => {
    const first = decay(5);
    const { sigmaX: _sigmaX, ...second } = blurred(DECAY, linspace(0, 10, 30), TRUTH, 0, 0.05, 6);
    const datasets = [{ ...first, y: first.y.with(20, 9) }, second];
    const { tau } = (await runFit({ datasets, share: ["tau"], loss: "cauchy", lossScale: "auto" }))
      .parameters;
    expect(Math.abs(tau.value - 2.5)).toBeLessThan(3 * tau.stderr);
  });

  test("are not left to the batch solver, which knows none", () => {
    const suits = (sigmaX) => suitsBatch(toCurveJob({ datasets: [{ ...line, sigmaX }] }));
    expect([suits(undefined), suits(0.7)]).toEqual([true, false]);
  });

  test("cannot be streamed", async () => {
    const chunks = () => [{ x: line.x, y: line.y, sigmaX: line.x.map(() => 0.7) }];
    await expect(fitStream({ model: line.model, chunks })).rejects.toThrow(/cannot be streamed/);
  });

  test("leave no pattern for the verdict to find among many rows", async () => {
    const data = blurred("a + b*x", linspace(0, 10, 4000), { a: 1, b: 2 }, 1, 0.5);
    expect((await runFit(data)).verdict.reasons).toEqual([]);
  });

  test("a missing one skips its row, and one without a sigma of y is doubtful", async () => {
    const gap = await runFit({ ...line, sigmaX: line.x.map((_, row) => (row === 3 ? NaN : 0.7)) });
    expect([gap.statistics.points, codes(gap)]).toEqual([39, ["rows-skipped"]]);
    expect((await runFit({ ...line, sigma: undefined })).verdict.reasons).toContain("sigma-x");
  });

  test.each([
    [{ sigmaX: line.x.map((_, row) => (row === 2 ? -1 : 1)) }, /sigma of x is -1 in row 3/],
    [{ sigmaX: [1, 2] }, /sigma of x has 2 values/],
    [{ x: [line.x, line.x], model: "a*x1 + x2" }, /one x column/],
    [{ loss: "poisson", sigma: undefined }, /poisson loss takes no errors in x/],
    [{ noise: "ar1" }, /ar1 takes no errors in x/],
  ])("are refused with a cause (%#)", (change, message) =>
    expect(runFit({ ...line, ...change })).rejects.toThrow(message),
  );
});
