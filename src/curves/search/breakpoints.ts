import type { Random } from "../../numerics/random.ts";
import { dot } from "../../numerics/vector.ts";
import { pickAny } from "../../solve/data-scales.ts";
import { improves } from "../../solve/multistart.ts";
import type { Candidate } from "../../solve/separation.ts";
import { breaksAt, stepColumns } from "../problem/breaks.ts";
import { weightedResiduals } from "../problem/sample.ts";
import { subproblemOf } from "../problem/subproblem.ts";
import {
  along,
  type Direction,
  directionsOf,
  type Edges,
  edgesOf,
  flipped,
  rowsWithinReach,
} from "./edges.ts";
import { type CurveLandscape, withLandscape } from "./landscape.ts";

/**
 * Moves steps and corners across rows. Derivatives cannot: the cost is flat while a step stays between two rows,
 * and has a minimum of its own wherever a corner does. So this is a pattern search, in steps of whole rows.
 */

type Point = readonly number[];

/** How finely a line is searched: each distance is about `ratio` times the last. It ends after `patience` idle sweeps. */
export interface Fineness {
  readonly ratio: number;
  readonly patience: number;
}

const COARSE: Fineness = { ratio: 3, patience: 1 };
const FINE: Fineness = { ratio: 1.3, patience: 3 };
const MOST_SWEEPS = 12;
/** A descent that has not ended by then is creeping towards a break. */
const BRIEFLY = { gtol: 1e-4, maxEvaluations: 25 };
/** In rows. */
const NEIGHBOURS = [-1, 1, -2.5, 2.5];
/** The rows that are flipped in all, and before going back to the best. A row so many deviations out is on the wrong side. */
const FLIPS = { usual: 60, withOutlier: 400, aWalk: 25 };
const OUTLIER = 5;
/** With more datasets, the breaks that each has to itself are moved within it alone: the work would grow as their square. */
const FEW_SERIES = 4;

export const hasBreaks = ({ models }: CurveLandscape, onlyJumps: boolean): boolean =>
  models.some(({ structure }) => structure.breakpoints.some(({ isJump }) => isJump || !onlyJumps));

function directionsAt(
  landscape: CurveLandscape,
  point: Point,
  random: Random,
  onlyJumps: boolean,
): Direction[] {
  const { models } = landscape;
  const isCommon = ({ step }: Direction): boolean =>
    models.length <= FEW_SERIES || [...step.keys()].every((column) => landscape.isShared(column));
  const directions = models
    .flatMap((model) => edgesOf(model, point, onlyJumps))
    .flatMap((edges) => directionsOf(edges, point, pickAny(random, edges.rows), pickAny(random, edges.rows)))
    .filter(isCommon);
  return [...new Map(directions.map((direction) => [`${[...direction.step.keys()]}`, direction])).values()];
}

/** Distances to either side, from what moves one edge past a row to what moves them past half the rows. */
function distances({ edges }: Direction, ratio: number, random: Random): number[] {
  const found: number[] = [];
  const farthest = edges.model.series.rows.count / 2;
  for (let distance = 0.7; distance < farthest; distance *= ratio)
    found.push(distance * ratio ** random.uniform(), -distance * ratio ** random.uniform());
  return found.map((distance) => distance / edges.rows.length);
}

/** The point after `improve` has worked on each of many datasets alone, with what they share held. */
async function withinEachSeries(
  landscape: CurveLandscape,
  start: Candidate,
  improve: (single: CurveLandscape, point: Point) => Promise<Candidate>,
): Promise<Candidate> {
  const { problem, models, signal } = landscape;
  if (models.length <= FEW_SERIES) return start;
  const point = [...start.point];
  for (const [index, { predictor }] of problem.series.entries()) {
    if (!predictor.formula) continue;
    const { problem: single, columns } = subproblemOf(problem, [index]);
    const hold = (limits: readonly number[]): number[] =>
      columns.map((column) => (landscape.isShared(column) ? point[column] : limits[column]));
    const bounds = { lower: hold(problem.bounds.lower), upper: hold(problem.bounds.upper) };
    // The rows are the surrogate's already, so they are taken as they are.
    const job = { ...single.job, loss: "linear" as const };
    const found = await withLandscape({ ...single, bounds, job }, Infinity, signal, (one) =>
      improve(
        one,
        columns.map((column) => point[column]),
      ),
    );
    if (Number.isFinite(found.cost))
      for (const [position, column] of columns.entries()) point[column] = found.point[position];
  }
  const candidate = await landscape.best([point]);
  return improves(candidate, start) ? candidate : start;
}

/** Line searches along each direction in turn. */
async function moveJumps(
  landscape: CurveLandscape,
  start: Candidate,
  random: Random,
  { ratio, patience }: Fineness,
): Promise<Candidate> {
  let best = await withinEachSeries(landscape, start, (single, point) =>
    descendAcrossJumps(single, point, random, { ratio, patience }),
  );
  for (let sweep = 0, idle = 0; sweep < MOST_SWEEPS * patience && idle < patience; sweep++) {
    const before = best;
    for (const direction of directionsAt(landscape, best.point, random, true)) {
      const { point } = best;
      const candidate = await landscape.best(
        distances(direction, ratio, random).map((rows) => along(point, direction, rows)),
      );
      if (improves(candidate, best)) best = candidate;
    }
    idle = best === before ? idle + 1 : 0;
  }
  return best;
}

/** A descent that, if a jump stops it, finishes with the jumps held. */
async function descendSmoothly(landscape: CurveLandscape, point: Point): Promise<Candidate> {
  const minimum = await landscape.refine(point, BRIEFLY);
  if (minimum.converged || !Number.isFinite(minimum.cost)) return minimum;
  return landscape.descend(minimum.point, stepColumns(landscape.problem, minimum.point));
}

/** A descent for a model with jumps, which takes turns with derivatives and with line searches. */
export async function descendAcrossJumps(
  landscape: CurveLandscape,
  point: Point,
  random: Random,
  fineness: Fineness = COARSE,
): Promise<Candidate> {
  let best = await descendSmoothly(landscape, point);
  for (let round = 0; round < 3 && Number.isFinite(best.cost); round++) {
    // A `where` often only joins two forms of one smooth function.
    if (stepColumns(landscape.problem, best.point).length === 0) break;
    const moved = await moveJumps(landscape, best, random, fineness);
    if (moved === best) break;
    best = await descendSmoothly(landscape, moved.point);
    if (!improves(best, moved)) break;
  }
  return best;
}

/**
 * Where many edges move together, as those of a square wave do, putting one right puts another wrong, and the place
 * that suits all lies along no line. As in WalkSAT, this takes a badly fitted row across its edge in the way that
 * costs least, even if that is a loss, and goes on from there.
 */
async function flipRows(landscape: CurveLandscape, start: Candidate, random: Random): Promise<Candidate> {
  let [best, here] = [start, start];
  let flips = FLIPS.usual;
  for (let flip = 0; flip < flips; flip++) {
    const { point } = here;
    const misfits = misfitsBesideEdges(landscape, point);
    if (misfits.length === 0) break;
    if (here === best) flips = misfits[0].deviations > OUTLIER ? FLIPS.withOutlier : FLIPS.usual;
    const { edges, row } = misfits[Math.floor(random.uniform() ** 4 * Math.min(4, misfits.length))];
    const directions = [0, 1].flatMap(() => directionsOf(edges, point, row, pickAny(random, edges.rows)));
    // Now and then any way will do, or the walk would go back and forth between two rows.
    const ways = directions.length > 0 && random.uniform() < 0.3 ? [pickAny(random, directions)] : directions;
    const next = await landscape.best(
      ways.map((direction) => flipped(point, direction, row, 0.1 * random.uniform() ** 2)),
    );
    if (improves(next, best)) best = next;
    here = next.cost < Infinity && (flip + 1) % FLIPS.aWalk > 0 ? next : best;
  }
  return best;
}

/** The rows that one of several edges could pass with a small move, the worst fitted first. */
function misfitsBesideEdges(
  { models }: CurveLandscape,
  point: Point,
): { edges: Edges; row: number; deviations: number }[] {
  const misfits = models.flatMap((model) => {
    const residuals = weightedResiduals(model.series, point);
    const scatter = Math.sqrt(dot(residuals, residuals) / residuals.length);
    return edgesOf(model, point, true)
      .filter(({ rows }) => rows.length > 1)
      .flatMap((edges) =>
        rowsWithinReach(edges).map((row) => ({ edges, row, deviations: Math.abs(residuals[row]) / scatter })),
      );
  });
  return misfits.sort((a, b) => b.deviations - a.deviations);
}

/** The best minimum with each break within a few rows of where it is, or as far on as that keeps gaining. */
export async function settleBreaks(
  landscape: CurveLandscape,
  start: Candidate,
  random: Random,
): Promise<Candidate> {
  const breaks = Number.isFinite(start.cost) ? [...breaksAt(landscape.problem, start.point).values()] : [];
  if (breaks.length === 0) return start;
  const hasJumps = breaks.some(({ isStep }) => isStep);
  let best = start;
  const keepIfBetter = (candidate: Candidate): void => {
    if (improves(candidate, best)) best = candidate;
  };
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    const before = best;
    if (hasJumps) {
      keepIfBetter(await descendAcrossJumps(landscape, best.point, random, FINE));
      if (landscape.models.length <= FEW_SERIES) keepIfBetter(await flipRows(landscape, best, random));
    } else {
      keepIfBetter(
        await withinEachSeries(landscape, best, async (single, point) =>
          settleBreaks(single, await single.screen(point), random),
        ),
      );
    }
    for (const direction of directionsAt(landscape, best.point, random, false)) {
      for (const rows of NEIGHBOURS) {
        const near = along(best.point, direction, rows / Math.sqrt(direction.edges.rows.length));
        if (!landscape.isWithinBounds(near)) continue;
        keepIfBetter(await (hasJumps ? descendSmoothly(landscape, near) : landscape.refine(near, BRIEFLY)));
      }
    }
    if (best === before) break;
  }
  return best;
}
