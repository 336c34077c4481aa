import { memoized } from "../../base/cache.ts";
import { reachable } from "../../formula/graph.ts";
import type { Node } from "../../formula/node.ts";
import type { Kernel } from "../problem/kernel.ts";
import type { Predictor } from "../problem/predictor.ts";

/** A term of a model, such as a peak: its amplitude, and the parameters that mean nothing when that is zero. */
export interface Feature {
  /** Positions among the predictor's columns. */
  readonly amplitude: number;
  readonly shape: readonly number[];
}

/** The nodes that the model still depends on when `amplitude` is zero. */
function survivors(root: Node, amplitude: Node): Set<Node> {
  const nodes = reachable([root]);
  const zeros = new Set([amplitude]);
  for (const node of nodes) {
    if (node.kind !== "operation") continue;
    const [a, b, c] = node.args.map((arg) => zeros.has(arg));
    const rules: Partial<Record<typeof node.op, boolean>> = {
      mul: a || b,
      div: a,
      neg: a,
      add: a && b,
      sub: a && b,
      where: b && c,
    };
    if (rules[node.op]) zeros.add(node);
  }
  const alive = new Set([root]);
  for (const node of nodes.toReversed())
    if (alive.has(node) && !zeros.has(node)) for (const arg of node.args) alive.add(arg);
  return alive;
}

const findFeatures = memoized(({ root, free, slots, linear }: Kernel): Feature[] =>
  free.flatMap((slot, amplitude) => {
    if (!linear.has(slot)) return [];
    const alive = survivors(root, slots[slot]);
    const shape = [...free.keys()].filter(
      (position) => position !== amplitude && !alive.has(slots[free[position]]),
    );
    return shape.length > 0 ? [{ amplitude, shape }] : [];
  }),
);

export const featuresOf = ({ formula }: Predictor): readonly Feature[] =>
  formula ? findFeatures(formula.kernel) : [];
