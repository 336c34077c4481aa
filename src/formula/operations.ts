import { besselI, besselJ, besselK, type Order } from "../numerics/bessel.ts";
import type { Complex } from "../numerics/complex.ts";
import * as complex from "../numerics/complex.ts";
import { complexBesselI, complexBesselJ, complexBesselK } from "../numerics/complex-bessel.ts";
import {
  complexErf,
  complexErfc,
  complexErfcx,
  erf,
  erfc,
  erfcx,
  faddeeva,
  TWO_OVER_ROOT_PI,
} from "../numerics/error-function.ts";
import {
  complexExponentialIntegral,
  complexExponentialIntegralOne,
  exponentialIntegral,
  exponentialIntegralOne,
} from "../numerics/exponential-integral.ts";
import { complexGamma, complexLogGamma, digamma, gamma, logGamma } from "../numerics/gamma.ts";
import { complexLambertW, lambertW } from "../numerics/lambert.ts";
import type { Builder, Operand, OperationName } from "./node.ts";
import * as forms from "./onnx-forms.ts";
import * as single from "./single-forms.ts";

/** One elementwise operation. Its WebAssembly is in `backends/wasm/routines.ts`. */
export interface Operation {
  readonly arity: 1 | 2 | 3;
  /** The definition, against which the other targets are tested. */
  readonly real: (a: number, b: number, c: number) => number;
  /** The continuation off the real axis, for the complex step. Branches follow the real parts. */
  readonly complex: (a: Complex, b: Complex, c: Complex) => Complex;
  /** The derivative with respect to each argument, given the operation's own `value`. */
  readonly partials: (graph: Builder, args: readonly Operand[], value: Operand) => readonly Operand[];
  /** An f32 expression without branches (`&&` and `||` are ones), of identifiers. `op_*` are in `LIBRARY`. */
  readonly wgsl: (a: string, b: string, c: string) => string;
  /** In operators of opset 17, or null where there is no such form. */
  readonly onnx: forms.OnnxForm | null;
}

type Partials = Operation["partials"];

/** An operation that WGSL gets from the function `op_<name>`. */
function unary(
  name: string,
  onnx: Operation["onnx"],
  real: (a: number) => number,
  continuation: (a: Complex) => Complex,
  slope: (graph: Builder, a: Operand, value: Operand) => Operand,
): Operation {
  const partials: Partials = (graph, [a], value) => [slope(graph, a, value)];
  return { arity: 1, real, complex: continuation, partials, wgsl: (a) => `op_${name}(${a})`, onnx };
}

/** An operation that is constant between its jumps. */
function stepwise(
  arity: 1 | 2,
  real: (a: number, b: number) => number,
  wgsl: Operation["wgsl"],
  onnx: forms.OnnxForm,
): Operation {
  const continuation: Operation["complex"] = (a, b) => complex.of(real(a.re, b?.re));
  return { arity, real, complex: continuation, partials: (_, args) => args.map(() => 0), wgsl, onnx };
}

/** The real or imaginary part of w(x + iy). From w′ = 2i/√π − 2zw, and ∂/∂y = i ∂/∂x. */
function faddeevaPart(part: "re" | "im"): Operation {
  const partials: Partials = (g, [x, y]) => {
    const [u, v] = [g.apply("faddeevaRe", x, y), g.apply("faddeevaIm", x, y)];
    const slopeRe = g.mul(2, g.sub(g.mul(y, v), g.mul(x, u)));
    const slopeIm = g.sub(TWO_OVER_ROOT_PI, g.mul(2, g.add(g.mul(x, v), g.mul(y, u))));
    return part === "re" ? [slopeRe, g.neg(slopeIm)] : [slopeIm, slopeRe];
  };
  // A function of two real arguments has no imaginary unit to spare, so it is continued to first order.
  const continuation: Operation["complex"] = (x, y) => {
    const w = faddeeva(x.re, y.re);
    const slope = complex.sub(
      complex.of(0, TWO_OVER_ROOT_PI),
      complex.mul(complex.of(2 * x.re, 2 * y.re), w),
    );
    return complex.of(w[part], complex.mul(slope, complex.of(x.im, y.im))[part]);
  };
  return {
    arity: 2,
    real: (x, y) => faddeeva(x, y)[part],
    complex: continuation,
    partials,
    wgsl: (x, y) => `op_faddeeva(${x}, ${y}).${part === "re" ? "x" : "y"}`,
    onnx: null,
  };
}

const BESSEL = {
  j: [besselJ, complexBesselJ, single.besselJ],
  i: [besselI, complexBesselI, single.besselI],
  k: [besselK, complexBesselK, single.besselK],
} as const;

function bessel(kind: keyof typeof BESSEL, order: Order, slope: Parameters<typeof unary>[4]): Operation {
  const [real, continuation, form] = BESSEL[kind];
  return unary(
    `bessel${kind}${order}`,
    form(order),
    (a) => real(order, a),
    (a) => continuation(order, a),
    slope,
  );
}

/** J₁′ = J₀ − J₁/a, and likewise for I. The quotient tends to ½ at 0. */
const firstOrderSlope =
  (zeroth: OperationName) =>
  (g: Builder, a: Operand, value: Operand): Operand =>
    g.sub(g.apply(zeroth, a), g.where(a, g.div(value, a), 0.5));

function onlyInDerivatives(): never {
  throw new Error("digamma occurs only inside derivatives, which are not differentiated again");
}

const isZero = (a: Complex): boolean => a.re === 0 && a.im === 0;
const arcsineSlope = (g: Builder, a: Operand): Operand =>
  g.div(1, g.apply("sqrt", g.mul(g.sub(1, a), g.add(1, a))));
const erfSlope = (g: Builder, a: Operand): Operand =>
  g.mul(TWO_OVER_ROOT_PI, g.apply("exp", g.neg(g.mul(a, a))));
const sigmoidSlope = (g: Builder, a: Operand): Operand =>
  g.mul(g.apply("sigmoid", a), g.apply("sigmoid", g.neg(a)));

export const OPERATIONS: Readonly<Record<OperationName, Operation>> = {
  add: {
    arity: 2,
    real: (a, b) => a + b,
    complex: complex.add,
    partials: () => [1, 1],
    wgsl: (a, b) => `${a} + ${b}`,
    onnx: forms.direct("Add", 2),
  },
  sub: {
    arity: 2,
    real: (a, b) => a - b,
    complex: complex.sub,
    partials: () => [1, -1],
    wgsl: (a, b) => `${a} - ${b}`,
    onnx: forms.direct("Sub", 2),
  },
  mul: {
    arity: 2,
    real: (a, b) => a * b,
    complex: complex.mul,
    partials: (_, [a, b]) => [b, a],
    wgsl: (a, b) => `times(${a}, ${b})`,
    onnx: forms.direct("Mul", 2),
  },
  div: {
    arity: 2,
    real: (a, b) => a / b,
    complex: complex.div,
    partials: (g, [, b], value) => [g.div(1, b), g.mul(value, g.div(-1, b))],
    wgsl: (a, b) => `over(${a}, ${b})`,
    onnx: forms.direct("Div", 2),
  },
  neg: {
    arity: 1,
    real: (a) => -a,
    complex: complex.neg,
    partials: () => [-1],
    wgsl: (a) => `-${a}`,
    onnx: forms.direct("Neg"),
  },
  abs: {
    arity: 1,
    real: Math.abs,
    complex: (a) => complex.scale(a, Math.sign(a.re)),
    partials: (g, [a]) => [g.apply("sign", a)],
    wgsl: (a) => `abs(${a})`,
    onnx: forms.direct("Abs"),
  },
  sign: stepwise(
    1,
    Math.sign,
    (a) => `sign(${a})`,
    (op, a) => op("Where", op("IsNaN", a), a, op("Sign", a)),
  ),
  floor: stepwise(1, Math.floor, (a) => `floor(${a})`, forms.direct("Floor")),
  lt: stepwise(
    2,
    (a, b) => Number(a < b),
    (a, b) => `f32(${a} < ${b})`,
    forms.comparison("Less"),
  ),
  le: stepwise(
    2,
    (a, b) => Number(a <= b),
    (a, b) => `f32(${a} <= ${b})`,
    forms.comparison("LessOrEqual"),
  ),
  eq: stepwise(
    2,
    (a, b) => Number(a === b),
    (a, b) => `f32(${a} == ${b})`,
    forms.comparison("Equal"),
  ),
  min: {
    arity: 2,
    real: (a, b) => Math.min(a, b),
    complex: (a, b) => (a.re <= b.re ? a : b),
    partials: (g, [a, b]) => [g.apply("le", a, b), g.apply("lt", b, a)],
    wgsl: (a, b) => `min(${a}, ${b})`,
    onnx: forms.extreme("Less"),
  },
  max: {
    arity: 2,
    real: (a, b) => Math.max(a, b),
    complex: (a, b) => (b.re <= a.re ? a : b),
    partials: (g, [a, b]) => [g.apply("le", b, a), g.apply("lt", a, b)],
    wgsl: (a, b) => `max(${a}, ${b})`,
    onnx: forms.extreme("Greater"),
  },
  where: {
    arity: 3,
    real: (test, a, b) => (test !== 0 ? a : b),
    complex: (test, a, b) => (test.re !== 0 ? a : b),
    partials: (g, [test]) => [0, g.where(test, 1, 0), g.where(test, 0, 1)],
    wgsl: (test, a, b) => `select(${b}, ${a}, ${test} != 0.0)`,
    onnx: (op, test, a, b) => op("Where", op("Equal", test, 0), b, a),
  },
  // The product of the chain rule, in which zero beats infinity and NaN. A branch of `where` that was not
  // taken, a saturated 1/(1 + exp(u)) and (x/c)^n at x = 0 all have the derivative 0 × ∞, which is 0.
  chain: {
    arity: 2,
    real: (a, b) => (a === 0 || b === 0 ? 0 : a * b),
    complex: (a, b) => (isZero(a) || isZero(b) ? complex.of(0) : complex.mul(a, b)),
    partials: (_, [a, b]) => [b, a],
    wgsl: (a, b) => `times(${a}, ${b})`,
    onnx: (op, a, b) => op("Where", op("Or", op("Equal", a, 0), op("Equal", b, 0)), 0, op("Mul", a, b)),
  },
  pow: {
    arity: 2,
    real: (a, b) => a ** b,
    complex: complex.pow,
    partials: (g, [a, b], value) => [
      g.chain(b, g.where(a, g.div(value, a), g.pow(0, g.sub(b, 1)))),
      g.chain(value, g.apply("log", a)),
    ],
    wgsl: (a, b) => `op_pow(${a}, ${b})`,
    onnx: forms.direct("Pow", 2),
  },
  atan2: {
    arity: 2,
    real: Math.atan2,
    complex: complex.atan2,
    partials: (g, [y, x]) => [x, g.neg(y)].map((side) => g.div(side, g.add(g.mul(x, x), g.mul(y, y)))),
    wgsl: (y, x) => `op_atan2(${y}, ${x})`,
    onnx: forms.atan2,
  },
  sqrt: unary("sqrt", forms.direct("Sqrt"), Math.sqrt, complex.sqrt, (g, _, value) => g.div(0.5, value)),
  exp: unary("exp", forms.direct("Exp"), Math.exp, complex.exp, (_g, _a, value) => value),
  expm1: unary("expm1", forms.expm1, Math.expm1, complex.expm1, (g, a) => g.apply("exp", a)),
  log: unary("log", forms.direct("Log"), Math.log, complex.log, (g, a) => g.div(1, a)),
  log1p: unary("log1p", forms.log1p, Math.log1p, complex.log1p, (g, a) => g.div(1, g.add(1, a))),
  sin: unary("sin", forms.direct("Sin"), Math.sin, complex.sin, (g, a) => g.apply("cos", a)),
  cos: unary("cos", forms.direct("Cos"), Math.cos, complex.cos, (g, a) => g.neg(g.apply("sin", a))),
  tan: unary(
    "tan",
    forms.direct("Tan"),
    Math.tan,
    (a) => complex.div(complex.sin(a), complex.cos(a)),
    (g, _, value) => g.add(1, g.mul(value, value)),
  ),
  asin: unary("asin", forms.direct("Asin"), Math.asin, complex.asin, arcsineSlope),
  acos: unary("acos", forms.direct("Acos"), Math.acos, complex.acos, (g, a) => g.neg(arcsineSlope(g, a))),
  atan: unary("atan", forms.direct("Atan"), Math.atan, complex.atan, (g, a) =>
    g.div(1, g.add(1, g.mul(a, a))),
  ),
  tanh: unary("tanh", forms.direct("Tanh"), Math.tanh, complex.tanh, (g, _, value) =>
    g.sub(1, g.mul(value, value)),
  ),
  sigmoid: unary(
    "sigmoid",
    // Runtimes cut the tails of their Sigmoid short.
    (op, a) => op("Reciprocal", op("Add", 1, op("Exp", op("Neg", a)))),
    (a) => 1 / (1 + Math.exp(-a)),
    (a) => complex.div(complex.ONE, complex.add(complex.ONE, complex.exp(complex.neg(a)))),
    sigmoidSlope,
  ),
  erf: unary("erf", forms.direct("Erf"), erf, complexErf, erfSlope),
  erfc: unary("erfc", forms.erfc, erfc, complexErfc, (g, a) => g.neg(erfSlope(g, a))),
  erfcx: unary("erfcx", forms.erfcx, erfcx, complexErfcx, (g, a, value) =>
    g.sub(g.mul(g.mul(2, a), value), TWO_OVER_ROOT_PI),
  ),
  gamma: unary("gamma", null, gamma, complexGamma, (g, a, value) => g.mul(value, g.apply("digamma", a))),
  lgamma: unary("lgamma", null, logGamma, complexLogGamma, (g, a) => g.apply("digamma", a)),
  digamma: unary("digamma", null, digamma, onlyInDerivatives, onlyInDerivatives),
  lambertw: unary("lambertw", single.lambertW, lambertW, complexLambertW, (g, _, value) =>
    g.div(g.apply("exp", g.neg(value)), g.add(1, value)),
  ),
  besselj0: bessel("j", 0, (g, a) => g.neg(g.apply("besselj1", a))),
  besselj1: bessel("j", 1, firstOrderSlope("besselj0")),
  besseli0: bessel("i", 0, (g, a) => g.apply("besseli1", a)),
  besseli1: bessel("i", 1, firstOrderSlope("besseli0")),
  besselk0: bessel("k", 0, (g, a) => g.neg(g.apply("besselk1", a))),
  besselk1: bessel("k", 1, (g, a, value) => g.neg(g.add(g.apply("besselk0", a), g.div(value, a)))),
  expi: unary("expi", single.expi, exponentialIntegral, complexExponentialIntegral, (g, a) =>
    g.div(g.apply("exp", a), a),
  ),
  exp1: unary("exp1", single.exp1, exponentialIntegralOne, complexExponentialIntegralOne, (g, a) =>
    g.neg(g.div(g.apply("exp", g.neg(a)), a)),
  ),
  faddeevaRe: faddeevaPart("re"),
  faddeevaIm: faddeevaPart("im"),
};
