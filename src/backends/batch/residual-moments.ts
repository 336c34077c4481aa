/** The batch solver's sums of residuals, for a single fit. */
import { sideOf, type Term } from "../reducer.ts";
import { Assembler } from "../wasm/assembler.ts";
import { loadColumns, PITCH, padded } from "../wasm/blocks.ts";
import { kernelFor } from "../wasm/kernel.ts";
import { allocate, heap, release } from "../wasm/memory.ts";
import { integers } from "../wasm/routines.ts";
import { MOMENT_COUNT, writeMoments } from "./moments.ts";

type Summarise = (residuals: number, y: number, weights: number, bytes: number, moments: number) => void;

function compile(isWeighted: boolean): Summarise {
  const assembler = new Assembler();
  assembler.define("summarise", integers(5), "void", (body, [residuals, y, weights, bytes, moments]) =>
    writeMoments(body, { residuals, y, weights: isWeighted ? weights : undefined, bytes }, moments),
  );
  return assembler.instantiate<{ summarise: Summarise }>().summarise;
}

const compiled: Summarise[] = [];

/**
 * Of a least-squares term whose last columns are y and any weights. `read` gets the heap, and where in it the `MOMENT`s
 * and the residuals begin. It must not allocate.
 */
export function withResidualMoments(
  term: Term,
  isWeighted: boolean,
  parameters: Float64Array,
  read: (numbers: Float64Array, moments: number, residuals: number) => void,
): void {
  const { program, columns, rows } = term;
  const kernel = kernelFor(program, "optimistic");
  compiled[Number(isWeighted)] ??= compile(isWeighted);
  const summarise = compiled[Number(isWeighted)];
  const columnBytes = 8 * padded(rows);
  const workspace = allocate(
    kernel.workspaceBytes + (columns.length + 1) * (columnBytes + 4) + 8 * MOMENT_COUNT,
  );
  const columnAt = (index: number): number => workspace + kernel.workspaceBytes + index * columnBytes;
  const residuals = columnAt(columns.length);
  const moments = residuals + columnBytes;
  const table = moments + 8 * MOMENT_COUNT;
  const numbers = heap();
  try {
    loadColumns(term, columnAt(0), table);
    kernel.prepare(workspace, parameters, 0);
    const output = (workspace + (sideOf(term) - 1) * PITCH) / 8;
    for (let first = 0; first < rows; first += kernel.blockRows) {
      const count = padded(Math.min(kernel.blockRows, rows - first));
      kernel.run(workspace, table, 8 * first, 8 * count);
      numbers.copyWithin(residuals / 8 + first, output, output + count);
    }
    const y = columnAt(columns.length - (isWeighted ? 2 : 1));
    summarise(residuals, y, y + columnBytes, 8 * rows, moments);
    read(numbers, moments / 8, residuals / 8);
  } finally {
    release(workspace);
  }
}
