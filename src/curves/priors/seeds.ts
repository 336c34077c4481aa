import { holding } from "../../solve/evaluator.ts";
import { type Problem, pointCount } from "../problem/problem.ts";
import type { SearchContext } from "../search/all-rows.ts";
import { search } from "../search/search.ts";
import { ownPenalties } from "./assign.ts";

const FROM_DATA = 3;

/**
 * Starts for a search under priors: the best fits of the data alone, for which linear parameters can be solved
 * exactly, and the best fit with the parameters held where their priors expect them.
 */
export async function seedsUnderPriors(problem: Problem, context: SearchContext): Promise<number[][]> {
  const { priors, free, bounds } = problem;
  const plain = { ...problem, priors: undefined, penalties: ownPenalties(problem) };
  const centres = new Map<number, number>();
  for (const [{ index, lower, upper }, { centre = NaN }] of priors ?? [])
    if (centre > lower && centre < upper) centres.set(index, centre);
  const best = async (within: Problem, count: number): Promise<number[][]> =>
    (await search(within, context)).minima.slice(0, count).map(({ point }) => [...point]);
  const seeds = pointCount(problem) >= free.length ? await best(plain, FROM_DATA) : [];
  if (centres.size === 0) return seeds;
  if (centres.size === free.length) return [...seeds, free.map(({ index }) => centres.get(index) as number)];
  return [...seeds, ...(await best({ ...plain, bounds: holding(bounds, (index) => centres.get(index)) }, 1))];
}
