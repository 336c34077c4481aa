import { extent } from "../../numerics/vector.ts";
import type { Problem, Series } from "../problem/problem.ts";

/** Tells apart minima of one cost: rewritings and aliases agree at the rows, and aliases differ between them. */

/** Irrational, so that no alias agrees there too. */
const SHARE = (3 - Math.sqrt(5)) / 2;

const blend = (values: Float64Array): Float64Array =>
  values.slice(1).map((next, i) => values[i] + SHARE * (next - values[i]));

const squaredDistance = (a: Float64Array, b: Float64Array): number =>
  a.reduce((sum, value, i) => sum + ((value - b[i]) ** 2 || 0), 0);

/** A step along an input, as a share of its range. */
const NUDGE = 1e-6;

/** With several inputs the next row is no neighbour, so this takes the squared slopes along each input. */
function steepness({ predictor, rows }: Series, point: readonly number[]): number {
  const values = predictor.values(point, rows.x);
  return rows.x.reduce((sum, column, input) => {
    const [low, high] = extent(column);
    const nudged = rows.x.with(
      input,
      column.map((value) => value + NUDGE * (high - low)),
    );
    return sum + squaredDistance(predictor.values(point, nudged), values);
  }, 0);
}

/** How far the curves stray from the straight lines that join their values at the rows. */
export function roughness({ series }: Problem, point: readonly number[]): number {
  return series.reduce((sum, one) => {
    const { predictor, rows } = one;
    if (rows.x.length > 1) return sum + steepness(one, point);
    const chords = blend(predictor.values(point, rows.x));
    return sum + squaredDistance(predictor.values(point, rows.x.map(blend)), chords);
  }, 0);
}

/** The sum of the squared differences between two points' curves, at the rows. */
export function curveDistance({ series }: Problem, a: readonly number[], b: readonly number[]): number {
  return series.reduce(
    (sum, { predictor, rows }) =>
      sum + squaredDistance(predictor.values(a, rows.x), predictor.values(b, rows.x)),
    0,
  );
}
