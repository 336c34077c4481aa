import type { Context } from "../../backends/context.ts";
import { columnNorms } from "../../solve/evaluator.ts";
import { hasConverged, type StopCode } from "../../solve/stopping.ts";
import type { MinimiseOptions, Solution } from "../../solve/trust-region.ts";
import type { FitContext } from "../gpu/stages.ts";
import { isCompiled, Objective, withObjective } from "../problem/objective.ts";
import { namedValues, type Problem, pointCount } from "../problem/problem.ts";
import { sampledShare, subsample } from "../problem/sample.ts";
import { rowWork } from "../search/work.ts";
import { descendOnGpu, type GpuPhase } from "./gpu.ts";
import { startFromFewSeries } from "./shared-start.ts";
import { descendInStages, type Origin } from "./stages.ts";

/** A local fit on all rows, with an account of where it ran. */
export interface Descent extends Solution {
  readonly gpu: GpuPhase;
  readonly threads: number;
  /** The cost at the start and after each step. */
  readonly history: readonly number[];
  /** The loss scale of the last stage. */
  readonly lossScale: number;
}

/** Larger fits start on a sample, so that only the last few passes see every row. */
const SAMPLED_ABOVE = 60_000;
const SAMPLE_POINTS = 12_000;
/** Of one long dataset it takes so many neighbours at a time, since fetching a row from memory costs more than fitting it. */
const SAMPLE_RUN = 4;
/** Below this work in a pass, in the units of `rowWork`, messages to the workers cost more than they save. */
const SHARDED_ABOVE = 1.7e7;
/** In the same unit, what it costs to post one dataset's parameters and factor. */
const MESSAGE_WORK = 1e4;

/** Converged, and neither on a corner nor where the data barely constrain it. */
const isAtMinimum = (stop: StopCode): boolean => ["gtol", "xtol", "ftol", "rounding"].includes(stop);

export async function descend(
  problem: Problem,
  start: readonly number[],
  origin: Origin,
  context: Context,
): Promise<Descent> {
  const { job } = problem;
  // With an evaluation limit or WebGPU asked for, every step is to be taken on the data as given.
  const maySample = job.backend !== "webgpu" && job.maxEvaluations === undefined;
  const isLarge = maySample && pointCount(problem) > SAMPLED_ABOVE;
  const pilot = isLarge ? await descendOnSample(problem, start, origin, context) : undefined;
  if (pilot === undefined) {
    const nearer = isLarge ? await startFromFewSeries(problem, start, origin, context.signal) : undefined;
    const warm = nearer && (await descendOnAllRows(problem, nearer, origin, context));
    return warm && isAtMinimum(warm.stop) ? warm : descendOnAllRows(problem, start, origin, context);
  }

  const { solution, share } = pilot;
  if (!hasConverged(solution.stop)) return descendOnAllRows(problem, start, origin, context);
  const warm = await descendOnAllRows(problem, solution.point, "nearby", context);
  // A sample can miss a narrow feature. It did not if each parameter mattered as much in it as in all rows.
  const sampled = columnNorms(solution.evaluation);
  const faithful = columnNorms(warm.evaluation).every(
    (norm, i) => Math.abs(Math.log(sampled[i] / norm / Math.sqrt(share))) < 0.25,
  );
  if (hasConverged(warm.stop) && (faithful || (job.loss ?? "linear") !== "linear")) return warm;
  const cold = await descendOnAllRows(problem, start, origin, context);
  return cold.evaluation.cost > warm.evaluation.cost ? warm : cold;
}

async function descendOnSample(
  problem: Problem,
  start: readonly number[],
  origin: Origin,
  { signal }: Context,
): Promise<{ solution: Solution; share: number } | undefined> {
  const share = sampledShare(problem, SAMPLE_POINTS);
  if (share > 0.25) return undefined;
  const sample = subsample(problem, SAMPLE_POINTS, problem.series.length === 1 ? SAMPLE_RUN : 1);
  return withObjective(new Objective(sample, problem.job.loss ?? "linear"), async (objective) => {
    const solution = await descendInStages(sample, objective, start, origin, {
      gtol: 1e-4,
      maxEvaluations: 1000,
      signal,
    });
    return { solution, share };
  });
}

async function descendOnAllRows(
  problem: Problem,
  start: readonly number[],
  origin: Origin,
  context: FitContext,
): Promise<Descent> {
  const { signal, onProgress, threads } = context;
  const { xtol, ftol, gtol, maxEvaluations, loss = "linear" } = problem.job;
  const history: number[] = [];
  const onStep = (point: readonly number[], cost: number): void => {
    history.push(cost);
    onProgress?.({
      stage: "Fitting",
      iteration: history.length - 1,
      cost,
      parameters: namedValues(problem, point),
    });
  };
  const options: MinimiseOptions = { xtol, ftol, gtol, maxEvaluations, signal, onStep };
  const gpu = await descendOnGpu(problem, start, origin, context, options);

  return withObjective(new Objective(problem, loss), async (objective) => {
    const work = objective.terms.reduce(
      (sum, { rows, program }) => sum + rows * rowWork(program) - MESSAGE_WORK,
      0,
    );
    const sharded = threads !== undefined && threads.count > 1 && work > SHARDED_ABOVE && isCompiled(problem);
    if (sharded) objective.use(await threads.shard(objective.terms));
    const remaining = maxEvaluations && Math.max(1, maxEvaluations - gpu.evaluations);
    let solution = await descendInStages(problem, objective, gpu.point, origin, {
      ...options,
      maxEvaluations: remaining,
    });
    if (gpu.iterations > 0 && maxEvaluations === undefined && !isAtMinimum(solution.stop)) {
      // f32 may have led astray, and the answer must not depend on the back end.
      const again = await descendInStages(problem, objective, start, origin, options);
      if (!(again.evaluation.cost > solution.evaluation.cost)) solution = again;
    }
    context.stages?.add("fit", gpu, solution.evaluations);
    return {
      // Spreading the solution in would take a twentieth of a small fit's time.
      point: solution.point,
      evaluation: solution.evaluation,
      stop: solution.stop,
      iterations: solution.iterations + gpu.iterations,
      evaluations: solution.evaluations + gpu.evaluations,
      gpu,
      threads: sharded ? threads.count : 1,
      history,
      lossScale: objective.scale,
    };
  });
}

/** The second descent, with the work of an abandoned first one added to its account. */
export function followedBy(first: Descent, second: Descent): Descent {
  const gpu = {
    ...(second.gpu.evaluations > 0 ? second.gpu : first.gpu),
    iterations: first.gpu.iterations + second.gpu.iterations,
    evaluations: first.gpu.evaluations + second.gpu.evaluations,
  };
  return {
    ...second,
    gpu,
    iterations: first.iterations + second.iterations,
    evaluations: first.evaluations + second.evaluations,
    history: [...first.history, ...second.history],
  };
}
