import type { Gpu } from "../backends/webgpu/device.ts";
import { tryOnGpu, type Workload } from "../backends/webgpu/policy.ts";
import { DISPATCH_WORK } from "../backends/webgpu/work.ts";
import { extent } from "../numerics/vector.ts";
import { DipolarModel } from "./model/model.ts";
import { SpinPairs } from "./model/pairs.ts";
import { evolutionTimes } from "./model/pathways.ts";

/** Why the GPU did or did not compute a kernel. */
export interface GpuUse {
  readonly reason: string;
  /** Absent when it did not. */
  readonly adapter?: string;
}

/** Room, as a share and in µs, for the refocusing times to move. Beyond it the tables grow on the CPU. */
const REACH = { factor: 1.05, margin: 0.1 };

/** Of a cosine and an exponential, and the kernels that a first stage builds. */
const ORIENTATION_OPERATIONS = 30;
const USUAL_PASSES = 20;

function workloadOf({ job, system, free, traces }: DipolarModel): Workload | string {
  if (!(system instanceof SpinPairs)) return "Models of more than two spins run only on the CPU.";
  if (free.length === 0) return "There are no nonlinear parameters for the GPU to search.";
  // The last stage builds its own f64 tables whatever the GPU did, and a step is cheap once they are there.
  const { orientations, frequencies } = system.kernel;
  const values = traces.reduce((sum, { trace }) => sum + trace.t.length, 0) * frequencies.length;
  const gpuOperations = values * (orientations?.factors.length ?? 0) * ORIENTATION_OPERATIONS;
  const cpuOperations = job.interpolate === false ? USUAL_PASSES * gpuOperations : 0;
  return {
    noun: "a kernel",
    cpuOperations,
    gpuOperations,
    values,
    roundTrips: 3 + gpuOperations / DISPATCH_WORK,
  };
}

/** The same model, with a kernel that is read from tables that the GPU has computed in f32. */
export async function modelOnGpu(
  model: DipolarModel,
  start: readonly number[],
  signal?: AbortSignal,
): Promise<GpuUse & { readonly rough?: DipolarModel }> {
  const attempt = await tryOnGpu(model.job, workloadOf(model), (gpu) => tabulate(gpu, model, start, signal));
  if (attempt.result === undefined) return { reason: attempt.reason };
  const reason = "The GPU computed the kernel for the first stage, and the fit was finished in f64.";
  return { rough: attempt.result, reason, adapter: attempt.adapter };
}

async function tabulate(
  gpu: Gpu,
  { job }: DipolarModel,
  start: readonly number[],
  signal?: AbortSignal,
): Promise<DipolarModel> {
  const model = new DipolarModel({ ...job, interpolate: true }, []);
  const { kernel } = model.system as SpinPairs;
  const latest = model.traces.flatMap(({ trace, intramolecular }, index) =>
    intramolecular
      .pathways(model.valuesOf(index, start))
      .map((pathway) => extent(evolutionTimes(trace.t, pathway))[1]),
  );
  const rows = kernel.samplesUpTo(REACH.factor * extent(latest)[1] + REACH.margin);
  const { kernelOnGpu } = await import("../backends/webgpu/dipolar.ts");
  kernel.adopt(await kernelOnGpu(gpu, rows, kernel.orientations, signal));
  return model;
}
