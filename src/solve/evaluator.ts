import { joined } from "../numerics/matrix.ts";
import { filled } from "../numerics/vector.ts";
import { Sparsity } from "./sparsity.ts";

/**
 * The problem at one point. The cost is ‖r‖² or a robust loss; either way its gradient is 2Jᵀr and the solver
 * models its Hessian by 2JᵀJ. A cost that is not finite marks a point to step back from.
 */
export interface Evaluation {
  readonly cost: number;
  readonly sparsity: Sparsity;
  /**
   * For each block in turn the upper triangular R with RᵀR = [J r]ᵀ[J r]: (k + 1) × (k + 1) and row-major for k
   * parameters. One buffer holds all, since a thousand small ones would cost more than the pass that fills them.
   */
  readonly factors: Float64Array;
  /** Each block's share of the cost, where the evaluator keeps it. */
  readonly costs?: readonly number[];
}

/** All that the solver knows of a problem. Every evaluation with a finite cost has the same blocks. */
export interface Evaluator {
  evaluate(parameters: readonly number[]): Evaluation | Promise<Evaluation>;
  /** Tells it that nothing uses this evaluation any more, so that its room can serve the next. */
  release?(evaluation: Evaluation): void;
  /** The relative rounding error of the arithmetic; that of f64 by default. */
  readonly epsilon?: number;
  /** The norm of the weighted data, from which rounding in the residuals is judged. */
  readonly dataNorm?: number;
}

export interface Bounds {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
}

/** The bounds closed around each parameter for which `heldValue` gives a number. */
export function holding({ lower, upper }: Bounds, heldValue: (column: number) => number | undefined): Bounds {
  const close = (limit: number, column: number): number => heldValue(column) ?? limit;
  return { lower: lower.map(close), upper: upper.map(close) };
}

export function hasBound({ lower, upper }: Bounds): boolean {
  for (let i = 0; i < lower.length; i++) if (lower[i] > -Infinity || upper[i] < Infinity) return true;
  return false;
}

/** A point where the problem is not defined. */
export const UNDEFINED: Evaluation = {
  cost: NaN,
  sparsity: new Sparsity([], 0),
  factors: new Float64Array(0),
};

/** The evaluation with a further block, which has every parameter. */
export function withDenseBlock(
  { sparsity, factors }: Evaluation,
  factor: Float64Array,
  cost: number,
): Evaluation {
  const { blocks, size } = sparsity;
  return {
    cost,
    sparsity: new Sparsity([...blocks, ...Sparsity.dense(size).blocks], size),
    factors: joined([factors, factor]),
  };
}

/** The factor of the last block, and the evaluation without that block but with the same cost. */
export function splitLastBlock({ cost, sparsity, factors }: Evaluation): {
  rest: Evaluation;
  last: Float64Array;
} {
  const end = sparsity.starts[sparsity.blocks.length - 1];
  const earlier = new Sparsity(sparsity.blocks.slice(0, -1), sparsity.size);
  return {
    rest: { cost, sparsity: earlier, factors: factors.subarray(0, end) },
    last: factors.subarray(end),
  };
}

/** For each column of J, its product with the residuals or with itself. */
function columnProducts({ sparsity, factors }: Evaluation, withResiduals: boolean): number[] {
  const { size, blocks, starts } = sparsity;
  const products = filled(size, 0);
  for (let block = 0; block < blocks.length; block++) {
    const columns = blocks[block];
    const count = columns.length;
    for (let j = 0; j < count; j++) {
      const other = withResiduals ? count : j;
      let product = 0;
      for (let i = 0, row = starts[block]; i <= j; i++, row += count + 1)
        product += factors[row + j] * factors[row + other];
      products[columns[j]] += product;
    }
  }
  return products;
}

/** Jᵀr, which is half the gradient of the cost. */
export const slopeOf = (evaluation: Evaluation): number[] => columnProducts(evaluation, true);

export function columnNorms(evaluation: Evaluation): number[] {
  const norms = columnProducts(evaluation, false);
  for (let i = 0; i < norms.length; i++) norms[i] = Math.sqrt(norms[i]);
  return norms;
}

/** (Ju)·(Jv). */
export function curvature(
  { sparsity, factors }: Evaluation,
  u: readonly number[],
  v: readonly number[],
): number {
  const { blocks, starts } = sparsity;
  let sum = 0;
  for (let block = 0; block < blocks.length; block++) {
    const columns = blocks[block];
    const count = columns.length;
    for (let i = 0, row = starts[block]; i < count; i++, row += count + 1) {
      let left = 0;
      let right = 0;
      for (let j = i; j < count; j++) {
        left += factors[row + j] * u[columns[j]];
        right += factors[row + j] * v[columns[j]];
      }
      sum += left * right;
    }
  }
  return sum;
}

/** Carries the blocks' costs and the total along a step so short that the linear model is exact. */
export function movedBy({ cost, sparsity, factors, costs }: Evaluation, step: readonly number[]): Evaluation {
  const { blocks, starts } = sparsity;
  const moved = costs?.slice();
  let total = cost;
  for (let block = 0; block < blocks.length; block++) {
    const columns = blocks[block];
    const count = columns.length;
    let rise = 0;
    for (let i = 0, row = starts[block]; i < count; i++, row += count + 1) {
      let change = 0;
      for (let j = i; j < count; j++) change += factors[row + j] * step[columns[j]];
      rise += change * (2 * factors[row + count] + change);
    }
    total += rise;
    if (moved) moved[block] = Math.max(0, moved[block] + rise);
  }
  return { cost: total, sparsity, factors, costs: moved };
}
