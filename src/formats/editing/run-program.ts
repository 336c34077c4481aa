import { OPERATIONS } from "../../formula/operations.ts";
import type { Program } from "../../formula/program.ts";

/** So many rows of every intermediate value stay in the processor's cache. */
const BLOCK_ROWS = 1024;

/** A program's one output for all rows. It is NaN where it is not finite, or where any input is NaN. */
export function runProgram(
  program: Program,
  inputs: readonly Float64Array[],
  rowCount: number,
): Float64Array {
  const results = new Float64Array(rowCount);
  const blocks: Float64Array[] = program.instructions.map((instruction) =>
    new Float64Array(Math.min(BLOCK_ROWS, rowCount)).fill(
      instruction.kind === "constant" ? instruction.value : 0,
    ),
  );
  for (let from = 0; from < rowCount; from += BLOCK_ROWS) {
    const count = Math.min(BLOCK_ROWS, rowCount - from);
    for (const [at, instruction] of program.instructions.entries()) {
      if (instruction.kind === "input") blocks[at] = inputs[instruction.index].subarray(from, from + count);
      if (instruction.kind !== "operation") continue;
      const { real } = OPERATIONS[instruction.op];
      const [a, b = a, c = a] = instruction.args.map((arg) => blocks[arg]);
      const block = blocks[at];
      for (let row = 0; row < count; row++) block[row] = real(a[row], b[row], c[row]);
    }
    const output = blocks[program.outputs[0]];
    for (let row = 0; row < count; row++)
      results[from + row] = Number.isFinite(output[row]) ? output[row] : Number.NaN;
  }
  // A comparison would turn a missing cell into 0.
  for (const input of inputs) {
    for (let row = 0; row < rowCount; row++) if (Number.isNaN(input[row])) results[row] = Number.NaN;
  }
  return results;
}
