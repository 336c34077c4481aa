import { InputError } from "../../base/errors.ts";

const PAGE_BYTES = 65_536;
const MAX_PAGES = 65_536;
/** A cache line, so that no vector straddles two. */
const ALIGNMENT = 64;
/** The start of the memory holds the vector constants of hand-written kernels. */
const POOL_BYTES = 32_768;

/** The one memory of this thread, which every kernel imports. It holds at most 4 GiB, and never shrinks. */
export const memory = new WebAssembly.Memory({ initial: 16 });

let view = new Float64Array(memory.buffer);
let wordView = new Uint32Array(memory.buffer);

/** The memory as numbers, indexed by address / 8. An `allocate` may detach it: do not keep it across one. */
export const heap = (): Float64Array => view;

/** The same as addresses, indexed by address / 4. */
export const words = (): Uint32Array => wordView;

interface Span {
  start: number;
  end: number;
}

/** In order of address, never touching. The last reaches to the end of the address space. */
const gaps: Span[] = [{ start: POOL_BYTES, end: MAX_PAGES * PAGE_BYTES }];
const sizes = new Map<number, number>();

function tryToGrow(pages: number): boolean {
  try {
    memory.grow(pages);
  } catch (error) {
    if (error instanceof RangeError) return false;
    throw error;
  }
  view = new Float64Array(memory.buffer);
  wordView = new Uint32Array(memory.buffer);
  return true;
}

/** Grows with some to spare where it can, because each growth may start a garbage collection. */
function reach(end: number): boolean {
  const missing = Math.ceil((end - view.byteLength) / PAGE_BYTES);
  return (
    missing <= 0 || tryToGrow(missing + Math.ceil(view.byteLength / PAGE_BYTES / 4)) || tryToGrow(missing)
  );
}

/** The address of `bytes` bytes with arbitrary contents, from the first gap that fits. */
export function allocate(bytes: number): number {
  const size = Math.max(1, Math.ceil(bytes / ALIGNMENT)) * ALIGNMENT;
  const last = gaps.length - 1;
  const index = gaps.findIndex(({ start, end }, at) =>
    at < last ? start + size <= end : start + size < end,
  );
  if (index < 0 || !reach(gaps[index].start + size)) {
    const [wanted, used] = [size, allocatedBytes()].map((count) => Math.ceil(count / 2 ** 20));
    throw new InputError(
      "limit",
      `Out of memory: ${wanted} MiB more are needed with ${used} MiB in use, and a thread's limit is 4 GiB at most.`,
    );
  }
  const address = gaps[index].start;
  gaps[index].start += size;
  if (gaps[index].start === gaps[index].end) gaps.splice(index, 1);
  sizes.set(address, size);
  return address;
}

export function release(address: number): void {
  const size = sizes.get(address);
  if (size === undefined) throw new Error(`Nothing is allocated at address ${address}`);
  sizes.delete(address);
  const index = gaps.findIndex((gap) => gap.start > address);
  if (gaps[index].start === address + size) gaps[index].start = address;
  else gaps.splice(index, 0, { start: address, end: address + size });
  if (index > 0 && gaps[index - 1].end === address) {
    gaps[index - 1].end = gaps[index].end;
    gaps.splice(index, 1);
  }
}

export function allocatedBytes(): number {
  let total = 0;
  for (const size of sizes.values()) total += size;
  return total;
}

const pool = new Map<bigint | BigUint64Array, number>();
let poolEnd = 0;

function intern(key: bigint | BigUint64Array, words: BigUint64Array): number {
  const address = poolEnd;
  if (address + words.byteLength > POOL_BYTES) throw new Error("The pool of constants is full");
  new BigUint64Array(memory.buffer, address, words.length).set(words);
  poolEnd += Math.ceil(words.length / 2) * 16;
  pool.set(key, address);
  return address;
}

const number = new Float64Array(1);
const numberBits = new BigUint64Array(number.buffer);

export function bitsOf(value: number): bigint {
  number[0] = value;
  return numberBits[0];
}

/** The address of a vector with `bits` in both lanes. It is never released, so a user's numbers do not go here. */
export function constantAddress(bits: bigint): number {
  return pool.get(bits) ?? intern(bits, BigUint64Array.of(bits, bits));
}

/** The address of a table that never changes. */
export const tableAddress = (table: BigUint64Array): number => pool.get(table) ?? intern(table, table);
