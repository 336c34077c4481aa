import { extent } from "../../numerics/vector.ts";
import { isCompiled } from "../problem/objective.ts";
import type { Problem, Series } from "../problem/problem.ts";
import type { Branch } from "./chooser.ts";
import { keepsPenalties, Relabelling } from "./relabelling.ts";

/** Two curves are the same within this share of their range. An angle made of Unix times rounds by nearly as much. */
const TOLERANCE = 1e-5;

/**
 * Of the points that give the same curves and penalties, the natural one. It is the same array when that is the
 * point itself, which costs no pass over the rows.
 */
export function naturalPoint(problem: Problem, point: readonly number[], branch?: Branch): readonly number[] {
  // A constraint function is the user's own code, and may mean anything by a sign or an order.
  if (problem.job.constraint !== undefined) return point;
  const natural = withStartingSigns(problem, new Relabelling(problem, point, branch).run(), branch);
  return natural === point || keepsCurves(problem.series, point, natural) ? natural : point;
}

function keepsCurves(series: readonly Series[], from: readonly number[], to: readonly number[]): boolean {
  return series.every(({ predictor, rows }) => {
    if (predictor.columns.every((column) => from[column] === to[column])) return true;
    const [before, after] = [from, to].map((point) => predictor.values(point, rows.x));
    const [least, most] = extent(before);
    const slack = TOLERANCE * (most - least) + 1e-14 * Math.max(most, -least);
    return after.every((value, row) => Math.abs(value - before[row]) <= slack);
  });
}

/** Where there is no graph to read, each parameter that has lost the sign of its start is tried. */
function withStartingSigns(problem: Problem, point: readonly number[], branch?: Branch): readonly number[] {
  const { series, free, bounds } = problem;
  if (isCompiled(problem)) return point;
  return free.reduce((current, { index, value = 0 }) => {
    const mirrored = -current[index];
    const isWanted = (branch?.point[index] ?? value) * mirrored > 0;
    if (!isWanted || mirrored < bounds.lower[index] || mirrored > bounds.upper[index]) return current;
    const other = current.with(index, mirrored);
    return keepsPenalties(problem, current, other) && keepsCurves(series, current, other) ? other : current;
  }, point);
}
