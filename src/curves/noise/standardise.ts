import { brief } from "../../base/words.ts";
import type { Predictor } from "../problem/predictor.ts";
import type { Series } from "../problem/problem.ts";
import { type Rows, rowError, sizeAt } from "../problem/rows.ts";
import { NOISE_LAWS, type NoiseKind } from "./kinds.ts";

/** A smaller deviation could not be squared. */
const LEAST_DEVIATION = 1e-150;

/**
 * The series with each row weighted by the noise's deviation at `curve`. A row at which the curve and y are both
 * zero, where the law allows no scatter, tells nothing and gets the weight 0.
 */
export function reweighted(
  series: Series,
  kind: NoiseKind,
  values: readonly number[],
  curve: Float64Array,
): Series {
  const { dataset, rows } = series;
  const { deviation } = NOISE_LAWS[kind];
  const weights = curve.map((fitted, i) => {
    const scatter = kind === "lognormal" && fitted <= 0 ? 0 : deviation(sizeAt(rows, i, fitted), values);
    if (scatter > LEAST_DEVIATION) return (rows.weights?.[i] ?? 1) / scatter;
    if (Math.abs(rows.y[i] - fitted) <= LEAST_DEVIATION) return 0;
    const cause = `The noise ${kind} allows no scatter where the curve is ${brief(fitted)}, but y is ${brief(rows.y[i])} in`;
    throw rowError(
      "no-scatter",
      dataset,
      rows.positions?.[i] ?? i,
      cause,
      ". Choose combined, or exclude the row.",
    );
  });
  return { ...series, rows: { ...rows, weights } };
}

/** The series in the form whose weighted residuals are independent and of unit variance. */
export function standardised(
  series: Series,
  kind: NoiseKind,
  values: readonly number[],
  curve: Float64Array,
): Series {
  if (kind === "ar1") return whitened(series, values);
  const weighted = reweighted(series, kind, values, curve);
  return kind === "lognormal" ? inLogarithms(weighted, curve) : weighted;
}

function inLogarithms({ dataset, rows, predictor }: Series, fitted: Float64Array): Series {
  const logarithm: Predictor = {
    columns: predictor.columns,
    epsilon: predictor.epsilon,
    underlying: predictor,
    values: (point, x) => predictor.values(point, x).map(Math.log),
    slopes: (point, x, wanted) => {
      const [curve, ...slopes] = predictor.slopes(point, x, wanted);
      return [curve.map(Math.log), ...slopes.map((column) => column.map((slope, i) => slope / curve[i]))];
    },
  };
  const weights = rows.weights?.map((weight, i) => weight * fitted[i]);
  return { dataset, rows: { ...rows, y: rows.y.map(Math.log), weights }, predictor: logarithm };
}

/** Prais and Winsten's transformation. It mixes neighbours, so the predictor holds only for the series' own rows. */
function whitened({ dataset, rows, predictor }: Series, [level, correlation]: readonly number[]): Series {
  const innovation = Math.sqrt(1 - correlation ** 2);
  const whiten = (column: Float64Array): Float64Array => {
    const weighted = rows.weights?.map((weight, i) => weight * column[i]) ?? column;
    return weighted.map((value, i) =>
      i === 0 ? value : (value - correlation * weighted[i - 1]) / innovation,
    );
  };
  const filtered: Predictor = {
    columns: predictor.columns,
    epsilon: predictor.epsilon,
    underlying: predictor,
    values: (point, x) => whiten(predictor.values(point, x)),
    slopes: (point, x, wanted) => predictor.slopes(point, x, wanted).map(whiten),
  };
  const weights = new Float64Array(rows.count).fill(1 / level);
  return { dataset, rows: { ...rows, y: whiten(rows.y), weights }, predictor: filtered };
}

/** The inverse of standardising: the y that has these standardised residuals about `curve`. */
export function withResiduals(
  rows: Rows,
  kind: NoiseKind,
  values: readonly number[],
  curve: Float64Array,
  residual: () => number,
): Float64Array {
  const correlation = kind === "ar1" ? values[1] : 0;
  let last = 0;
  return curve.map((fitted, i) => {
    last = i === 0 ? residual() : correlation * last + Math.sqrt(1 - correlation ** 2) * residual();
    const error = last / (rows.weights?.[i] ?? 1);
    if (kind === "lognormal") return fitted * Math.exp(values[0] * error);
    return fitted + NOISE_LAWS[kind].deviation(sizeAt(rows, i, fitted), values) * error;
  });
}
