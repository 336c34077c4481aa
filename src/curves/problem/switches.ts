import { memoized } from "../../base/cache.ts";
import { gradient } from "../../formula/derivative.ts";
import { reachable } from "../../formula/graph.ts";
import type { Node, OperationName } from "../../formula/node.ts";
import { compile, type Program } from "../../formula/program.ts";
import type { Kernel } from "./kernel.ts";

/** An operation that changes branch where its argument passes zero or, for `floor`, a whole number. */
export interface Switch {
  /** The free slots in the argument. */
  readonly slots: readonly number[];
  readonly repeats: boolean;
  readonly isAffine: boolean;
  /** The argument, then its slope in each of `slots`. */
  readonly program: Program;
}

const COMPARING: readonly OperationName[] = ["lt", "le", "min", "max"];
const SWITCHING: readonly OperationName[] = [...COMPARING, "abs", "sign", "floor"];

/** Those of a formula that depend on an input and on a free parameter. */
export const switchesOf = memoized((kernel: Kernel): readonly Switch[] =>
  reachable([kernel.root]).flatMap((node) => asSwitch(kernel, node) ?? []),
);

function asSwitch(kernel: Kernel, node: Node): Switch | undefined {
  if (node.kind !== "operation" || !SWITCHING.includes(node.op)) return undefined;
  const used = reachable(node.args);
  const slots = kernel.free.filter((slot) => used.includes(kernel.slots[slot]));
  if (slots.length === 0 || !used.some(({ kind }) => kind === "input")) return undefined;
  const [a, b] = node.args;
  const argument = COMPARING.includes(node.op) ? kernel.graph.sub(a, b) : a;
  const parameters = slots.map((slot) => kernel.slots[slot]);
  const slopes = gradient(kernel.graph, argument, parameters);
  return {
    slots,
    repeats: node.op === "floor",
    isAffine: !reachable(slopes).some((below) => parameters.includes(below)),
    program: compile([argument, ...slopes], kernel.slotNames, kernel.inputs),
  };
}
