import type { Context } from "../backends/context.ts";
import { InputError, type Warning } from "../base/errors.ts";
import { brief, counted, listed } from "../base/words.ts";
import { clamp } from "../numerics/vector.ts";
import { holding } from "../solve/evaluator.ts";
import { isRobust } from "../solve/losses.ts";
import { distinctLevels, sameCost } from "../solve/multistart.ts";
import type { Candidate } from "../solve/separation.ts";
import { type Descent, descend, followedBy } from "./descent/descend.ts";
import { findNotFinite } from "./descent/not-finite.ts";
import { naturalPoint } from "./natural/point.ts";
import { seedsUnderPriors } from "./priors/seeds.ts";
import { linearMask } from "./problem/linear.ts";
import { namedValues, type Problem, pointCount } from "./problem/problem.ts";
import { type Assessment, assess } from "./report/uncertainty.ts";
import type { OtherMinimum } from "./result.ts";
import { withApproach } from "./search/account.ts";
import { restingOnSteps, type SearchContext, withJumpsPlaced } from "./search/all-rows.ts";
import { rivalMinima } from "./search/minima.ts";
import {
  type Doubt,
  hasFailed,
  isImprovement,
  isSound,
  keepsPlacedPeaks,
  leavesRoomForAlias,
  maySearch,
} from "./search/policy.ts";
import { findRunaways } from "./search/runaway.ts";
import { type Search, search } from "./search/search.ts";
import { hasUnevenWave } from "./search/series-model.ts";
import { residualStructure } from "./verdict/noise.ts";

export interface Outcome {
  readonly assessment: Assessment;
  /** The serial correlation of the residuals, where it is significant. */
  readonly structure: number | undefined;
  readonly starts: number;
  readonly minima: readonly OtherMinimum[];
}

/** Fits from the user's start if there is one, and searches when there is none or it leads nowhere. */
export async function solve(problem: Problem, warnings: Warning[], context: SearchContext): Promise<Outcome> {
  const { free } = problem;
  if (free.every(({ value }) => value !== undefined)) return solveFromStart(problem, warnings, context);
  const linear = linearMask(problem);
  const guides = free.map(({ value, index }) => (linear[index] ? undefined : value));
  if (guides.every((value) => value === undefined)) return solveBySearch(problem, warnings, context);

  // Some starts were given, perhaps to pick a peak or an alias. The others are sought with those held.
  const found = await search({ ...problem, bounds: holding(problem.bounds, (i) => guides[i]) }, context);
  const assessment = await descendFromBest(problem, found, context);
  if (assessment !== undefined) return review(assessment, found.starts, warnings, context);
  warnings.push(recovered("The model is not finite at the starting values"));
  return solveBySearch(withoutStarts(problem), warnings, context);
}

function withoutStarts(problem: Problem): Problem {
  return { ...problem, free: problem.free.map((parameter) => ({ ...parameter, value: undefined })) };
}

async function solveFromStart(problem: Problem, warnings: Warning[], context: Context): Promise<Outcome> {
  const { free, job } = problem;
  const start = free.map(({ value }) => value as number);
  const descent = await descend(problem, start, "given", context);
  if (descent.stop === "not-finite") {
    // On a bound, or where only a derivative is infinite, the start is singular rather than wrong.
    const onBound = free.some(({ value, lower, upper }) => value === lower || value === upper);
    const error = findNotFinite(problem, start, "at the starting values");
    if (error !== undefined && (!onBound || job.starts === 0)) throw error;
    warnings.push(recovered("The model is singular at the starting values"));
    return solveBySearch(withoutStarts(problem), warnings, context);
  }
  return review(await judge(problem, await withJumpsPlaced(problem, descent, context)), 0, warnings, context);
}

/** The assessment of a descent, which has not converged if its parameters are running away. */
export async function judge(problem: Problem, descent: Descent): Promise<Assessment> {
  const assessment = await assess(problem, descent);
  const wasCutShort = descent.stop === "max-evaluations" && problem.job.maxEvaluations !== undefined;
  const runaways = wasCutShort ? [] : await findRunaways(assessment);
  if (runaways.length === 0) return assessment;
  const failed = await assess(problem, { ...descent, stop: "runaway" });
  return { ...failed, runaways: runaways.map(({ name }) => name) };
}

/** Accepts the fit from the user's starts, or searches if it is doubtful. */
async function review(
  assessment: Assessment,
  starts: number,
  warnings: Warning[],
  context: Context,
): Promise<Outcome> {
  const { problem } = assessment;
  const local = { assessment, structure: residualStructure(assessment), starts, minima: [] };
  if (keepsPlacedPeaks(assessment)) return local;
  const isDoubtful =
    hasFailed(assessment) ||
    local.structure !== undefined ||
    problem.job.starts !== undefined ||
    mayBeAlias(assessment);
  return isDoubtful && problem.free.length > 0 && maySearch(problem.job)
    ? recover(local, warnings, context)
    : local;
}

function recovered(cause: string): Warning {
  return {
    code: "recovered",
    message: `${cause}, so the fit searched for its own. Clear them, or adopt the fitted values.`,
  };
}

/** Among uneven rows a wrong period leaves residuals whose neighbours are as unrelated as those of the right one. */
const mayBeAlias = (assessment: Assessment): boolean =>
  leavesRoomForAlias(assessment) && hasUnevenWave(assessment.problem);

async function solveBySearch(problem: Problem, warnings: Warning[], context: Context): Promise<Outcome> {
  const seeds = problem.priors && (await seedsUnderPriors(problem, context));
  const found = await search(problem, context, { seeds });
  const assessment = await descendFromBest(problem, found, context);
  if (assessment !== undefined) return conclude(assessment, found, warnings, context);
  const example =
    found.minima[0]?.point ?? problem.free.map(({ value = 1, lower, upper }) => clamp(value, lower, upper));
  throw (
    findNotFinite(problem, example, "at any starting values that were tried") ??
    new InputError(
      "not-finite",
      "The residuals or their derivatives overflow at every start that was tried. Rescale the data, or give starting values.",
    )
  );
}

/** Least squares ranks the minima, so under a robust loss the first may not be the best. */
const ROBUST_CANDIDATES = 4;

/** The search sees a sample of the rows, so its best point may fail on the others: then the next is tried. */
async function descendFromBest(
  problem: Problem,
  { minima, evaluations, isSampled }: Search,
  context: Context,
): Promise<Assessment | undefined> {
  let wanted =
    isRobust(problem.job.loss ?? "linear") && pointCount(problem) <= 20_000 ? ROBUST_CANDIDATES : 1;
  let best: { descent: Descent; from: Candidate } | undefined;
  for (const from of (wanted > 1 ? distinctLevels(minima) : minima).slice(0, 8)) {
    const descent = await descend(problem, from.point, "least-squares", context);
    if (descent.stop === "not-finite") continue;
    if (best === undefined || descent.evaluation.cost < (1 - 1e-6) * best.descent.evaluation.cost)
      best = { descent, from };
    if (--wanted === 0) break;
  }
  if (best === undefined) return undefined;
  const descent = isSampled
    ? await withJumpsPlaced(problem, best.descent, context)
    : restingOnSteps(problem, best.descent);
  return judge(problem, await withApproach(problem, descent, best.from.approach ?? [], evaluations));
}

async function conclude(
  assessment: Assessment,
  found: Search,
  warnings: Warning[],
  { signal }: Context,
): Promise<Outcome> {
  const minima = await rivalMinima(assessment, found, signal);
  if (minima.length > 0) warnings.push(otherMinimaWarning(assessment, minima));
  const structure = residualStructure(assessment);
  const isToldAlready = found.doubt === "periodic-residuals" && structure !== undefined;
  if (found.doubt !== undefined && assessment.converged && !isToldAlready)
    warnings.push({ code: "search-unsettled", message: DOUBTS[found.doubt] });
  return { assessment, structure, starts: found.starts, minima };
}

export function otherMinimaWarning(assessment: Assessment, minima: readonly OtherMinimum[]): Warning {
  const verb = minima.length === 1 ? "fits" : "fit";
  const message = `${counted(minima.length, "other minimum", "other minima")} ${verb} about as well, such as ${describePoint(assessment, minima[0])}. The errors describe only this one. Bound a parameter to choose.`;
  return { code: "other-minima", message };
}

const DOUBTS: Readonly<Record<Doubt, string>> = {
  "reached-once":
    "The search reached this minimum only once, among many that fit nearly as well, so there may be a better one. Raise the number of starts, or give starting values.",
  "periodic-residuals":
    "The residuals still hold a periodic signal. The model lacks a wave, or the search missed the right period: give a starting value for it, or raise the number of starts.",
};

const asOtherMinimum = ({ problem, point, descent }: Assessment): OtherMinimum => ({
  cost: descent.evaluation.cost,
  parameters: namedValues(problem, naturalPoint(problem, point)),
});

function describePoint({ problem }: Assessment, { parameters }: OtherMinimum): string {
  return listed(problem.free.map(({ name }) => `${name} = ${brief(parameters[name])}`));
}

/**
 * Searches after a doubtful fit from the user's start. A failed fit gives way to a better one. A sound minimum
 * may be the very one that the start was meant to pick, so it stays, or at the least is listed.
 */
async function recover(local: Outcome, warnings: Warning[], context: Context): Promise<Outcome> {
  const { assessment } = local;
  const { problem, descent } = assessment;
  const failed = hasFailed(assessment);
  const found = await search(problem, context, { seeds: [[...descent.point]], acceptsConsensus: !failed });
  const rival = await descendFromBest(problem, found, context);
  const kept = { ...local, starts: local.starts + found.starts };
  if (rival === undefined || !isImprovement(rival, assessment)) return kept;
  if (failed || problem.job.starts !== undefined) return replace(assessment, rival, found, warnings, context);
  const better = asOtherMinimum(rival);
  const message = `Another minimum fits better (cost ${brief(better.cost)} against ${brief(descent.evaluation.cost)}): ${describePoint(rival, better)}. Clear the starting values to get it.`;
  warnings.push({ code: "better-minimum", message });
  return { ...kept, minima: [better] };
}

async function replace(
  first: Assessment,
  rival: Assessment,
  found: Search,
  warnings: Warning[],
  context: Context,
): Promise<Outcome> {
  const own = isSound(first) ? asOtherMinimum(first) : undefined;
  const where = own ? ` (cost ${brief(own.cost)}, at ${describePoint(first, own)})` : "";
  warnings.push(
    recovered(
      first.converged
        ? `The starting values led to a poor minimum${where}`
        : "The fit stalled from the starting values",
    ),
  );
  const outcome = await conclude(
    { ...rival, descent: followedBy(first.descent, rival.descent) },
    found,
    warnings,
    context,
  );
  const isUnlisted = own !== undefined && !outcome.minima.some(({ cost }) => sameCost(cost, own.cost));
  return isUnlisted ? { ...outcome, minima: [...outcome.minima, own] } : outcome;
}
