/** Decides whether work goes to the GPU, and says why. Nothing here loads a shader. */
import { type Calibration, calibrationOf } from "./calibration.ts";
import { acquireGpu, type Gpu, GpuFailure } from "./device.ts";
import { gpuPlatform } from "./platform.ts";

/** What Auto weighs. It is counted from the job and never timed, in the operations of work.ts. */
export interface Workload {
  /** For the reason: "a batch". */
  readonly noun: string;
  /** What the CPU would be spared, and the threads that would share that. */
  readonly cpuOperations: number;
  readonly threads?: number;
  readonly gpuOperations: number;
  /** The numbers to upload. */
  readonly values: number;
  readonly roundTrips: number;
  /** The shaders that depend on the job; 1 by default. */
  readonly shaders?: number;
  /** Any thread may be given this work, and not all have a GPU. */
  readonly isPooled?: boolean;
}

/** About 10 ms of one thread. No device compiles a shader sooner, so for less work none is even opened. */
const LEAST_OPERATIONS = 4e7;

function gpuIsFaster(work: Workload, device: Calibration): boolean {
  const { threads = 1, shaders = 1 } = work;
  // Threads share cores and memory, and must be started and fed, so n of them are taken to be √n times as fast.
  const onCpu = work.cpuOperations / device.cpuThroughput / Math.sqrt(threads);
  const onGpu =
    shaders * device.compileMilliseconds +
    work.roundTrips * device.roundTripMilliseconds +
    work.values / device.uploadThroughput +
    work.gpuOperations / device.gpuThroughput;
  return onGpu < onCpu;
}

const ABSENT = "WebGPU is not available here.";
const cpuIsSooner = ({ noun }: Workload): string =>
  `The CPU finishes ${noun} of this size sooner than a GPU could take it over.`;

/** The GPU, or the reason why Auto leaves the work to the CPU. */
async function chooseForAuto(work: Workload): Promise<Gpu | string> {
  if (work.isPooled) return "Fits that are shared out among threads stay on the CPU.";
  const gpu = gpuPlatform().mayHaveHardware() ? await acquireGpu() : undefined;
  if (gpu === undefined) return ABSENT;
  const device = await orGpuFailure(() => calibrationOf(gpu));
  if (device instanceof GpuFailure) return device.message;
  if (device === undefined) return "The only WebGPU adapter is emulated, and slower than the CPU.";
  return gpuIsFaster(work, device) ? gpu : cpuIsSooner(work);
}

async function chooseAsAsked(): Promise<Gpu | string> {
  return (await acquireGpu()) ?? `${ABSENT} ${gpuPlatform().advice() ?? ""}`.trim();
}

export interface Attempt<Result> {
  /** Absent when the work is left to the CPU. */
  readonly result?: Result;
  readonly reason: string;
  /** The GPU's name, if it was given the work. Without a result, it then failed. */
  readonly adapter?: string;
}

/**
 * Calls `run` if the work belongs on the GPU. `work` is a sentence when only the CPU can do it.
 * A GpuFailure, such as a lost device or data that f32 cannot resolve, becomes the reason.
 */
export async function tryOnGpu<Result>(
  { backend = "auto" }: { readonly backend?: "auto" | "webgpu" | "cpu" },
  work: Workload | string,
  run: (gpu: Gpu) => Promise<Result>,
): Promise<Attempt<Result>> {
  if (backend === "cpu") return { reason: "The CPU was chosen." };
  if (typeof work === "string") return { reason: work };
  const isAuto = backend === "auto";
  if (isAuto && work.cpuOperations < LEAST_OPERATIONS) return { reason: cpuIsSooner(work) };
  const gpu = await (isAuto ? chooseForAuto(work) : chooseAsAsked());
  if (typeof gpu === "string") return { reason: gpu };
  const result = await orGpuFailure(() => run(gpu));
  const adapter = gpu.description;
  if (result instanceof GpuFailure) return { reason: result.message, adapter };
  return {
    result,
    reason: isAuto ? `The GPU is faster for ${work.noun} of this size.` : "WebGPU was chosen.",
    adapter,
  };
}

/** Returns a GpuFailure in place of throwing it. */
export async function orGpuFailure<Result>(
  run: () => Result | Promise<Result>,
): Promise<Result | GpuFailure> {
  try {
    return await run();
  } catch (error) {
    if (error instanceof GpuFailure) return error;
    throw error;
  }
}
