import {
  caseOf,
  errorOf,
  GUARDED,
  interpreted,
  NETWORK,
  randomFormula,
} from "../../tests/backends/tensor/support.ts";
import { examples, jobOf, plane, ring } from "../../tests/learn/support.ts";
import { expect, test } from "../harness/fixture.ts";

/** WGSL allows its sine and cosine an absolute error of 2⁻¹¹, and a formula may nest them. */
const WITH_SINES = 2e-3;
const WITHOUT_SINES = 1e-5;
const trainIn = (harness, job) => harness.evaluate((job) => window.engine.trainModel(job), job);

async function expectAgreement(harness, formula, rows, tolerance, bindingBytes) {
  const given = caseOf(formula, rows);
  const [whole, batch] = await harness.evaluate(
    async ({ formula, parameters, columns, batch, bindingBytes }) => {
      const { acquireGpu, buildModel, createGpuRowSummer } = window.engine;
      const fn = buildModel({ formula, featureCount: columns.length });
      const summer = await createGpuRowSummer(await acquireGpu(), fn, columns, bindingBytes);
      const sums = [await summer.sum(parameters, true), await summer.sum(parameters, true, batch)];
      summer.dispose();
      return sums;
    },
    { ...given, fn: undefined, formula, bindingBytes },
  );
  const byRow = interpreted(given);
  expect(errorOf(whole, byRow), formula).toBeLessThan(tolerance);
  expect(errorOf(batch, byRow, given.batch), formula).toBeLessThan(tolerance);
}

test("random tensor formulas have the interpreter's sums and gradients", async ({ harness }) => {
  for (let seed = 1; seed <= 30; seed++)
    await expectAgreement(harness, randomFormula(seed), 1 + 3 * seed, WITH_SINES);
});

test("a branch that is not taken has no gradient, even through a matrix product", ({ harness }) =>
  expectAgreement(harness, GUARDED, 61, WITHOUT_SINES));

test("a network's gradient is good to f32", ({ harness }) =>
  expectAgreement(harness, NETWORK, 700, WITHOUT_SINES));

test("rows are split into pages and chunks that fit a binding", ({ harness }) =>
  expectAgreement(harness, "tanh(dot(w, x) + b)", 6000, WITHOUT_SINES, 2 ** 15));

test("a tensor may spread over two dimensions of a dispatch", ({ harness }) =>
  expectAgreement(harness, "w = param(4500)\nmean(w*x[0])", 2, WITHOUT_SINES));

test("training does not depend on the back end", async ({ harness }) => {
  const job = jobOf("network", examples(400, ring), { steps: 40, lr: 0.05, batchSize: 150 });
  const cpu = await trainIn(harness, { ...job, backend: "auto" });
  const gpu = await trainIn(harness, { ...job, backend: "webgpu" });
  expect([cpu.backend, gpu.backend, gpu.execution.gpuSteps]).toEqual(["wasm", "webgpu", 40]);
  expect(gpu.statistics.objective).toBeCloseTo(cpu.statistics.objective, 4);
});

const { x, y } = examples(50, plane);
for (const [what, data, reason] of [
  ["cannot resolve the data", { x: [x[0].map((a) => a + 1.7e9), x[1]], y }, /cannot resolve/],
  ["overflows", { x, y: y.map((value) => 1e25 * value) }, /range/],
]) {
  test(`training is in f64 when f32 ${what}`, async ({ harness }) => {
    const result = await trainIn(harness, jobOf("dot(w, x) + b", data, { steps: 3, backend: "webgpu" }));
    expect([result.status, result.backend]).toEqual(["converged", "wasm"]);
    expect(result.warnings.find(({ code }) => code === "backend").message).toMatch(reason);
  });
}

test("training goes on in f64 when the device is lost", async ({ harness }) => {
  // Not Adam: the bias starts with a slope of zero, whose rounding error it would magnify to a whole step.
  const job = jobOf("linear", { x, y }, { steps: 20, optimizer: "sgd" });
  const lost = await harness.evaluate(async (job) => {
    const { device } = await window.engine.acquireGpu();
    const submit = device.queue.submit.bind(device.queue);
    let calls = 0;
    device.queue.submit = (buffers) => (++calls > 10 ? device.destroy() : submit(buffers));
    return window.engine.trainModel({ ...job, backend: "webgpu" });
  }, job);
  expect(lost.execution.gpuSteps).toBe(3);
  expect(lost.execution.reason).toMatch(/lost.*f64/);
  expect(lost.statistics.objective).toBeCloseTo((await trainIn(harness, job)).statistics.objective, 5);
});

test("training ends in f64 if it gets as near its minimum as f32 allows, and only then", async ({
  harness,
}) => {
  const data = examples(50, (a, b) => a / 3 - b / 7 + 0.1);
  const job = jobOf("dot(w, x) + b", data, { steps: 200, optimizer: "sgd", backend: "webgpu" });
  const { execution, parameters } = await trainIn(harness, { ...job, lr: 0.3 });
  expect(execution).toMatchObject({ gpuSteps: 160, reason: expect.stringMatching(/as f32 allows/) });
  expect(parameters.w.value[0]).toBeCloseTo(1 / 3, 12);
  expect((await trainIn(harness, { ...job, steps: 100, lr: 0.001 })).execution.gpuSteps).toBe(100);
});
