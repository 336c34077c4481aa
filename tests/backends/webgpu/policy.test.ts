import { beforeEach, expect, test, vi } from "vitest";
import { acquireGpu, GpuFailure } from "../../../src/backends/webgpu/device.ts";
import { measure } from "../../../src/backends/webgpu/measure.ts";
import { setGpuPlatform } from "../../../src/backends/webgpu/platform.ts";
import { tryOnGpu } from "../../../src/backends/webgpu/policy.ts";

vi.mock("../../../src/backends/webgpu/device.ts", async (original) => ({
  ...(await original()),
  acquireGpu: vi.fn(),
}));

vi.mock("../../../src/backends/webgpu/measure.ts", () => ({ measure: vi.fn() }));

const DEVICE = {
  gpuThroughput: 1e8,
  cpuThroughput: 1e6,
  uploadThroughput: 1e5,
  compileMilliseconds: 30,
  roundTripMilliseconds: 2,
};
/** 100 ms on the CPU; 30 + 10 + 10 + 1 on the GPU. */
const LARGE = { noun: "a batch", cpuOperations: 1e8, gpuOperations: 1e8, values: 1e6, roundTrips: 5 };
const run = async () => "done";
let stored = "";

/** A new thread or process, which has only what was stored. */
function restart() {
  const store = async (text) => {
    stored = text;
  };
  setGpuPlatform({ mayHaveHardware: () => true, advice: () => undefined, load: async () => stored, store });
}

beforeEach(() => {
  acquireGpu.mockReset().mockResolvedValue({ software: false, description: "card" });
  measure.mockReset().mockResolvedValue(DEVICE);
  stored = "{}";
  restart();
});

test.each([{ roundTrips: 30 }, { values: 6e6 }, { gpuOperations: 6e9 }, { shaders: 3 }, { threads: 4 }])(
  "%o tips Auto from the GPU to the CPU",
  async (change) => {
    expect(await tryOnGpu({}, LARGE, run)).toEqual({
      result: "done",
      reason: "The GPU is faster for a batch of this size.",
      adapter: "card",
    });
    expect(await tryOnGpu({}, { ...LARGE, ...change }, run)).toEqual({
      reason: expect.stringMatching(/^The CPU .* sooner/),
    });
  },
);

test("small work opens no device", async () => {
  await tryOnGpu({}, { ...LARGE, cpuOperations: 1e7 }, run);
  expect(acquireGpu).not.toHaveBeenCalled();
});

test("a device is measured once, so a job gets the same choice even when a later timing would differ", async () => {
  const first = await tryOnGpu({}, LARGE, run);
  measure.mockResolvedValue({ ...DEVICE, roundTripMilliseconds: 100 });
  restart();
  expect(await tryOnGpu({}, LARGE, run)).toEqual(first);
  expect(measure).toHaveBeenCalledTimes(1);
});

test.each(["{", "null", "7", '{"card":{"gpuThroughput":"fast"}}'])(
  "a stored %s is measured anew",
  async (text) => {
    stored = text;
    expect(await tryOnGpu({}, LARGE, run)).toMatchObject({ result: "done" });
    expect(JSON.parse(stored)).toEqual({ card: DEVICE });
  },
);

test("the CPU keeps work that it was chosen for, or that only it can do", async () => {
  expect(await tryOnGpu({ backend: "cpu" }, LARGE, run)).toEqual({ reason: "The CPU was chosen." });
  expect(await tryOnGpu({ backend: "webgpu" }, "It needs f64.", run)).toEqual({ reason: "It needs f64." });
  acquireGpu.mockResolvedValue(undefined);
  expect(await tryOnGpu({ backend: "webgpu" }, LARGE, run)).toEqual({
    reason: "WebGPU is not available here.",
  });
});

test("an emulated adapter runs only when WebGPU is chosen", async () => {
  acquireGpu.mockResolvedValue({ software: true, description: "SwiftShader" });
  expect(await tryOnGpu({}, LARGE, run)).toEqual({ reason: expect.stringContaining("emulated") });
  expect(await tryOnGpu({ backend: "webgpu" }, { ...LARGE, cpuOperations: 1 }, run)).toMatchObject({
    result: "done",
    reason: "WebGPU was chosen.",
  });
});

test("a failure of the GPU becomes the reason, and any other error is thrown", async () => {
  const failing = (error) => tryOnGpu({}, LARGE, () => Promise.reject(error));
  expect(await failing(new GpuFailure("Lost."))).toEqual({ reason: "Lost.", adapter: "card" });
  await expect(failing(new TypeError("A bug."))).rejects.toThrow("A bug.");
});
