import type { Warning } from "../../base/errors.ts";
import { extent } from "../../numerics/vector.ts";
import { sameCost } from "../../solve/multistart.ts";
import { type Descent, descend } from "../descent/descend.ts";
import { namedValues, type Problem } from "../problem/problem.ts";
import type { Rows } from "../problem/rows.ts";
import { mapSeriesRows } from "../problem/sample.ts";
import type { SearchContext } from "../search/all-rows.ts";
import { judge, type Outcome, otherMinimaWarning, solve } from "../solve.ts";
import { residualStructure } from "../verdict/noise.ts";
import { feetOf } from "./nearest.ts";

/** Weights that are within this factor of the right ones lead to the same minimum. */
const NEAR_ENOUGH = 3;
/** A minimum within so many units of chi-square of the best is its rival. */
const RIVAL_EXCESS = 6;

const costOf = ({ stop, evaluation }: Descent): number =>
  stop === "not-finite" ? Number.MAX_VALUE : evaluation.cost;

/** Before there is a curve, its slope is taken to be that of the diagonal of the data. */
function roughShrinks({ x, y, weights, sigmaX }: Rows): Float64Array | undefined {
  const [[left, right], [bottom, top]] = [extent(x[0]), extent(y)];
  const slope = right > left ? (top - bottom) / (right - left) : 0;
  return sigmaX?.map((sigma, i) => 1 / Math.hypot(1, sigma * slope * (weights?.[i] ?? 1)));
}

/** An ordinary fit, in which the errors in x are turned into errors in y. */
function withEffectiveWeights(problem: Problem, shrinks: readonly (Float64Array | undefined)[]): Problem {
  return mapSeriesRows(problem, (rows, index) => ({
    ...rows,
    sigmaX: undefined,
    weights:
      shrinks[index]?.map((shrink, i) => (shrink || Number.EPSILON) * (rows.weights?.[i] ?? 1)) ??
      rows.weights,
  }));
}

/**
 * The search needs linear parameters and fused passes, so it runs on ordinary fits: under guessed weights and, if those
 * prove far off, under the effective variances of the first answer. All that it finds starts an orthogonal descent.
 */
export async function solveOrthogonal(
  problem: Problem,
  warnings: Warning[],
  context: SearchContext,
): Promise<Outcome> {
  const descents: Descent[] = [];
  let starts = 0;
  const attempt = async (shrinks: readonly (Float64Array | undefined)[]): Promise<Warning[]> => {
    const own: Warning[] = [];
    const pilot = await solve(withEffectiveWeights(problem, shrinks), own, context);
    const others = pilot.minima.map(({ parameters }) => problem.free.map(({ name }) => parameters[name]));
    // A better minimum than the one that the user's start picks is only told of.
    const isPicked = own.some(({ code }) => code === "better-minimum");
    for (const point of [pilot.assessment.point, ...(isPicked ? [] : others)])
      descents.push(await descend(problem, point, "least-squares", context));
    descents.sort((a, b) => costOf(a) - costOf(b));
    starts += pilot.starts;
    return own;
  };
  const rough = problem.series.map(({ rows }) => roughShrinks(rows));
  let found = await attempt(rough);
  const refined = problem.series.map(
    ({ predictor, rows }) => rows.sigmaX && feetOf(predictor, rows, descents[0].point).shrinks,
  );
  const [least, most] = extent(
    refined.flatMap((own, index) =>
      own ? extent(own.map((shrink, i) => shrink / (rough[index]?.[i] ?? 1))) : [1],
    ),
  );
  if (most > NEAR_ENOUGH * least) found = await attempt(refined);

  const assessment = await judge(problem, descents[0]);
  const best = descents[0].evaluation.cost;
  const rivals = descents.filter(({ point, evaluation: { cost } }, at) => {
    const isElsewhere = point.some(
      (value, i) => Math.abs(value - assessment.point[i]) > assessment.covariance.deviation(i),
    );
    const isRepeat = at > 1 && sameCost(cost, descents[at - 1].evaluation.cost);
    return isElsewhere && !isRepeat && cost - best < RIVAL_EXCESS * assessment.dispersion;
  });
  warnings.push(...found.filter(({ code }) => code !== "other-minima"));
  const minima = rivals.map(({ point, evaluation }) => ({
    cost: evaluation.cost,
    parameters: namedValues(problem, point),
  }));
  if (minima.length > 0) warnings.push(otherMinimaWarning(assessment, minima));
  return { assessment, structure: residualStructure(assessment), starts, minima };
}
