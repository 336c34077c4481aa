/**
 * Posting a value copies its arrays in one step on each side, which for millions of rows stalls the page. A parcel
 * holds copies that were made a slice at a time, and that are then moved to the other thread at no cost.
 */
import { nextTask } from "../base/control.ts";
import { isPlainObject } from "../base/objects.ts";

type Column = Float64Array | Int32Array;

const SLICE_LENGTH = 2 ** 18;
/** Each moved buffer has a cost of its own, so short ones are left to the ordinary copy. */
const SHORTEST_MOVED = 2 ** 14;
const LEAST_BYTES = 4 * 2 ** 20;

/** Plain objects, and lists of anything but numbers or text. */
function isContainer(value: unknown): value is object {
  if (Array.isArray(value)) return typeof value[0] === "object";
  return isPlainObject(value);
}

/** The long columns within plain data, or none if together they are quick to post. */
export function bulkOf(data: unknown): Column[] {
  const found = new Set<Column>();
  function visit(value: unknown): void {
    if (value instanceof Float64Array || value instanceof Int32Array) {
      if (value.length >= SHORTEST_MOVED) found.add(value);
    } else if (isContainer(value)) for (const item of Object.values(value)) visit(item);
  }
  visit(data);
  const columns = [...found];
  return columns.reduce((sum, { byteLength }) => sum + byteLength, 0) < LEAST_BYTES ? [] : columns;
}

async function copyOf(column: Column, signal?: AbortSignal): Promise<Column> {
  const copy = column instanceof Int32Array ? new Int32Array(column.length) : new Float64Array(column.length);
  for (let from = 0; from < column.length; from += SLICE_LENGTH) {
    copy.set(column.subarray(from, from + SLICE_LENGTH), from);
    await nextTask();
    signal?.throwIfAborted();
  }
  return copy;
}

export interface Parcel<Data> {
  readonly data: Data;
  readonly buffers: ArrayBuffer[];
}

/** The same data with copies in place of `bulk`, and the buffers of those copies. */
export async function parcelOf<Data>(
  data: Data,
  bulk: readonly Column[],
  signal?: AbortSignal,
): Promise<Parcel<Data>> {
  const copies = new Map<unknown, Column>();
  for (const column of bulk) copies.set(column, await copyOf(column, signal));
  function rebuilt(value: unknown): unknown {
    if (!isContainer(value)) return copies.get(value) ?? value;
    if (Array.isArray(value)) return value.map(rebuilt);
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, rebuilt(item)]));
  }
  const buffers = Array.from(copies.values(), ({ buffer }) => buffer as ArrayBuffer);
  return { data: rebuilt(data) as Data, buffers };
}
