import { expect, test } from "vitest";
import { fitBatch } from "../../../src/curves/batch/fit.ts";
import { singleJob } from "../../../src/curves/batch/setup.ts";
import { fitCurves } from "../../../src/curves/fit.ts";
import { Random } from "../../../src/numerics/random.ts";
import { linspace } from "../../../src/numerics/vector.ts";

function decays(count, rows, settings = {}) {
  const random = new Random(rows);
  const x = linspace(0, 10, rows);
  const y = new Float64Array(count * rows);
  for (let dataset = 0; dataset < count; dataset++) {
    const [a, tau] = [3 + 4 * random.uniform(), 1 + 2 * random.uniform()];
    y.set(
      x.map((t) => a * Math.exp(-t / tau) + 0.5 + 0.05 * random.normal()),
      dataset * rows,
    );
  }
  return {
    version: 1,
    kind: "batch",
    model: "a*exp(-x/tau) + c",
    rows,
    x: [x],
    y,
    start: { a: 5, tau: 2, c: 0 },
    ...settings,
  };
}

async function expectSameAsSingleFits(job, batch, datasets = batch.status.keys()) {
  for (const dataset of datasets) {
    const { parameters, statistics } = await fitCurves(singleJob(job, dataset));
    expect(batch.status[dataset]).toBe(0);
    expect(batch.dof[dataset]).toBe(statistics.dof);
    expect(batch.rss[dataset] / statistics.rss).toBeCloseTo(1, 9);
    expect(batch.rSquared[dataset]).toBeCloseTo(statistics.rSquared, 9);
    for (const [name, { value, stderr, ci }] of Object.entries(parameters)) {
      const ours = batch.parameters[name];
      expect(Math.abs(ours.value[dataset] - value), name).toBeLessThanOrEqual(1e-5 * (stderr ?? 1e-3));
      if (stderr === null) expect(ours.stderr[dataset]).toBeNaN();
      else expect((batch.factor[dataset] * ours.stderr[dataset]) / (ci[1] - value), name).toBeCloseTo(1, 5);
    }
  }
}

test.each([
  [64, {}],
  [13, { start: {} }],
  [601, { fix: { c: 0.5 }, derive: { half: "log(2)*tau", area: "a*tau" } }],
  [30, { sigma: linspace(0.03, 0.08, 30), absoluteSigma: true, level: 0.9 }],
  [30, { model: "exponential_decay", start: {} }],
  [30, { model: "c + a*exp(-x/tau)", tie: { c: "0.5 + a/1000" }, start: { a: 5, tau: 2 } }],
])("datasets of %i rows with %j come out as they do one by one", async (rows, settings) => {
  const job = decays(40, rows, settings);
  const batch = await fitBatch(job);
  expect(batch.execution.refitted).toBeLessThan(3);
  await expectSameAsSingleFits(job, batch);
});

test("missing values and an x for each dataset stay with the batch solver", async () => {
  const job = decays(20, 31);
  job.x = [job.y.map((_, at) => job.x[0][at % 31] * (1 + Math.floor(at / 31) / 100))];
  job.y.fill(NaN, 31 + 20, 62);
  job.x[0][93] = NaN;
  const batch = await fitBatch(job);
  expect([batch.dof[0], batch.dof[1], batch.dof[3], batch.execution.refitted]).toEqual([28, 17, 27, 0]);
  await expectSameAsSingleFits(job, batch);
});

test("each dataset has its own status, and hard ones go to the general solver", async () => {
  const job = decays(6, 20, { bounds: { c: [0, null] } });
  job.y.fill(NaN, 20, 39);
  job.y.set(
    job.x[0].map((t, i) => 1 + 0.3 * t + 0.01 * Math.sin(i * i)),
    40,
  );
  job.y.set(
    job.y.slice(60, 80).map((value) => value - 0.7),
    60,
  );
  const batch = await fitBatch(job);
  expect(batch.status[1]).toBe(2);
  expect(batch.messages[1][0].message).toMatch(/points/);
  expect(batch.messages[2].length).toBeGreaterThan(0);
  expect([batch.parameters.c.value[3], batch.messages[3][0].code]).toEqual([0, "at-bound"]);
  await expectSameAsSingleFits(job, batch, [0, 4, 5]);
});

test("a start in the wrong basin is not reported as the fit", async () => {
  const x = linspace(0, 10, 100);
  const random = new Random(2);
  const y = Float64Array.from(
    [2, 2.1, 7].flatMap((w) => Array.from(x, (t) => Math.sin(w * t) + 0.05 * random.normal())),
  );
  const batch = await fitBatch({
    version: 1,
    kind: "batch",
    model: "a*sin(w*x)",
    rows: 100,
    x: [x],
    y,
    start: { a: 1, w: 2 },
  });
  expect(batch.parameters.w.value[2]).toBeCloseTo(7, 2);
});

test.each([
  [{ rows: 7 }, /whole number of datasets/],
  [{ x: [new Float64Array(3)] }, /but one has 3/],
  [{ noise: "constant" }, /no setting noise/],
  [{ model: "a*epx(x)" }, /epx/],
])("%j is refused", async (settings, message) => {
  await expect(fitBatch({ ...decays(3, 10), ...settings })).rejects.toThrow(message);
});
