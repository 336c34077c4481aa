/**
 * The closed form of y′ = M·y + b, by the exponential of the matrix. That needs no eigenvalues, so equal rates are no
 * special case. A constant last state carries b. exp(M·δ) − 1 is summed as a series for a short time δ and squared
 * up, which keeps the digits of slow rates beside fast ones, and each gap between times is a product of those powers.
 * All numbers carry their derivatives.
 */
import { Breakdown, type Propagator, type Recording, recordAt } from "./system.ts";

/** An entry of [M b], followed by its derivatives in the columns of a solution that it depends on. */
export interface Coefficient {
  readonly row: number;
  readonly column: number;
  readonly value: number;
  readonly slopes: readonly (readonly [column: number, slope: number])[];
}

/** The most that ‖M‖·δ may be. */
const SERIES_RADIUS = 0.25;
const MOST_SQUARINGS = 200;
/** What is left of a gap is its rounding, if it is less than this share. */
const ROUNDING = 1e-13;

export class Exponential implements Propagator {
  readonly width: number;
  private readonly coefficients: readonly Coefficient[];
  private readonly size: number;
  private readonly norm: number;
  private readonly shortTime: number;
  /** exp(M·δ·2ᵏ) − 1, column after column, each laid out as a solution. */
  private readonly powers: Float64Array[] = [];
  private readonly scratch: readonly Float64Array[];

  /** Gaps of `usualGap` take one product. */
  constructor(coefficients: readonly Coefficient[], states: number, width: number, usualGap: number) {
    this.coefficients = coefficients;
    this.width = width;
    this.size = states + Number(coefficients.some(({ column }) => column === states));
    const sums = new Float64Array(states + 1);
    for (const { column, value } of coefficients)
      sums[column] += column < states ? Math.abs(value) : 0 * value;
    this.norm = Math.max(...sums);
    this.shortTime =
      usualGap / 2 ** Math.max(0, Math.ceil(Math.log2((this.norm * usualGap) / SERIES_RADIUS)));
    this.scratch = [0, 1, 2, 3].map(() => new Float64Array(this.size * width));
  }

  advance(solution: Float64Array, _: Float64Array, from: number, to: number, record: Recording): number {
    if (!((to - from) / this.shortTime < 2 ** MOST_SQUARINGS))
      throw new Breakdown("a rate is not finite", from);
    const state = this.scratch[0].fill(0);
    if (state.length > solution.length) state[solution.length] = 1;
    state.set(solution);
    let time = from;
    while (record.next < record.end) {
      this.pass(state, record.times[record.next] - time);
      time = record.times[record.next];
      recordAt(record, state, this.width);
    }
    this.pass(state, to - time);
    solution.set(state.subarray(0, solution.length));
    return to;
  }

  private pass(state: Float64Array, gap: number): void {
    const change = this.scratch[1];
    const add = (): void => {
      for (let i = 0; i < state.length; i++) state[i] += change[i];
    };
    let rest = gap;
    while (rest > ROUNDING * gap) {
      const level = Math.floor(Math.log2((rest + ROUNDING * gap) / this.shortTime));
      if (level < 0) this.series(state, rest, change);
      else this.multiply(this.power(level), state, 0, change.fill(0), 0);
      add();
      rest -= level < 0 ? rest : this.shortTime * 2 ** level;
    }
  }

  private power(level: number): Float64Array {
    const { size, width, powers } = this;
    const length = size * width;
    while (powers.length <= level) {
      const last = powers.at(-1);
      const next = last?.map((value) => 2 * value) ?? new Float64Array(size * length);
      for (let column = 0; column < size; column++) {
        if (last) this.multiply(last, last, column * length, next, column * length);
        else {
          const unit = new Float64Array(length);
          unit[column * width] = 1;
          this.series(unit, this.shortTime, next.subarray(column * length, (column + 1) * length));
        }
      }
      powers.push(next);
    }
    return powers[level];
  }

  /** Adds matrix × the solution at `from` in `source` to that at `to` in `target`. */
  private multiply(
    matrix: Float64Array,
    source: Float64Array,
    from: number,
    target: Float64Array,
    to: number,
  ): void {
    const { size, width } = this;
    for (let j = 0, at = 0; j < size; j++) {
      const row = from + j * width;
      const value = source[row];
      for (let out = to; out < to + size * width; out += width, at += width) {
        const entry = matrix[at];
        target[out] += entry * value;
        for (let k = 1; k < width; k++) target[out + k] += entry * source[row + k] + matrix[at + k] * value;
      }
    }
  }

  /** change = (exp(M·time) − 1) × state */
  private series(state: Float64Array, time: number, change: Float64Array): void {
    const { width } = this;
    let [term, next] = [this.scratch[2], this.scratch[3]];
    term.set(state);
    change.fill(0);
    // A derivative lags the values by one term, and b by another.
    for (let order = 1, bound = 1; bound > Number.EPSILON / 4; order++) {
      const factor = time / order;
      next.fill(0);
      for (const { row, column, value, slopes } of this.coefficients) {
        const to = row * width;
        const from = column * width;
        for (let k = 0; k < width; k++) next[to + k] += factor * value * term[from + k];
        for (const slope of slopes) next[to + slope[0]] += factor * slope[1] * term[from];
      }
      for (let i = 0; i < next.length; i++) change[i] += next[i];
      [term, next] = [next, term];
      if (order > 1) bound *= this.norm * factor;
    }
  }
}
