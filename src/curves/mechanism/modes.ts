import { gradient } from "../../formula/derivative.ts";
import { type Graph, reachable } from "../../formula/graph.ts";
import type { Node, OperationName } from "../../formula/node.ts";

/** A comparison or a floor in the rates. A parameter holds its value from one switch to the next. */
export interface Mode {
  readonly name: string;
  /** The value that it ought to have, and the expression that passes a threshold where that changes. */
  readonly actual: Node;
  readonly guard: Node;
}

const STEPWISE: readonly OperationName[] = ["lt", "le", "sign", "floor"];

/**
 * The rates with their steps held by modes, and so are the corners of inputs in time. A corner in a state stays as it
 * is: `max(A, 0)` is there to guard a root, which a held branch would not.
 */
export function withModes(
  graph: Graph,
  rates: readonly Node[],
  time: Node,
): { rates: Node[]; modes: Mode[]; isDriven: boolean } {
  const modes: Mode[] = [];
  const hold = (op: OperationName, [a, b]: readonly Node[]): Node => {
    const name = `mode ${modes.length}`;
    modes.push(
      b === undefined
        ? { name, actual: graph.apply(op, a), guard: a }
        : { name, actual: graph.apply(op, a, b), guard: graph.sub(a, b) },
    );
    return graph.parameter(name);
  };
  const held = new Map<Node, Node>();
  const [varying, ofStates] = [new Set<Node>(), new Set<Node>()];
  for (const node of reachable(rates)) {
    if (node.kind === "input" || node.args.some((arg) => varying.has(arg))) varying.add(node);
    if ((node.kind === "input" && node !== time) || node.args.some((arg) => ofStates.has(arg)))
      ofStates.add(node);
    if (node.kind !== "operation" || !varying.has(node)) continue;
    const args = node.args.map((arg) => held.get(arg) ?? arg);
    const [a, b = graph.neg(a)] = args;
    const isInputCorner = ["min", "max", "abs"].includes(node.op) && !ofStates.has(node);
    if (STEPWISE.includes(node.op)) held.set(node, hold(node.op, args));
    else if (!isInputCorner) held.set(node, graph.apply(node.op, ...args));
    else held.set(node, graph.where(hold("lt", node.op === "min" ? [a, b] : [b, a]), a, b));
  }
  const smooth = rates.map((rate) => held.get(rate) ?? rate);
  // A guard that is not a straight line in time may come back within one step.
  const bends = modes.map(({ guard }) => gradient(graph, guard, [time])[0]);
  return { rates: smooth, modes, isDriven: reachable([...smooth, ...bends]).includes(time) };
}
