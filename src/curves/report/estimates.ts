import { covarianceTable } from "../../inference/covariance-table.ts";
import { finiteOrNull, informationCriteria } from "../../inference/criteria.ts";
import { chiSquareTail } from "../../numerics/distributions.ts";
import type { Parameter } from "../../parameters/parameters.ts";
import { valueAt } from "../problem/problem.ts";
import type { CurveResult, CurveStatistics, DatasetSummary, Estimate } from "../result.ts";
import { type Assessment, rSquared, totalRss } from "./uncertainty.ts";

/** The free parameters that a parameter depends on, and its slope in each. */
export function gradientOf(
  { problem, point }: Assessment,
  parameter: Parameter,
): { columns: readonly number[]; slopes: readonly number[] } {
  if (parameter.index >= 0) return { columns: [parameter.index], slopes: [1] };
  const quantity = problem.computed.get(parameter);
  return { columns: quantity?.columns ?? [], slopes: quantity?.row(point).slice(0, -1) ?? [] };
}

/** Whether the constraint function pins a quantity. What is left of its variance is only the penalty's give. */
function isConstrained(
  { covariance, unconstrained }: Assessment,
  columns: readonly number[],
  slopes: readonly number[],
): boolean {
  if (unconstrained === undefined) return false;
  return covariance.variance(columns, slopes) < 1e-8 * unconstrained.variance(columns, slopes);
}

export function estimateOf(assessment: Assessment, parameter: Parameter): Estimate {
  const { problem, point, covariance, hasErrors, factor, atBound } = assessment;
  const { role, index } = parameter;
  const value = valueAt(problem, parameter, point);
  if (atBound[index] !== undefined) return { value, stderr: null, ci: null, role, atBound: atBound[index] };
  if (index >= 0 && assessment.unconstrained === undefined)
    return withInterval(
      value,
      hasErrors && Number.isFinite(value) ? finiteOrNull(covariance.deviation(index)) : null,
      factor,
      role,
    );
  const { columns, slopes } = gradientOf(assessment, parameter);
  const varies =
    hasErrors && Number.isFinite(value) && columns.some((column) => atBound[column] === undefined);
  const stderr =
    varies && !isConstrained(assessment, columns, slopes)
      ? finiteOrNull(Math.sqrt(covariance.variance(columns, slopes)))
      : null;
  return withInterval(value, stderr, factor, role);
}

export function withInterval(
  value: number,
  stderr: number | null,
  factor: number,
  role: Estimate["role"],
): Estimate {
  return {
    value,
    stderr,
    ci: stderr === null ? null : [value - factor * stderr, value + factor * stderr],
    role,
  };
}

export function covarianceOf(assessment: Assessment): CurveResult["covariance"] {
  const { problem, covariance, hasErrors, atBound } = assessment;
  if (!hasErrors) return null;
  return covarianceTable(
    covariance,
    problem.free,
    ({ index }) => !atBound[index] && !isConstrained(assessment, [index], [1]),
  );
}

/** −2 ln L up to a constant. Where the noise is estimated, it is at its own most likely value. */
function devianceOf({ problem, points, cost, knownVariance }: Assessment): number {
  if (knownVariance) return cost;
  if (problem.job.loss === "lorentzian") return (2 * cost) / (problem.job.lossScale ?? 1) ** 2;
  return (problem.job.loss === "l1" ? 2 : 1) * points * Math.log(cost / points);
}

export function statisticsOf(assessment: Assessment): CurveStatistics {
  const { problem, measures, points, fitted, dof, cost, knownVariance, covariance } = assessment;
  const { chiSquare } = measures;
  return {
    points,
    fitted,
    dof,
    rss: totalRss(assessment),
    chiSquare,
    reducedChiSquare: finiteOrNull(chiSquare / dof),
    pValue: knownVariance && dof > 0 ? finiteOrNull(chiSquareTail(chiSquare, dof)) : null,
    rmsd: Math.sqrt(measures.unweightedSquares / points),
    rSquared: finiteOrNull(rSquared(assessment)),
    cost,
    ...informationCriteria(devianceOf(assessment), points, fitted),
    condition: fitted < problem.free.length ? null : covariance.condition,
  };
}

export function summariesOf({ problem, measures }: Assessment): DatasetSummary[] {
  return problem.series.map(({ dataset }, index) => {
    const parameters = problem.parameters.locals[index].resultNames();
    return { name: dataset.name, points: measures.points[index], rss: measures.rss[index], parameters };
  });
}

export function dataKeyOf({ problem, points, measures, knownVariance }: Assessment): string {
  const { loss = "linear", lossScale = 1 } = problem.job;
  return `${points} ${measures.fingerprint.toPrecision(12)} ${loss} ${lossScale} ${knownVariance}`;
}
