/** `factorGram` unrolled for a small size. With thousands of datasets, its loops would cost a fifth of a pass. */
import { Assembler, type Local } from "./assembler.ts";
import { f64, i32 } from "./instructions.ts";

export const MOST_UNROLLED = 12;

/** When a Gram matrix can be factored without further thought. */
export interface Plainness {
  /** The range of its diagonal. */
  readonly squares: readonly [number, number];
  /** The least share of a column that the earlier ones leave unexplained, and the least product of those of J. */
  readonly share: number;
  readonly determinant: number;
}

/** Factors the Gram matrix at an address and returns 1. One that is not plain is left as it is, with 0. */
export type Cholesky = (matrix: number) => number;

export function compileCholesky(size: number, limits: Plainness): Cholesky {
  const assembler = new Assembler();
  assembler.define("factor", ["i32"], "i32", (body, [matrix]) => {
    const offset = (i: number, j: number): number => 8 * (i * size + j);
    const factor: Local<"f64">[][] = [];
    const determinant = body.variable("f64", 1);
    const isPlain = body.variable("i32", 1);
    const demandBelow = (lower: Local<"f64"> | number, upper: Local<"f64"> | number): void =>
      body.set(isPlain, i32.and(isPlain, f64.lt(lower, upper)));
    for (let i = 0; i < size; i++) {
      const whole = body.local(f64.load(matrix, offset(i, i)));
      const row: Local<"f64">[] = [];
      for (let j = i; j < size; j++) {
        row[j] = body.local(f64.load(matrix, offset(i, j)));
        for (const above of factor) body.set(row[j], f64.sub(row[j], f64.mul(above[i], above[j])));
      }
      const share = body.local(f64.div(row[i], whole));
      demandBelow(limits.squares[0], whole);
      demandBelow(whole, limits.squares[1]);
      demandBelow(limits.share, share);
      if (i < size - 1) body.set(determinant, f64.mul(determinant, share));
      const scale = body.local(f64.div(1, f64.sqrt(row[i])));
      for (let j = i; j < size; j++) body.set(row[j], f64.mul(row[j], scale));
      factor.push(row);
    }
    demandBelow(limits.determinant, determinant);
    body.when(isPlain, () => {
      for (const [i, row] of factor.entries())
        for (let j = i; j < size; j++) body.run(f64.store(matrix, offset(i, j), row[j]));
    });
    return isPlain;
  });
  return assembler.instantiate<{ factor: Cholesky }>().factor;
}
