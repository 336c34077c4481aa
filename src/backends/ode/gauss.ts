/** Gaussian elimination with partial pivoting, for the rows of a solution as right-hand sides. It skips zeros. */
import type { Assembler, Body } from "../wasm/assembler.ts";
import { type Code, f64, f64x2, type Integer, i32, type Operator, v128 } from "../wasm/instructions.ts";
import type { Real } from "./workspace.ts";

/** The addresses of the matrix and of its pivots, its size, and the bytes of its rows, which are padded to whole vectors. */
const MATRIX = ["i32", "i32", "i32", "i32"] as const;

export interface Elimination {
  readonly factor: Operator<typeof MATRIX, "void">;
  /** Solves in place for the rows at the last address. */
  readonly solve: Operator<readonly [...typeof MATRIX, "i32"], "void">;
}

function exchange(body: Body, first: Integer, second: Integer, bytes: Integer): void {
  body.loop(0, bytes, 16, (offset) => {
    const [a, b] = [first, second].map((row) => body.local(i32.add(row, offset)));
    const held = body.local(v128.load(a));
    body.run(v128.store(a, 0, v128.load(b)));
    body.run(v128.store(b, 0, held));
  });
}

/** row −= factor × other */
function subtract(body: Body, row: Integer, factor: Real, other: Integer, bytes: Integer): void {
  const lanes = body.local(f64x2.splat(factor));
  body.loop(0, bytes, 16, (offset) => {
    const at = body.local(i32.add(row, offset));
    body.run(
      v128.store(at, 0, f64x2.sub(v128.load(at), f64x2.mul(lanes, v128.load(i32.add(other, offset))))),
    );
  });
}

const nth = (first: Integer, index: Integer, pitch: Integer): Code<"i32"> =>
  i32.add(first, i32.mul(index, pitch));

export function defineElimination(assembler: Assembler, rowBytes: number): Elimination {
  const factor = assembler.define(undefined, MATRIX, "void", (body, [matrix, pivots, size, pitch]) =>
    body.loop(0, size, 1, (k) => {
      const entry = (row: Integer): Code<"i32"> => nth(nth(matrix, row, pitch), k, 8);
      const pivot = body.local(k);
      body.loop(i32.add(k, 1), size, 1, (row) =>
        body.when(f64.lt(f64.abs(f64.load(entry(pivot))), f64.abs(f64.load(entry(row)))), () =>
          body.set(pivot, row),
        ),
      );
      body.run(i32.store(nth(pivots, k, 4), 0, pivot));
      body.when(i32.ne(pivot, k), () =>
        exchange(body, nth(matrix, k, pitch), nth(matrix, pivot, pitch), pitch),
      );
      const diagonal = body.local(entry(k));
      const inverse = body.local(f64.div(1, f64.load(diagonal)));
      // The vectors of a row's rest begin at the pivot's column or after it. The multiplier is stored afterwards.
      const from = body.local(i32.and(i32.mul(i32.add(k, 1), 8), ~15));
      const rest = body.local(i32.add(nth(matrix, k, pitch), from));
      body.loop(i32.add(k, 1), size, 1, (row) => {
        const below = body.local(entry(row));
        const multiplier = body.local(f64.mul(f64.load(below), inverse));
        body.when(f64.ne(multiplier, 0), () => {
          subtract(
            body,
            body.local(i32.add(nth(matrix, row, pitch), from)),
            multiplier,
            rest,
            i32.sub(pitch, from),
          );
          body.run(f64.store(below, 0, multiplier));
        });
      });
      body.run(f64.store(diagonal, 0, inverse));
    }),
  );
  const solve = assembler.define(
    undefined,
    [...MATRIX, "i32"],
    "void",
    (body, [matrix, pivots, size, pitch, rows]) => {
      const rowAt = (index: Integer): Code<"i32"> => body.local(nth(rows, index, rowBytes));
      const eliminate = (k: Integer, first: Integer, end: Integer): Code<"i32"> => {
        const [row, entries] = [rowAt(k), body.local(nth(matrix, k, pitch))];
        body.loop(first, end, 1, (j) => {
          const entry = body.local(f64.load(nth(entries, j, 8)));
          body.when(f64.ne(entry, 0), () => subtract(body, row, entry, rowAt(j), rowBytes));
        });
        return row;
      };
      body.loop(0, size, 1, (k) => {
        const pivot = body.local(i32.load(nth(pivots, k, 4)));
        body.when(i32.ne(pivot, k), () => exchange(body, rowAt(k), rowAt(pivot), rowBytes));
        eliminate(k, 0, k);
      });
      body.loop(0, size, 1, (fromEnd) => {
        const k = body.local(i32.sub(i32.sub(size, 1), fromEnd));
        const row = eliminate(k, i32.add(k, 1), size);
        const inverse = body.local(f64x2.loadSplat(nth(nth(matrix, k, pitch), k, 8)));
        body.loop(row, i32.add(row, rowBytes), 16, (at) =>
          body.run(v128.store(at, 0, f64x2.mul(v128.load(at), inverse))),
        );
      });
    },
  );
  return { factor, solve };
}
