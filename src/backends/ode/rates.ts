/** The functions of a system's own: its rates with their sensitivities, its Jacobian, and the test of its modes. */
import type { OperationName } from "../../formula/node.ts";
import { OPERATIONS } from "../../formula/operations.ts";
import type { Assembler, Body } from "../wasm/assembler.ts";
import { type Code, f64, f64x2, type Integer, i32, type Operator, v128 } from "../wasm/instructions.ts";
import { type Inline, routineOf } from "../wasm/routines.ts";
import type { OdeSystem } from "./system.ts";
import { type Base, overVectors, type Workspace } from "./workspace.ts";

const FEW_STATES = 8;

type Lanes = Code<"v128">;
/** The base, the time and the address of a solution. */
const AT = ["i32", "f64", "i32"] as const;
type At = readonly [Base, Code<"f64">, Code<"i32">];

export interface RateFunctions {
  /** Writes to the last address the rates, and J·S + ∂f/∂θ beside them. */
  readonly rates: Operator<readonly [...typeof AT, "i32"], "void">;
  /** Writes the entries of the Jacobian, in their order, to the last address. */
  readonly jacobian: Operator<readonly [...typeof AT, "i32"], "void">;
  readonly hasSwitched: Operator<typeof AT, "i32">;
}

/** Zero beats infinity, as in the chain rule of formulas: √y has an infinite slope where nothing can move y. */
const product = routineOf("chain") as Inline;

export function defineRates(
  assembler: Assembler,
  system: OdeSystem,
  space: Workspace,
  hasSlopes: boolean,
): RateFunctions {
  const { instructions, varying, outputs } = system.program;
  const hosts = new Map<OperationName, Operator<"f64"[], "f64">>();
  for (const [position, instruction] of instructions.entries()) {
    if (instruction.kind !== "operation" || !varying[position] || hosts.has(instruction.op)) continue;
    const { arity, real } = OPERATIONS[instruction.op];
    if (typeof routineOf(instruction.op) !== "function")
      hosts.set(instruction.op, assembler.import(new Array<"f64">(arity).fill("f64"), "f64", real));
  }

  /** The values of some outputs, each in both lanes. */
  function compute(body: Body, [base, time, solution]: At, wanted: readonly number[]): Lanes[] {
    const needed = new Set(wanted.map((output) => outputs[output]));
    for (const position of needed) {
      const instruction = instructions[position];
      if (instruction.kind === "operation" && varying[position])
        for (const arg of instruction.args) needed.add(arg);
    }
    const values: Lanes[] = [];
    const lanesAt = (position: number): Lanes => {
      const instruction = instructions[position];
      if (instruction.kind === "input")
        return instruction.index === 0
          ? f64x2.splat(time)
          : f64x2.loadSplat(solution, (instruction.index - 1) * space.rowBytes);
      if (instruction.kind !== "operation" || !varying[position])
        return f64x2.loadSplat(base, space.constants + 8 * position);
      const args = instruction.args.map((arg) => values[arg]);
      const routine = routineOf(instruction.op);
      if (typeof routine === "function") return routine(...args);
      return f64x2.splat(
        (hosts.get(instruction.op) as Operator<"f64"[], "f64">)(...args.map((arg) => f64x2.low(arg))),
      );
    };
    for (const position of [...needed].sort((a, b) => a - b))
      values[position] = body.local(lanesAt(position));
    return wanted.map((output) => values[outputs[output]]);
  }

  const rows = Array.from({ length: system.states }, (_, row) => row);
  const rates = assembler.define(
    undefined,
    [...AT, "i32"],
    "void",
    (body, [base, time, solution, target]) => {
      const [jacobian, forcing] = hasSlopes ? [system.jacobian, system.forcing] : [[], []];
      const wanted = [...rows, ...[...jacobian, ...forcing].map(({ output }) => output)];
      const values = compute(body, [base, time, solution], wanted);
      const byOutput = new Map(wanted.map((output, at) => [output, values[at]]));
      const lanesOf = (output: number): Lanes => byOutput.get(output) as Lanes;
      const overColumns = (each: (offset: Integer) => void): void =>
        system.states > FEW_STATES
          ? body.loop(0, space.rowBytes, 16, each)
          : overVectors(body, space.rowBytes, each);
      overColumns((offset) => {
        const [from, to] = [solution, target].map((address) => body.local(i32.add(address, offset)));
        for (const row of rows) {
          const terms = jacobian
            .filter((entry) => entry.row === row)
            .map(({ output, column }) =>
              product(lanesOf(output), body.local(v128.load(from, column * space.rowBytes))),
            );
          const sum = terms.length === 0 ? 0 : terms.reduce((total, term) => f64x2.add(total, term));
          body.run(v128.store(to, row * space.rowBytes, sum));
        }
      });
      for (const row of rows) body.run(f64.store(target, row * space.rowBytes, f64x2.low(lanesOf(row))));
      for (const { row, column, output } of forcing) {
        const offset = row * space.rowBytes + 8 * (column + 1);
        body.run(f64.store(target, offset, f64.add(f64.load(target, offset), f64x2.low(lanesOf(output)))));
      }
    },
  );
  const jacobian = assembler.define(
    undefined,
    [...AT, "i32"],
    "void",
    (body, [base, time, solution, target]) => {
      const values = compute(
        body,
        [base, time, solution],
        system.jacobian.map(({ output }) => output),
      );
      for (const [at, value] of values.entries())
        body.run(f64.store(target, 8 * at, f64x2.low(v128.and(value, f64x2.lt(f64x2.abs(value), Infinity)))));
    },
  );
  const hasSwitched = assembler.define(undefined, AT, "i32", (body, at) =>
    compute(body, at, system.modes).reduce(
      (any, value, mode) => i32.or(any, f64.ne(f64x2.low(value), f64.load(at[0], space.modes + 8 * mode))),
      body.variable("i32", 0) as Code<"i32">,
    ),
  );
  return { rates, jacobian, hasSwitched };
}
