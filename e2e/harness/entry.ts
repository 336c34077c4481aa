import { createGpuRowSummer } from "../../src/backends/tensor/gpu.ts";
import { calibrationOf } from "../../src/backends/webgpu/calibration.ts";
import { acquireGpu, GpuFailure } from "../../src/backends/webgpu/device.ts";
import { kernelOnGpu } from "../../src/backends/webgpu/dipolar.ts";
import { gpuPlatform } from "../../src/backends/webgpu/platform.ts";
import { createGpuReducer } from "../../src/backends/webgpu/reducer.ts";
import { fitCurves } from "../../src/curves/fit.ts";
import { fitDeerJob } from "../../src/deer/fit.ts";
import { buildModel } from "../../src/learn/model.ts";
import { trainModel } from "../../src/learn/train.ts";
import { mapRows } from "./map-rows.ts";

/** What tests reach as `window.engine` inside `page.evaluate`. */
const engine = {
  acquireGpu,
  calibrationOf,
  gpuPlatform,
  GpuFailure,
  createGpuReducer,
  createGpuRowSummer,
  buildModel,
  trainModel,
  fitCurves,
  fitDeerJob,
  kernelOnGpu,
  mapRows,
};

declare global {
  interface Window {
    engine: typeof engine;
  }
}

window.engine = engine;
