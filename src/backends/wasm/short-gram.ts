/**
 * The Gram matrix and the cost of a term that is one block, unrolled for a small size. The datasets of a global fit often
 * have their first columns in common, and the products among those are then taken only once.
 */
import { Assembler, type Body, type Local } from "./assembler.ts";
import { PITCH } from "./blocks.ts";
import { addLanes, type Code, f64, f64x2, type Integer, i32, v128 } from "./instructions.ts";

/** Sets the upper triangle of `matrix`, and returns the sum of the column after the block's last. */
export type ShortGram = (matrix: number, kept: number, block: number, bytes: number) => number;

/** With their operands, these fill the 15 vector registers that V8 has on x86-64. */
const SUMS_AT_ONCE = 8;

/** For each list of columns, the sum over the rows of their product. */
function sumProducts(
  body: Body,
  block: Integer,
  bytes: Integer,
  products: readonly (readonly number[])[],
): Local<"f64">[] {
  const sums = products.map(() => body.variable("v128", 0));
  body.loop(block, i32.add(block, bytes), 16, (row) => {
    const loaded: Code<"v128">[] = [];
    const load = (column: number): Code<"v128"> =>
      (loaded[column] ??= body.local(v128.load(row, column * PITCH)));
    for (const [k, columns] of products.entries()) {
      const product = columns.map(load).reduce((left, right) => f64x2.mul(left, right));
      body.set(sums[k], f64x2.add(sums[k], product));
    }
  });
  return sums.map((sum) => body.local(addLanes(sum)));
}

function compile(size: number, known: number): ShortGram {
  const assembler = new Assembler();
  assembler.define("gram", ["i32", "i32", "i32", "i32"], "f64", (body, [matrix, kept, block, bytes]) => {
    const offset = ([i, j]: readonly number[]): number => 8 * (i * size + j);
    const entries: number[][] = [];
    for (let j = 0; j < size; j++) for (let i = 0; i <= j; i++) entries.push([i, j]);
    for (const entry of entries.splice(0, (known * (known + 1)) / 2))
      body.run(f64.store(matrix, offset(entry), f64.load(kept, offset(entry))));
    const products = [...entries, [size]];
    const sums: Local<"f64">[] = [];
    while (products.length > 0)
      sums.push(...sumProducts(body, block, bytes, products.splice(0, SUMS_AT_ONCE)));
    for (const target of known === 0 ? [matrix, kept] : [matrix])
      for (const [k, entry] of entries.entries()) body.run(f64.store(target, offset(entry), sums[k]));
    return sums[entries.length];
  });
  return assembler.instantiate<{ gram: ShortGram }>().gram;
}

const compiled: ShortGram[][] = [];

/** The products among the first `known` columns are read from `kept`, where the routine with none known leaves them. */
export function shortGram(size: number, known: number): ShortGram {
  compiled[size] ??= [];
  compiled[size][known] ??= compile(size, known);
  return compiled[size][known];
}
