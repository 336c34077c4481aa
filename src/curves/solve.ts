import type { Context } from "../backends/context.ts";
import { InputError, type Warning } from "../base/errors.ts";
import { brief, counted, listed } from "../base/words.ts";
import { clamp } from "../numerics/vector.ts";
import { isRobust } from "../solve/losses.ts";
import { distinctLevels } from "../solve/multistart.ts";
import type { Candidate } from "../solve/separation.ts";
import { type Descent, descend, followedBy } from "./descent/descend.ts";
import { findNotFinite } from "./descent/not-finite.ts";
import { linearMask } from "./problem/linear.ts";
import { namedValues, type Problem, pointCount } from "./problem/problem.ts";
import { residualStructure } from "./report/diagnosis.ts";
import { LEAST_R_SQUARED } from "./report/thresholds.ts";
import { type Assessment, assess, rSquared } from "./report/uncertainty.ts";
import type { OtherMinimum } from "./result.ts";
import { withApproach } from "./search/account.ts";
import { rivalMinima } from "./search/minima.ts";
import { findRunaways } from "./search/runaway.ts";
import { type Search, search } from "./search/search.ts";

export interface Outcome {
  readonly assessment: Assessment;
  /** The serial correlation of the residuals, where it is significant. */
  readonly structure: number | undefined;
  readonly starts: number;
  readonly minima: readonly OtherMinimum[];
}

/** Fits from the user's start if there is one, and searches when there is none or it leads nowhere. */
export async function solve(problem: Problem, warnings: Warning[], context: Context): Promise<Outcome> {
  const { free } = problem;
  if (free.every(({ value }) => value !== undefined)) return solveFromStart(problem, warnings, context);
  const linear = linearMask(problem);
  const guides = free.map(({ value, index }) => (linear[index] ? undefined : value));
  if (guides.every((value) => value === undefined)) return solveBySearch(problem, warnings, context);

  // Some starts were given, perhaps to pick a peak or an alias. The others are sought with those held.
  const hold = (limits: readonly number[]): number[] => limits.map((limit, i) => guides[i] ?? limit);
  const bounds = { lower: hold(problem.bounds.lower), upper: hold(problem.bounds.upper) };
  const found = await search({ ...problem, bounds }, context);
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
  return review(await judge(problem, descent), 0, warnings, context);
}

/** The assessment of a descent, which has not converged if its parameters are running away. */
async function judge(problem: Problem, descent: Descent): Promise<Assessment> {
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
  const { free, job } = assessment.problem;
  const local = { assessment, structure: residualStructure(assessment), starts, minima: [] };
  // An evaluation limit is the user's cap on the work, and a search would evade it.
  const maySearch = free.length > 0 && job.starts !== 0 && job.maxEvaluations === undefined;
  const doubtful = hasFailed(assessment) || local.structure !== undefined || job.starts !== undefined;
  return maySearch && doubtful ? recover(local, warnings, context) : local;
}

function recovered(cause: string): Warning {
  return {
    code: "recovered",
    message: `${cause}, so the fit searched for its own. Clear them, or adopt the fitted values.`,
  };
}

/** The fit did not converge, or did so on a plateau where the model ignores a parameter or the data. */
function hasFailed(assessment: Assessment): boolean {
  const { converged, descent, covariance, problem } = assessment;
  if (!converged || descent.stop === "singular" || covariance.nullDirections(1).length > 0) return true;
  return (
    covariance.condition > 1e7 ||
    ((problem.job.loss ?? "linear") === "linear" && rSquared(assessment) < LEAST_R_SQUARED)
  );
}

async function solveBySearch(problem: Problem, warnings: Warning[], context: Context): Promise<Outcome> {
  const found = await search(problem, context);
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
  { minima, evaluations }: Search,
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
  return (
    best && judge(problem, await withApproach(problem, best.descent, best.from.approach ?? [], evaluations))
  );
}

async function conclude(
  assessment: Assessment,
  found: Search,
  warnings: Warning[],
  { signal }: Context,
): Promise<Outcome> {
  const minima = await rivalMinima(assessment, found, signal);
  if (minima.length > 0) {
    const verb = minima.length === 1 ? "fits" : "fit";
    const message = `${counted(minima.length, "other minimum", "other minima")} ${verb} about as well, such as ${describePoint(assessment, minima[0])}. The errors describe only this one. Bound a parameter to choose.`;
    warnings.push({ code: "other-minima", message });
  }
  return { assessment, structure: residualStructure(assessment), starts: found.starts, minima };
}

function describePoint({ problem }: Assessment, { parameters }: OtherMinimum): string {
  return listed(problem.free.map(({ name }) => `${name} = ${brief(parameters[name])}`));
}

/**
 * Searches after a doubtful fit from the user's start. A failed fit gives way to a better one. A sound minimum
 * may be the very one that the start was meant to pick, so it stays and the better one is reported beside it.
 */
async function recover(local: Outcome, warnings: Warning[], context: Context): Promise<Outcome> {
  const { assessment } = local;
  const { problem, descent, converged } = assessment;
  const found = await search(problem, context, [[...descent.point]], !hasFailed(assessment));
  const other = await descendFromBest(problem, found, context);
  const kept = { ...local, starts: local.starts + found.starts };
  if (other === undefined) return kept;
  const margin = 1e-6 * descent.evaluation.cost + 1e-24 * assessment.measures.totalSquares;
  const gain = descent.evaluation.cost - other.descent.evaluation.cost;
  if (gain <= (!converged && other.converged ? -margin : margin)) return kept;
  if (hasFailed(assessment) || problem.job.starts !== undefined) {
    warnings.push(
      recovered(
        converged ? "The starting values led to a poor minimum" : "The fit stalled from the starting values",
      ),
    );
    return conclude({ ...other, descent: followedBy(descent, other.descent) }, found, warnings, context);
  }
  const better = { cost: other.descent.evaluation.cost, parameters: namedValues(problem, other.point) };
  const message = `Another minimum fits better (cost ${brief(better.cost)} against ${brief(descent.evaluation.cost)}): ${describePoint(other, better)}. Clear the starting values to get it.`;
  warnings.push({ code: "better-minimum", message });
  return { ...kept, minima: [better] };
}
