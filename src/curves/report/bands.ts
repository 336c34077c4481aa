import { norm2 } from "../../numerics/triangle.ts";
import { extent, linspace } from "../../numerics/vector.ts";
import type { Range } from "../job.ts";
import { datasetDof, factorOf, roundedFactor } from "../noise/errors.ts";
import { NOISE_LAWS } from "../noise/kinds.ts";
import type { Series } from "../problem/problem.ts";
import type { Rows } from "../problem/rows.ts";
import { sortRows } from "../problem/sample.ts";
import type { Band } from "../result.ts";
import { type Assessment, givenProblem } from "./uncertainty.ts";

/** The curve at some x, with its standard error and bands. They are NaN where the data do not determine it. */
export interface Envelope {
  readonly y: Float64Array;
  readonly stderr: Float64Array;
  /** The standard deviation of one new measurement. */
  readonly scatter: Float64Array;
  readonly confidence: Band;
  readonly prediction: Band;
}

/** Even in x, and for data that span decades half of it even in log x, so that it suits either axis. */
export function gridFor(x: Float64Array, count: number, range?: Range): Float64Array {
  const [low, high] = range ? extent(range) : extent(x);
  const leastPositive =
    low > 0 ? low : x.reduce((least, value) => (value > 0 && value < least ? value : least), high);
  if (low < 0 || !(high > 100 * leastPositive) || count < 8) return linspace(low, high, count);
  const logarithmic = linspace(Math.log(leastPositive), Math.log(high), (count >> 1) + 2)
    .slice(1, -1)
    .map(Math.exp);
  return Float64Array.from([...linspace(low, high, count - logarithmic.length), ...logarithmic]).sort();
}

/** Gives the bands of one dataset anywhere, by the delta method. */
export function envelopeOf(assessment: Assessment, dataset: number): (x: Float64Array) => Envelope {
  const { point, covariance, residualVariance, noise, level } = assessment;
  const series = givenProblem(assessment).series[dataset];
  const { predictor } = series;
  const given = relativeVariance(assessment, series);
  const otherAt =
    noise && series.rows.otherPart && interpolated(series.rows, (rows) => rows.otherPart as Float64Array);
  const law = (x: number, y: number): number =>
    noise ? NOISE_LAWS[noise.model.kind].deviation(Math.hypot(y, otherAt?.(x) || 0), noise.laws[dataset]) : 1;
  const scatterFactor = noise
    ? roundedFactor(level, datasetDof(assessment, noise, dataset))
    : assessment.factor;
  const isLogarithmic = noise?.model.kind === "lognormal";
  return (x) => {
    const [y, ...slopes] = predictor.slopes(point, [x]);
    const gradient = new Float64Array(slopes.length);
    const ofCurve = new Float64Array(y.length);
    const stderr = y.map((_, row) => {
      for (let k = 0; k < slopes.length; k++) gradient[k] = slopes[k][row];
      const error = Math.sqrt(covariance.variance(predictor.columns, gradient));
      ofCurve[row] = factorOf(assessment, predictor.columns, gradient) * error;
      return error;
    });
    const scatter = y.map(
      (value, row) => law(x[row], value) * Math.sqrt(residualVariance * given(x[row], value)),
    );
    const ofMeasurement = ofCurve.map((half, row) => norm2(half, scatterFactor * scatter[row]));
    const edge = (halves: Float64Array, side: number): Float64Array =>
      y.map((value, row) =>
        isLogarithmic ? value * Math.exp((side * halves[row]) / value) : value + side * halves[row],
      );
    const band = (halves: Float64Array): Band => ({ lower: edge(halves, -1), upper: edge(halves, 1) });
    return { y, stderr, scatter, confidence: band(ofCurve), prediction: band(ofMeasurement) };
  };
}

/** 1/weight of a new measurement at x, whose expected value is y. A sigma or a modulus is interpolated. */
export function relativeVariance(
  { problem }: Assessment,
  { dataset, rows }: Series,
): (x: number, y: number) => number {
  const { weighting, weight = 1, sigma } = dataset;
  if (problem.job.loss === "poisson" || weighting === "1/y") return (_, y) => Math.abs(y) / weight;
  if (weighting === "1/y2") return (_, y) => (y * y) / weight;
  if (sigma === undefined && weighting !== "modulus") return () => 1 / weight;
  const deviationAt = interpolated(rows, ({ weights }) => (weights as Float64Array).map((one) => 1 / one));
  return (x) => deviationAt(x) ** 2;
}

/** A column of the rows as a function of x: linear between them, and level beyond. */
function interpolated(rows: Rows, columnOf: (sorted: Rows) => Float64Array): (x: number) => number {
  const sorted = sortRows(rows);
  const [[known], values] = [sorted.x, columnOf(sorted)];
  return (x) => {
    let [low, high] = [0, known.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (known[middle] <= x) low = middle;
      else high = middle;
    }
    const share = Math.min(1, Math.max(0, (x - known[low]) / (known[high] - known[low]) || 0));
    return (1 - share) * values[low] + share * values[high];
  };
}
