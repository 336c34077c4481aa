/** The search for a penalty's weight, and the criteria that judge it. */
import { SeparableCovariance } from "../inference/separable.ts";
import { refineMinimum } from "../numerics/line-search.ts";
import { dot, leastBy } from "../numerics/vector.ts";
import type { DeerFit } from "./model/problem.ts";

/** Informational complexity: χ² + Σ ln Cᵢᵢ + ln det C, with C the relative covariance of the nonlinear parameters. */
export function complexity(fit: DeerFit, noise: number): number {
  const { nonlinear, held } = new SeparableCovariance(fit.problem, fit);
  const { point, solution, problem } = fit;
  const free = [...point.keys()].filter((k) => !held[k]);
  const matrix = nonlinear.matrix(free);
  let sum = dot(solution.residuals, solution.residuals) / noise ** 2;
  free.forEach((k, i) => {
    sum +=
      Math.log(nonlinear.variance([k], [1])) +
      Math.log(matrix[i][i]) -
      4 * Math.log(Math.max(Math.abs(point[k]), 0.1 * problem.typical[k]));
    // Eliminating each parameter leaves the conditional variances, whose product is the determinant.
    for (let a = i + 1; a < free.length; a++)
      for (let b = i + 1; b < free.length; b++) matrix[a][b] -= (matrix[a][i] * matrix[i][b]) / matrix[i][i];
  });
  return sum;
}

export function akaike(fit: DeerFit): number {
  const { residuals } = fit.solution;
  return (
    residuals.length * Math.log(dot(residuals, residuals)) +
    2 * new SeparableCovariance(fit.problem, fit).fitted
  );
}

/** In decades. */
const WEIGHTS = { least: -6, greatest: 1, step: 1, tolerance: 0.15 };
/** A criterion this far above its best has passed its minimum for good. */
const HOPELESS = 30;

export async function selectWeight(
  unpenalised: DeerFit,
  run: (weight: number, from: DeerFit) => Promise<DeerFit>,
  judge: (fit: DeerFit) => number,
): Promise<DeerFit> {
  const tried: { at: number; value: number; fit: DeerFit }[] = [];
  const best = (): (typeof tried)[number] => leastBy(tried, ({ value }) => value);
  const attempt = async (at: number): Promise<number> => {
    const nearest = tried.filter((earlier) => earlier.at < at).sort((a, b) => b.at - a.at)[0];
    const fit = await run(10 ** at, nearest?.fit ?? unpenalised);
    const value = judge(fit);
    tried.push({ at, value: Number.isNaN(value) ? Infinity : value, fit });
    return tried[tried.length - 1].value;
  };
  for (let at = WEIGHTS.least; at <= WEIGHTS.greatest; at += WEIGHTS.step)
    if ((await attempt(at)) > best().value + HOPELESS) break;
  const middle = tried.indexOf(best());
  if (middle > 0 && middle < tried.length - 1)
    await refineMinimum(attempt, [tried[middle - 1], tried[middle], tried[middle + 1]], WEIGHTS.tolerance);
  return best().fit;
}
