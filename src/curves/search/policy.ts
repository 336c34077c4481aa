import { distinctLevels, sameCost, type Tally } from "../../solve/multistart.ts";
import type { CurveJob } from "../job.ts";
import { hasSpline } from "../problem/predictor.ts";
import { LEAST_R_SQUARED } from "../report/thresholds.ts";
import { type Assessment, rSquared } from "../report/uncertainty.ts";

/** Every decision of the search: how far it looks, when it stops, when it doubts itself, and which minimum it keeps. */

// How far it looks.

/** It works on a sample of so many rows, and on the larger one if that shows nothing above the noise. */
export const SAMPLE_ROWS = { usual: 2500, larger: 50_000 };
/** In variances of the noise: the best of a million tries gains about 30 by chance. */
const LEAST_SIGNIFICANT_GAIN = 45;

/**
 * The most cycles over the range of the data that a wave is sought with. The narrow band ends at two rows a cycle.
 * Uneven x have no Nyquist limit, so their other bands go on: to so many cycles a row, within a least and a most.
 * Each fixed limit is what a transform of 2¹⁴, 2¹⁶, 2¹⁸ or 2²¹ points holds.
 */
export const FREQUENCY_BANDS = {
  narrow: { perRow: 0, least: 0, most: 5400, mostOnGrid: 21_000 },
  usual: { perRow: 12, least: 1365, most: 5400, mostOnGrid: 21_000 },
  wide: { perRow: 256, least: 5400, most: 21_000, mostOnGrid: 174_000 },
} as const;
export type Band = keyof typeof FREQUENCY_BANDS;

/**
 * Waves in several inputs are sought along so many axes at most. Scattered rows are searched for up to so many cycles for
 * each row along an axis, as far as the cells of one transform reach: 170 cycles on two axes, 21 on three and 5 on four.
 */
export const PLANE_WAVES = { mostAxes: 5, cyclesARow: 3, cells: { quick: 2 ** 15, thorough: 2 ** 21 } };

/** The chance of noise giving a wave that fits as well, above which a wave is not believed. */
export const FALSE_ALARM = 0.01;
/** The share of the variance that a wave leaves when it is plainly the signal, or a strong alias of it. */
export const WELL_EXPLAINED = 0.15;

/** With this many degrees of freedom, no wave that is significant fits by chance. */
const AMPLE_FREEDOM = 16;

export interface FittedWave {
  readonly cost: number;
  readonly cycles: number;
}

/**
 * Among thousands of frequencies, one will fit a few uneven rows better than the true one does. So a fast wave must
 * be significant for its speed, and on few rows more probable than the slow one when every octave is as likely.
 */
export function believesFastWave(
  fast: FittedWave,
  slow: FittedWave,
  falseAlarm: number,
  freedom: number,
): boolean {
  const likelihoodRatio = (slow.cost / fast.cost) ** (freedom / 2);
  const isMoreProbable = likelihoodRatio > fast.cycles / Math.max(1, slow.cycles);
  return falseAlarm < FALSE_ALARM && (freedom >= AMPLE_FREEDOM || isMoreProbable);
}

/** Whether a fit that costs `cost` over some rows explains more than the noise in them would let it. */
export const standsOutFromNoise = (cost: number, costOfNoFit: number, rows: number): boolean =>
  costOfNoFit - cost > (LEAST_SIGNIFICANT_GAIN * cost) / rows;

// When it stops.

/** The starts that every search makes: these, and so many more for each nonlinear parameter. */
const LEAST_STARTS = { base: 4, each: 6 };
/** A model without waves, breaks or several peaks has few minima, and gets at most so many starts. */
const SMOOTH_STARTS = { each: 40, most: 400 };
/** Any other goes on for so many starts a parameter after its last gain, by how plainly the residuals are not noise. */
const PATIENCE = { plain: 100, faint: 25, muchVisited: 10 };
/** A minimum that is reached afresh this often is what the model has to offer, and little patience is needed. */
const MANY_VISITS = 12;
/** Starts from periodograms and peaks cost more and hit more often, so this many visits spare a third of the least. */
const EARLY_VISITS = 4;
/** One chain of hops is given up after so many starts without a gain. */
const CHAIN_PATIENCE = { base: 10, each: 10 };
/** In the units of work.ts; a second or two. A model too costly for that still gets a multiple of the least starts. */
const WORK_BUDGET = 6e9;
const STARTS_OVER_BUDGET = 3;
/** Ends at the same cost that confirm a minimum. */
const CONFIRMATIONS = 3;
/** The share of starts that must agree to end the check of a minimum that is sound by itself. */
const CONSENSUS = 0.8;
/** Residuals are noise if pure noise would show their pattern this often, and plainly not below the second. */
const CHANCE = { noise: 0.05, plain: 1e-3 };
/** A global fit is seeded by its datasets' own fits, and each joint start costs as much as those. */
const FULLY_SEARCHED_SERIES = 4;

/** What the stopping rule knows of a problem. */
export interface Difficulty {
  /** The most nonlinear parameters in one dataset. */
  readonly nonlinear: number;
  readonly series: number;
  /** The model has waves, breaks or several peaks, and so a great many minima. */
  readonly isRugged: boolean;
}

/** A search so far, with the chance that noise would leave residuals like those of its best. */
export interface Standing extends Tally {
  readonly work: number;
  residualChance(): number;
  mayHideFasterWave(): boolean;
}

export class StoppingRule {
  readonly chainPatience: number;
  private readonly asked: number | undefined;
  private readonly isRugged: boolean;
  private readonly acceptsConsensus: boolean;
  private readonly leastStarts: number;
  private readonly smoothStarts: number;
  /** The number of parameters, scaled down for a fit of many datasets. */
  private readonly effort: number;

  constructor({ starts }: CurveJob, { nonlinear, series, isRugged }: Difficulty, acceptsConsensus: boolean) {
    const share = Math.min(1, FULLY_SEARCHED_SERIES / series);
    this.asked = nonlinear === 0 ? 0 : starts;
    // The long search of a global fit is that of its first datasets, each alone.
    this.isRugged = isRugged && series === 1;
    this.acceptsConsensus = acceptsConsensus;
    this.effort = share * nonlinear;
    this.leastStarts = Math.floor(share * LEAST_STARTS.base + LEAST_STARTS.each * this.effort);
    this.smoothStarts = Math.ceil(Math.min(share * SMOOTH_STARTS.most, SMOOTH_STARTS.each * this.effort));
    this.chainPatience = CHAIN_PATIENCE.base + CHAIN_PATIENCE.each * nonlinear;
  }

  isFinished(standing: Standing): boolean {
    if (this.asked !== undefined) return standing.starts >= this.asked;
    const isOftenVisited = this.isRugged && standing.independent >= EARLY_VISITS;
    const leastStarts = isOftenVisited ? (2 * this.leastStarts) / 3 : this.leastStarts;
    const hasLookedAround = standing.starts >= leastStarts || standing.work > WORK_BUDGET / 2;
    if (hasLookedAround && this.isConfirmed(standing)) {
      if (this.acceptsConsensus && isConsensus(standing)) return true;
      // A smooth model that misses something would otherwise spend all its starts on one minimum.
      const isCostly = !this.isRugged && standing.work > WORK_BUDGET;
      if (isCostly && standing.starts >= this.leastStarts && standing.independent >= MANY_VISITS) return true;
      const hasLookedFarEnough = standing.starts >= 2 * this.leastStarts || !standing.mayHideFasterWave();
      if (standing.residualChance() > CHANCE.noise && hasLookedFarEnough) return true;
    }
    return this.progress(standing) >= 1 && standing.starts >= this.leastStarts;
  }

  /** The share of the budget that is spent, in starts or in work. */
  progress(standing: Standing): number {
    const { starts, idle, work } = standing;
    if (this.asked !== undefined) return starts / this.asked;
    if (!this.isRugged) return starts / this.smoothStarts;
    const spent = Math.min(work / WORK_BUDGET, starts / (STARTS_OVER_BUDGET * this.leastStarts));
    return Math.max(spent, idle / (this.patience(standing) * this.effort));
  }

  /** The wider bands cost more, and are opened only once the narrower have failed. */
  isProlonged({ starts }: Tally): boolean {
    return starts > this.leastStarts;
  }

  private patience(standing: Standing): number {
    if (standing.starts < this.leastStarts || standing.minima.length === 0) return PATIENCE.plain;
    if (standing.independent >= MANY_VISITS) return PATIENCE.muchVisited;
    return standing.residualChance() > CHANCE.plain ? PATIENCE.faint : PATIENCE.plain;
  }

  /** A hop often falls back to where it left, which says little among many minima. There it also takes a second route, or time. */
  private isConfirmed({ minima, independent, idle }: Tally): boolean {
    const isRepeated =
      minima.length >= CONFIRMATIONS && sameCost(minima[0].cost, minima[CONFIRMATIONS - 1].cost);
    return isRepeated && (!this.isRugged || independent > 1 || idle >= this.leastStarts / 2);
  }
}

const isConsensus = ({ minima }: Tally): boolean =>
  sameCost(minima[0].cost, minima[Math.floor(CONSENSUS * minima.length)].cost);

export const leavesOnlyNoise = (standing: Standing): boolean =>
  standing.minima.length > 0 && standing.residualChance() > CHANCE.plain;

// When it doubts itself.

/** A best that was met only once, with so many other minima within this factor of its cost, is one of a crowd. */
const CROWD = { minima: 4, factor: 1.5 };
/** A line in the residuals that noise would show less often than this is a signal that the fit has left out. */
const MISSED_LINE_CHANCE = 1e-4;

/** Evidence that a search has missed the best minimum. */
export type Doubt = "reached-once" | "periodic-residuals";

export function doubtAbout(
  standing: Standing,
  { isRugged }: Difficulty,
  periodicityChance: () => number,
): Doubt | undefined {
  const { minima, independent } = standing;
  if (!isRugged || minima.length === 0) return undefined;
  if (periodicityChance() < MISSED_LINE_CHANCE) return "periodic-residuals";
  // Where the residuals are noise nothing is left to find, and `other-minima` tells of any that fit as well.
  if (independent > 1 || standing.residualChance() > CHANCE.plain) return undefined;
  const near = distinctLevels(minima).filter(({ cost }) => cost < CROWD.factor * minima[0].cost);
  return near.length > CROWD.minima ? "reached-once" : undefined;
}

// Which minimum it keeps, after a fit from the user's start.

/** Beyond this the errors have few digits left, and a parameter has usually lost its effect. */
const MOST_CONDITION = 1e7;
/** Costs that differ by less than this share are equal, as are those within the rounding of the data's own squares. */
const EQUAL_COSTS = { share: 1e-6, rounding: 1e-24 };

/** An evaluation limit is the user's cap on the work, and a search would evade it. */
export const maySearch = ({ starts, maxEvaluations }: CurveJob): boolean =>
  starts !== 0 && maxEvaluations === undefined;

/**
 * Peaks that were placed on a spline stay where they converge. A measured spectrum always leaves some pattern in the
 * residuals, and a search among so many parameters would take minutes to move a peak that the user wanted there.
 */
export const keepsPlacedPeaks = ({ converged, problem }: Assessment): boolean =>
  converged &&
  problem.job.starts === undefined &&
  problem.series.every(({ predictor }) => hasSpline(predictor));

/** A true minimum, at which the data determine every parameter. */
export const isSound = ({ converged, descent, covariance }: Assessment): boolean =>
  converged &&
  descent.stop !== "singular" &&
  covariance.nullDirections(1).length === 0 &&
  covariance.condition <= MOST_CONDITION;

/** A least-squares fit that ignores most of the data. */
const explainsLittle = (assessment: Assessment): boolean =>
  (assessment.problem.job.loss ?? "linear") === "linear" && rSquared(assessment) < LEAST_R_SQUARED;

export const hasFailed = (assessment: Assessment): boolean =>
  !isSound(assessment) || explainsLittle(assessment);

/** A wave that explains more than this is right, or so nearly an alias that the start had to choose. */
const MOST_R_SQUARED_OF_ALIAS = 0.98;

export const leavesRoomForAlias = (assessment: Assessment): boolean =>
  assessment.points <= SAMPLE_ROWS.usual && rSquared(assessment) < MOST_R_SQUARED_OF_ALIAS;

/** A rival must cost less, unless it has converged where the first fit has not: then it must only not cost more. */
export function isImprovement(rival: Assessment, first: Assessment): boolean {
  const { cost } = first.descent.evaluation;
  const margin = EQUAL_COSTS.share * cost + EQUAL_COSTS.rounding * first.measures.totalSquares;
  const gain = cost - rival.descent.evaluation.cost;
  return rival.converged && !first.converged ? gain > -margin : gain > margin;
}
