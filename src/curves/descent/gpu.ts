import { type Gpu, GpuFailure } from "../../backends/webgpu/device.ts";
import { tryOnGpu, type Workload } from "../../backends/webgpu/policy.ts";
import { type MinimiseOptions, minimise } from "../../solve/trust-region.ts";
import { isCompiled, Objective, withObjective } from "../problem/objective.ts";
import { isPortable, type Problem, pointCount } from "../problem/problem.ts";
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

function workloadOf(problem: Problem, cpuPassMilliseconds: number): Workload | string {
  if (!isPortable(problem.job)) return "JavaScript functions run only on the CPU.";
  if (!isCompiled(problem))
    return "A model that is solved for, such as a system or a root, runs only on the CPU.";
  const values = pointCount(problem) * (problem.series[0].rows.x.length + 2);
  return { kind: "fit", values, cpuPassMilliseconds };
}

/** Iterates in f32 until its rounding hides any further gain. A failure keeps the steps made so far. */
export async function descendOnGpu(
  problem: Problem,
  start: readonly number[],
  origin: Origin,
  cpuPassMilliseconds: number,
  options: MinimiseOptions,
): Promise<GpuPhase> {
  const { job } = problem;
  const unmoved = { point: start, iterations: 0, evaluations: 0 };
  let reached = unmoved;
  const iterate = async (gpu: Gpu, objective: Objective): Promise<number> => {
    const { createGpuReducer } = await import("../../backends/webgpu/reducer.ts");
    objective.epsilon = F32_EPSILON;
    objective.scale = lossScales(problem, origin, () => start).next().value;
    objective.use(await createGpuReducer(gpu, objective.terms, objective.arguments(start)));
    const solution = await minimise(objective, start, {
      ...options,
      bounds: problem.bounds,
      gtol: Math.max(options.gtol ?? 0, 1e-5),
      maxEvaluations: Math.min(options.maxEvaluations ?? Infinity, MOST_GPU_EVALUATIONS),
      onStep: (point, cost, iterations) => {
        reached = { point, iterations, evaluations: iterations + 1 };
        options.onStep?.(point, cost, iterations);
      },
    });
    if (solution.stop !== "not-finite") return solution.evaluations;
    reached = unmoved;
    throw new GpuFailure("The model leaves the range of the GPU's f32 numbers.");
  };
  const work = workloadOf(problem, cpuPassMilliseconds);
  const { result, reason, adapter } = await tryOnGpu(job, work, (gpu) =>
    withObjective(new Objective(problem, job.loss ?? "linear"), (objective) => iterate(gpu, objective)),
  );
  if (result !== undefined) return { ...reached, evaluations: result, reason, adapter, refused: false };
  // Every small fit ends here, and would notice the microseconds of a spread.
  if (reached.iterations === 0)
    return { point: start, iterations: 0, evaluations: 0, reason, refused: job.backend === "webgpu" };
  return { ...reached, reason: `${reason} The fit went on in f64 on the CPU.`, adapter, refused: false };
}
