/** The error functions of two lanes. The polynomials are Chebyshev interpolants, as in `elementary.ts`. */
import * as rule from "../../../numerics/error-function.ts";
import type { Body } from "../assembler.ts";
import {
  type Approximation,
  exponential,
  type Lanes,
  leading,
  overwrite,
  polynomial,
  sinCos,
  withSignOf,
} from "../elementary.ts";
import { f64x2, i32, i64x2, v128 } from "../instructions.ts";
import { bitsOf, tableAddress } from "../memory.ts";

const { add, sub, mul, div, lt, le, abs, neg, floor, pseudoMin } = f64x2;

/** erf(x)/x in x², for |x| ≤ 1 */
const ERF = [
  1.1283791670955126, -0.37612638903183543, 0.11283791670945006, -0.02686617064323777, 0.0052239776071164225,
  -0.0008548325975389692, 0.00012055294904839707, -1.492473690741966e-5, 1.6447424703317362e-6,
  -1.6208483801871705e-7, 1.3720064546777686e-8, -7.795898827002142e-10,
];
/** (x + 4) erfcx(x) in (x − 4)/(x + 4), for all x ≥ 0: the change of variable of Shepherd and Laframboise (1981). */
const ERFCX = [
  1.095995661000491, -0.976548729080882, 0.7732087022652305, -0.5408538313132359, 0.33085158787832425,
  -0.1740109372398951, 0.0763815149035804, -0.02637005334114636, 0.006112055709425008, -0.0002809588561761663,
  -0.00045505297648525974, 0.0001768127558246703, -3.634189815734297e-6, -1.8860623869611058e-5,
  4.692357838082307e-6, 1.423490191441101e-6, -8.436204025935691e-7, -7.434152285505024e-8,
  1.2250562055092748e-7, -3.182121907694927e-10, -1.5265540766876378e-8, 7.222424596989434e-10,
  1.2056126062974666e-9, -7.944018485510838e-11,
];
/** From here on erf rounds to 1, and from here exp(±x²) is out of range. */
const [SATURATED, OUT_OF_RANGE] = [6, 28];

const erfNearZero = (body: Body, x: Lanes): Lanes => mul(x, polynomial(body, body.local(mul(x, x)), ERF));

function erfcxOfSize(body: Body, size: Lanes): Lanes {
  const inverse = body.local(div(1, add(size, 4)));
  return body.local(mul(inverse, polynomial(body, body.local(sub(1, mul(inverse, 8))), ERFCX)));
}

/** exp(±x²), corrected for the rounding of the square, which the exponential would magnify. */
function gaussian(body: Body, size: Lanes, sign: 1 | -1): Lanes {
  const x = body.local(pseudoMin(size, OUT_OF_RANGE));
  const [high, square] = [leading(x), mul(x, x)].map((value) => body.local(value));
  const rounding = add(sub(mul(high, high), square), mul(sub(x, high), add(x, high)));
  return mul(exponential(body, body.local(mul(square, sign))), add(1, mul(rounding, sign)));
}

export function erf(body: Body, x: Lanes): Approximation {
  const size = body.local(abs(x));
  const result = body.local(pseudoMin(size, 1));
  overwrite(body, result, lt(size, 1), () => erfNearZero(body, size));
  overwrite(body, result, v128.and(le(1, size), lt(size, SATURATED)), () =>
    sub(1, mul(exponential(body, body.local(neg(mul(size, size)))), erfcxOfSize(body, size))),
  );
  return { values: [withSignOf(result, x)] };
}

export function erfc(body: Body, x: Lanes): Approximation {
  const size = body.local(abs(x));
  const tail = body.local(mul(gaussian(body, size, -1), erfcxOfSize(body, size)));
  const result = body.local(v128.select(sub(2, tail), tail, lt(x, 0)));
  overwrite(body, result, lt(size, 0.5), () => sub(1, erfNearZero(body, x)));
  return { values: [result] };
}

export function erfcx(body: Body, x: Lanes): Approximation {
  const size = body.local(abs(x));
  const result = body.local(erfcxOfSize(body, size));
  overwrite(body, result, lt(x, 0), () => sub(mul(gaussian(body, size, 1), 2), result));
  return { values: [result] };
}

/** For each choice of grid in the two lanes, a vector of squared nodes and one of weights for each term. */
let grids: BigUint64Array | undefined;
const TERM_BYTES = 32;

function tabulateGrids(): BigUint64Array {
  const entries = [0, 1, 2, 3].flatMap((choice) =>
    rule.NODES.flatMap((_, k) =>
      [
        [rule.MIDPOINTS, rule.NODES],
        [rule.MIDPOINT_WEIGHTS, rule.NODE_WEIGHTS],
      ].flatMap((both) => [both[choice & 1][k], both[choice >> 1][k]]),
    ),
  );
  return BigUint64Array.from(entries, bitsOf);
}

/** With x² and y past these, the pole adds less than rounding to either part of w. */
const FAR_FROM_POLE = { square: 60, y: 1e-7 };
/** Beyond this the definition takes the first term of the asymptotic series. */
const LARGEST = 1e9;

/** The trapezoidal rule of `numerics/error-function.ts`, for y ≥ 0. Both parts are accurate, each by itself. */
export function faddeeva(body: Body, x: Lanes, y: Lanes): Approximation {
  const { STEP, TERMS } = rule;
  const size = body.local(abs(x));
  const steps = body.local(mul(size, 1 / STEP));
  const phase = body.local(sub(steps, floor(steps)));
  const onNodes = body.local(v128.and(lt(y, size), le(abs(sub(phase, 0.5)), 0.25)));
  const squareRe = body.local(mul(sub(x, y), add(x, y)));
  const squareIm = body.local(mul(add(x, x), y));
  const imSquared = body.local(mul(squareIm, squareIm));
  grids ??= tabulateGrids();
  const table = tableAddress(grids);
  const grid = body.local(i32.mul(i64x2.signs(onNodes), TERMS * TERM_BYTES));
  const [weights, moments] = [0, 0].map((zero) => body.variable("v128", zero));
  for (let at = table + (TERMS - 1) * TERM_BYTES; at >= table; at -= TERM_BYTES) {
    const shifted = body.local(sub(squareRe, v128.load(grid, at)));
    const weight = body.local(div(v128.load(grid, at + 16), add(mul(shifted, shifted), imSquared)));
    body.set(weights, add(weights, weight));
    body.set(moments, add(moments, mul(weight, shifted)));
  }
  body.set(weights, mul(weights, squareIm));
  const re = body.local(mul(sub(mul(x, weights), mul(y, moments)), (2 * STEP) / Math.PI));
  const im = body.local(mul(add(mul(x, moments), mul(y, weights)), (2 * STEP) / Math.PI));

  const isFar = v128.and(lt(FAR_FROM_POLE.square, mul(x, x)), lt(FAR_FROM_POLE.y, y));
  const isNear = body.local(v128.andNot(v128.and(lt(y, Math.PI / STEP), lt(size, OUT_OF_RANGE)), isFar));
  body.when(i64x2.signs(isNear), () => {
    const pole = poleTerm(body, { x, y, squareRe, squareIm, onNodes });
    for (const [at, part] of [re, im].entries()) body.set(part, add(part, v128.and(pole[at], isNear)));
  });
  return { values: [re, im], valid: v128.and(le(0, y), le(add(size, y), LARGEST)) };
}

/** The parts of 2 exp(−z²)/(1 ± exp(−2πiz/h)), with the minus on the grid of nodes. */
function poleTerm(
  body: Body,
  {
    x,
    y,
    squareRe,
    squareIm,
    onNodes,
  }: Readonly<Record<"x" | "y" | "squareRe" | "squareIm" | "onNodes", Lanes>>,
): Lanes[] {
  const polar = (logSize: Lanes, angle: Lanes): Lanes[] => {
    const size = exponential(body, body.local(logSize));
    const [sin, cos] = sinCos(body, body.local(angle)).values;
    return [cos, sin].map((part) => body.local(mul(size, part)));
  };
  const rate = (2 * Math.PI) / rule.STEP;
  const [turnRe, turnIm] = polar(mul(y, rate), mul(x, -rate));
  const [a, b] = polar(neg(squareRe), neg(squareIm));
  const c = body.local(add(1, withSignOf(turnRe, onNodes)));
  const d = body.local(withSignOf(turnIm, onNodes));
  const scale = body.local(div(2, add(mul(c, c), mul(d, d))));
  return [mul(scale, add(mul(a, c), mul(b, d))), mul(scale, sub(mul(b, c), mul(a, d)))];
}
