/** The passes over one term's rows, which lie in WebAssembly memory. */
import type { Program } from "../../formula/program.ts";
import { absorbFactor } from "../../numerics/triangle.ts";
import { sideOf, type Term } from "../reducer.ts";
import { blockAlgebra, householder } from "./block-algebra.ts";
import { PITCH, padded } from "./blocks.ts";
import { MOST_UNROLLED } from "./cholesky.ts";
import { factorReliably } from "./conditioning.ts";
import { type Head, type Kernel, kernelFor } from "./kernel.ts";
import { heap, words } from "./memory.ts";
import { shortGram } from "./short-gram.ts";

/** With no more rows than this in a whole pass, the Gram matrix would save too little to be worth any digits. */
const MAX_SMALL_ROWS = 256;
/** The matrix starts afresh after this many rows, so that rounding does not build up over long data. */
const SEGMENT_ROWS = 2 ** 17;

/**
 * The Gram matrix is about twice as fast as Householder QR, but squares the condition number. A term changes to QR
 * for good when that would cost more than five digits. Small passes, and terms with few rows a parameter, start on QR.
 */
type Method = "gram" | "householder";

/** Where a term's things begin. */
export interface Place {
  /** In memory: the addresses of its columns, its factor, and room for a pass, which terms can share. */
  readonly table: number;
  readonly factor: number;
  readonly scratch: number;
  /** Among the parameters of all terms. */
  readonly parameters: number;
}

/** The room that a pass needs: the kernel's, and a matrix. Both variants of a kernel have the same layout. */
export const scratchBytesOf = (term: Term, kernel: Kernel): number =>
  kernel.workspaceBytes + 8 * sideOf(term) ** 2;

export class ResidentTerm {
  private readonly program: Program;
  private readonly rows: number;
  private readonly size: number;
  private readonly place: Place;
  private kernel: Kernel;
  private method: Method;
  /** The kernel whose results the last pass left whole in the scratch space. */
  private leftBy?: Kernel;

  constructor(term: Term, kernel: Kernel, place: Place, passRows: number) {
    this.program = term.program;
    this.rows = term.rows;
    this.size = sideOf(term);
    this.place = place;
    this.kernel = kernel;
    this.method = passRows <= MAX_SMALL_ROWS || term.rows <= 8 * this.size ? "householder" : "gram";
  }

  /**
   * Writes the factor, whose room must hold zeros, and returns the cost. A more careful kernel or method is kept once
   * it has helped; a wild trial step changes neither. `earlier` is the term that used the scratch space last.
   */
  reduce(parameters: Float64Array, earlier?: ResidentTerm): number {
    const cost = this.reduceWith(this.kernel, parameters, earlier);
    if (Number.isFinite(cost) || this.kernel.variant === "strict") return cost;
    const strict = kernelFor(this.program, "strict");
    this.clear(this.place.factor);
    const second = this.reduceWith(strict, parameters);
    if (Number.isFinite(second)) this.kernel = strict;
    return second;
  }

  private reduceWith(kernel: Kernel, parameters: Float64Array, earlier?: ResidentTerm): number {
    const { place } = this;
    kernel.prepare(place.scratch, parameters, place.parameters);
    if (this.method === "gram") {
      const head =
        earlier?.leftBy === kernel && this.hasHeadOf(earlier, parameters) ? kernel.head : undefined;
      const cost =
        this.rows <= kernel.blockRows && this.size <= MOST_UNROLLED
          ? this.passShort(kernel, head)
          : this.pass(kernel, head?.finish ?? kernel.run, "gram");
      if (!Number.isFinite(cost) || factorReliably(place.factor, this.size)) return cost;
      // Squares that overflow give infinity; only a NaN among the rows gives NaN.
      if (Number.isNaN(this.trace())) return NaN;
      this.clear(place.factor);
    }
    const cost = this.pass(kernel, kernel.run, "householder");
    if (!Number.isFinite(cost)) return cost;
    if (!Number.isFinite(this.trace())) return NaN;
    this.method = "householder";
    return cost;
  }

  /** Whether the head of the kernel would compute for this term just what it did for the other. */
  private hasHeadOf(other: ResidentTerm, parameters: Float64Array): boolean {
    const { head } = this.kernel;
    if (head === undefined || other.rows !== this.rows) return false;
    const here = this.place;
    const there = other.place;
    for (const k of head.parameters)
      if (!Object.is(parameters[here.parameters + k], parameters[there.parameters + k])) return false;
    for (const k of head.inputs)
      if (words()[(here.table >>> 2) + k] !== words()[(there.table >>> 2) + k]) return false;
    return true;
  }

  /** `pass` for the Gram matrix of a single narrow block. With `head`, that part of the last term's work stands. */
  private passShort(kernel: Kernel, head?: Head): number {
    const { scratch, table, factor } = this.place;
    const bytes = padded(this.rows) * 8;
    this.leftBy = kernel;
    (head?.finish ?? kernel.run)(scratch, table, 0, bytes);
    if (bytes > this.rows * 8) this.clearPadding(this.rows);
    const known = Math.min(head?.outputs ?? 0, this.size);
    return shortGram(this.size, known)(factor, scratch + kernel.workspaceBytes, scratch, bytes);
  }

  /** Writes the Gram matrix or the factor. The cost carries its own rounding error (Neumaier 1974). */
  private pass(kernel: Kernel, run: Kernel["run"], method: Method): number {
    const { size, rows } = this;
    const { scratch, table, factor } = this.place;
    const { sum, addGram } = blockAlgebra();
    const absorb = method === "gram" ? addGram : householder();
    const { blockRows } = kernel;
    this.leftBy = method === "gram" && rows <= blockRows ? kernel : undefined;
    let cost = 0;
    let error = 0;
    for (let start = 0; start < rows && Number.isFinite(cost); start += SEGMENT_ROWS) {
      const matrix = start === 0 ? factor : scratch + kernel.workspaceBytes;
      if (start > 0) this.clear(matrix);
      for (let first = start; first < rows && first < start + SEGMENT_ROWS; first += blockRows) {
        const count = Math.min(blockRows, rows - first);
        const bytes = padded(count) * 8;
        run(scratch, table, first * 8, bytes);
        if (bytes > count * 8) this.clearPadding(count);
        const part = sum(scratch + size * PITCH, bytes);
        const next = cost + part;
        error += Math.abs(cost) >= Math.abs(part) ? cost - next + part : part - next + cost;
        cost = next;
        absorb(matrix, size, scratch, bytes);
      }
      if (start > 0) this.merge(heap().subarray(matrix >>> 3), method);
    }
    return Number.isFinite(cost) ? cost + error : cost;
  }

  /** Joins a later segment's matrix to that of the earlier ones. */
  private merge(segment: Float64Array, method: Method): void {
    const numbers = heap();
    const start = this.place.factor >>> 3;
    if (method === "householder") absorbFactor(numbers, this.size, segment, start);
    else for (let i = 0; i < this.size ** 2; i++) numbers[start + i] += segment[i];
  }

  private trace(): number {
    let sum = 0;
    for (let i = 0; i < this.size; i++) sum += heap()[(this.place.factor >>> 3) + i * (this.size + 1)];
    return sum;
  }

  private clear(matrix: number): void {
    heap().fill(0, matrix >>> 3, (matrix >>> 3) + this.size ** 2);
  }

  private clearPadding(rows: number): void {
    const numbers = heap();
    const end = padded(rows);
    for (let output = 0; output <= this.size; output++) {
      const column = (this.place.scratch + output * PITCH) >>> 3;
      for (let row = rows; row < end; row++) numbers[column + row] = 0;
    }
  }
}
