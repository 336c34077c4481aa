import type { Context } from "../../backends/context.ts";
import { Random } from "../../numerics/random.ts";
import { isRobust } from "../../solve/losses.ts";
import { distinctLevels } from "../../solve/multistart.ts";
import type { Candidate } from "../../solve/separation.ts";
import { type Descent, descend, followedBy } from "../descent/descend.ts";
import type { FitContext } from "../gpu/stages.ts";
import { stepColumns } from "../problem/breaks.ts";
import { type Problem, pointCount } from "../problem/problem.ts";
import { allResiduals, subsample } from "../problem/sample.ts";
import { descendAcrossJumps } from "./breakpoints.ts";
import { type CurveLandscape, withLandscape } from "./landscape.ts";
import { SAMPLE_ROWS, standsOutFromNoise } from "./policy.ts";

/** What only all the rows can decide, after a search on a sample of them. */

export interface SearchContext extends FitContext {
  /** For a problem that is itself a sample of a stream: the sum of squares at a point, from a pass over all of it. */
  readonly costOfAllRows?: (point: readonly number[]) => Promise<number>;
}

/** The minima that are worth a pass over the rows in memory, and over a stream. */
const MOST_RANKED = 6;
const MOST_STREAMED = 3;

/**
 * The minima without those that the sample put before the best on all rows. A sample gives narrow features more
 * than their share of rows, so a fit to one can win there and lose here. The passes are saved when a plain sample
 * agrees on the winner.
 */
export async function rankOnAllRows(
  problem: Problem,
  landscape: CurveLandscape,
  minima: Candidate[],
  { signal, costOfAllRows }: SearchContext,
): Promise<Candidate[]> {
  if (isRobust(problem.job.loss ?? "linear") || problem.series.length > 1) return minima;
  const [best, ...others] = distinctLevels(minima).slice(0, MOST_RANKED);
  const plain = subsample(problem, SAMPLE_ROWS.usual);
  const costs = halvedSquares(plain, best.point);
  const isBeaten = ({ point }: Candidate): boolean =>
    halvedSquares(plain, point).every((cost, half) =>
      standsOutFromNoise(costs[half], cost, pointCount(plain) / 2),
    );
  const rivals = others.filter((other) => !isBeaten(other));
  if (rivals.length === 0) return minima;
  const ranked = await withLandscape(problem, Infinity, signal, async (whole) => {
    const scored = [];
    for (const minimum of [best, ...rivals]) {
      // The sample leaves the baseline's parameters further out than a faint peak can make up for.
      const { point, cost } = await whole.refine(minimum.point, {
        gtol: 1 / Math.sqrt(pointCount(problem)),
        maxEvaluations: 3,
      });
      if (Number.isFinite(cost)) scored.push({ minimum, point, cost });
    }
    landscape.evaluations += whole.evaluations;
    return scored.sort(byCost).slice(0, MOST_STREAMED);
  });
  if (costOfAllRows) for (const one of ranked) one.cost = (await costOfAllRows(one.point)) || Infinity;
  return ranked.length === 0 ? minima : minima.slice(minima.indexOf(ranked.sort(byCost)[0].minimum));
}

/** Of the even rows and of the odd. One row that a sample has caught of a spike is in only one of them. */
function halvedSquares(problem: Problem, point: readonly number[]): number[] {
  const sums = [0, 0];
  allResiduals(problem, point).forEach((residual, row) => {
    sums[row % 2] += residual * residual;
  });
  return sums;
}

const byCost = (a: Candidate, b: Candidate): number => a.cost - b.cost;

/** A descent, gone on with across rows if its model has steps, which derivatives leave where they were. */
export async function withJumpsPlaced(
  problem: Problem,
  descent: Descent,
  context: Context,
): Promise<Descent> {
  const { job } = problem;
  if (job.maxEvaluations !== undefined || stepColumns(problem, descent.point).length === 0) return descent;
  const rows = isRobust(job.loss ?? "linear") ? SAMPLE_ROWS.larger : Infinity;
  const { point } = await withLandscape(problem, rows, context.signal, (landscape) =>
    descendAcrossJumps(landscape, descent.point, new Random(job.seed ?? 1), { ratio: 2, patience: 2 }),
  );
  const placed = await descend(problem, point, "least-squares", context);
  const gains = placed.evaluation.cost < (1 - 1e-9) * descent.evaluation.cost;
  return restingOnSteps(problem, gains ? followedBy(descent, placed) : descent);
}

/** Where every parameter only places a step, the solver sees no slope at all. Once they are placed, that is a minimum. */
export function restingOnSteps(problem: Problem, descent: Descent): Descent {
  const isPlaced =
    descent.stop === "flat" && stepColumns(problem, descent.point).length === problem.free.length;
  return isPlaced ? { ...descent, stop: "corner" } : descent;
}
