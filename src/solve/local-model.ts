import { dot, filled, scaledNorm } from "../numerics/vector.ts";
import { type Bounds, columnNorms, curvature, type Evaluation, hasBound, slopeOf } from "./evaluator.ts";
import { Factorisation } from "./factorisation.ts";

/** A distance from a bound that changes the residuals by less than this share of their norm is none. */
const TOUCHING = 1e-10;

/** The quadratic model of the cost around one point: cost + 2 slopeᵀp + ‖Jp‖². */
export class LocalModel {
  readonly point: readonly number[];
  readonly evaluation: Evaluation;
  readonly bounds: Bounds;
  readonly norms: readonly number[];
  /** The largest norm that each column has had (Moré 1978). It shapes the trust region, whatever the units. */
  readonly scale: readonly number[];
  /** Infinity for a parameter that the slope presses against its bound, else 0. */
  readonly held: readonly number[];
  /** Of the undamped problem in the parameters that are not held. */
  readonly gaussNewton: Factorisation;
  private readonly isBounded: boolean;
  private knownSlope?: readonly number[];

  constructor(
    point: readonly number[],
    evaluation: Evaluation,
    bounds: Bounds,
    earlier?: LocalModel,
    unrestrained?: readonly boolean[],
  ) {
    this.point = point;
    this.evaluation = evaluation;
    this.bounds = bounds;
    const norms = columnNorms(evaluation);
    const scale = filled(point.length, 0);
    for (let i = 0; i < point.length; i++)
      if (!unrestrained?.[i]) scale[i] = earlier ? Math.max(norms[i], earlier.scale[i]) : norms[i];
    this.norms = norms;
    this.scale = scale;
    this.isBounded = earlier?.isBounded ?? hasBound(bounds);
    this.held = this.isBounded
      ? this.slope.map((value, i) => (this.blocked(i, -value) ? Infinity : 0))
      : (earlier?.held ?? filled(point.length, 0));
    this.gaussNewton = this.factorise(this.held);
  }

  get cost(): number {
    return this.evaluation.cost;
  }

  /** Full steps without bounds never ask for it. */
  get slope(): readonly number[] {
    this.knownSlope ??= slopeOf(this.evaluation);
    return this.knownSlope;
  }

  factorise(damping: readonly number[]): Factorisation {
    return new Factorisation(this.evaluation, this.norms, damping);
  }

  /** The distance to the bound that lies in the given direction. */
  room(parameter: number, direction: number): number {
    const value = this.point[parameter];
    if (direction === 0) return Infinity;
    return direction > 0 ? this.bounds.upper[parameter] - value : value - this.bounds.lower[parameter];
  }

  blocked(parameter: number, direction: number): boolean {
    const room = this.room(parameter, direction);
    if (room <= 4 * Number.EPSILON * Math.abs(this.point[parameter])) return true;
    const scale = this.scale[parameter];
    const width = this.bounds.upper[parameter] - this.bounds.lower[parameter];
    return scale > 0 && room * scale <= TOUCHING * Math.sqrt(this.cost) && room <= 1e-6 * width;
  }

  predictedGain(step: readonly number[]): number {
    if (step === this.gaussNewton.step()) return this.gaussNewton.gain;
    return -2 * dot(this.slope, step) - curvature(this.evaluation, step, step);
  }

  /** How far rounding can move the cost, when each residual is a difference of terms as large as the data's. */
  roundingNoise(epsilon: number, dataNorm: number): number {
    const error = epsilon * Math.max(dataNorm, scaledNorm(this.point, this.norms));
    return 4 * (epsilon * this.cost + error * (Math.sqrt(this.cost) + error));
  }
}
