import { brief } from "../base/words.ts";
import { interpretAll } from "./interpreter.ts";
import type { OperationName } from "./node.ts";
import type { Program } from "./program.ts";

const SYMBOLS: Partial<Record<OperationName, string>> = { add: "+", sub: "-", mul: "*", div: "/", pow: "^" };

/** The operation at which a result stopped being finite, with its arguments: "log(-2)". */
export function culprit(program: Program, parameters: Float64Array, row: readonly number[]): string {
  const values = interpretAll(program, parameters, row);
  for (let position = program.outputs[0]; ; ) {
    const instruction = program.instructions[position];
    if (instruction.kind !== "operation") return "a constant part of the formula";
    const { op, args } = instruction;
    const used = op === "where" ? [args[values[args[0]] !== 0 ? 1 : 2]] : args;
    const earlier = used.find((arg) => !Number.isFinite(values[arg]));
    if (earlier === undefined) {
      const shown = args.map((arg) => brief(values[arg]));
      const symbol = SYMBOLS[op];
      return symbol
        ? shown.map((text) => (text.startsWith("-") ? `(${text})` : text)).join(symbol)
        : `${op}(${shown.join(", ")})`;
    }
    position = earlier;
  }
}
