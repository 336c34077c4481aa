import { argMax, dot } from "../../numerics/vector.ts";
import type { Grid } from "../model/grid.ts";

export function normalised({ weights }: Grid, density: Float64Array): Float64Array {
  const area = dot(density, weights);
  return density.map((value) => value / area);
}

/** Of a distribution of unit area. */
export function meanAndWidth({ r, weights }: Grid, P: Float64Array): [mean: number, width: number] {
  let [mean, variance] = [0, 0];
  for (let j = 0; j < r.length; j++) mean += weights[j] * P[j] * r[j];
  for (let j = 0; j < r.length; j++) variance += weights[j] * P[j] * (r[j] - mean) ** 2;
  return [mean, Math.sqrt(variance)];
}

/** The distance below which lies `share` of a distribution of unit area. */
export function distanceQuantile({ r }: Grid, P: Float64Array, share: number): number {
  for (let j = 1, below = 0; j < r.length; j++) {
    const cell = ((P[j - 1] + P[j]) / 2) * (r[j] - r[j - 1]);
    if (below + cell >= share) return r[j - 1] + ((share - below) / cell) * (r[j] - r[j - 1]);
    below += cell;
  }
  return NaN;
}

/** The vertex of the parabola through the highest point and its neighbours. */
export function modeOf({ r }: Grid, P: Float64Array): number {
  const top = argMax(P);
  const [below, above] = [r[top] - r[top - 1], r[top + 1] - r[top]];
  // A chord has the parabola's slope at its middle.
  const [rise, fall] = [(P[top] - P[top - 1]) / below, (P[top] - P[top + 1]) / above];
  return r[top] + ((rise * above - fall * below) / (2 * (rise + fall)) || 0);
}

/** The share of a distribution of unit area beyond a distance. */
export function shareBeyond({ r, weights }: Grid, P: Float64Array, distance: number): number {
  return P.reduce((sum, density, j) => (r[j] > distance ? sum + weights[j] * density : sum), 0);
}
