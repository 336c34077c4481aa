import { memoized } from "../../base/cache.ts";
import type { OperationName } from "../../formula/node.ts";
import type { Program } from "../../formula/program.ts";
import { GpuFailure } from "./device.ts";

/** Operations in one dispatch. A dispatch that runs for seconds can lose the device. */
export const DISPATCH_WORK = 2 ** 30;
/** Drivers can take minutes over larger shaders, and a compilation cannot be cancelled. */
const MOST_INSTRUCTIONS = 8000;

const ARITHMETIC = "add sub mul div neg abs sign floor lt le eq min max where chain sqrt".split(" ");
const ELEMENTARY = "exp expm1 log log1p sin cos tan asin acos atan atan2 tanh sigmoid pow".split(" ");

/** In multiplications, roughly, on either back end. */
const workOf = (op: OperationName): number =>
  ARITHMETIC.includes(op) ? 1 : ELEMENTARY.includes(op) ? 12 : 100;

/** The operations that one row of a term takes: its program, and its share of the Gram matrix. */
export const rowOperations: (program: Program) => number = memoized(({ instructions, varying, outputs }) =>
  instructions.reduce(
    (sum, entry, at) => (entry.kind === "operation" && varying[at] ? sum + workOf(entry.op) : sum),
    outputs.length * (outputs.length - 1),
  ),
);

export function requireCompilable({ varying }: Program): void {
  if (varying.filter(Boolean).length > MOST_INSTRUCTIONS)
    throw new GpuFailure(`The formula is too large for the GPU: over ${MOST_INSTRUCTIONS} operations a row.`);
}
