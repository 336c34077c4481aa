/**
 * Many bounded quadratic problems with one Hessian, solved together by the alternating direction method of
 * multipliers (Boyd et al. 2011, section 5.2). A step for all of them is one matrix product, which is several times
 * quicker than an active set for each. The answers are good to a few percent of their scatter: enough for a band.
 */

import { cholesky, rowProducts, solveRows } from "../backends/wasm/dense.ts";
import { fromRows, identity, type Matrix, times, zeros } from "../numerics/matrix.ts";
import { clamp } from "../numerics/vector.ts";
import type { Bounds } from "../solve/evaluator.ts";

/** The step sizes are chosen afresh in each round. More rounds or steps change a band by less than its own noise. */
const ROUNDS = 4;
const STEPS = 8;
/** Over-relaxation, in the range that Boyd et al. recommend. */
const RELAXATION = 1.6;
/** Keeps the odds of a variable that is always, or never, on its bound between 1:50 and 50:1. */
const ODDS_FLOOR = 0.02;

/** The minimum of zᵀHz − 2·targetᵀz within the bounds is at `solution`. */
export interface BoundedQuadratic {
  readonly hessian: Matrix;
  readonly target: Float64Array;
  readonly bounds: Bounds;
  readonly solution: Float64Array;
}

function inverseWith(hessian: Matrix, diagonal: Float64Array): Matrix | undefined {
  const data = hessian.data.slice();
  for (const [j, value] of diagonal.entries()) data[j * (hessian.rows + 1)] += value;
  const factor = cholesky({ ...hessian, data }, 0);
  return factor && rowProducts(solveRows(factor, identity(hessian.rows)));
}

class Batch {
  /** A row for each problem. Always within the bounds. */
  readonly solutions: Matrix;
  private readonly multipliers: Float64Array;
  private readonly targets: Float64Array;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;

  constructor({ hessian, target, bounds, solution }: BoundedQuadratic, shifts: readonly Float64Array[]) {
    const pull = times(hessian, solution).map((value, j) => target[j] - value);
    this.solutions = fromRows(shifts.map(() => solution));
    this.multipliers = fromRows(shifts.map(() => pull)).data;
    this.targets = fromRows(shifts.map((shift) => shift.map((value, j) => target[j] + value))).data;
    this.lower = Float64Array.from(bounds.lower);
    this.upper = Float64Array.from(bounds.upper);
  }

  /** The share of the problems in which a variable is on a bound. */
  heldShare(variable: number): number {
    const { rows, columns, data } = this.solutions;
    let count = 0;
    for (let at = variable; at < data.length; at += columns)
      if (data[at] === this.lower[variable] || data[at] === this.upper[variable]) count++;
    return count / rows;
  }

  /** `inverse` is that of the Hessian with `stiffness` added to its diagonal. */
  step(inverse: Matrix, stiffness: Float64Array, work: Matrix): void {
    const { multipliers, targets, lower, upper } = this;
    const { rows, columns, data } = this.solutions;
    for (let i = 0, at = 0; i < rows; i++)
      for (let j = 0; j < columns; j++, at++)
        work.data[at] = targets[at] + stiffness[j] * data[at] - multipliers[at];
    const unbounded = rowProducts(work, inverse).data;
    for (let i = 0, at = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++, at++) {
        const wanted =
          RELAXATION * unbounded[at] + (1 - RELAXATION) * data[at] + multipliers[at] / stiffness[j];
        data[at] = clamp(wanted, lower[j], upper[j]);
        multipliers[at] = stiffness[j] * (wanted - data[at]);
      }
    }
  }
}

/** A row for each of the `shifts`: the minimum when it is added to the target. Undefined if H is singular. */
export function solveShifted(problem: BoundedQuadratic, shifts: readonly Float64Array[]): Matrix | undefined {
  const { hessian } = problem;
  const batch = new Batch(problem, shifts);
  const work = zeros(shifts.length, hessian.rows);
  let stiffness = new Float64Array(hessian.rows);
  let inverse = inverseWith(hessian, stiffness);
  for (let round = 0; round < ROUNDS && inverse; round++) {
    const { data, rows } = inverse;
    // A held variable converges fastest when stiff, and a free one when slack, beside what the others lend it.
    stiffness = stiffness.map((own, j) => {
      const held = round === 0 ? (0.5 + batch.heldShare(j)) / 2 : batch.heldShare(j);
      const lent = Math.max(1 / data[j * (rows + 1)] - own, 1e-3 * own);
      return (lent * (held + ODDS_FLOOR)) / (1 - held + ODDS_FLOOR);
    });
    inverse = inverseWith(hessian, stiffness);
    for (let step = 0; step < STEPS && inverse; step++) batch.step(inverse, stiffness, work);
  }
  return inverse && batch.solutions;
}
