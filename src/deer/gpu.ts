import { type Gpu, GpuFailure, offerGpu } from "../backends/webgpu/device.ts";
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

/** The same model, with a kernel that is read from tables that the GPU has computed in f32. */
export async function modelOnGpu(
  { job, system, free }: DipolarModel,
  start: readonly number[],
  signal?: AbortSignal,
): Promise<GpuUse & { readonly rough?: DipolarModel }> {
  const { backend = "auto" } = job;
  if (backend === "cpu") return { reason: "The CPU was chosen." };
  if (!(system instanceof SpinPairs)) return { reason: "Models of more than two spins run only on the CPU." };
  if (free.length === 0) return { reason: "There are no nonlinear parameters for the GPU to search." };
  // The last stage builds its own f64 tables whatever the GPU did, and a step is cheap once they are there.
  if (backend === "auto" && !(job.interpolate === false && system.kernel.orientations))
    return { reason: "The CPU computes this kernel sooner than a GPU could take it over." };
  const gpu = await offerGpu(backend);
  if (typeof gpu === "string") return { reason: gpu };
  const rough = new DipolarModel({ ...job, interpolate: true }, []);
  try {
    await tabulate(gpu, rough, start, signal);
  } catch (error) {
    if (error instanceof GpuFailure) return { reason: error.message };
    throw error;
  }
  const reason = "The GPU computed the kernel for the first stage, and the fit was finished in f64.";
  return { rough, reason, adapter: gpu.description };
}

async function tabulate(
  gpu: Gpu,
  model: DipolarModel,
  start: readonly number[],
  signal?: AbortSignal,
): Promise<void> {
  const { kernel } = model.system as SpinPairs;
  const latest = model.traces.flatMap(({ trace, intramolecular }, index) =>
    intramolecular
      .pathways(model.valuesOf(index, start))
      .map((pathway) => extent(evolutionTimes(trace.t, pathway))[1]),
  );
  const rows = kernel.samplesUpTo(REACH.factor * extent(latest)[1] + REACH.margin);
  const { kernelOnGpu } = await import("../backends/webgpu/dipolar.ts");
  kernel.adopt(await kernelOnGpu(gpu, rows, kernel.orientations, signal));
}
