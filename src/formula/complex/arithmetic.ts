import type { Graph } from "../graph.ts";
import type { Node, OperationName } from "../node.ts";

/** A complex value as two real expressions. A part that is left out is exactly zero, and costs no arithmetic. */
export interface Pair {
  readonly re?: Node;
  readonly im?: Node;
}

type Term = Node | undefined;

const plus = (g: Graph, a: Term, b: Term): Term => (a && b ? g.add(a, b) : (a ?? b));
const minus = (g: Graph, a: Term, b: Term): Term => (b === undefined ? a : a ? g.sub(a, b) : g.neg(b));
const times = (g: Graph, a: Term, b: Term): Term => a && b && g.mul(a, b);
const magnitude = (g: Graph, a: Node): Node => g.where(g.apply("lt", a, 0), g.neg(a), a);

export const orZero = (g: Graph, a: Term): Node => a ?? g.constant(0);

const squaredModulus = (g: Graph, { re, im }: Pair): Node =>
  orZero(g, plus(g, times(g, re, re), times(g, im, im)));

export const modulus = (g: Graph, z: Pair): Node =>
  z.re && z.im ? g.apply("sqrt", squaredModulus(g, z)) : g.apply("abs", orZero(g, z.re ?? z.im));

export const argument = (g: Graph, { re, im }: Pair): Node =>
  re === undefined && im
    ? g.mul(Math.PI / 2, g.apply("sign", im))
    : g.apply("atan2", orZero(g, im), orZero(g, re));

const add = (g: Graph, a: Pair, b: Pair): Pair => ({ re: plus(g, a.re, b.re), im: plus(g, a.im, b.im) });
const sub = (g: Graph, a: Pair, b: Pair): Pair => ({ re: minus(g, a.re, b.re), im: minus(g, a.im, b.im) });
const timesI = (g: Graph, { re, im }: Pair): Pair => ({ re: im && g.neg(im), im: re });
const overI = (g: Graph, { re, im }: Pair): Pair => ({ re: im, im: re && g.neg(re) });
const one = (g: Graph): Pair => ({ re: g.constant(1) });

const mul = (g: Graph, a: Pair, b: Pair): Pair => ({
  re: minus(g, times(g, a.re, b.re), times(g, a.im, b.im)),
  im: plus(g, times(g, a.re, b.im), times(g, a.im, b.re)),
});

function div(g: Graph, a: Pair, b: Pair): Pair {
  const over = ({ re, im }: Pair, divisor: Node): Pair => ({
    re: re && g.div(re, divisor),
    im: im && g.div(im, divisor),
  });
  if (b.im === undefined) return over(a, orZero(g, b.re));
  if (b.re === undefined) return over(overI(g, a), b.im);
  return over(mul(g, a, { re: b.re, im: g.neg(b.im) }), squaredModulus(g, b));
}

function exp(g: Graph, { re, im }: Pair): Pair {
  const turn = im ? { re: g.apply("cos", im), im: g.apply("sin", im) } : one(g);
  return re ? mul(g, { re: g.apply("exp", re) }, turn) : turn;
}

/** eᵃ·cos b − 1 = expm1(a)·cos b − 2·sin²(b/2), which keeps its digits near 0. */
function expm1(g: Graph, z: Pair): Pair {
  const b = orZero(g, z.im);
  const versine = g.mul(2, g.pow(g.apply("sin", g.mul(0.5, b)), 2));
  return {
    re: minus(g, z.re && g.mul(g.apply("expm1", z.re), g.apply("cos", b)), versine),
    im: exp(g, z).im,
  };
}

const log = (g: Graph, z: Pair): Pair => ({
  re: g.mul(0.5, g.apply("log", squaredModulus(g, z))),
  im: argument(g, z),
});

/** The larger part comes from a sum of positive terms, and the smaller from it, so nothing cancels. */
function sqrt(g: Graph, z: Pair): Pair {
  const im = orZero(g, z.im);
  const signed = (a: Node): Node => g.where(g.apply("lt", im, 0), g.neg(a), a);
  if (z.re === undefined) {
    const root = g.apply("sqrt", g.mul(0.5, signed(im)));
    return { re: root, im: signed(root) };
  }
  const larger = g.apply("sqrt", g.mul(0.5, g.add(modulus(g, z), magnitude(g, z.re))));
  const smaller = g.where(larger, g.div(im, g.mul(2, larger)), 0);
  const isLeft = g.apply("lt", z.re, 0);
  return { re: g.where(isLeft, signed(smaller), larger), im: g.where(isLeft, signed(larger), smaller) };
}

/** With t = tanh a, tanh(a + ib) = (t + i·(1 − t²)·sin b·cos b)/(cos² b + t²·sin² b), which never overflows. */
function tanh(g: Graph, z: Pair): Pair {
  const t = g.apply("tanh", orZero(g, z.re));
  const [sine, cosine] = [g.apply("sin", orZero(g, z.im)), g.apply("cos", orZero(g, z.im))];
  const divisor = g.add(g.pow(cosine, 2), g.pow(g.mul(t, sine), 2));
  return div(g, { re: t, im: g.mul(g.sub(1, g.pow(t, 2)), g.mul(sine, cosine)) }, { re: divisor });
}

const half = (g: Graph, z: Pair): Pair => mul(g, { re: g.constant(0.5) }, z);
const sinh = (g: Graph, z: Pair): Pair => half(g, sub(g, expm1(g, z), expm1(g, sub(g, {}, z))));
const cosh = (g: Graph, z: Pair): Pair => half(g, add(g, exp(g, z), exp(g, sub(g, {}, z))));
const atanh = (g: Graph, z: Pair): Pair =>
  half(g, sub(g, log(g, add(g, one(g), z)), log(g, sub(g, one(g), z))));

/** The operations that take complex values, on their principal branches. */
export const COMPLEX_FORMS: Readonly<Partial<Record<OperationName, (g: Graph, ...args: Pair[]) => Pair>>> = {
  add,
  sub,
  mul,
  div,
  exp,
  expm1,
  log,
  sqrt,
  tanh,
  neg: (g, z) => sub(g, {}, z),
  log1p: (g, z) => log(g, add(g, one(g), z)),
  pow: (g, base, exponent) => exp(g, mul(g, exponent, log(g, base))),
  sin: (g, z) => overI(g, sinh(g, timesI(g, z))),
  cos: (g, z) => cosh(g, timesI(g, z)),
  tan: (g, z) => overI(g, tanh(g, timesI(g, z))),
  atan: (g, z) => overI(g, atanh(g, timesI(g, z))),
  where: (g, test, a, b) => {
    const isTrue = test.im ? squaredModulus(g, test) : orZero(g, test.re);
    const choose = (ifTrue: Term, ifFalse: Term): Term =>
      (ifTrue ?? ifFalse) && g.where(isTrue, orZero(g, ifTrue), orZero(g, ifFalse));
    return { re: choose(a.re, b.re), im: choose(a.im, b.im) };
  },
};
