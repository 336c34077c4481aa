/** The multivariate Gaussian of the distances, without the impossible triangles. */
import { normalTail } from "../../numerics/distributions.ts";
import { type Rule, trapezoidWeights } from "../../numerics/quadrature.ts";
import { dot, linspace, sumOf } from "../../numerics/vector.ts";
import type { Grid } from "../model/grid.ts";
import { type Declarations, type Declared, declare, type Values } from "../physics/declaration.ts";
import { cellWidth, gapsAround } from "../physics/spacing.ts";
import type { Pair, Triangle } from "./topology.ts";

export interface Gaussian {
  readonly means: readonly number[];
  readonly covariance: readonly (readonly number[])[];
}

/** In nm. The tail of a Gaussian below this oscillates as if it were here: too fast for any trace to tell. */
export const SHORTEST = 1;
/** In nm. A triangle fades out over this much slack, so that the signal stays smooth in the parameters. */
export const EDGE = 0.005;
/** In nm². Keeps a Gaussian without width divisible. */
const LEAST_VARIANCE = 1e-10;

const meanName = (distance: number): string => `rmean${distance + 1}`;
const choleskyName = (row: number, column: number): string =>
  `chol${row + 1}${row < 9 ? "" : "_"}${column + 1}`;

export function declareDistances(pairs: readonly Pair[]): Declarations {
  const declared: Record<string, Declared> = {};
  pairs.forEach(([first, second], q) => {
    const meaning = `Mean distance between spins ${first + 1} and ${second + 1}`;
    declared[meanName(q)] = declare(meaning, "nm", 3 + q / (pairs.length - 1), SHORTEST, 20);
  });
  for (const row of pairs.keys()) {
    for (let column = 0; column <= row; column++) {
      const meaning = `Cholesky factor of the distances' covariance, row ${row + 1}, column ${column + 1}`;
      const [start, lower] = row === column ? [0.2, 0] : [0, -1];
      declared[choleskyName(row, column)] = { ...declare(meaning, "nm", start, lower, 1), typical: 0.1 };
    }
  }
  return declared;
}

export function gaussianOf(count: number, values: Values): Gaussian {
  const factor = Array.from({ length: count }, (_, row) =>
    Array.from({ length: count }, (_, column) => (column > row ? 0 : values[choleskyName(row, column)])),
  );
  return {
    means: factor.map((_, q) => values[meanName(q)]),
    covariance: factor.map((row) =>
      factor.map((other) => dot(row, other) + (row === other ? LEAST_VARIANCE : 0)),
    ),
  };
}

export function marginalOf({ means, covariance }: Gaussian, sides: readonly number[]): Gaussian {
  return {
    means: sides.map((q) => means[q]),
    covariance: sides.map((p) => sides.map((q) => covariance[p][q])),
  };
}

/**
 * The chance that the triangles close, given one distance. Only one side of a triangle can be longer than the other
 * two, so its three chances add exactly. Different triangles are taken to be independent.
 */
function chanceOfClosing(
  { means, covariance }: Gaussian,
  triangles: readonly Triangle[],
  distance: number,
): (r: number) => number {
  const slacks = triangles.map((sides) =>
    sides.map((longest) => {
      const slackOf = (of: readonly number[]): number =>
        sides.reduce((sum, side) => sum + (side === longest ? -of[side] : of[side]), 0);
      const shared = slackOf(covariance[distance]);
      const slope = shared / covariance[distance][distance];
      const variance = Math.max(0, slackOf(covariance.map(slackOf)) - slope * shared);
      return { mean: slackOf(means), slope, deviation: Math.sqrt(variance + EDGE ** 2 / 5) };
    }),
  );
  return (r) => {
    let chance = 1;
    for (const triangle of slacks) {
      let open = 0;
      for (const { mean, slope, deviation } of triangle) {
        const score = (mean + slope * (r - means[distance])) / deviation;
        if (score < 7) open += normalTail(score);
      }
      chance *= Math.max(0, 1 - open);
    }
    return chance;
  };
}

/** In nm: the widest step of the lattice, and the narrowest Gaussian that it resolves. */
const LATTICE = { step: 0.02, narrowest: 0.025, end: 40 };
/** In deviations. */
const REACH = 5.5;
const SCORES = linspace(-REACH, REACH, 111);

/** Distances close enough to follow the fastest oscillation, 2Dt/r³, up to this value of Dt. */
export function latticeOf(phaseVolume: number): Rule {
  const nodes = [SHORTEST];
  for (let r = SHORTEST; r < LATTICE.end; nodes.push(r)) r += 1 / (1 / LATTICE.step + phaseVolume / r ** 4);
  return { nodes: Float64Array.from(nodes), weights: trapezoidWeights(Float64Array.from(nodes)) };
}

/**
 * Nodes and masses for an average over one distance; the masses are NaN if no triangle closes. Nodes that moved with
 * a wide Gaussian would make the cost rough, so only one too narrow for the lattice takes its own along.
 */
export function pairRule(
  gaussian: Gaussian,
  triangles: readonly Triangle[],
  distance: number,
  { nodes, weights }: Rule,
): { r: Float64Array; masses: Float64Array } {
  const chance = chanceOfClosing(gaussian, triangles, distance);
  const [mean, deviation] = [gaussian.means[distance], Math.sqrt(gaussian.covariance[distance][distance])];
  const first = nodes.findIndex((node) => node > mean - REACH * deviation);
  const isOnLattice = deviation >= LATTICE.narrowest && first >= 0;
  const r = isOnLattice
    ? nodes.slice(
        first,
        1 +
          Math.max(
            first,
            nodes.findLastIndex((node) => node < mean + REACH * deviation),
          ),
      )
    : SCORES.map((score) => mean + deviation * score);
  const masses = r.map((at, k) => {
    const height = Math.max(0, Math.exp(-0.5 * ((at - mean) / deviation) ** 2) - Math.exp(-0.5 * REACH ** 2));
    if (!isOnLattice) return height * chance(at);
    const tail =
      first + k === 0 ? Math.sqrt(2 * Math.PI) * deviation * normalTail((mean - at) / deviation) : 0;
    return (height * weights[first + k] + tail) * chance(at);
  });
  const total = sumOf(masses);
  return { r: r.map((value) => Math.max(value, SHORTEST)), masses: masses.map((mass) => mass / total) };
}

/** The mean density of all distances, with unit area on the grid. Each point stands for its whole cell. */
export function meanDensity(
  gaussian: Gaussian,
  triangles: readonly Triangle[],
  { r, weights }: Grid,
): Float64Array {
  const density = new Float64Array(r.length);
  gaussian.means.forEach((mean, distance) => {
    const chance = chanceOfClosing(gaussian, triangles, distance);
    const deviation = Math.sqrt(gaussian.covariance[distance][distance]);
    r.forEach((at, j) => {
      const away = Math.abs(at - mean);
      const gaps = gapsAround(r, j);
      const [inner, outer] = at < mean ? gaps.reverse() : gaps;
      const mass = normalTail((away - inner / 2) / deviation) - normalTail((away + outer / 2) / deviation);
      density[j] += (mass * chance(at)) / cellWidth(r, j);
    });
  });
  const area = dot(density, weights);
  return density.map((value) => value / area);
}
