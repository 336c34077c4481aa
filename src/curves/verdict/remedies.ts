import { extent, leastBy, median } from "../../numerics/vector.ts";
import { NOISE_LAWS, type NoiseKind } from "../noise/kinds.ts";
import { sizeAt } from "../problem/rows.ts";
import type { Assessment } from "../report/uncertainty.ts";
import type { ResidualSample } from "./residual-sums.ts";
import type { Remedy } from "./verdict.ts";

/** Sigmas cannot stay absolute beside a fitted noise, and a weighting by y would count twice. */
export const noiseRemedy = (label: string, noise: NoiseKind): Remedy => ({
  label,
  settings: { noise, absoluteSigma: false, weighting: "none" },
});

export const OWN_LEVELS = noiseRemedy("Give each dataset its own noise", "constant");
export const FITTED_LEVEL = noiseRemedy("Fit the size of the noise", "constant");
export const CORRELATED = noiseRemedy("Allow for correlated noise", "ar1");
export const AUTOMATIC_SCALE: Remedy = {
  label: "Take the scale from the residuals",
  settings: { lossScale: "auto" },
};
export const ROBUST_LOSS: Remedy = {
  label: "Discount outliers",
  settings: { loss: "cauchy", lossScale: "auto", absoluteSigma: false },
};
export const SCALED_ERRORS: Remedy = {
  label: "Scale the errors by the scatter",
  settings: { absoluteSigma: false },
};
export const PROFILES: Remedy = { label: "Compute profile intervals", settings: { profile: true } };

/** The curve and the residuals about it, in units of any given sigma. */
interface Scattered {
  readonly curve: Float64Array;
  readonly errors: Float64Array;
}

/** −2 ln L of a law's shape, with each dataset at its best level. */
function devianceOf(
  parts: readonly Scattered[],
  kind: NoiseKind,
  shape: (typical: number) => number,
): number {
  let deviance = 0;
  for (const { curve, errors } of parts) {
    const values = [1, shape(median(curve.map(Math.abs)))];
    let squares = 0;
    for (let i = 0; i < curve.length; i++) {
      const deviation = NOISE_LAWS[kind].deviation(Math.abs(curve[i]), values);
      squares += (errors[i] / deviation) ** 2;
      deviance += 2 * Math.log(deviation);
    }
    deviance += curve.length * Math.log(squares);
  }
  return Number.isFinite(deviance) ? deviance : Infinity;
}

const EXPONENTS = [-1, -0.5, 0.25, 0.4, 0.5, 0.6, 0.75, 1.25, 1.5];
/** As shares of the curve's median size. */
const FLOORS = [0.03, 0.1, 0.3, 0.6, 1, 2, 4, 10, 30, 100, 1000];
/** One more parameter must gain what chance would give it one time in twenty. */
const PARAMETER_PRICE = 3.84;

/** The law by which the scatter follows the curve best. */
function likeliestLaw(parts: readonly Scattered[]): NoiseKind {
  const reachesZero = parts.some(({ curve }) => {
    const [least, most] = extent(curve);
    return least <= 0 && most >= 0;
  });
  if (reachesZero) return "combined";
  const scores: [NoiseKind, number][] = [
    ["proportional", devianceOf(parts, "proportional", () => 0) - PARAMETER_PRICE],
    ["power", Math.min(...EXPONENTS.map((exponent) => devianceOf(parts, "power", () => exponent)))],
    [
      "combined",
      Math.min(...FLOORS.map((floor) => devianceOf(parts, "combined", (typical) => floor * typical))),
    ],
  ];
  return leastBy(scores, ([, score]) => score)[0];
}

/** A law for the scatter that the fit does not have already. */
export function lawRemedy(
  { point, noise }: Assessment,
  { parts }: ResidualSample,
  label: string,
): Remedy | undefined {
  const law = likeliestLaw(
    parts().map(({ series: { dataset, rows, predictor } }) => {
      const curve = predictor.values(point, rows.x);
      const weights = dataset.sigma && rows.weights;
      const sizes = rows.otherPart ? curve.map((fitted, i) => sizeAt(rows, i, fitted)) : curve;
      return { curve: sizes, errors: rows.y.map((y, i) => (y - curve[i]) * (weights?.[i] ?? 1)) };
    }),
  );
  return [law, "ar1"].includes(noise?.model.kind ?? "") ? undefined : noiseRemedy(label, law);
}
