/** A typed array's own buffer costs about a microsecond to make and collect, so short ones are cut from a common one. */
const SLAB_LENGTH = 2048;
const MOST_CUT = SLAB_LENGTH / 8;

let slab = new ArrayBuffer(0);
let used = SLAB_LENGTH;

/** Zeros for a short life. They may be a view of a larger buffer, which must not be transferred. */
export function transientZeros(length: number): Float64Array {
  if (length > MOST_CUT) return new Float64Array(length);
  if (used + length >= SLAB_LENGTH) {
    slab = new ArrayBuffer(8 * SLAB_LENGTH);
    used = 0;
  }
  used += length;
  return new Float64Array(slab, 8 * (used - length), length);
}

/** The same for a copy of `source` from `start` up to `end`. */
export function transientCopy(source: Float64Array, start: number, end: number): Float64Array {
  if (end - start > MOST_CUT) return source.slice(start, end);
  const copy = transientZeros(end - start);
  for (let i = start; i < end; i++) copy[i - start] = source[i];
  return copy;
}
