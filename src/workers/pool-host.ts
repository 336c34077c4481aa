import { transfer } from "comlink";
import type { Reducer, Reductions } from "../backends/reducer.ts";
import type { RowSum, RowSummer } from "../backends/tensor/engine.ts";
import type { SumTapes } from "../backends/tensor/tape.ts";
import { createTapeSummer } from "../backends/tensor/wasm.ts";
import { createWasmReducer } from "../backends/wasm/reducer.ts";
import { type PackedTerms, unpackTerms } from "./packed-terms.ts";
import { capture, type Outcome, type TaskTable } from "./protocol.ts";
import { hostTasks, type TaskHost } from "./task-host.ts";

/** The buffers that an input came in, which are handed back with the output. */
interface Carried {
  readonly buffers: ArrayBuffer[];
}

export interface PoolHost extends Pick<TaskHost, "cancel"> {
  ping(): Outcome<void>;
  runPiece(
    call: number,
    name: string,
    piece: Carried & { input: unknown },
  ): Promise<Outcome<Carried & { output: unknown }>>;
  /** Hands the buffer back. */
  load(shard: number, terms: PackedTerms): Promise<Outcome<ArrayBuffer>>;
  reduce(shard: number, parameters: Float64Array): Promise<Outcome<Reductions>>;
  unload(shard: number): Promise<Outcome<void>>;
  loadRows(shard: number, tapes: SumTapes, columns: readonly Float64Array[]): Promise<Outcome<void>>;
  sumRows(
    shard: number,
    parameters: Float64Array,
    withGradient: boolean,
    rows?: Int32Array,
  ): Promise<Outcome<RowSum>>;
  unloadRows(shard: number): Promise<Outcome<void>>;
}

/** A pool worker's side: it keeps its shards of rows between passes, and runs pieces of independent work. */
export function hostPool(tasks: TaskTable): PoolHost {
  const shards = new Map<number, Reducer>();
  const summers = new Map<number, RowSummer>();

  async function reduce(shard: number, parameters: Float64Array): Promise<Reductions> {
    const reducer = shards.get(shard);
    if (reducer === undefined) throw new Error("The rows of this fit have been released");
    return reducer.reduce(parameters);
  }

  const { run, cancel } = hostTasks(tasks);
  return {
    cancel,
    async runPiece(call, name, { input, buffers }) {
      const outcome = await run(call, name, input);
      return "value" in outcome ? transfer({ value: { output: outcome.value, buffers } }, buffers) : outcome;
    },
    ping: () => ({ value: undefined }),
    async load(shard, terms): Promise<Outcome<ArrayBuffer>> {
      const { buffer } = terms.values;
      const outcome = await capture(() => {
        shards.set(shard, createWasmReducer(unpackTerms(terms)));
        return buffer;
      });
      return transfer(outcome, [buffer]);
    },
    reduce: (shard, parameters) => capture(() => reduce(shard, parameters)),
    unload: (shard) =>
      capture(() => {
        shards.get(shard)?.dispose();
        shards.delete(shard);
      }),
    loadRows: (shard, tapes, columns) =>
      capture(() => void summers.set(shard, createTapeSummer(tapes, columns))),
    sumRows: (shard, parameters, withGradient, rows) =>
      capture(() => {
        const summer = summers.get(shard);
        if (summer === undefined) throw new Error("The rows of this training run have been released");
        return summer.sum(parameters, withGradient, rows);
      }),
    unloadRows: (shard) =>
      capture(() => {
        summers.get(shard)?.dispose();
        summers.delete(shard);
      }),
  };
}
