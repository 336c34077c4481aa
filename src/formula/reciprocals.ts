/** A division takes four times as long as a product, and most models divide every row by the same width or lifetime. */
import { type Graph, reachable } from "./graph.ts";
import type { Node, OperationName } from "./node.ts";

/** These pass a change in the last bit on as a small one. A comparison, a root or a divisor might turn it into a jump. */
const TOLERANT: ReadonlySet<OperationName> = new Set(["add", "sub", "mul", "neg", "chain", "exp"]);

/** The outputs with x/p as x·(1/p), wherever p is the same for all rows and the extra rounding does no harm. */
export function withReciprocals(graph: Graph, outputs: readonly Node[]): Node[] {
  const nodes = reachable(outputs);
  const delicate = new Set<Node>();
  for (const node of nodes.toReversed()) {
    if (node.kind !== "operation") continue;
    for (const [at, arg] of node.args.entries()) {
      const isTolerant = TOLERANT.has(node.op) || (node.op === "div" && at === 0);
      if (!isTolerant || delicate.has(node)) delicate.add(arg);
    }
  }
  const varying = new Set<Node>();
  const changed = new Map<Node, Node>();
  const current = (node: Node): Node => changed.get(node) ?? node;
  for (const node of nodes) {
    if (node.kind === "input" || node.args.some((arg) => varying.has(arg))) varying.add(node);
    if (node.kind !== "operation" || !varying.has(node) || delicate.has(node)) continue;
    const [a, b] = node.args;
    if (node.op === "div" && !varying.has(b)) changed.set(node, graph.mul(current(a), graph.div(1, b)));
    else if (node.args.some((arg) => changed.has(arg)))
      changed.set(node, graph.apply(node.op, ...node.args.map(current)));
  }
  return outputs.map(current);
}
