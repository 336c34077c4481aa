import type { Control } from "../base/control.ts";
import type { Reducer, Term } from "./reducer.ts";
import type { RowFunction, RowSummer } from "./tensor/engine.ts";

/** Work that any thread can do. Its input and output are plain data, and the same input gives the same output. */
export interface PoolTask<Input, Output> {
  /** Its key in `workers/pool-tasks.ts`, where other threads find `run`. */
  readonly name: string;
  /** Passes `control.signal` to `checkpoint` if it can take long. It has one thread to itself. */
  run(input: Input, control: Control): Output | Promise<Output>;
  /**
   * The input as it is posted to another thread, with its long columns passed through `copy`. Posting a view would copy
   * the whole buffer behind it. The copies' memory is used again, so the output must not hold them.
   */
  portable?(input: Input, copy: (values: Float64Array) => Float64Array): Input;
}

export interface MapControl<Output> {
  readonly signal?: AbortSignal;
  /** Called as each piece finishes, in any order. `finished` counts them, this one included. */
  readonly onResult?: (output: Output, index: number, finished: number) => void;
}

/** Other threads that a job may use. `workers/` provides them; without them a job stays on its own thread. */
export interface Threads {
  /** How many threads compute at once, the caller's included. It drops to 1 if workers cannot be started. */
  readonly count: number;
  /** A reducer whose rows are spread over the threads. */
  shard(terms: readonly Term[]): Promise<Reducer>;
  /** A summer whose rows are spread over the threads. */
  shardRows(fn: RowFunction, columns: readonly Float64Array[]): Promise<RowSummer>;
  /** The task's output for each input, in order. The first error stops the rest and rejects. */
  map<Input, Output>(
    task: PoolTask<Input, Output>,
    inputs: readonly Input[],
    control?: MapControl<Output>,
  ): Promise<Output[]>;
}
