import { Covariance } from "../../inference/covariance.ts";
import { isRobust } from "../../solve/losses.ts";
import { feetOf } from "../orthogonal/nearest.ts";
import { heldAt } from "../problem/held.ts";
import { linearise } from "../problem/objective.ts";
import type { Problem } from "../problem/problem.ts";
import { measure } from "../report/measures.ts";
import { type Assessment, intervalFactor } from "../report/uncertainty.ts";
import { logDeviations } from "./deviance.ts";
import type { NoiseEstimate } from "./fit-noise.ts";
import type { FittedNoise } from "./fitted.ts";
import { jointPoint, lawValues, type NoiseModel } from "./model.ts";
import { underNoise } from "./reweight.ts";

/** Each parameter that is moved takes a pass over all the datasets. */
const MOST_MOVED = 40;
/** As a share of the parameter's error. */
const STEP = 1e-3;

/** `whole` has the sums over all the rows, where the problem holds only a sample of them. */
export async function assessNoise(
  assessment: Assessment,
  given: Problem,
  estimate: NoiseEstimate,
  whole?: Pick<FittedNoise, "measures" | "logDeviations">,
): Promise<Assessment> {
  const model = given.noise as NoiseModel;
  const { point, covariance, converged } = assessment;
  const joint = jointPoint(model, point, estimate.values);
  const laws = given.series.map((_, index) => lawValues(model, index, joint));
  const noise = {
    ...estimate,
    model,
    given,
    measures: whole?.measures ?? measure(given, point),
    logDeviations:
      whole?.logDeviations ??
      logDeviations(given, assessment.problem, { model, laws }) + wideningByX(assessment),
    joint,
    laws,
    sensitivity: converged ? await sensitivityOf(assessment, given, estimate) : undefined,
  };
  // A robust loss takes the errors from its own residuals, whatever the noise's level.
  if (isRobust(given.job.loss ?? "linear")) return { ...assessment, noise };
  covariance.scale = 1;
  if (assessment.unconstrained) assessment.unconstrained.scale = 1;
  const knownVariance = model.locals.every(([level]) => level.role === "fixed") && model.free.length === 0;
  const hasErrors = converged && (knownVariance || assessment.dof > 0);
  const standardised = { ...assessment, noise, knownVariance, hasErrors, residualVariance: 1, dispersion: 1 };
  return { ...standardised, factor: intervalFactor(standardised) };
}

/** What errors in x add to the logarithms of the rows' deviations. */
function wideningByX({ problem, point }: Assessment): number {
  let sum = 0;
  for (const { predictor, rows } of problem.series)
    for (const shrink of rows.sigmaX ? feetOf(predictor, rows, point).shrinks : [])
      sum -= Math.log(shrink || 1);
  return sum;
}

async function sensitivityOf(
  { point }: Assessment,
  given: Problem,
  { values, covariance }: NoiseEstimate,
): Promise<FittedNoise["sensitivity"]> {
  if (values.length > MOST_MOVED) return undefined;
  const covarianceAt = async (at: readonly number[]): Promise<Covariance> =>
    new Covariance(await linearise(underNoise(given, point, at), point), heldAt(given, point));
  const unmoved = await covarianceAt(values);
  const moved = [];
  for (const [k, value] of values.entries()) {
    const step = STEP * Math.min(covariance.deviation(k), Math.abs(value) || Infinity) || 0;
    moved.push({ step, covariance: step > 0 ? await covarianceAt(values.with(k, value + step)) : unmoved });
  }
  return { unmoved, moved };
}
