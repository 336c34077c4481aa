import { GpuFailure, offerGpu } from "../../backends/webgpu/device.ts";
import { type MinimiseOptions, minimise } from "../../solve/trust-region.ts";
import { isCompiled, Objective, withObjective } from "../problem/objective.ts";
import { type Problem, pointCount } from "../problem/problem.ts";
import { lossScales, type Origin } from "./stages.ts";

/** What the GPU did for a fit, or why it did nothing. */
export interface GpuPhase {
  readonly point: readonly number[];
  readonly iterations: number;
  /** 0 when the GPU did not run. */
  readonly evaluations: number;
  readonly reason: string;
  readonly adapter?: string;
  /** The user asked for the GPU and did not get it. */
  readonly refused: boolean;
}

/** f32 sums of many rows are good to a few units of their last place. */
const F32_EPSILON = 2.4e-7;
const MOST_GPU_EVALUATIONS = 1000;

/** Assumed costs of the GPU: compiling and waiting, and converting and uploading one value. */
const SETUP_MILLISECONDS = 50;
const UPLOAD_MILLISECONDS = 2e-6;
/** After a start from a sample, the GPU saves the CPU about this many of its passes. */
const PASSES_SAVED = 2;

function gpuWouldWin(problem: Problem, cpuPassMilliseconds: number): boolean {
  const values = pointCount(problem) * (problem.series[0].rows.x.length + 2);
  return PASSES_SAVED * cpuPassMilliseconds > SETUP_MILLISECONDS + UPLOAD_MILLISECONDS * values;
}

/** Iterates in f32 until its rounding hides any further gain. A failure keeps the steps made so far. */
export async function descendOnGpu(
  problem: Problem,
  start: readonly number[],
  origin: Origin,
  cpuPassMilliseconds: number,
  options: MinimiseOptions,
): Promise<GpuPhase> {
  const { backend = "auto", loss = "linear" } = problem.job;
  const skip = (reason: string): GpuPhase => ({
    point: start,
    iterations: 0,
    evaluations: 0,
    reason,
    refused: backend === "webgpu",
  });
  if (backend === "cpu") return skip("The CPU was chosen.");
  if (!isCompiled(problem) || problem.job.constraint)
    return skip("JavaScript functions run only on the CPU.");
  if (backend === "auto" && !gpuWouldWin(problem, cpuPassMilliseconds)) {
    return skip("The CPU finishes a fit of this size sooner than a GPU could take it over.");
  }
  const gpu = await offerGpu(backend);
  if (typeof gpu === "string") return skip(gpu);

  const { createGpuReducer } = await import("../../backends/webgpu/reducer.ts");
  return withObjective(new Objective(problem, loss), async (objective) => {
    let [point, iterations, evaluations] = [start, 0, 0];
    let reason =
      backend === "auto" ? "The GPU is faster for this many rows of this model." : "WebGPU was chosen.";
    objective.epsilon = F32_EPSILON;
    objective.scale = lossScales(problem, origin, () => start).next().value;
    try {
      objective.use(await createGpuReducer(gpu, objective.terms, objective.arguments(start)));
      const solution = await minimise(objective, start, {
        ...options,
        bounds: problem.bounds,
        gtol: Math.max(options.gtol ?? 0, 1e-5),
        maxEvaluations: Math.min(options.maxEvaluations ?? Infinity, MOST_GPU_EVALUATIONS),
        onStep: (at, cost, iteration) => {
          [point, iterations, evaluations] = [at, iteration, iteration + 1];
          options.onStep?.(at, cost, iteration);
        },
      });
      if (solution.stop === "not-finite") return skip("The model leaves the range of the GPU's f32 numbers.");
      evaluations = solution.evaluations;
    } catch (error) {
      if (!(error instanceof GpuFailure)) throw error;
      if (iterations === 0) return skip(error.message);
      reason = `${error.message} The fit went on in f64 on the CPU.`;
    }
    return { point, iterations, evaluations, reason, adapter: gpu.description, refused: false };
  });
}
