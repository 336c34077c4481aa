/**
 * A complex expression is an ordinary graph with one more leaf, the imaginary unit. Taking a part of it writes the
 * arithmetic out in real operations, so no back end ever sees a complex number.
 */

import { InputError } from "../../base/errors.ts";
import { type Graph, reachable } from "../graph.ts";
import type { Node } from "../node.ts";
import { scalarise } from "../scalarise.ts";
import { argument, COMPLEX_FORMS, modulus, orZero, type Pair } from "./arithmetic.ts";

const UNIT = "imaginary unit";

/** Of each graph that has the unit: whether a node depends on it. */
const dependence = new WeakMap<Graph, Map<Node, boolean>>();

export function imaginaryUnit(graph: Graph): Node {
  const unit = graph.input(UNIT);
  if (!dependence.has(graph)) dependence.set(graph, new Map([[unit, true]]));
  return unit;
}

export function isComplex(graph: Graph, root: Node): boolean {
  const known = dependence.get(graph);
  if (known === undefined) return false;
  const unseen = new Set(known.has(root) ? [] : [root]);
  for (const node of unseen) for (const arg of node.args) if (!known.has(arg)) unseen.add(arg);
  for (const node of [...unseen].sort((a, b) => a.id - b.id)) {
    const depends = node.args.some((arg) => known.get(arg));
    known.set(node, depends);
  }
  return known.get(root) as boolean;
}

function pairOf(graph: Graph, root: Node): Pair {
  const pairs = new Map<Node, Pair>();
  for (const node of reachable([root])) {
    if (!isComplex(graph, node)) pairs.set(node, { re: node });
    else if (node.kind !== "operation") pairs.set(node, { im: graph.constant(1) });
    else {
      const form = COMPLEX_FORMS[node.op];
      if (form === undefined)
        throw new InputError(
          "formula",
          "A complex value where only a real one has a meaning. Take its real(), imag() or abs() first.",
        );
      pairs.set(node, form(graph, ...node.args.map((arg) => pairs.get(arg) as Pair)));
    }
  }
  return pairs.get(root) as Pair;
}

/** Applies a function of a complex number to a value, or to each of its elements. */
function mapPairs(graph: Graph, value: Node, change: (z: Pair) => Node): Node {
  const elements = scalarise(graph, value).map((element) => change(pairOf(graph, element)));
  if (value.shape.length === 0) return elements[0];
  return graph.gather(graph.stack(elements), [...elements.keys()], value.shape);
}

export const realPart = (graph: Graph, z: Node): Node =>
  isComplex(graph, z) ? mapPairs(graph, z, ({ re }) => orZero(graph, re)) : z;

export const imaginaryPart = (graph: Graph, z: Node): Node =>
  mapPairs(graph, z, ({ im }) => orZero(graph, im));

export const COMPLEX_FUNCTIONS: Readonly<Record<string, (graph: Graph, z: Node) => Node>> = {
  real: realPart,
  imag: imaginaryPart,
  abs: (g, z) => (isComplex(g, z) ? mapPairs(g, z, (pair) => modulus(g, pair)) : g.apply("abs", z)),
  arg: (g, z) => mapPairs(g, z, (pair) => argument(g, pair)),
  conj: (g, z) => (isComplex(g, z) ? g.sub(realPart(g, z), g.mul(imaginaryUnit(g), imaginaryPart(g, z))) : z),
};
