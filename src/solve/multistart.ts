import { checkpoint } from "../base/control.ts";
import type { Random } from "../numerics/random.ts";
import type { Candidate } from "./separation.ts";

/** What a global search needs of a problem. */
export interface Landscape {
  /** A fresh point, or one that keeps most of `from`. */
  draw(random: Random, from?: Candidate): readonly number[];
  /** A quick estimate of how good a point is, without iterating. */
  screen(point: readonly number[]): Promise<Candidate>;
  descend(point: readonly number[]): Promise<Candidate>;
  /** Whether the residuals look like pure noise, so that there is little left to explain. */
  isExhausted(candidate: Candidate): boolean;
}

export interface SearchPlan {
  /** Points to descend from first. */
  readonly seeds: readonly (readonly number[])[];
  /** The search ends between these numbers of starts, as soon as its best is confirmed and exhausts the data. */
  readonly leastStarts: number;
  readonly mostStarts: number;
  /** It also ends once nearly all starts agree: for a check of a minimum that is sound by itself. */
  readonly acceptsConsensus?: boolean;
  readonly signal?: AbortSignal;
  readonly onStart?: (started: number, best: Candidate | undefined) => void;
}

const SAME_COST = 1e-6;
const CONFIRMATIONS = 3;
/** Keeps a long search linear in its starts. Repeats of a cost fill only the first half. */
const MOST_KEPT = 1000;
/** Screening sizes, in turn. Large ones find narrow basins; small ones keep the starts diverse. */
const SCREENINGS = [24, 6, 1, 12, 3];

/**
 * Multi-start with basin hopping. Each start is the best of a few screened draws. Every other start redraws only
 * a part of one of the best minima, which puts a model of many peaks or waves right piece by piece.
 * Returns the end points, best first.
 */
export async function searchMinima(
  landscape: Landscape,
  random: Random,
  plan: SearchPlan,
): Promise<Candidate[]> {
  const found: Candidate[] = [];
  const descend = async (point: readonly number[]): Promise<void> => {
    const minimum = await landscape.descend(point);
    if (!Number.isFinite(minimum.cost)) return;
    if (found.length >= MOST_KEPT / 2 && found.some(({ cost }) => sameCost(cost, minimum.cost))) return;
    found.push(minimum);
    found.sort((a, b) => a.cost - b.cost);
    found.length = Math.min(found.length, MOST_KEPT);
  };
  for (const seed of plan.seeds) await descend(seed);
  for (let start = 0; start < plan.mostStarts; start++) {
    await checkpoint(plan.signal);
    plan.onStart?.(start, found[0]);
    const mayEnd = start >= plan.leastStarts && isConfirmed(found);
    if (mayEnd && ((plan.acceptsConsensus && isConsensus(found)) || landscape.isExhausted(found[0]))) break;
    const levels = distinctLevels(found);
    const from =
      start % 2 === 1 ? levels[Math.floor(random.uniform() ** 3 * Math.min(3, levels.length))] : undefined;
    let best: Candidate | undefined;
    for (let draw = SCREENINGS[start % SCREENINGS.length]; draw > 0; draw--) {
      const candidate = await landscape.screen(landscape.draw(random, from));
      if (candidate.cost < (best?.cost ?? Infinity)) best = candidate;
    }
    if (best !== undefined) await descend(best.point);
  }
  return found;
}

export const sameCost = (a: number, b: number): boolean => Math.abs(a - b) <= SAME_COST * Math.min(a, b);

function isConfirmed(found: readonly Candidate[]): boolean {
  return found.length >= CONFIRMATIONS && sameCost(found[0].cost, found[CONFIRMATIONS - 1].cost);
}

const isConsensus = (found: readonly Candidate[]): boolean =>
  sameCost(found[0].cost, found[Math.floor(0.8 * found.length)].cost);

/** One of each cost, from minima in ascending order. */
export function distinctLevels(found: readonly Candidate[]): Candidate[] {
  return found.filter(({ cost }, index) => index === 0 || !sameCost(cost, found[index - 1].cost));
}
