/** Where an integrator keeps its numbers, and the loops over a solution that both of its methods are made of. */
import type { Body, Local } from "../wasm/assembler.ts";
import {
  addLanes,
  type Code,
  f64,
  f64x2,
  type Integer,
  i32,
  type Operand,
  v128,
} from "../wasm/instructions.ts";
import type { OdeSystem } from "./system.ts";

export type Real = Operand<"f64">;
export type Base = Local<"i32">;

/** What JavaScript and the stepping loop tell each other, 8 bytes each. Those from `nextTime` on are addresses. */
const HEADER = [
  "time",
  "end",
  "step",
  "longestStep",
  "stepsLeft",
  "stopsAtTimes",
  "nextTime",
  "lastTime",
  "target",
  "keptEnd",
] as const;

/** Up to this many bytes, a loop is written out. Most systems are so small that its counting would be half the work. */
const MOST_UNROLLED = 192;

/** Runs `each` with the offset of each vector in so many bytes. */
export function overVectors(body: Body, bytes: number, each: (offset: Integer) => void): void {
  if (bytes > MOST_UNROLLED) body.loop(0, bytes, 16, each);
  else for (let offset = 0; offset < bytes; offset += 16) each(offset);
}

export const padded = (count: number): number => count + (count % 2);

/** Offsets in bytes. A row is as wide as one state with its sensitivities, and a solution has a row for each state. */
export class Workspace {
  readonly states: number;
  readonly width: number;
  readonly rowBytes: number;
  readonly solutionBytes: number;
  bytes = 0;
  readonly header: Readonly<Record<(typeof HEADER)[number], number>>;
  /** The values of the program's instructions that depend on no input, and the modes' own values. */
  readonly constants: number;
  readonly modes: number;
  /** Rows, with the terms of each column's tolerance. */
  readonly tolerance: Readonly<
    Record<"relative" | "ofPeak" | "ofColumn" | "ofStates" | "columnPeak" | "floor", number>
  >;
  /** Solutions. `peak` has the greatest size of each number so far, and `weights` the inverse of its tolerance. */
  readonly current: number;
  readonly next: number;
  readonly scratch: number;
  readonly peak: number;
  readonly weights: number;
  readonly stages: readonly number[];
  /** The coefficients of θ, θ², θ³ and θ⁴ in the change of the solution over a share θ of the last step. */
  readonly dense: readonly number[];
  readonly kept: number;

  constructor({ states, program, modes }: OdeSystem, sensitivities: number) {
    this.states = states;
    this.width = padded(1 + sensitivities);
    this.rowBytes = 8 * this.width;
    this.solutionBytes = states * this.rowBytes;
    this.header = Object.fromEntries(HEADER.map((name) => [name, this.reserve(8)])) as Workspace["header"];
    this.constants = this.reserve(8 * program.instructions.length);
    this.modes = this.reserve(8 * modes.length);
    const row = (): number => this.reserve(this.rowBytes);
    this.tolerance = {
      relative: row(),
      ofPeak: row(),
      ofColumn: row(),
      ofStates: row(),
      columnPeak: row(),
      floor: row(),
    };
    [this.current, this.next, this.scratch, this.peak, this.weights] = this.solutions(5);
    this.stages = this.solutions(7);
    this.dense = this.solutions(4);
    this.kept = this.reserve(4 * states);
  }

  reserve(bytes: number): number {
    const offset = this.bytes;
    this.bytes += 16 * Math.ceil(bytes / 16);
    return offset;
  }

  /** They follow one another without a gap. */
  solutions(count: number): number[] {
    return Array.from({ length: count }, () => this.reserve(this.solutionBytes));
  }

  /** Runs `each` with the base moved along a solution, two numbers at a time. */
  sweep(body: Body, base: Base, each: (at: Code<"i32">) => void): void {
    overVectors(body, this.solutionBytes, (offset) => each(i32.add(base, offset)));
  }

  /** target = Σ factor × solution. The target may be among the terms. */
  combine(body: Body, base: Base, target: number, terms: readonly (readonly [Real, number])[]): void {
    const factors = terms
      .filter(([factor]) => factor !== 0)
      .map(
        ([factor, source]) => [factor === 1 ? undefined : body.local(f64x2.splat(factor)), source] as const,
      );
    this.sweep(body, base, (at) => {
      const products = factors.map(([factor, source]) =>
        factor ? f64x2.mul(factor, v128.load(at, source)) : v128.load(at, source),
      );
      body.run(
        v128.store(
          at,
          target,
          products.reduce((sum, product) => f64x2.add(sum, product)),
        ),
      );
    });
  }

  /** The greatest size of a number in these solutions, in units of its tolerance. NaN if any is. */
  norm(body: Body, base: Base, sources: readonly number[]): Local<"f64"> {
    const [most, sum] = [body.variable("v128", 0), body.variable("v128", 0)];
    this.sweep(body, base, (at) => {
      for (const source of sources) {
        const size = body.local(f64x2.mul(f64x2.abs(v128.load(at, source)), v128.load(at, this.weights)));
        body.set(most, f64x2.pseudoMax(most, size));
        body.set(sum, f64x2.add(sum, size));
      }
    });
    // The quick maximum drops a NaN, and the sum keeps it.
    return body.local(f64.add(f64.max(f64x2.low(most), f64x2.high(most)), f64.mul(0, addLanes(sum))));
  }

  /** Runs `each` with the base moved along a solution, and with it moved along one row to the same column. */
  sweepByColumn(body: Body, base: Base, each: (at: Code<"i32">, column: Code<"i32">) => void): void {
    const { rowBytes, solutionBytes } = this;
    const alongRow = (row: Integer): void =>
      overVectors(body, rowBytes, (offset) => each(i32.add(row, offset), i32.add(base, offset)));
    if (solutionBytes > MOST_UNROLLED) body.loop(base, plus(base, solutionBytes), rowBytes, alongRow);
    else for (let row = 0; row < solutionBytes; row += rowBytes) alongRow(plus(base, row));
  }
}

export const plus = (base: Integer, offset: number): Code<"i32"> => i32.add(base, offset);
export const not = (condition: Integer): Code<"i32"> => i32.eq(condition, 0);
