import { beforeAll, expect, test } from "vitest";
import { acquireGpu } from "../../src/backends/webgpu/device.ts";
import { fitBatch } from "../../src/curves/batch/fit.ts";
import { joined } from "../../src/numerics/matrix.ts";
import { Random } from "../../src/numerics/random.ts";
import { batchJob, decays, openDawn, shareInShaders, watchDispatches } from "./support.ts";

beforeAll(() => openDawn());

const START = { a: 1, tau: 1, c: 0.1 };

/** The batch on WebGPU, once it has been found to give the CPU's answers. */
async function checked(job, context = {}) {
  const cpu = await fitBatch({ ...job, backend: "cpu" });
  const gpu = await fitBatch({ ...job, backend: "webgpu" }, context);
  expect([...gpu.status, ...cpu.status].filter(Boolean)).toEqual([]);
  for (const [name, { value, stderr }] of Object.entries(cpu.parameters)) {
    const other = gpu.parameters[name];
    const errors = value.map((exact, at) =>
      other.value[at] === exact ? 0 : (other.value[at] - exact) / stderr[at],
    );
    expect(Math.max(...errors.map(Math.abs)), name).toBeLessThan(1e-4);
    const ratios = stderr.map((exact, at) =>
      Object.is(exact, other.stderr[at]) ? 1 : other.stderr[at] / exact,
    );
    expect(Math.max(...ratios.map((ratio) => Math.abs(ratio - 1))), name).toBeLessThan(1e-4);
  }
  return gpu;
}

test("a batch of 500 makes nine tenths of its evaluations in shaders", async () => {
  const { backend, execution } = await checked(batchJob(decays(500, 40)));
  expect(backend).toBe("webgpu");
  expect(shareInShaders([execution])).toBeGreaterThan(0.9);
});

test.each([
  [1, 1],
  [1e-9, 1e-12],
  [1e6, 1e15],
  [1e-12, 1e-24],
  [1, 1e25],
])("the shader itself reaches the minima with x near %d and y near %d", async (xScale, yScale) => {
  const start = { a: yScale, tau: xScale, c: 0.1 * yScale };
  const { backend, execution, count } = await checked(
    batchJob(decays(70, 40, { xScale, yScale }), { start }),
  );
  expect(backend).toBe("webgpu");
  expect(execution.cpuEvaluations / count).toBeLessThan(2);
});

test("descents are split to fit a device's limits, even within a dataset, without changing a digit", async () => {
  const job = { ...batchJob(decays(50, 150)), backend: "webgpu" };
  const whole = await fitBatch(job);
  const { device } = await acquireGpu();
  const { limits } = device;
  const { maxBufferSize, maxStorageBufferBindingSize } = limits;
  const value = { maxBufferSize, maxStorageBufferBindingSize, maxComputeWorkgroupsPerDimension: 2 };
  Object.defineProperty(device, "limits", { value, configurable: true });
  const { result, dispatches } = await watchDispatches(() => fitBatch(job)).finally(() =>
    Object.defineProperty(device, "limits", { value: limits }),
  );
  expect(Math.max(...dispatches.flat())).toBe(2);
  expect(result.parameters).toEqual(whole.parameters);
  expect(result.execution.gpuEvaluations).toBe(whole.execution.gpuEvaluations);
});

test("values beyond the range of f32 go to the CPU", async () => {
  const start = { a: 1e60, tau: 1, c: 1e59 };
  const { backend, execution } = await checked(batchJob(decays(10, 40, { yScale: 1e60 }), { start }));
  expect([backend, execution.reason]).toEqual(["wasm", expect.stringContaining("cannot hold")]);
});

test("bounds and gaps give the CPU's answers", async () => {
  const job = batchJob(decays(40, 40), { start: START, bounds: { tau: [0, 2.5] } });
  const { parameters, backend } = await checked({
    ...job,
    y: job.y.map((y, at) => (at % 11 === 5 ? NaN : y)),
  });
  expect(backend).toBe("webgpu");
  expect(parameters.tau.value.filter((value) => value === 2.5).length).toBeGreaterThan(5);
});

test("16 parameters under a robust loss are fitted in shaders", async () => {
  const random = new Random(2);
  const peaks = [0, 1, 2, 3, 4];
  const model = `${peaks.map((k) => `h${k}/(1 + ((x - m${k})/w${k})^2)`).join(" + ")} + c`;
  const start = Object.fromEntries(
    peaks.flatMap((k) => [
      [`h${k}`, 1.5],
      [`m${k}`, 2 * k + 1.05],
      [`w${k}`, 0.35],
    ]),
  );
  const x = Float64Array.from({ length: 150 }, (_, row) => row / 15);
  const curve = x.map((t) => peaks.reduce((sum, k) => sum + 2 / (1 + ((t - 2 * k - 1) / 0.3) ** 2), 0.2));
  const y = joined(Array.from({ length: 6 }, () => curve.map((value) => value + 0.02 * random.normal())));
  const settings = { start: { ...start, c: 0 }, loss: "huber", lossScale: 0.03 };
  const { backend, execution } = await checked({ ...batchJob([{ model, x: [x], y: curve }], settings), y });
  expect(backend).toBe("webgpu");
  expect(execution.gpuEvaluations).toBeGreaterThan(2 * execution.cpuEvaluations);
});

test("a batch that loses its device ends on the CPU", async () => {
  const { device } = await acquireGpu();
  const { backend, execution } = await checked(batchJob(decays(10, 40), { start: START }), {
    onProgress: () => device.destroy(),
  });
  expect([backend, execution.reason]).toEqual(["wasm", expect.stringContaining("ran on the CPU")]);
});
