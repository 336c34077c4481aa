import { checkpoint } from "../base/control.ts";
import type { Random } from "../numerics/random.ts";
import { pickEarly } from "./data-scales.ts";
import type { Candidate } from "./separation.ts";

/** What a global search needs of a problem. */
export interface Moves {
  /** A promising point that owes nothing to the minima so far. Its cost is infinite if there is none. */
  fresh(start: number): Promise<Candidate>;
  /** A promising point that keeps most of a minimum. */
  hop(from: Candidate, start: number): Promise<Candidate>;
  descend(point: readonly number[]): Promise<Candidate>;
}

/** How a search stands. */
export interface Tally {
  /** Where the starts ended, best first. */
  readonly minima: Candidate[];
  /** Not counting the seeds. */
  starts: number;
  /** The starts since the best cost last fell by a margin that matters. */
  idle: number;
  /** How often the best was reached without help from an earlier visit to it. */
  independent: number;
}

/** Several starts that are all proposed before any is descended, so that they can run side by side. */
export interface Rounds {
  /** The starts in the next round. A single one is left to `Moves.descend`. */
  size(tally: Tally): number;
  /** An end for each point, in order. */
  descend(points: readonly (readonly number[])[]): Promise<Candidate[]>;
}

export interface SearchPlan {
  /** Points to descend from first. */
  readonly seeds: readonly (readonly number[])[];
  /** A chain of hops is given up for a new one after this many starts without a gain. */
  readonly chainPatience: number;
  readonly rounds?: Rounds;
  /** Asked before each round. */
  readonly isFinished: (tally: Tally) => boolean;
  readonly signal?: AbortSignal;
}

const SAME_COST = 1e-6;
/** A smaller share of the cost is no reason to search for longer. */
const NOTABLE_GAIN = 1e-3;
/** Keeps a long search linear in its starts. Repeats of a cost fill only the first half. */
const MOST_KEPT = 1000;
/** Hops leave from this many of the best minima. */
const HOP_ORIGINS = 3;

export const sameCost = (a: number, b: number): boolean => Math.abs(a - b) <= SAME_COST * Math.min(a, b);

export const improves = (candidate: Candidate, best: Candidate): boolean => gains(candidate, best, SAME_COST);

const gains = (minimum: Candidate, best: Candidate | undefined, share: number): boolean =>
  best === undefined || minimum.cost < (1 - share) * best.cost;

/**
 * Multi-start with basin hopping (Wales and Doye 1997). Every other start changes only a part of one of the best
 * minima, which puts a model of many peaks or waves right piece by piece. Hops can be caught among minima that
 * share one mistake, so a chain that has stopped gaining is left, and the next begins with nothing.
 */
export async function searchMinima(moves: Moves, random: Random, plan: SearchPlan): Promise<Tally> {
  const tally: Tally = { minima: [], starts: 0, idle: 0, independent: 0 };
  let chain = { minima: [] as Candidate[], idle: 0 };
  const record = (minimum: Candidate, isFresh: boolean): void => {
    if (!Number.isFinite(minimum.cost)) return;
    const [best] = tally.minima;
    const isNewToChain = gains(minimum, chain.minima[0], SAME_COST);
    if (gains(minimum, best, SAME_COST)) tally.independent = 1;
    else if (sameCost(minimum.cost, best.cost) && (isFresh || isNewToChain)) tally.independent++;
    if (gains(minimum, best, NOTABLE_GAIN)) tally.idle = 0;
    if (gains(minimum, chain.minima[0], NOTABLE_GAIN)) chain.idle = 0;
    chain.minima = distinctLevels(inserted(chain.minima, minimum)).slice(0, HOP_ORIGINS);
    const isSpare =
      tally.minima.length >= MOST_KEPT / 2 && tally.minima.some(({ cost }) => sameCost(cost, minimum.cost));
    if (!isSpare) inserted(tally.minima, minimum).splice(MOST_KEPT);
  };

  for (const seed of plan.seeds) record(await moves.descend(seed), true);
  while (!plan.isFinished(tally)) {
    const size = plan.rounds?.size(tally) ?? 1;
    const round: { point: readonly number[]; isFresh: boolean }[] = [];
    for (const end = tally.starts + size; tally.starts < end; tally.starts++) {
      await checkpoint(plan.signal);
      if (chain.idle++ >= plan.chainPatience) chain = { minima: [], idle: 0 };
      tally.idle++;
      const isFresh = tally.starts % 2 === 0 || chain.minima.length === 0;
      const { point, cost } = await (isFresh
        ? moves.fresh(tally.starts)
        : moves.hop(pickEarly(random, chain.minima), tally.starts));
      if (cost < Infinity) round.push({ point, isFresh });
    }
    const ends = size > 1 ? await plan.rounds?.descend(round.map(({ point }) => point)) : undefined;
    for (const [at, { point, isFresh }] of round.entries())
      record(ends?.[at] ?? (await moves.descend(point)), isFresh);
  }
  return tally;
}

function inserted(minima: Candidate[], minimum: Candidate): Candidate[] {
  minima.push(minimum);
  return minima.sort((a, b) => a.cost - b.cost);
}

/** One of each cost, from minima in ascending order. */
export function distinctLevels(found: readonly Candidate[]): Candidate[] {
  return found.filter(({ cost }, index) => index === 0 || !sameCost(cost, found[index - 1].cost));
}
