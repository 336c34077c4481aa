import type { Complex } from "../numerics/complex.ts";
import * as complex from "../numerics/complex.ts";
import type { OperationName } from "./node.ts";
import { OPERATIONS } from "./operations.ts";
import type { Program } from "./program.ts";

function run<Value>(
  program: Program,
  leaves: Readonly<Record<"parameter" | "input", ArrayLike<Value>>>,
  lift: (value: number) => Value,
  operation: (op: OperationName) => (a: Value, b: Value, c: Value) => Value,
): Value[] {
  const values: Value[] = [];
  for (const instruction of program.instructions) {
    if (instruction.kind === "constant") values.push(lift(instruction.value));
    else if (instruction.kind === "operation") {
      const [a, b = a, c = a] = instruction.args;
      values.push(operation(instruction.op)(values[a], values[b], values[c]));
    } else values.push(leaves[instruction.kind][instruction.index]);
  }
  return program.outputs.map((position) => values[position]);
}

/** The outputs for one row. Slow and plain: the standard that the back ends are held to. */
export function interpret(
  program: Program,
  parameter: ArrayLike<number>,
  input: ArrayLike<number> = [],
): number[] {
  return run(
    program,
    { parameter, input },
    (value) => value,
    (op) => OPERATIONS[op].real,
  );
}

/** The value of every instruction. Those that depend on an input that is not given are NaN. */
export const interpretAll = (
  program: Program,
  parameter: ArrayLike<number>,
  input?: ArrayLike<number>,
): number[] =>
  interpret(
    { ...program, outputs: [...program.instructions.keys()] },
    parameter,
    input ?? new Float64Array(program.inputCount).fill(NaN),
  );

export function interpretComplex(
  program: Program,
  parameter: ArrayLike<Complex>,
  input: ArrayLike<Complex> = [],
): Complex[] {
  return run(program, { parameter, input }, complex.of, (op) => OPERATIONS[op].complex);
}
