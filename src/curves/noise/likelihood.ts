/**
 * The restricted likelihood of one dataset's noise, with its curve held. Fitting has shrunk the residuals, so each
 * counts as 1 − h of an observation, with h its leverage (Carroll and Ruppert 1988, chapter 3).
 */

import type { Covariance } from "../../inference/covariance.ts";
import { factorGram } from "../../numerics/triangle.ts";
import { clamp, dot, sumOf } from "../../numerics/vector.ts";
import { feetOf } from "../orthogonal/nearest.ts";
import type { Series } from "../problem/problem.ts";
import { sizeAt } from "../problem/rows.ts";
import { NOISE_LAWS, type NoiseKind } from "./kinds.ts";

/** −2 ln L plus a constant that keeps it positive, and rows [slopes, residual] of Fisher's scoring step. */
interface Scoring {
  readonly cost: number;
  readonly rows: readonly (readonly number[])[];
}

export interface Likelihood {
  /** Rough values of the law's parameters. */
  readonly start: readonly number[];
  /** The rows, less their leverages. */
  readonly dof: number;
  at(values: readonly number[]): Scoring;
}

/** Beyond this many rows, all the leverages together are negligible. */
const MOST_LEVERAGED = 20_000;

/** Huber's second proposal: a square counts up to this many deviations, and normal noise then has this mean square. */
const WINSORISED = { deviations: 2, mean: 0.920537 };

export interface Linearisation {
  readonly point: readonly number[];
  /** Of the parameters, for rows that have `weights`. */
  readonly covariance: Covariance;
  readonly weights: Float64Array;
  readonly isRobust: boolean;
}

export function likelihoodOf(series: Series, kind: NoiseKind, at: Linearisation): Likelihood {
  const { rows, predictor } = series;
  // With errors in x the noise is that of y alone, and what x adds to each row's variance is known.
  const feet = rows.sigmaX && feetOf(predictor, { ...rows, weights: at.weights }, at.point);
  const effective = feet ? at.weights.map((weight, i) => weight * feet.shrinks[i]) : at.weights;
  const isLeveraged = rows.count <= MOST_LEVERAGED;
  const [curve, ...slopes] = isLeveraged
    ? predictor.slopes(at.point, feet ? [feet.x] : rows.x)
    : [predictor.values(at.point, rows.x)];
  const given = (i: number): number => rows.weights?.[i] ?? 1;
  const gradient = new Float64Array(slopes.length);
  /** Of the curve at row i times `weight`, plus that at the row before times `before`. */
  const variance = (i: number, weight: number, before: number = 0): number => {
    if (!isLeveraged) return 0;
    for (let k = 0; k < slopes.length; k++)
      gradient[k] = weight * slopes[k][i] + (before === 0 ? 0 : before * slopes[k][i - 1]);
    return at.covariance.variance(predictor.columns, gradient) || 0;
  };
  const residuals = feet
    ? feet.residuals.map((distance, i) => (given(i) * distance) / effective[i] || 0)
    : rows.y.map(
        (y, i) => given(i) * (kind === "lognormal" ? curve[i] * Math.log(y / curve[i]) : y - curve[i]),
      );
  // An exact fit has the noise of its rounding.
  const rounding = (i: number): number => (Number.EPSILON * given(i) * rows.y[i]) ** 2;
  if (kind === "ar1") {
    const own = curve.map((_, i) => variance(i, given(i)));
    const squares = residuals.map((residual, i) => residual ** 2 + own[i] + rounding(i));
    const products = residuals.map((residual, i) =>
      i === 0
        ? 0
        : residual * residuals[i - 1] + (variance(i, given(i), given(i - 1)) - own[i] - own[i - 1]) / 2,
    );
    return autoregressive(squares, sumOf(products), predictor.columns.length);
  }
  const squares = residuals.map((residual, i) => {
    const square = residual ** 2 + rounding(i);
    const most = ((WINSORISED.deviations * given(i)) / effective[i]) ** 2;
    return at.isRobust ? Math.min(square, most) / WINSORISED.mean : square;
  });
  const shares = effective.map((weight, i) => (weight === 0 ? 0 : clamp(1 - variance(i, weight), 0, 1)));
  const known = feet && effective.map((weight, i) => (given(i) / weight) ** 2 * (1 - feet.shrinks[i] ** 2));
  const sizes = (feet ? predictor.values(at.point, rows.x) : curve).map((fitted, i) =>
    sizeAt(rows, i, fitted),
  );
  return independent(kind, sizes, squares, shares, known);
}

/** Keeps a square that is exactly zero from making the likelihood infinite. */
const TINY = 1e-280;

function independent(
  kind: NoiseKind,
  sizes: Float64Array,
  squares: Float64Array,
  shares: Float64Array,
  known?: Float64Array,
): Likelihood {
  const { deviation, parameters } = NOISE_LAWS[kind];
  const dof = sumOf(shares);
  const levelWith = (shape: readonly number[]): number => {
    const relative = squares.map((square, i) =>
      shares[i] > 0 ? square / deviation(sizes[i], shape) ** 2 : 0,
    );
    return Math.sqrt(sumOf(relative.filter(Number.isFinite)) / dof + TINY) || 1;
  };
  if (parameters.length === 1 && known === undefined) {
    // A level alone sees the rows only through their sums.
    const level = levelWith([1]);
    const pooled = (value: number): Float64Array => Float64Array.of(value);
    return {
      start: [level],
      dof,
      at: scoringOf("constant", pooled(1), pooled(dof * level ** 2), pooled(dof)),
    };
  }
  const at = scoringOf(kind, sizes, squares, shares, known);
  if (parameters.length === 1) return { start: [levelWith([1])], dof, at };
  if (kind === "power") return { start: [levelWith([1, 0.5]), 0.5], dof, at };
  const typical = Math.sqrt(dot(sizes, sizes) / sizes.length) || 1;
  const level = levelWith([1, typical]);
  return { start: [level, level * typical], dof, at };
}

/** The deviance of a gamma distribution: with z a standardised residual and d its share, z² − d·ln(z²/d). */
function scoringOf(
  kind: NoiseKind,
  sizes: Float64Array,
  squares: Float64Array,
  shares: Float64Array,
  known?: Float64Array,
): Likelihood["at"] {
  const { deviation, parameters } = NOISE_LAWS[kind];
  return (values) => {
    const gram = new Float64Array(9);
    let cost = 0;
    for (let i = 0; i < sizes.length; i++) {
      const [size, share] = [sizes[i], shares[i]];
      if (share === 0) continue;
      const own = deviation(size, values) ** 2;
      const variance = own + (known?.[i] ?? 0);
      const ratio = (squares[i] + TINY) / variance;
      // The slopes of the logarithm of the deviation.
      const first = kind === "combined" ? (values[0] * size * size) / variance : own / variance / values[0];
      const second =
        kind === "combined" ? values[1] / variance : kind === "power" ? (own / variance) * Math.log(size) : 0;
      cost += ratio - share * Math.log(ratio / share);
      gram[0] += 2 * share * first * first;
      gram[1] += 2 * share * first * second;
      gram[4] += 2 * share * second * second;
      gram[2] += first * (share - ratio);
      gram[5] += second * (share - ratio);
    }
    factorGram(gram, 3, 1e-13);
    const rowOf = (i: number): number[] => [
      ...gram.subarray(3 * i, 3 * i + parameters.length),
      gram[3 * i + 2],
    ];
    return { cost, rows: [rowOf(0), rowOf(1)] };
  };
}

/**
 * `squares` and `products` are of the residuals and their neighbours, plus what the curve's own uncertainty adds.
 * That makes each round a step of the EM algorithm for the restricted likelihood.
 */
function autoregressive(squares: Float64Array, products: number, fitted: number): Likelihood {
  const count = squares.length;
  const total = sumOf(squares) + TINY;
  const inner = sumOf(squares.subarray(1, -1));
  const innovations = (correlation: number): number =>
    total - 2 * correlation * products + correlation ** 2 * inner;
  const least = Math.max(innovations(clamp(products / inner || 0, -1, 1)), Number.EPSILON * total);
  const at = ([level, correlation]: readonly number[]): Scoring => {
    const rest = 1 - correlation ** 2;
    const variance = level ** 2 * rest;
    const ratio = innovations(correlation) / variance;
    const [ofLevel, ofCorrelation] = [Math.sqrt(2 * count), Math.sqrt(count / rest)];
    const pull = (correlation * inner - products) / variance + correlation / rest;
    return {
      cost: ratio + count * Math.log((count * variance) / least) - Math.log(rest),
      rows: [
        [ofLevel / level, (-ofLevel * correlation) / rest, (count - ratio) / ofLevel],
        [0, ofCorrelation, pull / ofCorrelation],
      ],
    };
  };
  return { start: [Math.sqrt(total / count), products / total], dof: Math.max(1, count - fitted), at };
}
