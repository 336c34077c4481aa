import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { measure } from "../../src/backends/webgpu/measure.ts";
import { fitBatch } from "../../src/curves/batch/fit.ts";
import { fitCurves } from "../../src/curves/fit.ts";
import { trainModel } from "../../src/learn/train.ts";
import { Random } from "../../src/numerics/random.ts";
import { nodeGpu } from "../../src/workers/node-gpu.ts";
import { examples, jobOf, ring } from "../learn/support.ts";
import { batchJob, curveJob, decays, LAPTOP, openDawn } from "./support.ts";

const FIREFOX = { ...LAPTOP, roundTripMilliseconds: 100 };
const START = { a: 1, tau: 1, c: 0.1 };

/** Whether Auto gives the GPU any of the work, which is cancelled as soon as it does: emulating it would take minutes. */
async function takesGpu(calibration, run) {
  const { device } = await openDawn(calibration);
  const taken = new Error("taken");
  const spy = vi.spyOn(device, "pushErrorScope").mockImplementation(() => {
    throw taken;
  });
  try {
    await run();
    return false;
  } catch (error) {
    if (error !== taken) throw error;
    return true;
  } finally {
    spy.mockRestore();
  }
}

const batchOf = (count) => {
  const job = batchJob(decays(100, 64), { start: START });
  const y = new Float64Array(64 * count);
  for (let at = 0; at < y.length; at += job.y.length) y.set(job.y, at);
  return () => fitBatch({ ...job, y });
};
const bootstrapOf = (bootstrap) => () => fitCurves(curveJob(decays(1, 200), { start: START, bootstrap }));

test("on a laptop's GPU Auto takes 100,000 fits and 10,000 samples, and leaves small work to the CPU", async () => {
  expect(await takesGpu(LAPTOP, batchOf(100_000))).toBe(true);
  expect(await takesGpu(LAPTOP, bootstrapOf(10_000))).toBe(true);
  expect(await takesGpu(LAPTOP, batchOf(3000))).toBe(false);
  expect(await takesGpu(LAPTOP, bootstrapOf(200))).toBe(false);
  expect(await takesGpu(LAPTOP, () => fitCurves(curveJob(decays(1, 200))))).toBe(false);
});

test("Firefox's round trip keeps on the CPU a training run that a quick one would not", async () => {
  const job = jobOf("network", examples(40_000, ring), { steps: 1000 });
  const train = async () => {
    const controller = new AbortController();
    // The choice is made before the first step.
    await trainModel(job, { signal: controller.signal, onProgress: () => controller.abort() }).catch(
      (error) => {
        if (!controller.signal.aborted) throw error;
      },
    );
  };
  expect(await takesGpu(LAPTOP, train)).toBe(true);
  expect(await takesGpu(FIREFOX, train)).toBe(false);
});

test("Auto asks the GPU for more starts only when the CPU's search leaves a pattern", async () => {
  const random = new Random(1);
  const x = Float64Array.from({ length: 100 }, (_, row) => row / 10);
  const fitOf = (second) => () => {
    const y = x.map((t) => Math.sin(3 * t) + second * Math.sin(1.1 * t) + 0.02 * random.normal());
    return fitCurves(curveJob([{ model: "a*sin(w*x + p)", x: [x], y }]));
  };
  expect(await takesGpu(LAPTOP, fitOf(0))).toBe(false);
  expect(await takesGpu(LAPTOP, fitOf(0.4))).toBe(true);
});

test("a device can be measured, and in Node the figures are kept in a file", async () => {
  const measured = await measure(await openDawn(), 2 ** 12);
  expect(Object.keys(measured).sort()).toEqual(Object.keys(LAPTOP).sort());
  expect(Object.values(measured).every((figure) => figure > 0 && figure < Infinity)).toBe(true);
  const folder = await mkdtemp(join(tmpdir(), "residua-"));
  try {
    vi.stubEnv("RESIDUA_CALIBRATION", join(folder, "new", "calibration.json"));
    await nodeGpu.store(JSON.stringify(measured));
    expect(JSON.parse(await nodeGpu.load())).toEqual(measured);
  } finally {
    vi.unstubAllEnvs();
    await rm(folder, { recursive: true });
  }
});
