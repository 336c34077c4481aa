import { norm2 } from "../numerics/triangle.ts";
import { scaledNorm } from "../numerics/vector.ts";
import type { LocalModel } from "./local-model.ts";

export interface Step {
  readonly change: readonly number[];
  /** In the norm of the trust region. */
  readonly length: number;
  /** The Levenberg-Marquardt parameter, from which the next search for one starts. */
  readonly lambda: number;
}

/** Proposes a step no longer than `radius`. */
export type StepStrategy = (model: LocalModel, radius: number, lambda: number) => Step;

/** A step within this share of the radius counts as lying on it. */
const RADIUS_SLACK = 0.1;

/**
 * Minimises ‖Jp + r‖² + ‖diag(damping) p‖² subject to ‖diag(scale) p‖ ≤ radius. As in Moré (1978), λ is found by
 * Newton's method on 1/‖diag(scale) p(λ)‖, which is nearly linear in it, inside a shrinking bracket.
 */
export function solveInRadius(
  model: LocalModel,
  scale: readonly number[],
  damping: readonly number[],
  radius: number,
  firstLambda: number,
): Step {
  let change = (damping === model.held ? model.gaussNewton : model.factorise(damping)).step();
  let length = scaledNorm(change, scale);
  if (length <= (1 + RADIUS_SLACK) * radius) return { change, length, lambda: 0 };

  const reciprocals = scale.map((value, i) => (value > 0 && damping[i] < Infinity ? 1 / value : 0));
  let [low, high] = [0, scaledNorm(model.slope, reciprocals) / radius];
  let lambda = firstLambda;
  for (let attempt = 0; attempt < 30; attempt++) {
    if (!(lambda > low && lambda < high)) lambda = Math.max(1e-3 * high, Math.sqrt(low * high));
    const root = Math.sqrt(lambda);
    const factorisation = model.factorise(damping.map((value, i) => norm2(value, root * scale[i])));
    change = factorisation.step();
    length = scaledNorm(change, scale);
    if (Math.abs(length - radius) <= RADIUS_SLACK * radius) break;
    if (length > radius) low = lambda;
    else high = lambda;
    const direction = change.map((value, i) => (value === 0 ? 0 : (scale[i] * scale[i] * value) / length));
    lambda +=
      (length - radius) / radius / factorisation.inverseQuadratic([...direction.keys()], direction, Infinity);
  }
  return { change, length, lambda };
}

export const levenbergMarquardt: StepStrategy = (model, radius, lambda) =>
  solveInRadius(model, model.scale, model.held, radius, lambda);
