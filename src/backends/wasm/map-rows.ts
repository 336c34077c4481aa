import type { Program } from "../../formula/program.ts";
import { BLOCK_ROWS, PITCH, padColumn, padded } from "./blocks.ts";
import { checkColumns, kernelFor } from "./kernel.ts";
import { allocate, heap, release, words } from "./memory.ts";

/** About this many numbers pass through WebAssembly memory at a time: few copies, all within the cache. */
const STRETCH_VALUES = 2 ** 14;

/** A fresh column for each of the program's outputs. */
export function mapRows(
  program: Program,
  parameters: ArrayLike<number>,
  columns: readonly Float64Array[],
  rows: number,
): Float64Array[] {
  checkColumns(program, columns, rows);
  const kernel = kernelFor(program, "strict");
  const { blockRows, workspaceBytes } = kernel;
  const outputs = program.outputs.map(() => new Float64Array(rows));
  const width = columns.length + outputs.length;
  const stretch = BLOCK_ROWS * Math.ceil(STRETCH_VALUES / BLOCK_ROWS / width);
  const workspace = allocate(workspaceBytes + width * 8 * stretch + 4 * columns.length);
  const columnAt = (index: number): number => workspace + workspaceBytes + index * 8 * stretch;
  const table = columnAt(width);
  const numbers = heap();
  try {
    for (let k = 0; k < columns.length; k++) words()[table / 4 + k] = columnAt(k);
    kernel.prepare(workspace, parameters, 0);
    for (let start = 0; start < rows; start += stretch) {
      const length = Math.min(stretch, rows - start);
      for (let k = 0; k < columns.length; k++) {
        numbers.set(columns[k].subarray(start, start + length), columnAt(k) / 8);
        padColumn(columnAt(k), length);
      }
      for (let first = 0; first < length; first += blockRows) {
        const count = Math.min(blockRows, length - first);
        kernel.run(workspace, table, 8 * first, 8 * padded(count));
        for (let k = 0; k < outputs.length; k++) {
          const from = (workspace + k * PITCH) / 8;
          numbers.copyWithin(columnAt(columns.length + k) / 8 + first, from, from + count);
        }
      }
      for (let k = 0; k < outputs.length; k++) {
        const from = columnAt(columns.length + k) / 8;
        outputs[k].set(numbers.subarray(from, from + length), start);
      }
    }
    return outputs;
  } finally {
    release(workspace);
  }
}
