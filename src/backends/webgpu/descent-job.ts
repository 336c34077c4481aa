import type { Program } from "../../formula/program.ts";

/** The sums of more parameters no longer fit an invocation's registers. */
export const MOST_DESCENT_PARAMETERS = 16;
/** A longer dataset fills a GPU by itself, as a `Reducer`. */
export const MOST_DESCENT_ROWS = 2 ** 17;

/** Many descents of one model: on many datasets, from many starts, or both. */
export interface Descents {
  /** As in a `Term`, under any loss. */
  readonly program: Program;
  /** The program's parameters, for all datasets or for one after another. Those at `freeSlots` are fitted. */
  readonly parameters: Float64Array;
  readonly freeSlots: readonly number[];
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  /** Of datasets. */
  readonly count: number;
  readonly rows: number;
  /** The rows that each dataset uses, where some are shorter than `rows`. */
  readonly lengths?: Float64Array;
  /** Each holds one dataset after another, or just `rows` values that all have in common. */
  readonly columns: readonly Float64Array[];
  /** The descents on each dataset; 1 by default. */
  readonly tries?: number;
  /** One start after another, by dataset and then by try. The list repeats if it is shorter. */
  readonly starts: Float64Array;
  /** A point at which the first dataset's Jacobian has its usual size. By default the first start. */
  readonly typical?: ArrayLike<number>;
  /** For each descent, a bit for each parameter that keeps its start. */
  readonly held?: readonly number[];
  /** A bit for each parameter that is to be solved for before the others move. */
  readonly linear?: number;
  /** A descent ends when a step would gain less than this share of the cost. */
  readonly tolerance: number;
  readonly mostPasses: number;
}

/** Where the descents ended, in the order of their starts. f32 found them, so f64 must still judge them. */
export interface Ends {
  readonly points: Float64Array;
  /** Infinite where the model is not finite at the start, which is then the point. */
  readonly costs: Float64Array;
  readonly converged: Uint8Array;
  /** Over a dataset's rows, and those of them that led to a better point. */
  readonly passes: Uint16Array;
  readonly steps: Uint16Array;
}
