import { median } from "../../numerics/vector.ts";
import { followCorner } from "../../solve/corner.ts";
import type { Evaluator } from "../../solve/evaluator.ts";
import { isRobust } from "../../solve/losses.ts";
import { DEFAULT_TOLERANCES } from "../../solve/stopping.ts";
import { type MinimiseOptions, minimise, type Solution } from "../../solve/trust-region.ts";
import type { Objective } from "../problem/objective.ts";
import { lossScaleOf, type Problem } from "../problem/problem.ts";
import { allResiduals, subsample } from "../problem/sample.ts";
import { applyConstraint, withConstraint } from "./constraint.ts";

/** How a start relates to the answer: the user's, a least-squares fit's, or the answer to a very similar problem. */
export type Origin = "given" | "least-squares" | "nearby";

function typicalResidual(problem: Problem, point: readonly number[]): number {
  return median(allResiduals(subsample(problem, 2000), point).map(Math.abs));
}

function leastCount({ series }: Problem): number {
  return series.reduce(
    (least, { rows }) => rows.y.reduce((low, y) => (y > 0 && y < low ? y : low), least),
    1,
  );
}

/**
 * The loss scales to solve at, in turn. l1 and poisson are reached through ever less smoothing. A robust loss that
 * starts from a least-squares fit narrows by steps, or it could take the good points for outliers.
 */
export function* lossScales(
  problem: Problem,
  origin: Origin,
  current: () => readonly number[],
): Generator<number, number> {
  const { loss = "linear" } = problem.job;
  const lossScale = lossScaleOf(problem);
  if (loss === "poisson") {
    const unit = leastCount(problem);
    for (const share of origin === "nearby" ? [1e-4] : [1e-1, 1e-4]) yield share * unit;
    return 1e-10 * unit;
  }
  if (!isRobust(loss)) return 1;
  let scale = typicalResidual(problem, current());
  if (loss === "l1") {
    // The median residual of an exact fit is rounding error, and 0 would divide.
    const least =
      1e-14 *
      (median(subsample(problem, 2000).series[0].rows.y.map(Math.abs)) *
        (problem.series[0].rows.weights?.[0] ?? 1) || 1);
    for (; scale > Math.max(least, 1e-7 * typicalResidual(problem, current())); scale /= 10) yield scale;
    return Math.max(scale || 0, least);
  }
  if (origin === "least-squares") for (; scale > lossScale && scale < Infinity; scale /= 4) yield scale;
  return lossScale;
}

const STIFFNESSES = [3, 100, 3e3, 1e5];
const ROUGH = { gtol: 1e-4, xtol: 1e-6 };

/** Minimises the job's own loss under its bounds and constraint. The objective is left at the last loss scale. */
export async function descendInStages(
  problem: Problem,
  objective: Objective,
  start: readonly number[],
  origin: Origin,
  options: MinimiseOptions,
): Promise<Solution> {
  const { job, bounds } = problem;
  const limit = options.maxEvaluations ?? DEFAULT_TOLERANCES.maxEvaluations;
  let [point, iterations, evaluations] = [start, 0, 0];
  const run = async (evaluator: Evaluator, loose: MinimiseOptions = {}): Promise<Solution> => {
    const maxEvaluations = Math.min(loose.maxEvaluations ?? Infinity, Math.max(1, limit - evaluations));
    // The fields are listed, since spreading them would take a thirtieth of a small fit's time.
    const { xtol = options.xtol, ftol = options.ftol, gtol = options.gtol } = loose;
    const { signal, onStep, separation } = options;
    let solution = await minimise(evaluator, point, {
      xtol,
      ftol,
      gtol,
      maxEvaluations,
      bounds,
      signal,
      onStep,
      separation,
    });
    if (solution.stop === "stalled" && loose.gtol === undefined)
      solution = await followCorner(evaluator, solution, bounds);
    // The curvature of l1 is all in its corners, so a level slope there does not mean that J has lost rank.
    if (job.loss === "l1" && solution.stop === "singular") solution = { ...solution, stop: "rounding" };
    point = solution.point;
    iterations += solution.iterations;
    evaluations += solution.evaluations;
    return { point, evaluation: solution.evaluation, stop: solution.stop, iterations, evaluations };
  };

  const scales = lossScales(problem, origin, () => point);
  let stage = scales.next();
  for (; !stage.done; stage = scales.next()) {
    objective.scale = stage.value;
    await run(objective, { ...ROUGH, maxEvaluations: 200 });
  }
  objective.scale = stage.value;
  // The last smoothing of l1 is far below what the data can resolve, and its minimum may be a flat ridge.
  const last = job.loss === "l1" ? { ftol: options.ftol ?? 1e-11 } : {};
  if (job.constraint === undefined) return run(objective, last);

  point = applyConstraint(problem, point);
  let solution: Solution | undefined;
  for (const stiffness of STIFFNESSES) {
    const here = await objective.evaluate(point);
    solution = await run(withConstraint(problem, objective, here, stiffness), { ...last, ftol: 1e-12 });
  }
  return { ...(solution as Solution), point: applyConstraint(problem, point) };
}
