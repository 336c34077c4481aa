/** The full likelihood of a dataset under each noise model, with its slopes in the curve and in the noise. */
import { dot } from "../../numerics/vector.ts";
import { NOISE_LAWS, type NoiseKind } from "../noise/kinds.ts";
import type { Series } from "../problem/problem.ts";
import type { Rows } from "../problem/rows.ts";
import { costOf } from "./cost.ts";

export interface NoiseLikelihood {
  /** Gives ln L, adds its gradient in the curve's parameters, and adds that in the law's to `ofLaw`. */
  at(point: readonly number[], law: readonly number[], gradient: Float64Array, ofLaw: number[]): number;
  dispose?(): void;
}

/** Gives ln L, and writes its slope in each value of the curve to `pulls`. */
type OfCurve = (
  rows: Rows,
  curve: Float64Array,
  law: readonly number[],
  pulls: Float64Array,
  ofLaw: number[],
) => number;

/** With s the deviation and z the standardised residual, a row has −ln s − z²/2, whose slope in ln s is z² − 1. */
function followingCurve(kind: "proportional" | "combined" | "power"): OfCurve {
  const { deviation } = NOISE_LAWS[kind];
  return ({ y, weights }, curve, law, pulls, ofLaw) => {
    const [level, second] = law;
    let sum = 0;
    for (let i = 0; i < y.length; i++) {
      const fitted = curve[i];
      const scatter = deviation(Math.abs(fitted), law);
      pulls[i] = 0;
      // As in the fit, a row tells nothing where the curve and y are both zero and the law allows no scatter.
      if (fitted === 0 && y[i] === 0 && kind !== "combined") continue;
      const precision = (weights?.[i] ?? 1) / scatter;
      const z = precision * (y[i] - fitted);
      const excess = z * z - 1;
      sum -= Math.log(scatter) + 0.5 * z * z;
      if (kind === "combined") {
        const share = excess / (scatter * scatter);
        pulls[i] = z * precision + share * level * level * fitted;
        ofLaw[0] += share * level * fitted * fitted;
        ofLaw[1] += share * second;
      } else {
        pulls[i] = z * precision + (excess * (kind === "power" ? second : 1)) / fitted;
        ofLaw[0] += excess / level;
        if (kind === "power") ofLaw[1] += excess * Math.log(Math.abs(fitted));
      }
    }
    return sum;
  };
}

const lognormal: OfCurve = ({ y, weights }, curve, [level], pulls, ofLaw) => {
  let squares = 0;
  for (let i = 0; i < y.length; i++) {
    const precision = (weights?.[i] ?? 1) / level;
    const z = precision * Math.log(y[i] / curve[i]);
    squares += z * z;
    pulls[i] = (z * precision) / curve[i];
  }
  ofLaw[0] += (squares - y.length) / level;
  return -y.length * Math.log(level) - 0.5 * squares;
};

/** The first error has the whole variance, and each later innovation the share 1 − ρ² of it. */
const autoregressive: OfCurve = ({ y, weights }, curve, [level, correlation], pulls, ofLaw) => {
  const rest = 1 - correlation * correlation;
  const precision = (i: number): number => (weights?.[i] ?? 1) / level;
  let before = precision(0) * (y[0] - curve[0]);
  const first = before * before;
  let [squares, products] = [0, 0];
  pulls[0] = before * precision(0);
  for (let i = 1; i < y.length; i++) {
    const error = precision(i) * (y[i] - curve[i]);
    const pull = (error - correlation * before) / rest;
    squares += pull * pull * rest;
    products += pull * before;
    pulls[i] = pull * precision(i);
    pulls[i - 1] -= pull * correlation * precision(i - 1);
    before = error;
  }
  ofLaw[0] += (first + squares - y.length) / level;
  ofLaw[1] += products + (correlation * (y.length - 1 - squares)) / rest;
  return -y.length * Math.log(level) - 0.5 * ((y.length - 1) * Math.log(rest) + first + squares);
};

function constant(series: Series): NoiseLikelihood {
  const cost = costOf(series, "linear", 1);
  const { count } = series.rows;
  return {
    at(point, [level], gradient, ofLaw): number {
      const squares = cost.at(point, -0.5 / level ** 2, gradient) / level ** 2;
      ofLaw[0] += (squares - count) / level;
      return -count * Math.log(level) - 0.5 * squares;
    },
    dispose: cost.dispose,
  };
}

export function noiseLikelihoodOf(series: Series, kind: NoiseKind): NoiseLikelihood {
  if (kind === "constant") return constant(series);
  const { rows, predictor } = series;
  const ofCurve = kind === "lognormal" ? lognormal : kind === "ar1" ? autoregressive : followingCurve(kind);
  const pulls = new Float64Array(rows.count);
  return {
    at(point, law, gradient, ofLaw): number {
      const [curve, ...slopes] = predictor.slopes(point, rows.x);
      const logarithm = ofCurve(rows, curve, law, pulls, ofLaw);
      for (const [k, column] of predictor.columns.entries()) gradient[column] += dot(pulls, slopes[k]);
      return logarithm;
    },
  };
}
