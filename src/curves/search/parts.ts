import { median } from "../../numerics/vector.ts";
import type { Candidate } from "../../solve/separation.ts";
import type { Problem } from "../problem/problem.ts";
import { subproblemOf } from "../problem/subproblem.ts";
import { givenStarts } from "./seeds.ts";
import type { Draft } from "./starts.ts";

/** The parts that get a full search. The others first try the answer of the one before. */
const FULLY_SEARCHED = 4;
/** So many of a part's datasets, evenly spread, stand for all. */
const MOST_IN_PART = 12;

/**
 * The series of a global fit, in the parts that can be searched apart. Each formula is one. The outputs of one
 * mechanism belong together, since none of them determines its rates alone, and so do the parts of complex data.
 */
export function partsOf({ series }: Problem): number[][] {
  const parts = new Map<string | number, number[]>();
  for (const [index, { predictor, dataset }] of series.entries()) {
    const key =
      predictor.draw || dataset.part
        ? `${predictor.columns.filter((_, position) => !predictor.isLinear?.(position))}`
        : index;
    if (!parts.get(key)?.push(index)) parts.set(key, [index]);
  }
  return [...parts.values()];
}

/** As how many separate fits a problem counts in the search's budget. */
export function partCount(problem: Problem): number {
  const parts = partsOf(problem);
  return parts.some(({ length }) => length > MOST_IN_PART) ? problem.series.length : parts.length;
}

/** Fits each part alone. Shared parameters take the median of their values, or the first part's. */
export async function separateStarts(
  problem: Problem,
  search: (part: Problem, seeds: readonly Draft[]) => Promise<Candidate | undefined>,
): Promise<Draft[]> {
  const proposals = problem.free.map((): number[] => []);
  let previous: { model: unknown; point: readonly number[] } | undefined;
  for (const [at, members] of partsOf(problem).entries()) {
    const { predictor, dataset } = problem.series[members[0]];
    const count = Math.min(members.length, MOST_IN_PART);
    const chosen = Array.from(
      { length: count },
      (_, k) => members[Math.floor(((k + 0.5) * members.length) / count)],
    );
    const rows = chosen.reduce((sum, index) => sum + problem.series[index].rows.count, 0);
    if (!predictor.renumbered || rows <= predictor.columns.length) continue;
    const { problem: part, columns } = subproblemOf(problem, chosen);
    const model = predictor.formula?.kernel ?? dataset.model;
    const warm =
      previous?.model === model && previous.point.length === columns.length ? [[...previous.point]] : [];
    const isQuick = at >= FULLY_SEARCHED && warm.length > 0;
    const best = await search(isQuick ? { ...part, job: { ...part.job, starts: 1 } } : part, warm);
    if (best === undefined) continue;
    previous = { model, point: best.point };
    for (const [position, column] of columns.entries()) proposals[column].push(best.point[position]);
  }
  const choices = [median, (values: number[]): number => values[0]];
  return choices.map((choose) =>
    givenStarts(problem).map(
      (given, i) => given ?? (proposals[i].length > 0 ? choose(proposals[i]) : undefined),
    ),
  );
}
