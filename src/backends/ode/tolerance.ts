/**
 * The error that a step may make in each number. It has no units of its own, so it suits picomolar and molar alike:
 * a share of the number, a smaller one of the number's greatest size so far, and a trace of the greatest in its
 * column, for one that has yet to leave zero. Sensitivities are controlled too, because they can move where the
 * states stand still.
 */
import type { Assembler } from "../wasm/assembler.ts";
import { type Code, f64x2, i32, type Operator, v128 } from "../wasm/instructions.ts";
import { heap } from "../wasm/memory.ts";
import { overVectors, type Workspace } from "./workspace.ts";

const OF_STATES = { relative: 1e-8, ofPeak: 1e-12, ofColumn: 1e-16 };
const OF_SENSITIVITIES = { relative: 1e-6, ofPeak: 1e-6, ofColumn: 1e-10 };
/** A sensitivity that moves the greatest state by less than this share, when its parameter doubles, is rounding. */
const NEGLIGIBLE_EFFECT = 1e-13;
const LEAST_TOLERANCE = 1e-100;

/** `sizes` are those of the parameters that have sensitivities. */
export function setTolerances(space: Workspace, base: number, sizes: readonly number[]): void {
  const numbers = heap();
  for (let column = 0; column < space.width; column++) {
    const shares = column === 0 ? OF_STATES : OF_SENSITIVITIES;
    const at = (row: number): number => (base + row) / 8 + column;
    numbers[at(space.tolerance.relative)] = shares.relative;
    numbers[at(space.tolerance.ofPeak)] = shares.ofPeak;
    numbers[at(space.tolerance.ofColumn)] = shares.ofColumn;
    numbers[at(space.tolerance.ofStates)] = column === 0 ? 0 : NEGLIGIBLE_EFFECT / (sizes[column - 1] || 1);
  }
}

export interface ToleranceFunctions {
  /** Sets the weights for a step from the current solution to the next. */
  readonly weigh: Operator<readonly ["i32"], "void">;
  /** Takes the current solution into the peaks. */
  readonly notePeaks: Operator<readonly ["i32"], "void">;
}

export function defineTolerance(assembler: Assembler, space: Workspace): ToleranceFunctions {
  const { current, next, peak, weights, tolerance } = space;
  const { add, mul, pseudoMax } = f64x2;
  const size = (at: Code<"i32">, offset: number): Code<"v128"> => f64x2.abs(v128.load(at, offset));
  const weigh = assembler.define(undefined, ["i32"], "void", (body, [base]) => {
    const eachColumn = (each: (column: Code<"i32">) => void): void =>
      overVectors(body, space.rowBytes, (offset) => each(i32.add(base, offset)));
    eachColumn((column) =>
      body.run(v128.store(column, tolerance.floor, v128.load(column, tolerance.columnPeak))),
    );
    space.sweepByColumn(body, base, (at, column) =>
      body.run(
        v128.store(column, tolerance.floor, pseudoMax(v128.load(column, tolerance.floor), size(at, next))),
      ),
    );
    const greatestState = body.local(f64x2.loadSplat(base, tolerance.floor));
    eachColumn((column) => {
      const ofColumn = mul(v128.load(column, tolerance.floor), v128.load(column, tolerance.ofColumn));
      const ofStates = mul(greatestState, v128.load(column, tolerance.ofStates));
      body.run(v128.store(column, tolerance.floor, add(add(ofColumn, ofStates), LEAST_TOLERANCE)));
    });
    space.sweepByColumn(body, base, (at, column) => {
      const own = mul(pseudoMax(size(at, current), size(at, next)), v128.load(column, tolerance.relative));
      const ofPeak = mul(v128.load(at, peak), v128.load(column, tolerance.ofPeak));
      body.run(
        v128.store(at, weights, f64x2.div(1, add(add(own, ofPeak), v128.load(column, tolerance.floor)))),
      );
    });
  });
  const notePeaks = assembler.define(undefined, ["i32"], "void", (body, [base]) =>
    space.sweepByColumn(body, base, (at, column) => {
      const now = body.local(size(at, current));
      body.run(v128.store(at, peak, pseudoMax(v128.load(at, peak), now)));
      body.run(
        v128.store(column, tolerance.columnPeak, pseudoMax(v128.load(column, tolerance.columnPeak), now)),
      );
    }),
  );
  return { weigh, notePeaks };
}
