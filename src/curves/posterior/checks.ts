/** Whether draws can be trusted. The thresholds are those of Vehtari and others (2021) for four chains. */
import { brief, counted, listed } from "../../base/words.ts";
import type { PosteriorEstimate } from "../../inference/estimate.ts";
import { extent, greatestBy, leastBy } from "../../numerics/vector.ts";
import type { OtherMinimum } from "../result.ts";
import type { Finding } from "../verdict/verdict.ts";

const MOST_RHAT = 1.01;
const LEAST_EFFECTIVE = 400;
/** The share of transitions that may diverge. */
export const MOST_DIVERGENT = 1e-3;
/** Fewer draws than this cannot be sure to meet the thresholds, however far apart they are taken. */
const AMPLE_DRAWS = 1000;

export type Summaries = readonly (readonly [name: string, summary: PosteriorEstimate])[];

const effectiveOf = ({ ess, essTail }: PosteriorEstimate): number => Math.min(ess, essTail);

/** Whether running longer, and keeping as many draws, has nothing more to give. */
export function hasMixed(summaries: Summaries, draws: number): boolean {
  const share = Math.min(1, draws / AMPLE_DRAWS);
  return summaries.every(
    ([, one]) => one.rhat <= 1 + (MOST_RHAT - 1) / share && effectiveOf(one) >= share * LEAST_EFFECTIVE,
  );
}

export function checkMixing(summaries: Summaries, draws: number): Finding | undefined {
  const [unmixed, { rhat }] = greatestBy(summaries, ([, one]) => one.rhat);
  const [slowest, summary] = leastBy(summaries, ([, one]) => effectiveOf(one));
  const effective = effectiveOf(summary);
  if (rhat <= MOST_RHAT && effective >= LEAST_EFFECTIVE) return undefined;
  const worth = `The draws of ${slowest} are worth only ${Math.floor(effective)} independent ones, where ${LEAST_EFFECTIVE} are needed`;
  const disagreement = `The chains disagree about ${unmixed} (R-hat ${brief(rhat, 4)}, where at most ${MOST_RHAT} is sound)`;
  if (hasMixed(summaries, draws))
    return {
      code: "posterior-draws",
      message: `${effective < LEAST_EFFECTIVE ? worth : disagreement}. Ask for at least 1,000 draws.`,
    };
  const advice = "It may have several peaks, or be improper: give priors or bounds, or fix a parameter.";
  return rhat > MOST_RHAT
    ? { code: "posterior-mixing", message: `${disagreement}, so the posterior cannot be trusted. ${advice}` }
    : { code: "posterior-draws", message: `${worth}. Ask for more draws, or give priors.` };
}

export function checkDivergences(divergences: number, transitions: number): Finding | undefined {
  if (divergences === 0) return undefined;
  const share = `${divergences.toLocaleString("en")} of the sampler's ${counted(transitions, "trajectory", "trajectories")} diverged`;
  if (divergences <= MOST_DIVERGENT * transitions)
    return {
      code: "posterior-divergences",
      message: `${share}, which is too few to doubt the draws.`,
      isNote: true,
    };
  return {
    code: "posterior-divergences",
    message: `${share}, so the draws may miss a narrow part of the posterior. Give priors, or bound the parameters to where the model is finite.`,
  };
}

/** A minimum counts as visited if it lies within the range of the draws in every parameter. */
export function checkVisits(
  minima: readonly OtherMinimum[],
  draws: Readonly<Record<string, Float64Array>>,
): Finding | undefined {
  const outside = ({ parameters }: OtherMinimum): string[] =>
    Object.keys(parameters).flatMap((name) => {
      const [least, most] = Object.hasOwn(draws, name) ? extent(draws[name]) : [-Infinity, Infinity];
      return parameters[name] < least || parameters[name] > most
        ? [`${name} = ${brief(parameters[name])}`]
        : [];
    });
  const missed = minima.map(outside).filter((values) => values.length > 0);
  if (missed.length === 0) return undefined;
  return {
    code: "posterior-modes",
    message: `The draws describe only this minimum, and leave out ${counted(missed.length, "other")} that the search found, such as at ${listed(missed[0])}. Choose one with a bound or a prior.`,
  };
}
