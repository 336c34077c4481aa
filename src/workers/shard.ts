import { transfer } from "comlink";
import { type Reducer, type Reductions, sideOf, startsOf, type Term } from "../backends/reducer.ts";
import { createWasmReducer } from "../backends/wasm/reducer.ts";
import { absorbFactor } from "../numerics/triangle.ts";
import { filled } from "../numerics/vector.ts";
import type { Connection } from "./connection.ts";
import { loadShares } from "./load-shares.ts";
import { packTerms } from "./packed-terms.ts";
import { type Piece, partition, partOf, runsOf } from "./partition.ts";
import type { PoolHost } from "./pool-host.ts";

interface Share {
  readonly pieces: readonly Piece[];
  readonly reducer: Reducer;
}

/** Rows travel in runs of this many numbers, through a buffer that comes back: fresh memory costs more than the copy. */
const RUN_VALUES = 2 ** 20;
const couriers = new WeakMap<Connection<PoolHost>, ArrayBuffer>();

let nextShard = 0;

/** Spreads the rows over the workers and the calling thread. */
export async function shardOver(
  workers: readonly Connection<PoolHost>[],
  terms: readonly Term[],
): Promise<Reducer> {
  const partsOf = (pieces: readonly Piece[]): Term[] =>
    pieces.map((piece) => partOf(terms[piece.term], piece));
  const loadHere = async (pieces: readonly Piece[]): Promise<Share> => ({
    pieces,
    reducer: createWasmReducer(partsOf(pieces)),
  });
  const loading = partition(terms, workers.length + 1).flatMap((share, index): Promise<Share>[] => {
    // The caller's share is the last, here and in each pass, so that it overlaps with the workers'.
    if (index === workers.length) return share.length > 0 ? [loadHere(share)] : [];
    let earlier: Promise<Share> | undefined;
    return runsOf(terms, share, RUN_VALUES).map((pieces) => {
      const load = async (): Promise<Share> => ({
        pieces,
        reducer: await loadInto(workers[index], partsOf(pieces)),
      });
      earlier = earlier ? earlier.then(load) : load();
      return earlier;
    });
  });
  const { shares, dispose } = await loadShares(loading, (share) => share.reducer.dispose());
  const starts = startsOf(terms);
  return { reduce: (parameters) => reduceShares(shares, terms, starts, parameters), dispose };
}

async function loadInto(worker: Connection<PoolHost>, terms: readonly Term[]): Promise<Reducer> {
  const shard = nextShard++;
  const packed = packTerms(terms, couriers.get(worker));
  couriers.delete(worker);
  couriers.set(
    worker,
    await worker.call((host) => host.load(shard, transfer(packed, [packed.values.buffer]))),
  );
  return {
    reduce: (parameters) => worker.call((host) => host.reduce(shard, parameters)),
    // This fails only when the worker has died, and its rows with it.
    dispose: () => void worker.call((host) => host.unload(shard)).catch(() => {}),
  };
}

/** Merges in the order of the rows, not of arrival, so that a run repeats to the last bit. */
async function reduceShares(
  shares: readonly Share[],
  terms: readonly Term[],
  starts: ReturnType<typeof startsOf>,
  parameters: Float64Array,
): Promise<Reductions> {
  const passes = await Promise.all(
    shares.map(async ({ pieces, reducer }) => {
      const [first, last] = [pieces[0].term, pieces[pieces.length - 1].term];
      return reducer.reduce(parameters.slice(starts.parameters[first], starts.parameters[last + 1]));
    }),
  );
  const costs = filled(terms.length, 0);
  const factors = new Float64Array(starts.factors[terms.length]);
  for (const [index, { pieces }] of shares.entries()) {
    const pass = passes[index];
    // A share's terms are neighbours, and only the first can have begun in an earlier share.
    const [{ term, start }] = pieces;
    const continued = start > 0 ? sideOf(terms[term]) ** 2 : 0;
    if (continued > 0) absorbFactor(factors, sideOf(terms[term]), pass.factors, starts.factors[term]);
    factors.set(pass.factors.subarray(continued), starts.factors[term] + continued);
    for (let k = 0; k < pieces.length; k++) costs[term + k] += pass.costs[k];
  }
  return { costs, factors };
}
