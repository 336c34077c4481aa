/** Rows are processed in blocks whose columns fit the first-level cache together. */
import { copyRows, type Term } from "../reducer.ts";
import { heap, words } from "./memory.ts";

export const BLOCK_ROWS = 256;
/** A block is padded to a multiple of this, so that unrolled loops need no remainder. */
export const ROW_GROUP = 8;
/** Bytes from one output column to the next. The extra cache line keeps columns out of each other's sets. */
export const PITCH = BLOCK_ROWS * 8 + 64;

export const padded = (rows: number): number => Math.ceil(rows / ROW_GROUP) * ROW_GROUP;

/** Pads the column of `rows` values at `address` with its last one, which takes no slow path that the data does not. */
export function padColumn(address: number, rows: number): void {
  const numbers = heap();
  const start = address / 8;
  for (let row = rows; row % ROW_GROUP !== 0; row++) numbers[start + row] = numbers[start + rows - 1];
}

/** Copies a term's columns to `address`, one after another and padded, and lists where they begin at `table`. */
export function loadColumns(term: Term, address: number, table: number): void {
  for (let k = 0; k < term.columns.length; k++, address += 8 * padded(term.rows)) {
    copyRows(term, k, heap(), address / 8);
    padColumn(address, term.rows);
    words()[table / 4 + k] = address;
  }
}
