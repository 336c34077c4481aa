import { Covariance } from "../../inference/covariance.ts";
import { clamp, median } from "../../numerics/vector.ts";
import type { Kernel } from "../problem/kernel.ts";
import { isCompiled, Objective, withObjective } from "../problem/objective.ts";
import type { BoundFormula } from "../problem/predictor.ts";
import { isPlainLeastSquares, type Problem, pointCount, type Series } from "../problem/problem.ts";
import { subproblemOf } from "../problem/subproblem.ts";
import { descendInStages, type Origin } from "./stages.ts";

/** A global fit of more datasets than this first fits a few of them. */
const SAMPLED_ABOVE = 200;
/** A fixed share of them keeps the number of passes from growing with the datasets. */
const SAMPLE = { least: 12, share: 0.02 };
/** The sample's value of a shared parameter is used only if it is known to this share. */
const WELL_KNOWN = 0.02;

/**
 * The start, with what all datasets share taken from a fit of a few. That saves the first passes over all of them.
 * Undefined where the sample does not settle those parameters.
 */
export async function startFromFewSeries(
  problem: Problem,
  start: readonly number[],
  origin: Origin,
  signal?: AbortSignal,
): Promise<readonly number[] | undefined> {
  const { series } = problem;
  if (
    series.length <= SAMPLED_ABOVE ||
    origin !== "given" ||
    !isPlainLeastSquares(problem) ||
    !isCompiled(problem)
  )
    return undefined;
  const count = Math.max(SAMPLE.least, Math.round(SAMPLE.share * series.length));
  const chosen = Array.from({ length: count }, (_, k) => Math.floor(((k + 0.5) * series.length) / count));
  const { problem: sample, columns } = subproblemOf(problem, chosen);
  const common = sample.series[0].predictor.columns.filter((column) =>
    sample.series.every(({ predictor }) => predictor.columns.includes(column)),
  );
  if (common.length === 0) return undefined;
  const from = columns.map((column) => start[column]);
  const { point, evaluation, stop } = await withObjective(new Objective(sample, "linear"), (objective) =>
    descendInStages(sample, objective, from, origin, { gtol: 1e-2, maxEvaluations: 100, signal }),
  );
  if (stop !== "gtol") return undefined;
  const covariance = new Covariance(
    evaluation,
    point.map(() => false),
  );
  covariance.scale = evaluation.cost / (pointCount(sample) - point.length);
  const isKnown = (column: number): boolean =>
    covariance.deviation(column) <= WELL_KNOWN * Math.max(Math.abs(point[column]), Math.abs(from[column]));
  if (!common.every(isKnown)) return undefined;
  const improved = withTypicalAmplitudes(problem, start, sample, point);
  for (const column of common) improved[columns[column]] = point[column];
  return improved;
}

/** Amplitudes of the wrong size would pull the shared parameters away again. They take the sample's median. */
function withTypicalAmplitudes(
  problem: Problem,
  start: readonly number[],
  sample: Problem,
  point: readonly number[],
): number[] {
  const kernelOf = ({ predictor }: Series): Kernel => (predictor.formula as BoundFormula).kernel;
  const { lower, upper } = problem.bounds;
  const improved = start.slice();
  for (const kernel of new Set(sample.series.map(kernelOf))) {
    const [alike, sampled] = [problem, sample].map(({ series }) =>
      series.filter((one) => kernelOf(one) === kernel),
    );
    for (const [position, slot] of kernel.free.entries()) {
      const columnOf = ({ predictor }: Series): number => predictor.columns[position];
      const columns = kernel.linear.has(slot) ? alike.map(columnOf) : [];
      // Starts that differ were chosen for each dataset.
      if (columns.some((column) => start[column] !== start[columns[0]])) continue;
      const typical = median(sampled.map((one) => point[columnOf(one)]));
      for (const column of columns) improved[column] = clamp(typical, lower[column], upper[column]);
    }
  }
  return improved;
}
