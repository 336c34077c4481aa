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

export const LOST_DEVICE = "The connection to the GPU was lost.";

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

/** The GPU for work that could use one, or why there is none. Left to itself, it passes over an emulated one. */
export async function offerGpu(backend: "auto" | "webgpu"): Promise<Gpu | string> {
  const gpu = await acquireGpu();
  if (gpu === undefined) return "WebGPU is not available here.";
  if (backend === "auto" && gpu.software)
    return "The only WebGPU adapter is emulated, and slower than the CPU.";
  return gpu;
}

async function requestGpu(): Promise<Gpu | undefined> {
  const adapter = await globalThis.navigator?.gpu?.requestAdapter({ powerPreference: "high-performance" });
  if (!adapter) return undefined;
  const device = await adapter.requestDevice();
  void device.lost.then(() => {
    current = undefined;
  });
  const { vendor, architecture, description, isFallbackAdapter } = adapter.info;
  const name = description || `${vendor} ${architecture}`.trim() || "unnamed GPU";
  return { device, software: isFallbackAdapter || SOFTWARE_NAMES.test(name), description: name };
}

/** Runs `work`, whose WebGPU calls report their errors only later, and throws those as a GpuFailure. */
export async function guarded<Result>(device: GPUDevice, work: () => Result): Promise<Result> {
  device.pushErrorScope("validation");
  device.pushErrorScope("out-of-memory");
  let result: Result;
  let errors: Promise<(GPUError | null)[]>;
  try {
    result = work();
  } catch (cause) {
    if (cause instanceof RangeError) throw outOfMemory(cause);
    throw cause;
  } finally {
    errors = Promise.all([device.popErrorScope(), device.popErrorScope()]).catch(() => []);
  }
  const [memory, validation] = await errors;
  if (memory) throw outOfMemory(memory);
  if (validation) {
    throw new GpuFailure(`The GPU refused the work: ${validation.message.split("\n")[0]}`, {
      cause: validation,
    });
  }
  return result;
}

export function outOfMemory(cause?: unknown): GpuFailure {
  return new GpuFailure("The GPU does not have enough memory for this data.", { cause });
}
