/** Coordinates without limits for parameters with bounds: a logarithm for one bound, and a logit for two. */
import type { Bounds } from "../../solve/evaluator.ts";

export class Transform {
  /** Of each value in its coordinate, as `constrain` left them. */
  readonly slopes: Float64Array;
  /** Of the logarithm of the Jacobian, likewise. */
  readonly pulls: Float64Array;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;

  constructor({ lower, upper }: Bounds) {
    this.lower = Float64Array.from(lower);
    this.upper = Float64Array.from(upper);
    this.slopes = new Float64Array(lower.length).fill(1);
    this.pulls = new Float64Array(lower.length);
  }

  isBounded(i: number): boolean {
    return this.lower[i] > -Infinity || this.upper[i] < Infinity;
  }

  coordinatesOf(values: readonly number[]): Float64Array {
    const { lower, upper } = this;
    return Float64Array.from(values, (value, i) => {
      if (!this.isBounded(i)) return value;
      const above = lower[i] > -Infinity ? Math.log(value - lower[i]) : 0;
      return above - (upper[i] < Infinity ? Math.log(upper[i] - value) : 0);
    });
  }

  /** Writes the values, and gives the logarithm of the Jacobian up to a constant. */
  constrain(coordinates: Float64Array, values: number[]): number {
    const { lower, upper, slopes, pulls } = this;
    let logJacobian = 0;
    for (let i = 0; i < coordinates.length; i++) {
      const at = coordinates[i];
      if (!this.isBounded(i)) values[i] = at;
      else if (upper[i] === Infinity || lower[i] === -Infinity) {
        pulls[i] = upper[i] === Infinity ? 1 : -1;
        slopes[i] = Math.exp(pulls[i] * at);
        values[i] = upper[i] === Infinity ? lower[i] + slopes[i] : upper[i] - slopes[i];
        logJacobian += pulls[i] * at;
      } else {
        // From the nearer bound, which keeps the digits.
        const share = 1 / (1 + Math.exp(Math.abs(at)));
        const distance = share * (upper[i] - lower[i]);
        values[i] = at < 0 ? lower[i] + distance : upper[i] - distance;
        slopes[i] = distance * (1 - share);
        pulls[i] = at < 0 ? 1 - 2 * share : 2 * share - 1;
        logJacobian += Math.log(share * (1 - share));
      }
    }
    return logJacobian;
  }
}
