import { extent, linspace, meanOf, sumOf } from "../../numerics/vector.ts";
import type { Rows } from "../problem/rows.ts";

/** Rows made ready for a search that knows no units: x ascends from 0 to 1, and y spans the same. */
export interface Spectrum {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** One over the variance of each y. */
  readonly weights: Float64Array;
  /** A value as given is `origin + unit*value`. */
  readonly xScale: { readonly origin: number; readonly unit: number };
  readonly yScale: { readonly origin: number; readonly unit: number };
  /** The values are whole numbers that scatter by their square root. */
  readonly isCounts: boolean;
}

/** Longer spectra are averaged in runs of neighbours. */
const MOST_BINS = 8000;
/** Of the range of y. Exact data are taken to have this much noise. */
const LEAST_NOISE = 3e-4;
/** A squared difference beyond this many variances is the tip of a peak or a spike, and counts as this many. */
const CLIP = 12;
/** The fall in −2 ln L for which the noise is taken to grow with the signal. */
const EVIDENCE_OF_GROWTH = 10;

/** The mean of `values` around each one. */
function runningMean(values: Float64Array, reach: number): Float64Array {
  return values.map((_, at) => meanOf(values.subarray(Math.max(0, at - reach), at + reach + 1)));
}

/** Squared fourth differences, scaled so that each estimates the variance at its row. A smooth curve adds little. */
function roughnessOf(y: Float64Array): Float64Array {
  return y.map((_, row) => {
    const at = Math.min(Math.max(row, 2), y.length - 3);
    return (y[at - 2] - 4 * y[at - 1] + 6 * y[at] - 4 * y[at + 1] + y[at + 2]) ** 2 / 70;
  });
}

/** The multiple of `shape` that is the most likely variance, and its −2 ln L. */
function scaleTo(roughness: Float64Array, shape: Float64Array): { scale: number; deviance: number } {
  const ratios = roughness.map((square, at) => square / shape[at]);
  let scale = meanOf(ratios);
  for (let pass = 0; pass < 8; pass++) {
    let sum = 0;
    for (const ratio of ratios) sum += Math.min(ratio, CLIP * scale);
    scale = sum / ratios.length;
  }
  // Neighbouring differences share their rows, so about every third is new evidence.
  return { scale, deviance: (shape.length * Math.log(scale) + sumOf(shape.map(Math.log))) / 3 };
}

/** Constant, or growing as the level or its square, whichever the scatter supports. */
function varianceOf(roughness: Float64Array, level: Float64Array): Float64Array {
  const [low, high] = extent(level);
  let shape = level.map(() => 1);
  let best = scaleTo(roughness, shape);
  best.deviance -= EVIDENCE_OF_GROWTH;
  for (const power of [1, 2]) {
    for (const growth of linspace(0.5, 4.5, 9)) {
      const trial = level.map((value) => 1 + 10 ** growth * ((value - low) / (high - low || 1)) ** power);
      const fitted = scaleTo(roughness, trial);
      if (fitted.deviance < best.deviance) [shape, best] = [trial, fitted];
    }
  }
  return shape.map((value) => value * best.scale);
}

/** Where each bin begins, and then the end. Rows at one x are never parted. */
function edgesOf(x: Float64Array): number[] {
  const size = Math.ceil(x.length / MOST_BINS);
  const edges = [0];
  for (let row = 1; row < x.length; row++)
    if (row - edges[edges.length - 1] >= size && x[row] > x[row - 1]) edges.push(row);
  return [...edges, x.length];
}

/** `rows` ascend in x. Undefined if they have fewer than `leastPoints` values of x. */
export function spectrumOf(rows: Rows, leastPoints: number): Spectrum | undefined {
  const edges = edgesOf(rows.x[0]);
  if (edges.length <= leastPoints) return undefined;
  const sizes = Float64Array.from(edges.slice(1), (end, bin) => end - edges[bin]);
  const binned = (values: Float64Array): Float64Array =>
    sizes.map((_, bin) => meanOf(values.subarray(edges[bin], edges[bin + 1])));
  const given = binned(rows.y);
  const [low, high] = extent(given);
  const xScale = { origin: rows.x[0][0], unit: rows.x[0][rows.count - 1] - rows.x[0][0] };
  const yScale = { origin: low, unit: high - low || 1 };
  const y = given.map((value) => (value - low) / yScale.unit);
  const roughness = roughnessOf(y);
  // The wider mean keeps a run of low counts from passing for precise ones.
  const wide = runningMean(given, 15);
  const level = runningMean(given, 2).map((value, at) => Math.max(value, wide[at]));

  const ofCounts = level.map((value, at) => Math.max(value, 1) / sizes[at] / yScale.unit ** 2);
  const isWhole = rows.y.every((value) => Number.isInteger(value) && value >= 0);
  const dispersion = isWhole ? scaleTo(roughness, ofCounts).scale : NaN;
  const isCounts = Math.abs(Math.log(dispersion)) < 0.15 + 5 / Math.sqrt(y.length);
  let variance: Float64Array;
  if (rows.weights) {
    const shape = binned(rows.weights.map((weight) => 1 / (weight * yScale.unit) ** 2));
    const { scale } = scaleTo(roughness, shape);
    variance = shape.map((value) => value * scale);
  } else variance = isCounts ? ofCounts : varianceOf(roughness, level);
  return {
    x: binned(rows.x[0]).map((value) => (value - xScale.origin) / xScale.unit),
    y,
    weights: variance.map((value) => 1 / Math.max(value || 0, LEAST_NOISE ** 2)),
    xScale,
    yScale,
    isCounts,
  };
}
