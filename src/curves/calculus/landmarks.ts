/** An integrand's kinks, jumps, poles and peaks lie where some part of it passes through zero. It is cut there. */
import { type Graph, reachable } from "../../formula/graph.ts";
import type { Node } from "../../formula/node.ts";
import { type Bracket, solveBrackets, valuesNear } from "../../numerics/brackets.ts";
import { constantColumn, type Dual, type Frame } from "../mechanism/submodel.ts";
import { atRows, type Bound, functionsOf, withImplicitSlopes } from "./frames.ts";

export interface Landmark {
  readonly expression: Node;
  /** The slopes of the integral need each of a jump's places, where a kink that is missed only costs time. */
  readonly isJump: boolean;
  /** Nothing sudden happens there, so the cut need not move with the parameters. */
  readonly isHint?: boolean;
}

/** A place on the axis of integration. It moves with the parameters as an entry of a column does. */
export interface Edge {
  readonly at: number;
  readonly column: Dual;
  readonly entry: number;
}

export interface Stretch {
  readonly row: number;
  readonly low: Edge;
  readonly high: Edge;
}

const MOST_LANDMARKS = 24;
const JUMP_SAMPLES = 64;
/** An exponential has died away, or taken over, where its argument is this large. */
const FAR_EXPONENT = 36;

/** Inner parts come first, so that |u − c| < w is cut at c before its two ends are sought. */
export function landmarksOf(graph: Graph, { expression, variable }: Bound): Landmark[] {
  const nodes = reachable([expression]);
  const moving = new Set([variable]);
  for (const node of nodes) if (node.args.some((arg) => moving.has(arg))) moving.add(node);
  // Nothing happens where a sum is zero that is only added to or scaled.
  const bent = new Set<Node>();
  for (const node of nodes.toReversed()) {
    if (node.kind !== "operation") continue;
    const [a, b] = node.args;
    const isLinear = ["add", "sub", "neg"].includes(node.op) || (node.op === "mul" && a !== b);
    const isTop = (arg: Node): boolean => isLinear || (node.op === "div" && arg === a);
    for (const arg of node.args) if (bent.has(node) || !isTop(arg)) bent.add(arg);
  }
  const found = new Map<Node, boolean>();
  for (const node of nodes) {
    if (node.kind !== "operation" || !moving.has(node)) continue;
    const [a, b] = node.args;
    if (["lt", "le"].includes(node.op)) found.set(graph.sub(a, b), true);
    else if (node.op === "sign") found.set(a, true);
    else if (node.op === "floor") found.set(graph.apply("sin", graph.mul(Math.PI, a)), true);
    else if (["min", "max"].includes(node.op)) found.set(graph.sub(a, b), false);
    else if (["add", "sub"].includes(node.op) && bent.has(node)) found.set(node, false);
  }
  const all = [...found].map(([part, isJump]) => ({ expression: part, isJump }));
  const kept = all.filter(({ isJump }, at) => isJump || at < MOST_LANDMARKS);
  // A bump such as u·exp(−u/w) is zero at its edge, and would hide between the nodes beside a broader term.
  const exponents = nodes.filter(
    (node) => node.kind === "operation" && ["exp", "expm1"].includes(node.op) && moving.has(node),
  );
  const sizes = new Set(
    exponents.map(({ args: [a] }) =>
      graph.apply("abs", a.kind === "operation" && a.op === "neg" ? a.args[0] : a),
    ),
  );
  const hints = [...sizes]
    .slice(0, MOST_LANDMARKS)
    .map((size) => ({ expression: graph.sub(size, FAR_EXPONENT), isJump: false, isHint: true }));
  return [{ expression: variable, isJump: false }, ...kept, ...hints];
}

function samplesOf(low: number, high: number): number[] {
  const inner = Array.from({ length: JUMP_SAMPLES - 1 }, (_, k) => (k + 1) / JUMP_SAMPLES);
  const reach = (share: number): number => 2 ** (JUMP_SAMPLES * (share - 0.5));
  const place = (share: number): number =>
    high === Infinity
      ? low + reach(share)
      : low === -Infinity
        ? high - reach(1 - share)
        : low + share * (high - low);
  return [low, ...inner.map(place), high];
}

export function cutAt(
  landmark: Landmark,
  integrand: Bound,
  frame: Frame,
  stretches: readonly Stretch[],
): readonly Stretch[] {
  const bound = { ...integrand, expression: landmark.expression };
  const functions = functionsOf(bound, frame);
  const each = landmark.isJump ? JUMP_SAMPLES + 1 : 2;
  const rows = new Int32Array(each * stretches.length);
  const [places, others] = [new Float64Array(rows.length), new Float64Array(rows.length)];
  for (const [at, { row, low, high }] of stretches.entries()) {
    rows.fill(row, at * each, (at + 1) * each);
    places.set(landmark.isJump ? samplesOf(low.at, high.at) : [low.at, high.at], at * each);
    others.fill(low.at, at * each, (at + 1) * each);
    others[at * each] = high.at;
  }
  const { at: seen, values } = valuesNear(functions, rows, places, others);
  const brackets: Bracket[] = [];
  const owners: number[] = [];
  for (let i = 1; i < rows.length; i++) {
    const isOnSample = values[i] === 0 && values[i - 1] !== 0 && (i + 1) % each !== 0;
    if (i % each === 0 || !(Math.sign(values[i - 1]) * Math.sign(values[i]) < 0 || isOnSample)) continue;
    brackets.push({ which: rows[i], ends: [seen[i - 1], seen[i]], values: [values[i - 1], values[i]] });
    owners.push(Math.floor(i / each));
  }
  if (brackets.length === 0) return stretches;
  const cutRows = new Int32Array(brackets.map(({ which }) => which));
  const zeros = solveBrackets(functions, brackets);
  const column = landmark.isHint
    ? constantColumn(zeros)
    : withImplicitSlopes(bound, atRows(frame, cutRows), zeros);
  const cut: Stretch[] = [];
  let entry = 0;
  for (const [owner, { row, low: first, high }] of stretches.entries()) {
    let low = first;
    for (; owners[entry] === owner; entry++) {
      const edge = { at: column.value[entry], column, entry };
      // Two parts may be zero at one place, and differ by rounding.
      const margin = 1e-12 * Math.abs(edge.at);
      if (!(edge.at > low.at + margin && edge.at < high.at - margin)) continue;
      cut.push({ row, low, high: edge });
      low = edge;
    }
    cut.push({ row, low, high });
  }
  return cut;
}
