import { expect, test, vi } from "vitest";
import { fit as fitAll, fitBatch, fitEach, fitStream, simulate } from "../../src/index.ts";

const x = Array.from({ length: 80 }, (_, row) => row / 8);
const noise = { kind: "gaussian", sigma: 0.02 };
const model = "a*exp(-x/tau)";
const ys = await simulate({ model, x, noise, parameters: { a: 3, "a@2": 5, tau: 2 }, datasets: [{}, {}] });
const datasets = ys.map((y) => ({ x, y }));
const endsOf = ({ curve }) => [curve.x[0], curve.x.at(-1), curve.x.length];

test("each dataset's curve and bands can have a range of their own", async () => {
  const options = { model, share: ["tau"], plots: { points: 7, range: [0, 3] } };
  const ranged = [datasets[0], { ...datasets[1], plotRange: [-2, 30] }];
  const { plots } = await fitAll({ ...options, datasets: ranged });
  expect(plots[0]).toEqual((await fitAll({ ...options, datasets })).plots[0]);
  expect(plots[1]).toEqual(
    (await fitAll({ ...options, datasets, plots: { points: 7, range: [-2, 30] } })).plots[1],
  );
  expect((await fitEach({ ...options, datasets: ranged })).map(({ plots }) => endsOf(plots[0]))).toEqual([
    [0, 3, 7],
    [-2, 30, 7],
  ]);
  expect(endsOf((await fitAll({ ...options, ...ranged[1] })).plots[0])).toEqual([-2, 30, 7]);
});

test("a sum of functions, formulas and names fits as the same sum of formulas does", async () => {
  const peak = (x, { h, c, w }) => h * Math.exp(-(((x - c) / w) ** 2));
  const text = "h*exp(-((x - c)/w)^2)";
  const start = { h_1: 2, c_1: 3, w_1: 1, h_2: 1, c_2: 7, w_2: 0.5, offset: 1, m: 0.1 };
  const y = await simulate({ model: [peak, peak, "constant", "m*x"], x, parameters: start, noise });
  const [mixed, plain] = await Promise.all(
    [peak, text].map((part) => fitAll({ model: [part, part, "constant", "m*x"], x, y, start, plots: {} })),
  );
  for (const [name, { value, stderr }] of Object.entries(plain.parameters)) {
    expect(Math.abs(value - start[name]), name).toBeLessThan(4 * stderr);
    expect(mixed.parameters[name].value, name).toBeCloseTo(value, 6);
    expect(mixed.parameters[name].stderr / stderr, name).toBeCloseTo(1, 5);
  }
  const [own, expected] = [mixed, plain].map(({ plots }) => plots[0].curve.components);
  expect(own.map(({ label }) => label)).toEqual(["peak 1", "peak 2", "constant", "m*x"]);
  for (const [at, { y }] of own.entries()) expect(y[200]).toBeCloseTo(expected[at].y[200], 6);
});

test("such a sum can be one dataset's model in a global fit, and its faults are named", async () => {
  const decay = (x, { a, tau }) => a * Math.exp(-x / tau);
  const options = { model, share: ["tau"], datasets: [datasets[0], { ...datasets[1], model: [decay, "c"] }] };
  const { parameters } = await fitAll({ ...options, start: { a: 1, tau: 1, "c@2": 1 } });
  expect(parameters["a@2"].value).toBeCloseTo(5, 1);
  expect(parameters["c@2"].value).toBeCloseTo(0, 1);
  await expect(fitAll({ ...options, start: { a: 1, tau: 1 } })).rejects.toThrow("Give a value for c");
  const one = { ...datasets[0], start: { a: 1 } };
  await expect(fitAll({ ...one, model: ["a", () => [1]] })).rejects.toThrow("Component 2 returned object");
  await expect(fitAll({ ...one, model: [decay, 3] })).rejects.toThrow("Component 2 of the model");
});

async function logOf(call, options) {
  const lines = [];
  const result = await call({ model, ...options, onLog: (text, level) => lines.push(`${level} ${text}`) });
  return { lines, result };
}

test("the log has what its level asks for, and progress still arrives", async () => {
  const onProgress = vi.fn();
  const options = { x, y: ys[0].with(3, NaN), start: { a: 1, tau: 1 } };
  const { lines, result } = await logOf(fitAll, { ...options, logLevel: "debug", onProgress });
  expect(lines.filter((line) => line.startsWith("debug Iteration"))).toHaveLength(result.history.length);
  expect(lines.at(-1)).toMatch(/^info Converged after/);
  expect(onProgress).toHaveBeenCalled();
  expect((await logOf(fitAll, options)).lines).toEqual(lines.filter((line) => !line.startsWith("debug")));
  expect((await logOf(fitAll, { ...options, logLevel: "warn" })).lines).toEqual([
    `warn ${result.warnings[0].message}`,
  ]);
  expect((await logOf(fitAll, { ...options, logLevel: "error", maxEvaluations: 2 })).lines).toEqual([
    expect.stringMatching(/^error Not converged/),
  ]);
  await expect(logOf(fitAll, { ...options, logLevel: "loud" })).rejects.toThrow("Bad setting logLevel");
});

test("separate fits, batches and streams are logged too", async () => {
  const each = await logOf(fitEach, { datasets: [datasets[0], { x: [1], y: [1] }], logLevel: "error" });
  expect(each.lines).toEqual([expect.stringMatching(/^error Dataset 2: 2 free parameters/)]);
  expect((await logOf(fitBatch, { x, y: ys })).lines.at(-1)).toBe("info 2 of 2 fits converged.");
  const { lines } = await logOf(fitStream, { chunks: () => datasets, memoryBudget: 2 ** 23 });
  expect(lines.filter((line) => /Reading|budget/.test(line))).toEqual([
    "info Reading",
    "info The memory budget was 8 MB.",
  ]);
});
