import type { Random } from "../../numerics/random.ts";
import { logUniform } from "../../solve/data-scales.ts";
import type { Candidate } from "../../solve/separation.ts";
import { pickRows } from "../problem/rows.ts";
import { mapSeriesRows } from "../problem/sample.ts";
import { type CurveLandscape, withLandscape } from "./landscape.ts";
import { bestCompletion } from "./starts.ts";

/** The share of the rows that is fitted first, and the factor by which it then grows. */
const FIRST_SHARE = [0.08, 0.4] as const;
const GROWTH = 1.7;
const LEAST_ROWS = 6;
const DRAWS = 12;

export const isCausal = ({ problem }: CurveLandscape): boolean =>
  problem.series.every(({ predictor }) => predictor.isCausal);

/**
 * A start for a system that oscillates, whose cost has a minimum for every number of cycles that it may slip. Over
 * the first rows it has few, so those are fitted first and the others are let in by degrees.
 */
export async function growHorizon(landscape: CurveLandscape, random: Random): Promise<Candidate> {
  const { problem, signal } = landscape;
  const open = landscape.linear.map(() => undefined);
  let point: readonly number[] | undefined;
  for (let share = logUniform(random, ...FIRST_SHARE); share < 1; share *= GROWTH) {
    const early = mapSeriesRows(problem, (rows) => {
      const count = Math.min(rows.count, Math.max(LEAST_ROWS, Math.round(share * rows.count)));
      return pickRows(
        rows,
        Int32Array.from({ length: count }, (_, row) => row),
      );
    });
    point = await withLandscape(early, Infinity, signal, async (part) => {
      const minimum = await part.descend(point ?? (await bestCompletion(part, open, DRAWS, random)).point);
      landscape.evaluations += part.evaluations;
      return minimum.point;
    });
  }
  return landscape.best([point as readonly number[]]);
}
