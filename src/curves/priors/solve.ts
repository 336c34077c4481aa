import type { Warning } from "../../base/errors.ts";
import { isRobust } from "../../solve/losses.ts";
import { roughDeviation } from "../noise/pilot.ts";
import { solveWithNoise } from "../noise/solve.ts";
import type { Problem } from "../problem/problem.ts";
import type { Assessment } from "../report/uncertainty.ts";
import type { SearchContext } from "../search/all-rows.ts";
import type { Outcome } from "../solve.ts";
import { ownPenalties, priorPenalties } from "./assign.ts";

const MOST_ROUNDS = 100;
/** As a share of the scatter. */
const SETTLED = 1e-6;
/** A search under a scatter that is within this factor of the right one ranks the minima well enough. */
const NEAR_ENOUGH = 1.5;

const weighed = (problem: Problem, scatter: number): Problem => ({
  ...problem,
  penalties: [...ownPenalties(problem), ...priorPenalties(problem.priors ?? [], scatter)],
});

/** Whether the cost is −2 ln L as it stands, so that a prior needs no weight. */
function isLikelihood({ job: { loss = "linear", absoluteSigma }, noise }: Problem): boolean {
  return !isRobust(loss) && (loss === "poisson" || absoluteSigma === true || noise !== undefined);
}

/**
 * The most probable values. Where the scatter is not known, the priors are weighed against the one that the fit
 * itself leaves, so the unit of y does not matter.
 */
export async function solveWithPriors(
  problem: Problem,
  warnings: Warning[],
  context: SearchContext,
): Promise<Outcome> {
  if (isLikelihood(problem) || !problem.penalties.some(({ isPrior }) => isPrior))
    return solveWithNoise(problem, warnings, context);
  const deviation = problem.noise ? 1 : roughDeviation(problem);
  let scatter = problem.job.loss === "l1" ? Math.sqrt(deviation) : deviation;
  for (let isLast = false; ; isLast = true) {
    const own: Warning[] = [];
    const outcome = await solveWithNoise(weighed(problem, scatter), own, context);
    const settled = await settle(problem, outcome.assessment, scatter, context);
    if (isLast || Math.abs(Math.log(settled.scatter / scatter)) < Math.log(NEAR_ENOUGH)) {
      warnings.push(...own);
      return { ...outcome, assessment: settled.assessment };
    }
    ({ scatter } = settled);
  }
}

async function settle(
  problem: Problem,
  first: Assessment,
  firstScatter: number,
  context: SearchContext,
): Promise<{ assessment: Assessment; scatter: number }> {
  let [assessment, scatter] = [first, firstScatter];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const next = Math.sqrt(assessment.dispersion);
    // Rounding is all that an exact fit leaves, and it never settles.
    const isExact = next < 1e-9 * firstScatter && round > 0;
    if (!(next > 0 && next < Infinity) || isExact || Math.abs(next / scatter - 1) < SETTLED) break;
    // Far from the answer a round may overshoot, and the two then take turns.
    scatter = round < MOST_ROUNDS / 5 ? next : Math.sqrt(scatter * next);
    assessment = await refit(weighed(problem, scatter), assessment.point, context);
  }
  return { assessment, scatter };
}

async function refit(
  problem: Problem,
  point: readonly number[],
  context: SearchContext,
): Promise<Assessment> {
  const { job, free } = problem;
  const started = free.map((parameter, index) => ({ ...parameter, value: point[index] }));
  const { assessment } = await solveWithNoise(
    { ...problem, job: { ...job, starts: 0 }, free: started },
    [],
    context,
  );
  const { noise } = assessment;
  return {
    ...assessment,
    problem: { ...assessment.problem, job, free },
    noise: noise && { ...noise, given: problem },
  };
}
