import { gpuPlatform } from "./platform.ts";

export interface Gpu {
  readonly device: GPUDevice;
  /** The adapter emulates a GPU on the CPU, and is slower than the CPU back end. */
  readonly software: boolean;
  readonly description: string;
}

/** The GPU cannot do this work, or cannot go on with it. The caller continues in f64. */
export class GpuFailure extends Error {
  override readonly name: string = "GpuFailure";
}

const SOFTWARE_NAMES = /swiftshader|llvmpipe|lavapipe|basic render|\bwarp\b/i;

let current: Promise<Gpu | undefined> | undefined;

/** This thread's GPU, or undefined where there is none. A lost device is replaced on the next call. */
export function acquireGpu(): Promise<Gpu | undefined> {
  current ??= requestGpu().catch(() => {
    current = undefined;
    return undefined;
  });
  return current;
}

async function requestGpu(): Promise<Gpu | undefined> {
  const adapter = await (await gpuPlatform().open())?.requestAdapter({ powerPreference: "high-performance" });
  if (!adapter) return undefined;
  const device = await adapter.requestDevice();
  void device.lost.then(() => {
    current = undefined;
  });
  const { vendor, architecture, description, isFallbackAdapter } = adapter.info;
  const name = description || `${vendor} ${architecture}`.trim() || "unnamed GPU";
  return { device, software: isFallbackAdapter || SOFTWARE_NAMES.test(name), description: name };
}
