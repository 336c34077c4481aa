import { byName } from "../../base/objects.ts";
import { covarianceTable } from "../../inference/covariance-table.ts";
import { finiteOrNull, informationCriteria } from "../../inference/criteria.ts";
import { chiSquareTail } from "../../numerics/distributions.ts";
import { sumOf } from "../../numerics/vector.ts";
import type { Parameter } from "../../parameters/parameters.ts";
import { noiseDeviance } from "../noise/deviance.ts";
import { factorOf, noiseEstimateOf } from "../noise/errors.ts";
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
  const { problem, point, covariance, hasErrors, factor, atBound, noise } = assessment;
  const { role, index } = parameter;
  const value = valueAt(problem, parameter, point);
  if (atBound[index] !== undefined) return { value, stderr: null, ci: null, role, atBound: atBound[index] };
  if (index >= 0 && assessment.unconstrained === undefined && noise === undefined)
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
  return withInterval(value, stderr, factorOf(assessment, columns, slopes), role);
}

/** Of every parameter and derived quantity, the noise's too. */
export function estimatesOf(assessment: Assessment): Record<string, Estimate> {
  const { problem, noise } = assessment;
  const ofCurve = byName(problem.parameters.all, (parameter) => estimateOf(assessment, parameter));
  if (noise === undefined) return ofCurve;
  return byName(noise.model.parameters.all, (parameter) =>
    Object.hasOwn(ofCurve, parameter.name)
      ? ofCurve[parameter.name]
      : noiseEstimateOf(assessment, noise, parameter),
  );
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
function devianceOf({ problem, descent, points, cost, knownVariance }: Assessment): number {
  const { loss, lossScale } = problem.job;
  if (knownVariance) return cost;
  if (loss !== "lorentzian") return (loss === "l1" ? 2 : 1) * points * Math.log(cost / points);
  return (
    (2 * cost) / descent.lossScale ** 2 +
    (lossScale === "auto" ? 2 * points * Math.log(descent.lossScale) : 0)
  );
}

export function statisticsOf(assessment: Assessment): CurveStatistics {
  const { problem, points, fitted, dof, cost, knownVariance, covariance, noise } = assessment;
  const { chiSquare } = assessment.measures;
  const given = noise ?? assessment;
  const { deviance, extra } = noise
    ? noiseDeviance(assessment, noise)
    : { deviance: devianceOf(assessment), extra: 0 };
  return {
    points,
    fitted,
    dof,
    rss: totalRss(given),
    chiSquare,
    reducedChiSquare: finiteOrNull(chiSquare / dof),
    pValue: knownVariance && dof > 0 ? finiteOrNull(chiSquareTail(chiSquare, dof)) : null,
    rmsd: Math.sqrt(given.measures.unweightedSquares / points),
    rSquared: finiteOrNull(rSquared(given)),
    cost,
    ...informationCriteria(deviance, points, fitted + extra),
    condition: fitted < problem.free.length ? null : covariance.condition,
  };
}

export function summariesOf(assessment: Assessment): DatasetSummary[] {
  const { problem, noise } = assessment;
  const { measures } = noise ?? assessment;
  return problem.series.map(({ dataset }, index) => {
    const parameters = (noise?.model ?? problem).parameters.locals[index].resultNames();
    return { name: dataset.name, points: measures.points[index], rss: measures.rss[index], parameters };
  });
}

export function dataKeyOf({ problem, points, measures, knownVariance, noise }: Assessment): string {
  const { fingerprint } = noise?.measures ?? measures;
  const { loss = "linear", lossScale = 1 } = problem.job;
  const key = `${points} ${fingerprint.toPrecision(12)} ${loss} ${lossScale} ${knownVariance && !noise}`;
  // A sum of squared distances is no likelihood, so it cannot be set against that of a fitted noise.
  const ofX = problem.series.reduce((sum, { rows }) => sum + (rows.sigmaX ? sumOf(rows.sigmaX) : 0), 0);
  return ofX > 0 ? `${key} ${ofX.toPrecision(12)} ${noise !== undefined}` : key;
}
