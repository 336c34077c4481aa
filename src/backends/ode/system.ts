import type { Program } from "../../formula/program.ts";

/** The output of a program that holds the derivative of one rate in one state or parameter. */
export interface Entry {
  readonly row: number;
  readonly column: number;
  readonly output: number;
}

/**
 * y′ = f(t, y, θ), compiled. The program's inputs are t and the states, and its first outputs the rates. Its last
 * parameters are modes: each holds the value of a comparison or a floor, so that f is smooth within a step.
 */
export interface OdeSystem {
  readonly program: Program;
  readonly states: number;
  /** ∂f/∂y and ∂f/∂θ, without their zeros. The columns of the second count the sensitivities. */
  readonly jacobian: readonly Entry[];
  readonly forcing: readonly Entry[];
  readonly sensitivities: number;
  /** For each mode, the output with the value that it ought to have. */
  readonly modes: readonly number[];
}

/**
 * Moves a solution on in time. A solution has a row for each state: its value and then its sensitivities, `width`
 * numbers in all.
 */
export interface Propagator {
  readonly width: number;
  /**
   * From the time `from` towards `to`, in place. It records the solution at each of the `times` on the way, and
   * gives the time reached, which is earlier if a mode no longer holds.
   */
  advance(
    solution: Float64Array,
    parameters: Float64Array,
    from: number,
    to: number,
    record: Recording,
  ): number;
}

/** Where a solution is wanted, and what is kept of it there. */
export interface Recording {
  /** In ascending order. Those from `next` up to `end` are still to come. */
  readonly times: Float64Array;
  next: number;
  end: number;
  /** The states whose rows are kept, one after the other for each time. */
  readonly kept: readonly number[];
  readonly rows: Float64Array;
}

export function recordAt(record: Recording, solution: Float64Array, width: number): void {
  let at = record.next++ * record.kept.length * width;
  for (const state of record.kept)
    for (let k = 0; k < width; k++) record.rows[at++] = solution[state * width + k];
}

/** A solve that cannot go on. To a fit it is a point to step back from. Not an `Error`: a search meets thousands. */
export class Breakdown {
  readonly cause: string;
  readonly time: number;

  constructor(cause: string, time: number) {
    this.cause = cause;
    this.time = time;
  }
}
