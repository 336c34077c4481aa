import { expect } from "vitest";
import { acquireGpu } from "../../src/backends/webgpu/device.ts";
import { setGpuPlatform } from "../../src/backends/webgpu/platform.ts";
import { joined } from "../../src/numerics/matrix.ts";
import { Random } from "../../src/numerics/random.ts";
import { nodeGpu } from "../../src/workers/node-gpu.ts";

/** Dawn's GPU. With a calibration, Auto takes the adapter for such a device; none is read from disk or written. */
export async function openDawn(calibration = undefined) {
  let stored = "{}";
  setGpuPlatform({
    ...nodeGpu,
    mayHaveHardware: () => true,
    load: async () => stored,
    store: async () => {},
  });
  const gpu = await acquireGpu();
  if (gpu === undefined)
    throw new Error("These tests need a GPU, or the software adapter that comes with Chromium.");
  stored = JSON.stringify({ [gpu.description]: calibration });
  return gpu;
}

/** The workgroups of each dispatch that `work` makes, counted at the WebGPU interface. */
export async function watchDispatches(work) {
  const { prototype } = GPUComputePassEncoder;
  const original = prototype.dispatchWorkgroups;
  const dispatches = [];
  prototype.dispatchWorkgroups = function (...counts) {
    dispatches.push(counts);
    return original.apply(this, counts);
  };
  try {
    return { result: await work(), dispatches };
  } finally {
    prototype.dispatchWorkgroups = original;
  }
}

export const DECAY = "a*exp(-x/tau) + c";

export function decays(count, rows, { seed = 1, xScale = 1, yScale = 1 } = {}) {
  const random = new Random(seed);
  const x = Float64Array.from({ length: rows }, (_, row) => (10 * xScale * row) / rows);
  return Array.from({ length: count }, () => {
    const [a, tau] = [2 + 3 * random.uniform(), xScale * (1.2 + 2 * random.uniform())];
    const y = x.map((t) => yScale * (a * Math.exp(-t / tau) + 0.5 + 0.03 * random.normal()));
    return { model: DECAY, x: [x], y };
  });
}

export const curveJob = (datasets, settings = {}) => ({ version: 1, kind: "curve", datasets, ...settings });

export function shareInShaders(stages) {
  const total = (key) => stages.reduce((sum, stage) => sum + stage[key], 0);
  return total("gpuEvaluations") / (total("gpuEvaluations") + total("cpuEvaluations"));
}

export function expectSameFit(actual, expected) {
  expect([actual.status, actual.verdict.code]).toEqual([expected.status, expected.verdict.code]);
  for (const [name, { value, stderr }] of Object.entries(expected.parameters)) {
    const other = actual.parameters[name];
    expect(Math.abs(other.value - value), name).toBeLessThanOrEqual(1e-4 * (stderr ?? 0));
    if (stderr !== null) expect(Math.abs(other.stderr / stderr - 1), name).toBeLessThan(1e-4);
  }
}

/** For datasets with one model and one x. */
export function batchJob(datasets, settings = {}) {
  const [{ model, x }] = datasets;
  const y = joined(datasets.map((dataset) => dataset.y));
  return { version: 1, kind: "batch", model, rows: x[0].length, x, y, ...settings };
}

/** Assumed, not measured: an integrated GPU that reaches a twentieth of its 2 TFLOPS. */
export const LAPTOP = {
  gpuThroughput: 1e8,
  cpuThroughput: 4e6,
  uploadThroughput: 3e5,
  compileMilliseconds: 30,
  roundTripMilliseconds: 1,
};
