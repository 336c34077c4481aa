import { expect, test } from "vitest";
import { suitsBatch } from "../../src/curves/batch/convert.ts";
import { estimateMemory, fitBatch, fit as fitOne, fitStream } from "../../src/index.ts";

const model = "a*exp(-x/tau)";
const x = Array.from({ length: 30 }, (_, k) => k / 4);
const decay = (tau) => x.map((t, k) => 3 * Math.exp(-t / tau) + 0.02 * Math.sin(k * k * tau));

test("fitBatch takes lists of different lengths, or the datasets end to end", async () => {
  const y = [decay(1), decay(2).slice(0, 20)];
  const ragged = await fitBatch({ model, x: [x, x.slice(0, 20)], y, sigma: 0.02 });
  const { tau } = (await fitOne({ model, x: x.slice(0, 20), y: y[1] })).parameters;
  expect(ragged.parameters.tau.value[1]).toBeCloseTo(tau.value, 7);
  expect(ragged.parameters.tau.stderr[1]).toBeCloseTo(tau.stderr, 7);
  const flat = await fitBatch({ model, x, y: [...decay(2), ...decay(1)] });
  expect(flat.parameters.tau.value[1]).toBeCloseTo(ragged.parameters.tau.value[0], 7);
  await expect(fitBatch({ model, x, y })).rejects.toThrow("each needs its own x");
  await expect(fitBatch({ model, x: [x, x], y })).rejects.toThrow("x of dataset 2");
});

test("fitStream takes an async iterable", async () => {
  async function* chunks() {
    for (const first of [0, 15])
      yield { x: x.slice(first, first + 15), y: decay(2).slice(first, first + 15) };
  }
  const [streamed, whole] = [await fitStream({ model, chunks }), await fitOne({ model, x, y: decay(2) })];
  expect(streamed.parameters).toEqual(whole.parameters);
  await expect(fitStream({ model, chunks: chunks() })).rejects.toThrow("expected a function");
  expect(estimateMemory(1e6, 2)).toBe(48e6);
});

test("settings that a batch would ignore rule it out", () => {
  const job = {
    version: 1,
    kind: "curve",
    datasets: [1, 2].map((tau) => ({ model, x: [x], y: decay(tau) })),
  };
  expect(suitsBatch({ ...job, loss: "linear", fix: { a: 3 }, penalties: [] })).toBe(true);
  for (const settings of [
    { loss: "huber" },
    { plots: {} },
    { profile: true },
    { fix: { "a@2": 3 } },
    { invert: [1] },
  ])
    expect(suitsBatch({ ...job, ...settings }), JSON.stringify(settings)).toBe(false);
});

test("the batch solver refits the same bootstrap samples as the general one", async () => {
  const { refitSamples } = await import("../../src/curves/report/resample.ts");
  const dataset = { model, x: [x], y: decay(2), sigma: x.map((t) => 1 + t) };
  const job = { version: 1, kind: "curve", datasets: [dataset], seed: 5 };
  const { a, tau } = (await fitOne({ ...dataset })).parameters;
  const request = {
    job,
    point: [a.value, tau.value],
    dof: 28,
    knownVariance: false,
    penaltyNoise: 1,
    seed: job.seed,
    first: 3,
    end: 40,
  };
  const [quick, general] = await Promise.all(
    [true, false].map((isRegular) => refitSamples({ ...request, isRegular }, {})),
  );
  expect(quick.map(({ point }) => point)).not.toEqual(general.map(({ point }) => point));
  for (const [at, { point }] of general.entries())
    expect(Math.abs(quick[at].point[1] - point[1])).toBeLessThan(1e-3 * tau.stderr);
});
