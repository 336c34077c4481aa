import { type Gpu, GpuFailure } from "../../backends/webgpu/device.ts";
import { tryOnGpu, type Workload } from "../../backends/webgpu/policy.ts";
import { rowOperations } from "../../backends/webgpu/work.ts";
import { type MinimiseOptions, minimise } from "../../solve/trust-region.ts";
import { whyNoShader } from "../gpu/descents.ts";
import type { FitContext, GpuUse } from "../gpu/stages.ts";
import { Objective, withObjective } from "../problem/objective.ts";
import type { BoundFormula } from "../problem/predictor.ts";
import { type Problem, pointCount } from "../problem/problem.ts";
import { lossScales, type Origin } from "./stages.ts";

/** What the GPU did for a fit, or why it did nothing. */
export interface GpuPhase extends GpuUse {
  readonly point: readonly number[];
  /** The user asked for the GPU and did not get it. */
  readonly refused: boolean;
}

/** f32 sums of many rows are good to a few units of their last place. */
const F32_EPSILON = 2.4e-7;
const MOST_GPU_EVALUATIONS = 1000;

/** The passes that the GPU spares the CPU, from a start near the answer and from any other. */
const PASSES_SPARED = { near: 2, far: 6 };
/** In each pass the CPU prepares and collects a dataset's sums in the time that it uploads so many values. */
const DATASET_VALUES = 2000;
/** With fewer points, no formula is worth counting. */
const LEAST_POINTS = 5000;
const NEGLIGIBLE: Workload = { noun: "a fit", cpuOperations: 0, gpuOperations: 0, values: 0, roundTrips: 0 };
const FINISHED = "The GPU had found the minimum together with those of the other fits.";

function workloadOf(problem: Problem, origin: Origin, { threads, isPooled }: FitContext): Workload | string {
  const obstacle = whyNoShader(problem);
  const points = pointCount(problem);
  if (obstacle !== undefined || points < LEAST_POINTS) return obstacle ?? NEGLIGIBLE;
  const { series, job } = problem;
  const [{ rows, predictor }] = series;
  const { kernel } = predictor.formula as BoundFormula;
  const program = kernel.term(job.loss ?? "linear", rows.weights !== undefined, kernel.free);
  const spared = origin === "given" ? PASSES_SPARED.far : PASSES_SPARED.near;
  const passes = spared + 1;
  return {
    noun: "a fit",
    cpuOperations: spared * points * rowOperations(program),
    gpuOperations: passes * points * rowOperations(program),
    values: points * program.inputCount + passes * series.length * DATASET_VALUES,
    roundTrips: passes + 1,
    threads: threads?.count,
    isPooled,
  };
}

/** Iterates in f32 until its rounding hides any further gain. A failure keeps the steps made so far. */
export async function descendOnGpu(
  problem: Problem,
  start: readonly number[],
  origin: Origin,
  context: FitContext,
  options: MinimiseOptions,
): Promise<GpuPhase> {
  const { job } = problem;
  const { headStart } = context;
  if (headStart) {
    const { point, adapter } = headStart;
    return point && origin === "given"
      ? { ...headStart, point, refused: false }
      : { point: start, iterations: 0, evaluations: 0, reason: FINISHED, adapter, refused: false };
  }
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
  const work = workloadOf(problem, origin, context);
  const { result, reason, adapter } = await tryOnGpu(job, work, (gpu) =>
    withObjective(new Objective(problem, job.loss ?? "linear"), (objective) => iterate(gpu, objective)),
  );
  if (result !== undefined) return { ...reached, evaluations: result, reason, adapter, refused: false };
  // Every small fit ends here, and would notice the microseconds of a spread.
  if (reached.iterations === 0)
    return { point: start, iterations: 0, evaluations: 0, reason, refused: job.backend === "webgpu" };
  return { ...reached, reason: `${reason} The fit went on in f64 on the CPU.`, adapter, refused: false };
}
