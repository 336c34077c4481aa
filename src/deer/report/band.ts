import { drawLinear } from "../../inference/separable-draws.ts";
import { joined } from "../../numerics/matrix.ts";
import { sumOf } from "../../numerics/vector.ts";
import type { Grid } from "../model/grid.ts";
import type { DipolarModel } from "../model/model.ts";
import type { DeerFit } from "../model/problem.ts";
import { normalised } from "./moments.ts";

/** The α that gives the best curve hides detail that may be real, so a band takes this share of it. */
const BAND_SMOOTHING = 0.125;

/** How far the plausible densities at one distance lie below and above their centre, as standard deviations. */
export interface Scatter {
  readonly centre: number;
  readonly below: number;
  readonly above: number;
}

function scatterOf(centre: number, draws: readonly number[]): Scatter {
  const [below, above] = [-1, 1].map((side) => {
    const squares = draws.reduce((sum, draw) => sum + Math.max(0, side * (draw - centre)) ** 2, 0);
    return Math.sqrt((2 * squares) / draws.length);
  });
  return { centre, below, above };
}

/** Neighbours within about this many nm share their draws, which takes the chance ripples out of a band's edge. */
const POOLING = 0.05;

function pooled({ r, weights }: Grid, scatter: readonly Scatter[]): Scatter[] {
  return scatter.map(({ centre }, j) => {
    const shares = weights.map((weight, k) => weight * Math.exp(-0.5 * ((r[k] - r[j]) / POOLING) ** 2));
    const total = sumOf(shares);
    const [below, above] = (["below", "above"] as const).map((side) =>
      scatter.reduce((sum, other, k) => sum + (shares[k] * other[side]) / total, 0),
    );
    return { centre, below, above };
  });
}

/**
 * The scatter at each distance of each regularised, non-parametric state, among distributions that are not negative
 * and have unit area. Other states have none.
 */
export function scatterOfStates(
  { job, grid, system }: DipolarModel,
  fit: DeerFit,
  noiseVariance: number,
): (Scatter[] | undefined)[] {
  const share = job.bandSmoothing ?? BAND_SMOOTHING;
  const { r } = grid;
  const along = r.map((distance) => (distance - r[0]) / (r[r.length - 1] - r[0]));
  const places = joined(
    system.states.map(({ count, shapes }, state) =>
      (shapes ? new Float64Array(count) : along).map((place) => (state + place) / system.states.length),
    ),
  );
  const linear =
    fit.solution.alpha > 0 ? drawLinear(fit.problem, fit, { share, noiseVariance, places }) : undefined;
  return system.states.map(({ offset, count, shapes }) => {
    if (linear === undefined || shapes) return undefined;
    const distributionOf = (x: Float64Array): Float64Array =>
      normalised(grid, x.subarray(offset, offset + count));
    const draws = linear.draws.map(distributionOf);
    const scatter = Array.from(distributionOf(linear.centre), (centre, j) =>
      scatterOf(
        centre,
        draws.map((P) => P[j]),
      ),
    );
    return pooled(grid, scatter);
  });
}
