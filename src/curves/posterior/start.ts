/** Where the chains begin, and their first metric: both from the fit and its covariance. */
import { colour, rootOf } from "../../inference/sampling/adaptation.ts";
import { Transform } from "../../inference/sampling/transform.ts";
import { Random } from "../../numerics/random.ts";
import { clamp, filled } from "../../numerics/vector.ts";
import type { Bounds } from "../../solve/evaluator.ts";
import { type Assessment, givenProblem } from "../report/uncertainty.ts";
import { type Density, type Recipe, sampledParameters } from "./density.ts";

export const CHAINS = 4;

export interface Outset {
  /** Those that the coordinates remove. */
  readonly bounds: Bounds;
  /** Of each parameter: its error, or where it has none the distance over which the density falls. */
  readonly scales: readonly number[];
  readonly covariance: Float64Array;
  /** The coordinates of each chain. There are none if the density is not finite around the fit. */
  readonly starts: readonly Float64Array[];
}

/** In errors. Measured from a bound that is further off, a value would lose its digits; no chain gets there. */
const REMOTE_BOUND = 1e7;
/** In errors. Chains that begin further apart than the posterior is wide let R-hat see what they fail to forget. */
const DISPERSAL = 1.5;
/** For each parameter, how much lower than at the fit the logarithm of the density may be at a start. */
const MOST_FALL = 8;

/** The step along one parameter, away from its nearer bound, over which the density falls by about a factor e. */
function probedScale(
  density: Density,
  point: readonly number[],
  i: number,
  { lower, upper }: Bounds,
): number {
  const gradient = new Float64Array(point.length);
  const top = density.at(point, gradient);
  const side = point[i] - lower[i] <= upper[i] - point[i] ? 1 : -1;
  const falls = (step: number): boolean =>
    !(density.at(point.with(i, point[i] + side * step), gradient) > top - 1);
  let step = Math.abs(point[i]) || 1;
  for (let tries = 0; tries < 60 && !falls(step); tries++) step *= 2;
  for (let tries = 0; tries < 200 && falls(step); tries++) step /= 2;
  return step;
}

/** The errors of the curve and of the noise are independent. NaN or 0 where a parameter has none. */
function fitCovariance({ point, covariance, noise }: Assessment, size: number): number[][] {
  const ofCurve = covariance.matrix([...point.keys()]);
  if (noise === undefined || size === point.length) return ofCurve;
  const ofNoise = noise.covariance.matrix([...noise.values.keys()]);
  return [
    ...ofCurve.map((row) => [...row, ...filled(ofNoise.length, 0)]),
    ...ofNoise.map((row) => [...filled(point.length, 0), ...row]),
  ];
}

export function outsetOf(assessment: Assessment, recipe: Recipe, density: Density): Outset {
  const sampled = sampledParameters(givenProblem(assessment), recipe).map(([parameter]) => parameter);
  const size = sampled.length;
  const best = [...assessment.point, ...(assessment.noise?.values ?? [])].slice(0, size);
  const given = { lower: sampled.map(({ lower }) => lower), upper: sampled.map(({ upper }) => upper) };
  const matrix = fitCovariance(assessment, size);
  const errors = matrix.map((row, i) => Math.sqrt(row[i]));
  const scales = errors.map((error, i) =>
    error > 0 && error < Infinity ? error : probedScale(density, best, i, given),
  );
  const near = (bound: number, i: number): boolean => Math.abs(bound - best[i]) < REMOTE_BOUND * scales[i];
  const bounds = {
    lower: given.lower.map((bound, i) => (near(bound, i) ? bound : -Infinity)),
    upper: given.upper.map((bound, i) => (near(bound, i) ? bound : Infinity)),
  };
  const inside = best.map((value, i) => {
    const margin = Math.min(scales[i] / 2, (given.upper[i] - given.lower[i]) / 4);
    // A value that is off its bound stays, since moving it alone would leave a narrow ridge.
    const isOnBound = value === given.lower[i] || value === given.upper[i];
    const isNearly = Math.min(value - given.lower[i], given.upper[i] - value) < 1e-6 * margin;
    return isOnBound || isNearly ? clamp(value, given.lower[i] + margin, given.upper[i] - margin) : value;
  });
  const transform = new Transform(bounds);
  const centre = transform.coordinatesOf(inside);
  const values = inside.slice();
  transform.constrain(centre, values);
  // In a logarithm or a logit, an error that reaches the bound is a width of about 1.
  const widths = scales.map((scale, i) =>
    transform.isBounded(i) ? Math.min(1, scale / transform.slopes[i]) : scale,
  );
  const covariance = new Float64Array(size * size).map((_, at) => {
    const [i, j] = [Math.floor(at / size), at % size];
    const correlation = i === j ? 1 : matrix[i][j] / (errors[i] * errors[j]);
    return Number.isFinite(correlation) ? correlation * widths[i] * widths[j] : 0;
  });

  const gradient = new Float64Array(size);
  const heightAt = (coordinates: Float64Array): number => {
    const height = transform.constrain(coordinates, values) + density.at(values, gradient);
    return gradient.every(Number.isFinite) ? height : NaN;
  };
  const top = heightAt(centre);
  const least = Number.isFinite(top) ? top - MOST_FALL * size : -Infinity;
  const root = rootOf(covariance, size);
  const random = new Random(recipe.job.seed ?? 1);
  const starts: Float64Array[] = [];
  for (let tries = 0, spread = DISPERSAL; tries < 40 * CHAINS && starts.length < CHAINS; tries++) {
    const start = new Float64Array(size);
    colour(
      root,
      centre,
      start.map(() => spread * random.normal()),
      start,
    );
    const isSound = heightAt(start) > least;
    if (isSound) starts.push(start);
    spread = isSound ? DISPERSAL : 0.6 * spread;
  }
  return { bounds, scales, covariance, starts: starts.length === CHAINS ? starts : [] };
}
