import type { LocalModel } from "./local-model.ts";

export interface Tolerances {
  /** The Gauss-Newton step changes no parameter, nor the cost, by more than this share. */
  readonly xtol: number;
  /** The last step and the Gauss-Newton step both change the cost by less than this share. */
  readonly ftol: number;
  /** The cosine between the residuals and the model's tangent plane (Bates and Watts's relative offset). */
  readonly gtol: number;
  readonly maxEvaluations: number;
}

/** The cost is quadratic at its minimum, so ftol must be the square of the others to ask as much as they do. */
export const DEFAULT_TOLERANCES: Tolerances = { xtol: 1e-9, ftol: 1e-18, gtol: 1e-9, maxEvaluations: 5000 };

/** Whether each counts as converged, and its message. */
export const STOPS = {
  gtol: [true, "The residuals are orthogonal to every change of the parameters (gtol)."],
  xtol: [true, "A further step would not change the parameters (xtol)."],
  ftol: [true, "A further step would not lower the cost (ftol)."],
  rounding: [true, "The minimum is reached to the rounding error of the arithmetic."],
  singular: [true, "The cost is at a minimum, but one where the data barely constrain some parameters."],
  corner: [true, "The minimum lies on a corner of the model, where its derivative jumps."],
  "no-parameters": [true, "Every parameter is fixed, so there was nothing to fit."],
  "max-evaluations": [false, "The evaluation limit was reached. Raise it, or try other starting values."],
  stalled: [
    false,
    "No step lowers the cost, yet this is not a minimum. Try other starting values or bounds.",
  ],
  runaway: [
    false,
    "The fit keeps improving as parameters grow without limit, so it has no minimum. Bound or fix one, or use a simpler model.",
  ],
  unsettled: [
    false,
    "The curve and its noise did not settle together. Try another noise model, or fix one of its parameters.",
  ],
  flat: [false, "The model does not respond to any parameter here. Try other starting values."],
  "not-finite": [false, "The model is not finite at the starting values."],
} as const;

export type StopCode = keyof typeof STOPS;

export const hasConverged = (code: StopCode): boolean => STOPS[code][0];
export const describeStop = (code: StopCode): string => STOPS[code][1];

/**
 * Every test looks at the full Gauss-Newton step, never at the step taken: a step can be short merely because
 * the trust region has collapsed, far from any minimum.
 */
export function testConvergence(
  model: LocalModel,
  lastGain: number,
  tolerances: Tolerances,
): StopCode | undefined {
  const { cost, point, gaussNewton } = model;
  if (point.length === 0) return "no-parameters";
  if (cost > 0 && model.norms.every((norm) => norm === 0)) return "flat";
  const { gain } = gaussNewton;
  if (cost <= 0 || gain <= tolerances.gtol ** 2 * cost) return "gtol";
  if (Math.max(gain, Math.abs(lastGain)) <= tolerances.ftol * cost) return "ftol";
  // The cost is tested too, because a parameter such as a time of day is large only through its origin.
  if (gain > tolerances.xtol * cost) return undefined;
  return gaussNewton.step().every((change, i) => Math.abs(change) <= tolerances.xtol * Math.abs(point[i]))
    ? "xtol"
    : undefined;
}

/** A step may be taken unseen when it is at most this many times xtol, so that the errors hold where it ends. */
const UNSEEN_STEP = 100;

/**
 * The Gauss-Newton step, if the steps are shrinking so fast that the one after it would meet xtol. Taking it
 * without a pass to confirm that saves a pass of the five or so. `earlierGain` is that of the step before.
 */
export function closingStep(
  model: LocalModel,
  earlierGain: number,
  { xtol }: Tolerances,
): readonly number[] | undefined {
  const { gain } = model.gaussNewton;
  const shrinkage = Math.sqrt(gain / earlierGain);
  if (gain > xtol * model.cost || !(shrinkage > 0 && shrinkage < 0.1)) return undefined;
  const allowed = xtol * Math.min(UNSEEN_STEP, 1 / shrinkage);
  const step = model.gaussNewton.step();
  const isSmall = step.every(
    (change, i) =>
      Math.abs(change) <= allowed * Math.abs(model.point[i]) && Math.abs(change) < model.room(i, change),
  );
  return isSmall && !model.held.includes(Infinity) ? step : undefined;
}

/** Says what it means that no step can lower the cost by more than its rounding `noise`. */
export function classifyStall(model: LocalModel, noise: number): StopCode {
  if (model.gaussNewton.gain <= Math.max(100 * noise, 1e-12 * model.cost)) return "rounding";
  // Where J loses rank at the minimum, as when two decays merge, the slope vanishes but the gain does not.
  const level = Math.max(1e-6 * Math.sqrt(model.cost), 10 * Math.sqrt(noise));
  const isLevel = model.slope.every(
    (slope, i) => model.held[i] > 0 || Math.abs(slope) <= level * Math.max(model.scale[i], model.norms[i]),
  );
  return isLevel ? "singular" : "stalled";
}
