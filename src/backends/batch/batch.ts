import type { Program } from "../../formula/program.ts";

/** More free parameters than this make the unrolled solver larger than it is worth. */
export const MOST_FREE = 10;
/** A fit that needs more passes is left to the general solver. */
export const MOST_PASSES = 40;

/** One least-squares program, to be fitted to many datasets of the same length. */
export interface Batch {
  /** As in a `Term`, with r² for the cost. */
  readonly program: Program;
  /** The values of the program's parameters. Those at `freeSlots` are fitted. */
  readonly parameters: Float64Array;
  readonly freeSlots: readonly number[];
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly count: number;
  readonly rows: number;
  /** Each holds one dataset after another, or just `rows` values that all have in common. */
  readonly columns: readonly Float64Array[];
  /** The last column holds weights, and the one before it y. Otherwise the last is y. */
  readonly isWeighted: boolean;
  /** One start after another, or one for all. */
  readonly starts: Float64Array;
}

/** Where things lie in the state of one fit, for k free parameters. */
export interface StateLayout {
  readonly free: number;
  /** The best point, and the next to try. */
  readonly point: number;
  readonly trial: number;
  /** The upper triangle of [J r]ᵀ[J r] at the best point, row by row. Its last entry is the cost. */
  readonly gram: number;
  readonly gramSize: number;
  readonly damping: number;
  readonly passes: number;
  /** 1 once the fit has converged. `trial` is then the answer, and `gain` what it takes off the cost. */
  readonly done: number;
  readonly gain: number;
  readonly size: number;
}

export function stateLayout(free: number): StateLayout {
  const gramSize = ((free + 1) * (free + 2)) / 2;
  const rest = 2 * free + gramSize;
  return {
    free,
    point: 0,
    trial: free,
    gram: 2 * free,
    gramSize,
    damping: rest,
    passes: rest + 1,
    done: rest + 2,
    gain: rest + 3,
    size: rest + 4,
  };
}

/** The pairs (i, j) of the upper triangle, in the order of `gram`. */
export function trianglePairs(size: number): (readonly [number, number])[] {
  return Array.from({ length: size }, (_, i) =>
    Array.from({ length: size - i }, (_, offset) => [i, i + offset] as const),
  ).flat();
}

/** The rows of the datasets from `first` up to `end`, in a column that they may all have in common. */
export const partOf = (column: Float64Array, rows: number, first: number, end = first + 1): Float64Array =>
  column.length === rows ? column : column.subarray(first * rows, end * rows);
