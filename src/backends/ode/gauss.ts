/** Gaussian elimination with partial pivoting, for the rows of a solution as right-hand sides. It skips zeros. */
import type { Assembler, Body } from "../wasm/assembler.ts";
import { type Code, f64, f64x2, type Integer, i32, type Operator, v128 } from "../wasm/instructions.ts";
import { overVectors, padded, plus, type Workspace } from "./workspace.ts";

export interface Elimination {
  /** The offset of the matrix in the workspace, and the bytes of each row, which is padded to whole vectors. */
  readonly matrix: number;
  readonly pitch: number;
  readonly size: number;
  /** (base) */
  readonly factor: Operator<readonly ["i32"], "void">;
  /** (base, rows). Solves in place. */
  readonly solve: Operator<readonly ["i32", "i32"], "void">;
}

/** Up to this size the substitutions are written out. */
const MOST_UNROLLED = 8;

function exchange(body: Body, first: Integer, second: Integer, bytes: number): void {
  const [a, b] = [first, second].map((row) => body.variable("i32", row));
  overVectors(body, bytes, (offset) => {
    const held = body.local(v128.load(i32.add(a, offset)));
    body.run(v128.store(i32.add(a, offset), 0, v128.load(i32.add(b, offset))));
    body.run(v128.store(i32.add(b, offset), 0, held));
  });
}

/** row −= factor × other, in one vector. */
function subtract(body: Body, row: Integer, factor: Code<"v128">, other: Integer, offset: Integer): void {
  const at = i32.add(row, offset);
  body.run(v128.store(at, 0, f64x2.sub(v128.load(at), f64x2.mul(factor, v128.load(i32.add(other, offset))))));
}

const nth = (first: Integer, index: Integer, pitch: Integer): Code<"i32"> =>
  i32.add(first, i32.mul(index, pitch));

export function defineElimination(assembler: Assembler, space: Workspace, size: number): Elimination {
  const { rowBytes } = space;
  const pitch = 8 * padded(size);
  const [matrix, pivots] = [space.reserve(size * pitch), space.reserve(4 * size)];
  const factor = assembler.define(undefined, ["i32"], "void", (body, [base]) =>
    body.loop(0, size, 1, (k) => {
      const rowAt = (row: Integer): Code<"i32"> => nth(plus(base, matrix), row, pitch);
      const entry = (row: Integer): Code<"i32"> => nth(rowAt(row), k, 8);
      const pivot = body.local(k);
      body.loop(i32.add(k, 1), size, 1, (row) =>
        body.when(f64.lt(f64.abs(f64.load(entry(pivot))), f64.abs(f64.load(entry(row)))), () =>
          body.set(pivot, row),
        ),
      );
      body.run(i32.store(nth(base, k, 4), pivots, pivot));
      body.when(i32.ne(pivot, k), () => exchange(body, rowAt(k), rowAt(pivot), pitch));
      const inverse = body.local(f64.div(1, f64.load(entry(k))));
      // The vectors of a row's rest begin at the pivot's column or after it. The multiplier is stored afterwards.
      const from = body.local(i32.and(i32.mul(i32.add(k, 1), 8), ~15));
      body.loop(i32.add(k, 1), size, 1, (row) => {
        const multiplier = body.local(f64.mul(f64.load(entry(row)), inverse));
        body.when(f64.ne(multiplier, 0), () => {
          const [lower, upper, lanes] = [
            body.local(rowAt(row)),
            body.local(rowAt(k)),
            body.local(f64x2.splat(multiplier)),
          ];
          body.loop(from, pitch, 16, (offset) => subtract(body, lower, lanes, upper, offset));
          body.run(f64.store(entry(row), 0, multiplier));
        });
      });
      body.run(f64.store(entry(k), 0, inverse));
    }),
  );
  const solve = assembler.define(undefined, ["i32", "i32"], "void", (body, [base, rows]) => {
    const entryAt = (k: Integer, j: Integer): Code<"i32"> => nth(nth(base, k, pitch), j, 8);
    const rowAt = (index: Integer): Code<"i32"> => nth(rows, index, rowBytes);
    body.loop(0, size, 1, (k) => {
      const pivot = body.local(i32.load(nth(base, k, 4), pivots));
      body.when(i32.ne(pivot, k), () => exchange(body, rowAt(k), rowAt(pivot), rowBytes));
    });
    if (size <= MOST_UNROLLED) {
      body.loop(rows, plus(rows, rowBytes), 16, (column) => {
        const entry = (k: number, j: number): Code<"v128"> =>
          f64x2.loadSplat(base, matrix + k * pitch + 8 * j);
        const unknowns = Array.from({ length: size }, (_, k) => body.local(v128.load(column, k * rowBytes)));
        const eliminate = (k: number, j: number): void =>
          body.set(unknowns[k], f64x2.sub(unknowns[k], f64x2.mul(entry(k, j), unknowns[j])));
        for (let k = 0; k < size; k++) for (let j = 0; j < k; j++) eliminate(k, j);
        for (let k = size - 1; k >= 0; k--) {
          for (let j = size - 1; j > k; j--) eliminate(k, j);
          body.set(unknowns[k], f64x2.mul(unknowns[k], entry(k, k)));
          body.run(v128.store(column, k * rowBytes, unknowns[k]));
        }
      });
      return;
    }
    const eliminate = (k: Integer, first: Integer, end: Integer): void =>
      body.loop(first, end, 1, (j) =>
        body.when(f64.ne(f64.load(entryAt(k, j), matrix), 0), () => {
          const [row, other, lanes] = [
            body.local(rowAt(k)),
            body.local(rowAt(j)),
            body.local(f64x2.loadSplat(entryAt(k, j), matrix)),
          ];
          overVectors(body, rowBytes, (offset) => subtract(body, row, lanes, other, offset));
        }),
      );
    body.loop(0, size, 1, (k) => eliminate(k, 0, k));
    body.loop(0, size, 1, (fromEnd) => {
      const k = body.local(i32.sub(size - 1, fromEnd));
      eliminate(k, i32.add(k, 1), size);
      const [row, inverse] = [body.local(rowAt(k)), body.local(f64x2.loadSplat(entryAt(k, k), matrix))];
      overVectors(body, rowBytes, (offset) =>
        body.run(v128.store(i32.add(row, offset), 0, f64x2.mul(v128.load(i32.add(row, offset)), inverse))),
      );
    });
  });
  return { matrix, pitch, size, factor, solve };
}
