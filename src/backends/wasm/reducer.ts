import { transientCopy } from "../../numerics/slab.ts";
import { filled } from "../../numerics/vector.ts";
import { copyRows, type Reducer, type Reductions, repeatsColumn, startsOf, type Term } from "../reducer.ts";
import { padColumn, padded } from "./blocks.ts";
import { checkColumns, type Kernel, kernelFor } from "./kernel.ts";
import { allocate, heap, release, words } from "./memory.ts";
import { ResidentTerm, scratchBytesOf } from "./term.ts";

export interface WasmReducer extends Reducer {
  reduce(parameters: Float64Array, spare?: Float64Array): Reductions;
}

/** Copies the terms' rows into this thread's WebAssembly memory, where they stay until `dispose`. */
export function createWasmReducer(terms: readonly Term[]): WasmReducer {
  const { address, residents, factors } = load(terms);
  let disposed = false;
  return {
    reduce(parameters: Float64Array, spare?: Float64Array): Reductions {
      if (disposed) throw new Error("The reducer has been disposed");
      heap().fill(0, factors.start, factors.end);
      const costs = filled(residents.length, 0);
      for (let i = 0; i < residents.length; i++)
        costs[i] = residents[i].reduce(parameters, i > 0 ? residents[i - 1] : undefined);
      if (spare?.length !== factors.end - factors.start)
        return { costs, factors: transientCopy(heap(), factors.start, factors.end) };
      spare.set(heap().subarray(factors.start, factors.end));
      return { costs, factors: spare };
    },
    dispose(): void {
      if (!disposed) release(address);
      disposed = true;
    },
  };
}

interface Loaded {
  readonly address: number;
  readonly residents: readonly ResidentTerm[];
  /** As indices of the heap. */
  readonly factors: { readonly start: number; readonly end: number };
}

/** One allocation holds the columns, the scratch space, the factors, and each term's table of its columns. */
function load(terms: readonly Term[]): Loaded {
  const kernels: Kernel[] = [];
  let passRows = 0;
  let dataBytes = 0;
  let scratchBytes = 0;
  let tableBytes = 0;
  let earlier: Term | undefined;
  for (const term of terms) {
    const { program, columns, rows } = term;
    checkColumns(program, columns, rows);
    const kernel =
      program === earlier?.program ? kernels[kernels.length - 1] : kernelFor(program, "optimistic");
    kernels.push(kernel);
    passRows += rows;
    for (let k = 0; k < columns.length; k++)
      if (!repeatsColumn(term, earlier, k)) dataBytes += 8 * padded(rows);
    scratchBytes = Math.max(scratchBytes, scratchBytesOf(term, kernel));
    tableBytes += 4 * columns.length;
    earlier = term;
  }

  const starts = startsOf(terms);
  const factorBytes = 8 * starts.factors[terms.length];
  const address = allocate(dataBytes + scratchBytes + factorBytes + tableBytes);
  const scratch = address + dataBytes;
  const factors = scratch + scratchBytes;
  const addresses: number[] = [];
  let data = address;
  let table = factors + factorBytes;
  const residents = terms.map((term, index) => {
    const earlier = index > 0 ? terms[index - 1] : undefined;
    const place = {
      table,
      factor: factors + 8 * starts.factors[index],
      scratch,
      parameters: starts.parameters[index],
    };
    for (let k = 0; k < term.columns.length; k++, table += 4) {
      if (!repeatsColumn(term, earlier, k)) {
        addresses[k] = data;
        copyRows(term, k, heap(), data / 8);
        padColumn(data, term.rows);
        data += 8 * padded(term.rows);
      }
      words()[table >>> 2] = addresses[k];
    }
    return new ResidentTerm(term, kernels[index], place, passRows);
  });
  return { address, residents, factors: { start: factors >>> 3, end: (factors + factorBytes) >>> 3 } };
}
