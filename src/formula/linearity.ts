import { reachable } from "./graph.ts";
import type { Node } from "./node.ts";

const CONSTANT = 0;
const AFFINE = 1;
const NONLINEAR = 2;

/** Whether the last of `nodes` is affine in all of `variables` at once. */
export function isAffine(nodes: readonly Node[], variables: ReadonlySet<Node>): boolean {
  const degrees = new Map<Node, number>();
  for (const node of nodes) {
    const [a = CONSTANT, b = CONSTANT, c = CONSTANT] = node.args.map((arg) => degrees.get(arg) as number);
    const op = node.kind === "operation" ? node.op : undefined;
    let degree = a + b + c === CONSTANT ? CONSTANT : NONLINEAR;
    if (variables.has(node)) degree = AFFINE;
    else if (op === "add" || op === "sub" || op === "neg") degree = Math.max(a, b);
    else if (op === "mul") degree = a + b;
    else if (op === "div" && b === CONSTANT) degree = a;
    else if (op === "where" && a === CONSTANT) degree = Math.max(b, c);
    if (degree >= NONLINEAR) return false;
    degrees.set(node, degree);
  }
  return true;
}

/** A large set of the `candidates` in which a scalar output is jointly affine: of a·b·x, only one of a and b. */
export function linearVariables(output: Node, candidates: readonly Node[]): Set<Node> {
  const nodes = reachable([output]);
  if (isAffine(nodes, new Set(candidates))) return new Set(candidates);
  const singly = candidates.filter((candidate) => isAffine(nodes, new Set([candidate])));
  const grow = (order: readonly Node[]): Set<Node> => {
    const chosen = new Set<Node>();
    for (const candidate of order) if (!isAffine(nodes, chosen.add(candidate))) chosen.delete(candidate);
    return chosen;
  };
  const forwards = grow(singly);
  const backwards = forwards.size < singly.length ? grow(singly.toReversed()) : forwards;
  // In a·(x² + b·x) either will do, but only the outer factor leaves the other free of the units of y.
  return backwards.size > forwards.size ? backwards : forwards;
}
