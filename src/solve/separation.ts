import { clamp } from "../numerics/vector.ts";
import { type Bounds, columnNorms, type Evaluator } from "./evaluator.ts";
import { Factorisation } from "./factorisation.ts";
import type { Separation } from "./trust-region.ts";

export interface Candidate {
  readonly point: readonly number[];
  readonly cost: number;
  /** The points that a descent passed through on its way here. */
  readonly approach?: readonly (readonly number[])[];
}

/** Nearly equal columns would cancel with huge amplitudes, and fit rounding error. */
const THOROUGHNESS = { tolerance: 1e-11, determinant: 1e-7 };

/** Solves for the linear parameters of a least-squares problem, with the others as they stand. */
export class LinearSolver implements Separation {
  readonly linear: readonly boolean[];
  private readonly evaluator: Evaluator;
  private readonly bounds: Bounds;

  /** The evaluator need only give the columns of the linear parameters. */
  constructor(evaluator: Evaluator, linear: readonly boolean[], bounds: Bounds) {
    this.evaluator = evaluator;
    this.linear = linear;
    this.bounds = bounds;
  }

  /** A parameter that would leave its bounds stays on them, and the rest are solved again. */
  async project(start: readonly number[]): Promise<Candidate> {
    const { lower, upper } = this.bounds;
    const damping = this.linear.map((isLinear) => (isLinear ? 0 : Infinity));
    // From zero: amplitudes that suited another point may be vastly too large here, and would cancel.
    let point = start.map((value, i) => (this.linear[i] ? clamp(0, lower[i], upper[i]) : value));
    for (;;) {
      const evaluation = await this.evaluator.evaluate(point);
      if (!Number.isFinite(evaluation.cost)) return { point, cost: Infinity };
      const factorisation = new Factorisation(evaluation, columnNorms(evaluation), damping, THOROUGHNESS);
      const solved = factorisation.step().map((change, i) => point[i] + change);
      point = solved.map((value, i) => clamp(value, lower[i], upper[i]));
      const outside = solved.flatMap((value, i) => (value < lower[i] || value > upper[i] ? [i] : []));
      if (outside.length === 0) return { point, cost: Math.max(0, evaluation.cost - factorisation.gain) };
      for (const parameter of outside) damping[parameter] = Infinity;
    }
  }
}
