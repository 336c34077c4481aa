/** Whether the noise is what the fit has assumed. */

import { argMax, extent, greatestBy } from "../../numerics/vector.ts";
import { isRobust } from "../../solve/losses.ts";
import { NOISE_LAWS } from "../noise/kinds.ts";
import { checkPriors } from "../priors/checks.ts";
import { describeRow } from "../problem/rows.ts";
import { isExactFit, searchCorrelation } from "../report/thresholds.ts";
import type { Assessment } from "../report/uncertainty.ts";
import type { CurveStatistics } from "../result.ts";
import { checkBetweenDatasets } from "./datasets.ts";
import * as remedies from "./remedies.ts";
import {
  checkCorrelation,
  correlationIn,
  describeOutlier,
  describeUnevenness,
  isMostlyMisfit,
  isOverwhitened,
  outlierIn,
  standsAlone,
  unevennessIn,
} from "./residual-checks.ts";
import { sampleResiduals } from "./residual-sample.ts";
import type { ResidualSample } from "./residual-sums.ts";
import { checkLossScale, checkPenalties, checkSigmas, checkWeighting } from "./scales.ts";
import type { Finding } from "./verdict.ts";

function isExact({ measures, noise }: Assessment): boolean {
  const { chiSquare, totalSquares } = noise?.measures ?? measures;
  return isExactFit(chiSquare, totalSquares);
}

/** The correlation of neighbouring residuals along x, if it is strong enough to suggest a wrong minimum. */
export function residualStructure(assessment: Assessment): number | undefined {
  if (isExact(assessment)) return undefined;
  const { products, squares, count } = sampleResiduals(assessment).sums;
  const correlation = products / squares;
  return correlation > searchCorrelation(count) ? correlation : undefined;
}

export function checkNoise(assessment: Assessment, statistics: CurveStatistics): Finding[] {
  const findings = [checkPenalties(assessment), checkPriors(assessment), checkSigmas(assessment, statistics)];
  if (assessment.dof > 0 && !isExact(assessment)) {
    const sample = sampleResiduals(assessment);
    findings.push(checkIndependence(assessment, sample));
    const isMisfit = isMostlyMisfit(sample.sums);
    if (assessment.problem.job.loss !== "poisson")
      findings.push(
        checkZeroCrossing(assessment, sample) ?? (isMisfit ? undefined : checkEvenness(assessment, sample)),
        checkLossScale(assessment),
        checkWeighting(assessment, sample),
      );
  }
  return findings.filter((finding) => finding !== undefined);
}

/** Correlated rows are worth this few independent ones when their noise can no longer be told from a misfit. */
const LEAST_INDEPENDENT_ROWS = 3;
/** Residuals understate the correlation, so it takes more of them to make ar1 worth offering. */
const CURABLE_INDEPENDENT_ROWS = 8;

const independentRows = (rows: number, correlation: number): number =>
  (rows * (1 - correlation)) / (1 + correlation);

function checkIndependence(assessment: Assessment, { sums }: ResidualSample): Finding | undefined {
  const { noise, problem, points, runs } = assessment;
  const finding = checkCorrelation(sums);
  if (noise?.model.kind === "ar1") {
    const wanders = noise.laws.some(
      ([, correlation], index) =>
        independentRows(problem.series[index].rows.count, correlation) < LEAST_INDEPENDENT_ROWS,
    );
    if (!wanders && !finding && !isOverwhitened(sums)) return undefined;
    const message = wanders
      ? "The residuals wander so slowly that they cannot be told from a wrong model. Check the model, or measure for longer."
      : "The residuals have a pattern that a correlation between neighbours does not explain. The model probably misses something.";
    return { code: "residual-structure", message };
  }
  if (finding === undefined) return undefined;
  const rows = points / problem.series.length;
  const alongRows = Math.min(sums.rowProducts / sums.squares, 1);
  const isCurable =
    (noise?.model.kind ?? "constant") === "constant" &&
    (problem.job.loss ?? "linear") === "linear" &&
    runs === undefined &&
    alongRows > (correlationIn(sums) ?? Infinity) / 2 &&
    independentRows(rows, alongRows) > CURABLE_INDEPENDENT_ROWS;
  return isCurable ? { ...finding, remedy: remedies.CORRELATED } : finding;
}

/** Near a crossing such a law gives a row almost infinite weight, which no test of the residuals can show. */
function checkZeroCrossing({ noise }: Assessment, { parts }: ResidualSample): Finding | undefined {
  if (noise === undefined || !NOISE_LAWS[noise.model.kind].vanishesAtZero) return undefined;
  if (!parts().some(({ curve }) => curve.some((value) => value < 0) && curve.some((value) => value > 0)))
    return undefined;
  return {
    code: "noise-floor",
    message:
      "The curve crosses zero, where this noise model allows no scatter, so the errors are probably too small. Give the noise a floor.",
    remedy: remedies.noiseRemedy("Give the noise a floor", "combined"),
  };
}

function checkEvenness(assessment: Assessment, sample: ResidualSample): Finding | undefined {
  const { problem, noise, points, dof } = assessment;
  const { sums, parts } = sample;
  const deviations = isRobust(problem.job.loss ?? "linear") ? undefined : outlierIn(sums, points, dof);
  if (
    deviations === undefined ||
    !standsAlone(
      sums,
      parts().map(({ residuals }) => residuals),
    )
  ) {
    const unevenness = unevennessIn(sums);
    if (unevenness !== undefined) {
      const isWeighted = problem.series.some(({ rows }) => rows.weights !== undefined);
      const label =
        unevenness === "grows" ? "Let the scatter grow with the curve" : "Let the scatter follow the curve";
      const remedy = unevenness === "drifts" ? undefined : remedies.lawRemedy(assessment, sample, label);
      return { ...describeUnevenness(unevenness, isWeighted), remedy };
    }
    const between = checkBetweenDatasets(assessment);
    if (between !== undefined) return noise ? between : { ...between, remedy: remedies.OWN_LEVELS };
  }
  if (deviations === undefined) return undefined;
  const sizes = parts().map(({ series, residuals }) => ({ series, sizes: residuals.map(Math.abs) }));
  const worst = greatestBy(sizes, (part) => extent(part.sizes)[1]);
  const [{ dataset, rows }, row] = [worst.series, argMax(worst.sizes)];
  const finding = describeOutlier(deviations, describeRow(dataset, rows.positions?.[row] ?? row));
  return noise?.model.kind === "ar1" ? finding : { ...finding, remedy: remedies.ROBUST_LOSS };
}
