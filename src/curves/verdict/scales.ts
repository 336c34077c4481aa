/** Whether the scales that the user gave, of a loss, of weights, of penalties and of sigmas, suit the residuals. */

import { brief, listed } from "../../base/words.ts";
import { EFFICIENT_SCALES, isRobust, isScaled } from "../../solve/losses.ts";
import { hasAutomaticScale } from "../noise/loss-scale.ts";
import { ownPenalties } from "../priors/assign.ts";
import { priorRemedy } from "../priors/checks.ts";
import { isChiSquareTooLarge, isChiSquareTooSmall } from "../report/thresholds.ts";
import { type Assessment, givenProblem } from "../report/uncertainty.ts";
import type { CurveStatistics } from "../result.ts";
import * as remedies from "./remedies.ts";
import type { ResidualSample } from "./residual-sums.ts";
import type { Finding } from "./verdict.ts";

/** As shares of the efficient scale. Below the first, too few points lie within it for its errors to hold. */
const SOUND_SCALES = { least: 0.3, most: 4 };
/** Residuals have outliers if their mean square is this many times what their median suggests. */
const OUTLYING = 2.5;

export function checkLossScale({
  problem,
  descent,
  residualVariance,
  measures,
  dof,
}: Assessment): Finding | undefined {
  const { loss = "linear" } = problem.job;
  if (!isScaled(loss) || hasAutomaticScale(problem)) return undefined;
  const deviation = Math.sqrt(residualVariance);
  const share = descent.lossScale / (EFFICIENT_SCALES[loss] * deviation);
  const hasOutliers = measures.chiSquare / dof > OUTLYING * residualVariance;
  if (!(share < SOUND_SCALES.least || (share > SOUND_SCALES.most && hasOutliers))) return undefined;
  const [side, consequence] =
    share < 1
      ? ["below", "most points count as outliers and the errors do not hold"]
      : ["above", "the outliers still pull on the fit"];
  return {
    code: "loss-scale",
    message: `The loss scale, ${brief(descent.lossScale, 3)}, is far ${side} the scatter of ${brief(deviation, 2)}, so ${consequence}. Take the scale from the residuals.`,
    remedy: remedies.AUTOMATIC_SCALE,
  };
}

/** In standard errors. An interval that is shifted so far misses a sixth of the time. */
const MOST_BIAS = 1;

/** Weights of 1/|y|^k favour the points that happen to lie low, which moves the curve by k·variance/y. */
export function checkWeighting(assessment: Assessment, sample: ResidualSample): Finding | undefined {
  const { problem, noise, residualVariance, points } = assessment;
  if (givenProblem(assessment).series.every(({ dataset }) => (dataset.weighting ?? "none") === "none"))
    return undefined;
  let squares = 0;
  for (const { series, curve } of sample.parts()) {
    const { weighting = "none" } = series.dataset;
    if (weighting === "none") continue;
    const power = weighting === "1/y" ? 1 : 2;
    const weights = series.rows.weights as Float64Array;
    for (let i = 0; i < curve.length; i++) {
      const y = series.rows.y[i];
      // A part moves the modulus only by its own share of it.
      const other = weighting === "modulus" ? (series.rows.otherPart?.[i] ?? 0) : 0;
      squares += (power / (weights[i] * (y + (other && other ** 2 / y)))) ** 2;
    }
  }
  const variance = noise ? noise.measures.chiSquare / assessment.dof : residualVariance;
  const rows =
    problem.series.length > 1 && problem.job.share?.length ? points : points / problem.series.length;
  const bias = Math.sqrt((variance * squares * rows) / sample.sums.count);
  if (!(bias > MOST_BIAS)) return undefined;
  return {
    code: "weight-bias",
    message: `Weights from the measured y favour the points that lie low, which pulls the curve down by about ${brief(bias, 2)} standard errors. Take the weights from the fitted curve.`,
    remedy: remedies.lawRemedy(
      { ...assessment, noise: undefined },
      sample,
      "Take the weights from the fitted curve",
    ),
  };
}

/** Sigmas that are right within this factor give a penalty about the weight that was meant. */
const ROUGHLY_RIGHT = 1.5;

/** In deviations of the difference between what a penalty and the data say. */
const MOST_CONFLICT = 4;

/** With a known variance a penalty is one more measurement, which the others may contradict. */
function checkConflict({ problem, point, covariance, hasErrors }: Assessment): Finding | undefined {
  if (!hasErrors) return undefined;
  const conflict = ownPenalties(problem).reduce((most, penalty) => {
    const { columns } = penalty;
    const entries = penalty.row(point);
    const leverage = covariance.variance(columns, entries);
    return Math.max(most, Math.abs(entries[columns.length]) / Math.sqrt(Math.max(1 - leverage, 1e-6)) || 0);
  }, 0);
  if (conflict <= MOST_CONFLICT) return undefined;
  return {
    code: "penalty-conflict",
    message: `The data contradict a penalty by ${brief(conflict, 2)} standard deviations, so the values are a compromise that suits neither. Check the penalty and the model.`,
  };
}

export function checkPenalties(assessment: Assessment): Finding | undefined {
  const { problem, knownVariance, noise, residualVariance } = assessment;
  if (ownPenalties(problem).length === 0) return undefined;
  if (knownVariance || noise !== undefined) return checkConflict(assessment);
  const hasSigmas = problem.series.every(({ dataset }) => dataset.sigma !== undefined);
  if (hasSigmas && Math.abs(Math.log(residualVariance)) < 2 * Math.log(ROUGHLY_RIGHT)) return undefined;
  const cause = hasSigmas ? "The sigmas do not match the scatter" : "The size of the noise is not given";
  return {
    code: "penalty-scale",
    message: `${cause}, so the weight of a penalty is arbitrary and changes with the unit of ${hasSigmas ? "the sigmas" : "y"}. Make it a prior, fit the noise, or give absolute sigmas.`,
    remedy: priorRemedy(assessment) ?? remedies.FITTED_LEVEL,
  };
}

export const NO_SIGMAS: Finding = {
  code: "sigma",
  message: "The sigmas are declared absolute, but none were given, so the errors assume a sigma of 1.",
  remedy: remedies.SCALED_ERRORS,
};

export function checkSigmas(assessment: Assessment, statistics: CurveStatistics): Finding | undefined {
  const { problem, knownVariance, noise } = assessment;
  const { pValue, reducedChiSquare, points, chiSquare } = statistics;
  const { loss = "linear", absoluteSigma } = problem.job;
  if (absoluteSigma && isRobust(loss)) {
    const message =
      "Under a robust loss the errors come from the residuals, so the sigmas act only as weights.";
    return { code: "sigma", message, isNote: true };
  }
  if (absoluteSigma && loss === "linear" && problem.series.some(({ rows }) => rows.weights === undefined))
    return NO_SIGMAS;
  const held = noise?.model.free.filter(
    (_, k) => noise.atBound[k] && noise.model.links[k] !== "atanh" && noise.values[k] !== 0,
  );
  if (held?.length) {
    const message = `The noise stops against the bound of ${listed(held.map(({ name }) => name))}, so it does not match the scatter and the errors may be wrong. Widen the bound.`;
    return { code: "at-bound", message };
  }
  if (!knownVariance || pValue === null || reducedChiSquare === null) return undefined;
  // Pearson's statistic has a long tail at low counts, so it must also be large.
  const tooLarge = isChiSquareTooLarge(pValue) && (loss !== "poisson" || chiSquare > 1.5 * points);
  const tooSmall = isChiSquareTooSmall(pValue) && loss !== "poisson";
  if (!tooLarge && !tooSmall) return undefined;
  const source =
    loss === "poisson" ? "counting statistics allow" : noise ? "the fixed noise says" : SIGMAS_SAY;
  const remedy = absoluteSigma && loss === "linear" ? remedies.SCALED_ERRORS : undefined;
  return { ...describeScatter(tooLarge, reducedChiSquare, source), remedy };
}

export const SIGMAS_SAY = "their sigmas say";

export function describeScatter(tooLarge: boolean, reducedChiSquare: number, source: string): Finding {
  const message = `The points scatter ${tooLarge ? "more" : "less"} than ${source} (reduced chi-square ${brief(reducedChiSquare, 3)}), so the errors are probably too ${tooLarge ? "small" : "large"}.`;
  return { code: "sigma", message };
}
