/** The points of all profiles at once, on a fine grid. The walk along each profile then starts every f64 fit at its answer. */
import type { Ends } from "../../backends/webgpu/descent-job.ts";
import { tryOnGpu, type Workload } from "../../backends/webgpu/policy.ts";
import { clamp } from "../../numerics/vector.ts";
import type { Assessment } from "../report/uncertainty.ts";
import {
  CLOSELY,
  descendMany,
  gpuShare,
  passOperations,
  pointOf,
  SOLVER_WORK,
  setupOf,
  whyNotMany,
  workIn,
} from "./descents.ts";
import { type FitContext, type GpuUse, unused } from "./stages.ts";

type Point = readonly number[];
/** The other parameters for a value of one. Undefined beyond the grid. */
export type Guide = (value: number) => number[] | undefined;

/** On each side: so many points, so many standard errors apart. */
const GRID = { points: 32, spacing: 0.125 };
/** A point that lies further than this many standard errors from where its neighbours lead is in another valley. */
const MOST_BEND = 0.25;
/** The passes that a guide spares the CPU along one profile, and those of a point of the grid. */
const PASSES = { spared: 30, usual: 7 };

function workloadOf(
  { problem, descent }: Assessment,
  profiles: number,
  { isPooled }: FitContext,
): Workload | string {
  if (profiles === 0) return "The profiles of derived quantities are traced on the CPU.";
  const { loss = "linear" } = problem.job;
  const obstacle = whyNotMany(problem);
  if (obstacle !== undefined) return obstacle;
  if (loss === "l1") return "The corners of the l1 loss need more digits than the GPU's f32 has.";
  const setup = setupOf(problem, loss, descent.lossScale);
  return {
    noun: "a profile",
    cpuOperations: profiles * PASSES.spared * (passOperations(setup) + SOLVER_WORK),
    ...gpuShare(setup, 2 * GRID.points * profiles, PASSES.usual, setup.rows * setup.columns.length),
    isPooled,
  };
}

/** The points of one side, from the best outwards, for as long as they converged and follow one valley. */
function valleyOf(ends: Ends, first: number, best: Point, deviations: Point): Point[] {
  const valley = [best];
  for (let at = first; at < first + GRID.points && ends.converged[at]; at++) {
    const point = pointOf(ends, at);
    const [last, before] = [valley[valley.length - 1], valley[valley.length - 2] ?? best];
    if (!point.every((value, i) => Math.abs(value - (2 * last[i] - before[i])) <= MOST_BEND * deviations[i]))
      break;
    valley.push(point);
  }
  return valley;
}

/** By the parabola through the three nearest points of a valley, which is in ascending order of the column. */
function guideAlong(valley: readonly Point[], column: number): Guide {
  const points = valley.filter((point, at) => at === 0 || point[column] > valley[at - 1][column]);
  return (value) => {
    const above = points.findIndex((point) => point[column] >= value);
    if (above < 1 || points.length < 3) return undefined;
    const first = Math.min(above - 1, points.length - 3);
    const three = points.slice(first, first + 3);
    const weights = three.map((own) =>
      three.reduce(
        (weight, other) =>
          other === own ? weight : (weight * (value - other[column])) / (own[column] - other[column]),
        1,
      ),
    );
    return three[0].map((_, i) => three.reduce((sum, point, k) => sum + weights[k] * point[i], 0));
  };
}

/** A guide for each of `columns`, the free parameters to profile, if the GPU takes the work. */
export async function profilesOnGpu(
  assessment: Assessment,
  columns: readonly number[],
  context: FitContext,
): Promise<GpuUse & { readonly guides?: ReadonlyMap<number, Guide> }> {
  const { problem, point, descent, covariance } = assessment;
  const { lower, upper } = problem.bounds;
  const work = workloadOf(assessment, columns.length, context);
  const deviations = point.map((_, i) => covariance.deviation(i));
  const { result, reason, adapter } = await tryOnGpu(problem.job, work, (gpu) => {
    const valueAt = (column: number, step: number): number =>
      clamp(point[column] + step * GRID.spacing * (deviations[column] || 0), lower[column], upper[column]);
    const starts = columns.flatMap((column) =>
      [-1, 1].flatMap((side) =>
        Array.from({ length: GRID.points }, (_, k) => point.with(column, valueAt(column, side * (k + 1)))),
      ),
    );
    const held = starts.map((_, at) => 1 << columns[Math.floor(at / (2 * GRID.points))]);
    const setup = setupOf(problem, problem.job.loss ?? "linear", descent.lossScale);
    const grid = { tries: starts.length, starts: Float64Array.from(starts.flat()), held };
    return descendMany(gpu, { ...setup, ...CLOSELY, ...grid }, context, "Profiling");
  });
  if (result === undefined) return unused(reason);
  const guides = columns.map((column, at): [number, Guide] => {
    const [below, above] = [0, 1].map((side) =>
      valleyOf(result, (2 * at + side) * GRID.points, point, deviations),
    );
    return [column, guideAlong([...below.reverse(), ...above.slice(1)], column)];
  });
  return { ...workIn(result), reason, adapter, guides: new Map(guides) };
}
