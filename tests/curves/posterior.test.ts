import { expect, test } from "vitest";
import { checkDivergences, checkMixing } from "../../src/curves/posterior/checks.ts";
import { verdictOf } from "../../src/curves/verdict/verdict.ts";
import { drawsCsv } from "../../src/formats/export/draws.ts";
import { parameterRows } from "../../src/formats/export/parameters.ts";
import { chiSquareTail } from "../../src/numerics/distributions.ts";
import { Random } from "../../src/numerics/random.ts";
import { codes, linspace, runFit } from "./support.ts";

const x = [...linspace(1, 12, 12)];
const y = [2.3, 3.6, 6.9, 7.2, 11.1, 11.4, 15.6, 14.1, 19.9, 18.2, 24.5, 22.3];
const LINE = { model: "a*x", x, y };
const KNOWN = { ...LINE, sigma: 1, absoluteSigma: true };
const sum = (of) => x.reduce((total, at, i) => total + of(at, y[i], i), 0);
const normal = (error, sd) => -Math.log(sd) - (error / sd) ** 2 / 2;
const squares = (a) => sum((at, value) => (value - a * at) ** 2);
const midpoints = (low, high) =>
  Array.from({ length: 200 }, (_, i) => low + ((i + 0.5) * (high - low)) / 200);

function expectMoments({ mean, sd }, values, logs) {
  const top = logs.reduce((most, one) => Math.max(most, one));
  const moment = (power) => values.reduce((total, v, i) => total + v ** power * Math.exp(logs[i] - top), 0);
  const [first, second] = [1, 2].map((power) => moment(power) / moment(0));
  const deviation = Math.sqrt(second - first ** 2);
  expect(Math.abs(mean - first) / deviation).toBeLessThan(0.1);
  expect(Math.abs(sd / deviation - 1)).toBeLessThan(0.08);
}

test.each([
  ["known sigmas", KNOWN, (a) => -squares(a) / 2],
  ["an unknown scatter", LINE, (a) => -6 * Math.log(squares(a))],
  [
    "a bound that cuts off the peak",
    { ...KNOWN, bounds: { a: [2.05, null] } },
    (a) => (a < 2.05 ? -1e9 : -squares(a) / 2),
  ],
  [
    "a Cauchy prior",
    { ...KNOWN, priors: { a: "cauchy(1.9, 0.03)" } },
    (a) => -squares(a) / 2 - Math.log1p(((a - 1.9) / 0.03) ** 2),
  ],
  [
    "a log-uniform prior",
    { ...LINE, sigma: 12, absoluteSigma: true, priors: { a: "loguniform(1.3, 3)" } },
    (a) => -squares(a) / 288 - Math.log(a),
  ],
  ["counts", { ...LINE, loss: "poisson" }, (a) => sum((at, count) => count * Math.log(a) - a * at)],
  [
    "a tie in a global fit",
    {
      model: "a*x + b*x",
      datasets: [0, 1].map(() => ({ x, y, sigma: 1 })),
      absoluteSigma: true,
      share: ["a"],
      tie: { b: "0*a" },
    },
    (a) => -squares(a),
  ],
])("the posterior with %s is that by quadrature", async (_, job, logDensity) => {
  const values = linspace(1.3005, 2.9995, 1700);
  expectMoments(
    (await runFit({ ...job, sample: 4000 })).parameters.a.posterior,
    values,
    values.map(logDensity),
  );
});

const error = (a, i) => y[i] - a * x[i];
test.each([
  ["constant", "noise", {}, 0.5, 4, (a, s) => sum((at, v) => normal(v - a * at, s))],
  ["proportional", "noise", {}, 0.03, 0.4, (a, s) => sum((at, v) => normal(v - a * at, s * a * at))],
  ["lognormal", "noise", {}, 0.03, 0.4, (a, s) => sum((at, v) => normal(Math.log(v / (a * at)), s))],
  [
    "combined",
    "floor",
    { noise: 0.08 },
    0,
    3,
    (a, s) => sum((at, v) => normal(v - a * at, Math.hypot(s, 0.08 * a * at))),
  ],
  [
    "power",
    "exponent",
    { noise: 0.2 },
    0,
    2,
    (a, s) => sum((at, v) => normal(v - a * at, 0.2 * (a * at) ** s)),
  ],
  [
    "ar1",
    "correlation",
    { noise: 1.5 },
    -0.99,
    0.5,
    (a, r) =>
      sum((_, __, i) =>
        i ? normal(error(a, i) - r * error(a, i - 1), 1.5 * Math.sqrt(1 - r * r)) : normal(error(a, 0), 1.5),
      ),
  ],
])("the posterior under %s noise is that by quadrature", async (noise, name, fix, low, high, logDensity) => {
  const { parameters } = await runFit({
    ...LINE,
    noise,
    fix,
    priors: { [name]: `uniform(${low}, ${high})` },
    sample: noise === "ar1" ? 32_000 : 4000,
  });
  const grid = midpoints(1.5, 2.6).flatMap((a) => midpoints(low, high).map((other) => [a, other]));
  const logs = grid.map(([a, other]) => logDensity(a, other));
  for (const [at, key] of ["a", name].entries())
    expectMoments(
      parameters[key].posterior,
      grid.map((point) => point[at]),
      logs,
    );
});

test("under a robust loss the posterior is as wide as the profile", async () => {
  const { posterior, profile } = (
    await runFit({ ...LINE, loss: "huber", lossScale: "auto", profile: true, sample: 8000 })
  ).parameters.a;
  for (const side of [0, 1])
    expect(Math.abs(posterior.ci[side] - profile.ci[side])).toBeLessThan(0.25 * posterior.sd);
});

test("the remedy for a penalty is a prior, which means the same in any unit of y", async () => {
  const { settings } = (await runFit({ ...LINE, penalties: ["(a - 1.9)/0.05"] })).verdict.remedy;
  expect(settings.priors).toEqual({ a: "normal(1.9, 0.05)" });
  const { value } = (await runFit({ ...LINE, ...settings })).parameters.a;
  const scaled = await runFit({ model: "1000*a*x", x, y: y.map((v) => 1000 * v), ...settings });
  expect(scaled.parameters.a.value).toBeCloseTo(value, 6);
  const weight = squares(value) / 11 / 0.05 ** 2;
  expect(value).toBeCloseTo((sum((at, v) => at * v) + 1.9 * weight) / (sum((at) => at * at) + weight), 6);
});

test.each(["a*b*x", "v*x/(k + x)"])("the posterior of %s through a line is named improper", async (model) => {
  const result = await runFit({ ...LINE, model, sample: 1000 });
  expect(codes(result)).toContain("improper-posterior");
  expect(result.posterior).toBeUndefined();
});

test("the joint contour of a line is the ellipse of chi-square", async () => {
  const { contour, statistics } = await runFit({ ...KNOWN, model: "a*x + b", contour: ["a", "b"] });
  const outline = contour.contours[1];
  for (const [i, a] of outline.x.entries())
    expect(sum((at, v) => (v - a * at - outline.y[i]) ** 2) - statistics.rss).toBeCloseTo(5.9915, 1);
});

test("true values have uniform ranks among the draws of a decay", { timeout: 60_000 }, async () => {
  const priors = { a: "normal(5, 1)", k: "lognormal(-1.5, 0.5)", noise: "lognormal(-1, 0.3)" };
  const bins = { a: [0, 0, 0, 0, 0], k: [0, 0, 0, 0, 0], noise: [0, 0, 0, 0, 0] };
  for (let seed = 1; seed <= 100; seed++) {
    const random = new Random(seed, 999);
    const truth = {
      a: 5 + random.normal(),
      k: Math.exp(-1.5 + 0.5 * random.normal()),
      noise: Math.exp(-1 + 0.3 * random.normal()),
    };
    const data = x.map((at) => truth.a * Math.exp(-truth.k * at) + truth.noise * random.normal());
    const { posterior } = await runFit({
      model: "a*exp(-k*x)",
      x,
      y: data,
      noise: "constant",
      priors,
      start: { a: 5, k: 0.2 },
      sample: 199,
      seed,
    });
    for (const name in bins)
      bins[name][Math.floor(posterior.draws[name].filter((v) => v < truth[name]).length / 40)]++;
  }
  for (const counts of Object.values(bins))
    expect(
      chiSquareTail(
        counts.reduce((total, count) => total + (count - 20) ** 2 / 20, 0),
        4,
      ),
    ).toBeGreaterThan(0.005);
});

test("the credible and predictive bands of a line are Student's", async () => {
  const { curve } = (await runFit({ ...LINE, model: "a*x + b", sample: 4000, plots: { points: 5 } }))
    .plots[0];
  for (const [own, exact] of [
    [curve.posterior.credible, curve.confidence],
    [curve.posterior.predictive, curve.prediction],
  ])
    for (const i of [0, 2, 4])
      expect(Math.abs((own.upper[i] - own.lower[i]) / (exact.upper[i] - exact.lower[i]) - 1)).toBeLessThan(
        0.1,
      );
});

test("a minimum that the draws leave out is named, and a prior chooses it", async () => {
  const wobble = (at) => 0.01 * Math.sin(7 * at);
  const job = {
    model: "a*k/(k - j)*(exp(-j*x) - exp(-k*x))",
    x,
    y: x.map((at) => 5 * (Math.exp(-0.2 * at) - Math.exp(-0.9 * at)) + wobble(at)),
    sample: 1000,
  };
  expect(codes(await runFit(job))).toContain("posterior-modes");
  for (const rate of [0.2, 0.9]) {
    const result = await runFit({ ...job, priors: { k: `normal(${rate}, 0.1)` } });
    expect(result.parameters.k.posterior.median).toBeCloseTo(rate, 1);
    expect(result.posterior.trusted).toBe(true);
  }
});

test("the draws do not depend on how the chains are shared out", async () => {
  const job = { ...LINE, noise: "constant", sample: 400 };
  const map = async (task, inputs) =>
    (await Promise.all(inputs.toReversed().map((input) => task.run(structuredClone(input), {})))).reverse();
  const shared = await runFit(job, { threads: { count: 4, map } });
  expect(shared.posterior).toEqual((await runFit(job)).posterior);
});

test("a prior that the data contradict is doubted, and one that they bear out is not", async () => {
  const reasons = async (prior) =>
    (await runFit({ ...KNOWN, sigma: 1.3, priors: { a: prior } })).verdict.reasons;
  expect(await reasons("normal(1.5, 0.05)")).toContain("prior-conflict");
  expect(await reasons("normal(1.95, 0.05)")).not.toContain("prior-conflict");
});

test("a derived quantity is computed for each draw, and both are exported", async () => {
  const result = await runFit({ ...KNOWN, derive: { square: "a^2" }, sample: 1000 });
  const [header, ...lines] = drawsCsv(result.posterior).trim().split(/\r?\n/);
  const rows = lines.map((line) => line.split(",").map(Number));
  expect(header).toBe("chain,draw,a,square");
  expect(rows).toHaveLength(1000);
  expect(rows.at(-1).slice(0, 2)).toEqual([4, 250]);
  for (const [, , a, square] of rows) expect(square).toBeCloseTo(a * a, 12);

  const [columns, first] = parameterRows([{ datasets: ["line"], attempt: result }]);
  const { median, sd, ci } = result.parameters.a.posterior;
  const at = columns.indexOf("posterior_median");
  expect(first.slice(at, at + 4)).toEqual([median, sd, ...ci]);
});

test.each([
  [
    "chains that disagree",
    checkMixing([["a", { rhat: 1.02, ess: 900, essTail: 900 }]], 4000),
    "posterior-mixing",
  ],
  ["a thin tail", checkMixing([["a", { rhat: 1, ess: 900, essTail: 399 }]], 4000), "posterior-draws"],
  ["sound chains", checkMixing([["a", { rhat: 1.01, ess: 400, essTail: 400 }]], 4000), undefined],
  ["many divergences", checkDivergences(5, 4000), "posterior-divergences"],
  ["a few divergences", checkDivergences(4, 4000), undefined],
])("the verdict on %s", (_, finding, reason) => {
  expect(verdictOf(true, finding ? [finding] : []).reasons[0]).toBe(reason);
});
