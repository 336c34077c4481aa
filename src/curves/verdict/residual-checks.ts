/**
 * Tests of the residuals against independent noise of one size. Each asks for a departure that chance does not
 * explain and that is large enough to change an error by about a tenth. Their chances add up to about 3%, which is
 * how often a sound fit is doubted.
 */
import { brief } from "../../base/words.ts";
import { chiSquareTail, fTail, normalTail } from "../../numerics/distributions.ts";
import { sumOf } from "../../numerics/vector.ts";
import { MOST_CORRELATION } from "../report/thresholds.ts";
import type { ResidualSums } from "./residual-sums.ts";
import type { Finding } from "./verdict.ts";

/** Normal quantiles, for one-sided chances of 2.3%, 0.5% and 0.1%. */
const Z = { correlation: 2, growth: 2.55, rare: 3.09 };
const RARE = 1e-3;
/** Even scatter has an unevenness of 1, give or take this much in a few dozen rows. */
const SAMPLING_SLACK = 0.25;
/** The variance of the mean of a run of rows, over that of independent noise. */
const MOST_INFLATION = 2;
/** At this correlation of the residuals' sizes with a regressor, one deviation of it changes the scatter by a tenth. */
const MOST_ASSOCIATION = 0.13;
/** One point has to make up this share of the sum of squares to matter. */
const OUTLIER_SHARE = 0.15;

/** The correlation of neighbours, along x or else in the order of the rows, if it is too strong for noise. */
export function correlationIn(sums: ResidualSums): number | undefined {
  const { count, squares } = sums;
  const beyond = (products: number, z: number): number | undefined => {
    const correlation = (products + sums.shrinkage) / squares;
    // Where the scatter is uneven, fewer rows decide the correlation, and chance can make it larger.
    const unevenness = (count * sums.productSquares) / squares ** 2 / (1 + 2 * correlation ** 2);
    const deviation = Math.sqrt(Math.max(1, unevenness - SAMPLING_SLACK) / (count + 2));
    return correlation > Math.max(MOST_CORRELATION, z * deviation) ? Math.min(correlation, 1) : undefined;
  };
  return beyond(sums.products, Z.correlation) ?? beyond(sums.rowProducts, Z.rare);
}

const notNoise = (evidence: string): Finding => ({
  code: "residual-structure",
  message: `The residuals are not noise: either the model misses something or the noise is correlated. The errors are probably too small, since ${evidence}.`,
});

/** By hundredths of the correlation. Under a wrong model every fit of a batch has one, and would spend longer on its words. */
const ofNeighbours: Finding[] = [];

export function checkCorrelation(sums: ResidualSums): Finding | undefined {
  const correlation = correlationIn(sums);
  if (correlation !== undefined) {
    const hundredths = Math.round(100 * correlation);
    ofNeighbours[hundredths] ??= notNoise(`neighbours have a correlation of ${hundredths / 100}`);
    return ofNeighbours[hundredths];
  }
  const inflation = sums.blockSquares / sums.blocks;
  const drifts = inflation > MOST_INFLATION && chiSquareTail(sums.blockSquares, sums.blocks) < RARE;
  return drifts
    ? notNoise(
        `the means of long stretches vary ${brief(Math.sqrt(inflation), 2)} times as much as noise would`,
      )
    : undefined;
}

const MISFIT_CORRELATION = 0.5;

/** The size of such residuals says nothing of the noise. */
export const isMostlyMisfit = (sums: ResidualSums): boolean =>
  (correlationIn(sums) ?? 0) > MISFIT_CORRELATION;

/** Filtering out a correlation that is really a misfit leaves neighbours on opposite sides. */
export function isOverwhitened({ rowProducts, squares, count }: ResidualSums): boolean {
  return -rowProducts / squares > Math.max(MOST_CORRELATION, Z.rare / Math.sqrt(count));
}

export type Unevenness = "grows" | "shrinks" | "drifts";

export function unevennessIn({ growth, longGrowth, trend }: ResidualSums): Unevenness | undefined {
  if (growth.correlation > MOST_ASSOCIATION && growth.exceeds(Z.growth)) return "grows";
  if (longGrowth.correlation < -MOST_ASSOCIATION && longGrowth.exceeds(-Z.rare)) return "shrinks";
  const drifts =
    Math.abs(trend.correlation) > MOST_ASSOCIATION && (trend.exceeds(Z.rare) || trend.exceeds(-Z.rare));
  return drifts ? "drifts" : undefined;
}

export function describeUnevenness(unevenness: Unevenness, isWeighted: boolean): Finding {
  const change = {
    grows: "grows with the curve",
    shrinks: "shrinks as the curve grows",
    drifts: "changes along x",
  };
  const subject = isWeighted ? "Even after weighting, the scatter" : "The scatter";
  const advice =
    unevenness === "drifts" ? "Give each point its sigma" : "Choose a noise model that allows for it";
  return {
    code: "unequal-noise",
    message: `${subject} ${change[unevenness]}, so the errors are not to be trusted. ${advice}.`,
  };
}

/** The largest residual in deviations of the others, if no normal noise would give it among `points` (Grubbs's test). */
export function outlierIn(
  { largestSquare, squares, count }: ResidualSums,
  points: number,
  dof: number,
): number | undefined {
  const others = (count * dof) / points - 1;
  const ratio = (largestSquare * others) / (squares - largestSquare);
  // No test passes below 3 deviations, which spares most fits the tail.
  if (!(largestSquare * count > OUTLIER_SHARE * squares * points && ratio > 9 && others >= 2))
    return undefined;
  // The normal tail is the thinner, and far cheaper.
  if (points * 2 * normalTail(Math.sqrt(ratio)) >= RARE) return undefined;
  return points * fTail(ratio, 1, others) < RARE ? Math.sqrt(ratio) : undefined;
}

/** Unequal noise has large residuals too, so the largest stands alone only at this many times the next. */
const LONE_OUTLIER = 3;

export function standsAlone({ largestSquare }: ResidualSums, residuals: readonly Float64Array[]): boolean {
  const least = Math.sqrt(largestSquare) / LONE_OUTLIER;
  return sumOf(residuals.map((part) => part.filter((one) => Math.abs(one) > least).length)) === 1;
}

export function describeOutlier(deviations: number, place: string): Finding {
  return {
    code: "outlier",
    message: `The point in ${place} lies ${brief(deviations, 2)} deviations off the curve, and pulls on the values and their errors. Exclude it, or use a robust loss.`,
  };
}
