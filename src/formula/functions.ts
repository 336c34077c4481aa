import { COMPLEX_FUNCTIONS } from "./complex/parts.ts";
import type { Graph } from "./graph.ts";
import { type Node, type OperationName, WITH_SINGLE_FORM } from "./node.ts";
import { OPERATIONS } from "./operations.ts";
import { sizeOf } from "./shape.ts";

/** A function that formulas can call. */
export interface Builtin {
  readonly arity: number;
  readonly build: (graph: Graph, ...args: Node[]) => Node;
}

const PRIMITIVES: readonly OperationName[] = [
  "sign",
  "floor",
  "min",
  "max",
  "where",
  "pow",
  "sqrt",
  "exp",
  "expm1",
  "log",
  "log1p",
  "sin",
  "cos",
  "tan",
  "asin",
  "acos",
  "atan",
  "atan2",
  "tanh",
  "sigmoid",
  "erf",
  "erfc",
  "erfcx",
  "gamma",
  "lgamma",
  ...WITH_SINGLE_FORM,
];

const ALIASES: Readonly<Record<string, string>> = {
  ln: "log",
  arcsin: "asin",
  arccos: "acos",
  arctan: "atan",
  arctan2: "atan2",
  minimum: "min",
  maximum: "max",
};

const floor = (g: Graph, a: Node): Node => g.apply("floor", a);
const cosh = (g: Graph, a: Node): Node => g.mul(0.5, g.add(g.apply("exp", a), g.apply("exp", g.neg(a))));
const hypot = (g: Graph, a: Node, b: Node): Node => g.apply("sqrt", g.add(g.mul(a, a), g.mul(b, b)));

/** An odd function from its values for a ≥ 0. Unlike sign(a)·f(|a|), this has the right slope at 0. */
function odd(g: Graph, a: Node, positive: (magnitude: Node) => Node): Node {
  const sign = g.where(g.apply("lt", a, 0), -1, 1);
  return g.mul(sign, positive(g.mul(sign, a)));
}

function transpose(g: Graph, a: Node): Node {
  if (a.shape.length < 2) return a;
  const [rows, columns] = a.shape;
  const positions = Array.from(
    { length: rows * columns },
    (_, k) => (k % rows) * columns + Math.floor(k / rows),
  );
  return g.gather(a, positions, [columns, rows]);
}

/** The Gaussian of deviation σ convolved with the Lorentzian of half width γ. Unit area; signs are ignored. */
function voigt(g: Graph, x: Node, sigma: Node, gamma: Node): Node {
  const width = g.mul(Math.SQRT2, g.apply("abs", sigma));
  const halfWidth = g.apply("max", gamma, g.neg(gamma));
  const profile = g.apply("faddeevaRe", g.div(x, width), g.div(halfWidth, width));
  return g.div(profile, g.mul(Math.sqrt(Math.PI), width));
}

/** Functions made of other operations, which therefore need nothing of the back ends. */
const COMPOSITES: Readonly<Record<string, Builtin["build"]>> = {
  log10: (g, a) => g.div(g.apply("log", a), Math.LN10),
  log2: (g, a) => g.div(g.apply("log", a), Math.LN2),
  cbrt: (g, a) => odd(g, a, (magnitude) => g.pow(magnitude, 1 / 3)),
  sinh: (g, a) => g.mul(0.5, g.sub(g.apply("expm1", a), g.apply("expm1", g.neg(a)))),
  cosh,
  coth: (g, a) => g.div(1, g.apply("tanh", a)),
  sech: (g, a) => g.div(1, cosh(g, a)),
  asinh: (g, a) =>
    odd(g, a, (m) => g.apply("log1p", g.add(m, g.div(g.mul(m, m), g.add(1, hypot(g, m, g.constant(1))))))),
  acosh: (g, a) => g.apply("log", g.add(a, g.apply("sqrt", g.mul(g.sub(a, 1), g.add(a, 1))))),
  atanh: (g, a) => g.mul(0.5, g.sub(g.apply("log1p", a), g.apply("log1p", g.neg(a)))),
  sinc: (g, a) => g.where(a, g.div(g.apply("sin", a), a), 1),
  ceil: (g, a) => g.neg(floor(g, g.neg(a))),
  round: (g, a) => floor(g, g.add(a, 0.5)),
  mod: (g, a, b) => g.sub(a, g.mul(b, floor(g, g.div(a, b)))),
  hypot,
  clip: (g, a, low, high) => g.apply("min", g.apply("max", a, low), high),
  step: (g, a) => g.apply("le", 0, a),
  and: (g, a, b) => g.where(a, g.where(b, 1, 0), 0),
  or: (g, a, b) => g.where(a, 1, g.where(b, 1, 0)),
  not: (g, a) => g.where(a, 0, 1),
  relu: (g, a) => g.apply("max", 0, a),
  softplus: (g, a) => {
    const positive = g.apply("lt", 0, a);
    return g.add(g.where(positive, a, 0), g.apply("log1p", g.apply("exp", g.where(positive, g.neg(a), a))));
  },
  voigt,
  dot: (g, a, b) => (a.shape.length + b.shape.length === 0 ? g.mul(a, b) : g.matmul(a, b)),
  sum: (g, a) => g.sum(a),
  rowsum: (g, a) =>
    a.shape.length < 2 ? g.sum(a) : g.matmul(a, g.stack(Array(a.shape[1]).fill(g.constant(1)))),
  mean: (g, a) => g.div(g.sum(a), sizeOf(a.shape)),
  norm: (g, a) => g.apply("sqrt", g.sum(g.mul(a, a))),
  transpose,
};

function collect(): Map<string, Builtin> {
  const builtins = new Map<string, Builtin>();
  for (const op of PRIMITIVES) {
    builtins.set(op, { arity: OPERATIONS[op].arity, build: (g, ...args) => g.apply(op, ...args) });
  }
  for (const [name, build] of Object.entries({ ...COMPOSITES, ...COMPLEX_FUNCTIONS }))
    builtins.set(name, { arity: build.length - 1, build });
  for (const [alias, name] of Object.entries(ALIASES)) builtins.set(alias, builtins.get(name) as Builtin);
  return builtins;
}

export const FUNCTIONS: ReadonlyMap<string, Builtin> = collect();
export const CONSTANTS: ReadonlyMap<string, number> = new Map([
  ["pi", Math.PI],
  ["π", Math.PI],
]);
