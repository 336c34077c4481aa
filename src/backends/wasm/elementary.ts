/**
 * Elementary functions of two lanes, within 4 ulp. The polynomials are Chebyshev interpolants of the function named
 * beside each, lowest power first, from `mpmath.chebyfit` at 50 digits.
 */
import type { Body, Local } from "./assembler.ts";
import { type Code, f64x2, gather, i32, i64x2, type Vector, v128 } from "./instructions.ts";
import { bitsOf, tableAddress } from "./memory.ts";

const { add, sub, mul, div, lt, le, eq, abs, neg } = f64x2;

export type Lanes = Code<"v128">;

/** `values` hold in the lanes where the mask `valid` is set, or in all if there is none. */
export interface Approximation {
  readonly values: readonly Lanes[];
  readonly valid?: Lanes;
}

/** (eʳ − 1 − r)/r² for |r| ≤ ln(2)/2 */
const EXP = [
  0.5000000000000001, 0.16666666666666669, 0.04166666666662413, 0.008333333333330062, 0.0013888888917213717,
  0.00019841269863053618, 2.4801521295954376e-5, 2.7557268459997064e-6, 2.7620088445409746e-7,
  2.510038549551032e-8,
];
/** (2 atanh(s)/s − 2)/s² in s², for |s| ≤ 3 − 2√2 */
const LOG = [
  0.666666666666667, 0.39999999999899444, 0.2857142862600327, 0.22222211130259878, 0.18182889455674947,
  0.15331710618210767, 0.14616585424888667,
];
/** (sin(r)/r − 1)/r² in r², for |r| ≤ π/4 */
const SIN = [
  -0.16666666666666666, 0.008333333333330946, -0.0001984126983675497, 2.755731610068303e-6,
  -2.5051131455427946e-8, 1.591810123027412e-10,
];
/** (cos(r) − 1)/r² in r², for |r| ≤ π/4 */
const COS = [
  -0.5, 0.04166666666666664, -0.0013888888888880767, 2.480158729368715e-5, -2.755731556415141e-7,
  2.0875886390883725e-9, -1.1367978191553177e-11,
];

/** ln 2 in two parts. The first has 32 bits, so that its product with an exponent is exact. */
const LN2_LOW = -4.2009150726810846e-11;
const LN2_HIGH = Math.round(Math.LN2 * 2 ** 32) / 2 ** 32;
/** π/2 in parts of 30 bits, whose products with a whole number below 2²³ are exact. */
const HALF_PI = [1.5707963276654482, -8.705515692000731e-10, -3.503434396954818e-19, -1.1351118607522202e-28];
const LARGEST_ANGLE = 1e7;

/** Adding this rounds to a whole number, and leaves that number in the low bits. */
const ROUNDER = 1.5 * 2 ** 52;
/** The same, with the exponent's bias added, so that a shift turns n into 2ⁿ. */
const EXPONENT_ROUNDER = ROUNDER + 1023;
export const SIGN_BIT = 1n << 63n;
const SMALLEST_NORMAL = 2 ** -1022;

/** By Estrin's scheme, whose chain of dependent operations is far shorter than Horner's. */
export function polynomial(body: Body, x: Lanes, coefficients: readonly number[]): Lanes {
  let terms: Lanes[] = coefficients.map((coefficient) => body.constant(coefficient));
  for (let power = x; ; power = body.local(mul(power, power))) {
    const pairs: Lanes[] = [];
    for (let i = 0; i < terms.length; i += 2) {
      pairs.push(i + 1 < terms.length ? add(mul(power, terms[i + 1]), terms[i]) : terms[i]);
    }
    if (pairs.length === 1) return pairs[0];
    terms = pairs;
  }
}

/** Replaces the lanes of `result` where `mask` is set. The code that `compute` writes runs only if there are any. */
export function overwrite(body: Body, result: Local<"v128">, mask: Lanes, compute: () => Vector): void {
  const chosen = body.local(mask);
  body.when(i64x2.signs(chosen), () => body.set(result, v128.select(compute(), result, chosen)));
}

export const withSignOf = (magnitude: Vector, x: Lanes): Lanes => v128.xor(magnitude, v128.and(x, SIGN_BIT));

/** The leading 26 bits: the product of two such numbers is exact. */
export const leading = (x: Vector): Lanes => v128.and(x, 0xfffffffff8000000n);

const STEP_BITS = 8;
const STEPS = 2 ** STEP_BITS;
const STEP_SHIFT = 52 - STEP_BITS;
/** The bits of 2^(j/STEPS), less the part of a shifted n that falls below the exponent field. */
const POWERS = BigUint64Array.from(
  { length: STEPS },
  (_, j) => bitsOf(2 ** (j / STEPS)) - (BigInt(j) << BigInt(STEP_SHIFT)),
);
/** Up to here, neither the scale nor its product with the excess leaves the normal numbers. */
const MODERATE_EXPONENT = 650;

/**
 * exp(x + tail) = scale × (1 + excess), with scale = 2^(n/STEPS) from a table (Tang 1989). The remainder is so
 * small that four terms of Taylor's series do. The scale's exponent field wraps where it is out of range.
 */
function reduceExp(body: Body, x: Lanes, tail?: Lanes): { scale: Lanes; excess: Lanes } {
  const rounder = body.constant(ROUNDER);
  const rounded = body.local(add(mul(tail ? add(x, tail) : x, body.constant(STEPS * Math.LOG2E)), rounder));
  const n = body.local(sub(rounded, rounder));
  const [high, low] = [LN2_HIGH, LN2_LOW].map((part) => mul(n, body.constant(part / STEPS)));
  const r = body.local(sub(sub(x, high), tail ? sub(low, tail) : low));
  const [first, second] = [i64x2.lowWord, i64x2.highWord].map((word) =>
    i32.mul(i32.and(word(rounded), STEPS - 1), 8),
  );
  const power = gather(first, second, tableAddress(POWERS));
  const scale = body.local(i64x2.add(power, i64x2.shiftLeft(rounded, STEP_SHIFT)));
  const excess = body.local(add(r, mul(mul(r, r), polynomial(body, r, [1 / 2, 1 / 6, 1 / 24]))));
  return { scale, excess };
}

/** Covers every argument itself, because the far tails of a peak are not rare. */
export function exponential(body: Body, x: Lanes): Lanes {
  const { scale, excess } = reduceExp(body, x);
  const result = body.local(add(scale, mul(scale, excess)));
  body.when(i64x2.signs(lt(body.constant(MODERATE_EXPONENT), abs(x))), () => {
    // A factor of 2^±512 is taken out of the scale, and put back in one last rounding.
    const factor = body.local(v128.select(2 ** -512, 2 ** 512, lt(x, 0)));
    const moderate = body.local(i64x2.sub(i64x2.add(scale, 1), factor));
    // Lanes that underflow to 0 skip the product, for which some processors take a slow path.
    const value = mul(v128.andNot(add(moderate, mul(moderate, excess)), lt(x, -746)), factor);
    body.set(result, v128.select(Infinity, value, lt(710, x)));
  });
  return result;
}

export const exp = (body: Body, x: Lanes): Approximation => ({ values: [exponential(body, x)] });

export function sigmoid(body: Body, x: Lanes): Approximation {
  return { values: [div(1, add(1, exponential(body, body.local(neg(x)))))] };
}

/** For |x| ≤ 700. The rounding of a table would swamp a small result, so the steps here are whole powers of 2. */
function exponentialLessOne(body: Body, x: Lanes): Lanes {
  const rounded = body.local(add(mul(x, Math.LOG2E), EXPONENT_ROUNDER));
  const n = body.local(sub(rounded, EXPONENT_ROUNDER));
  const r = body.local(sub(sub(x, mul(n, LN2_HIGH)), mul(n, LN2_LOW)));
  const excess = add(r, mul(mul(r, r), polynomial(body, r, EXP)));
  const scale = body.local(i64x2.shiftLeft(rounded, 52));
  return body.local(add(mul(scale, excess), sub(scale, 1)));
}

export function expm1(body: Body, x: Lanes): Approximation {
  const value = exponentialLessOne(body, body.local(f64x2.pseudoMax(x, -40)));
  return { values: [v128.or(value, v128.and(x, SIGN_BIT))], valid: le(x, 700) };
}

export function tanh(body: Body, x: Lanes): Approximation {
  const grown = exponentialLessOne(body, body.local(mul(f64x2.pseudoMin(abs(x), 20), 2)));
  return { values: [v128.or(div(grown, add(grown, 2)), v128.and(x, SIGN_BIT))] };
}

/** x = 2ᵏ(1 + f) with 1 + f in [√½, √2), and log(1 + f) = 2 atanh(s) = s(2 + series) with s = f/(2 + f). */
function reduceLog(body: Body, x: Lanes): Record<"k" | "f" | "s" | "series" | "valid", Lanes> {
  const lowest = bitsOf(Math.SQRT1_2);
  const shifted = body.local(i64x2.add(x, bitsOf(1) - lowest));
  const k = body.local(sub(v128.or(i64x2.shiftRight(shifted, 52), ROUNDER), EXPONENT_ROUNDER));
  const f = body.local(sub(i64x2.add(v128.and(shifted, (1n << 52n) - 1n), lowest), 1));
  const s = body.local(div(f, add(f, 2)));
  const square = body.local(mul(s, s));
  const series = body.local(mul(square, polynomial(body, square, LOG)));
  return { k, f, s, series, valid: v128.and(le(SMALLEST_NORMAL, x), lt(x, Infinity)) };
}

/** log(x) + tail, from 2s = f − sf, which keeps the rounding of s out of the leading term. */
function logarithm(body: Body, x: Lanes, tail?: Lanes): { value: Lanes; valid: Lanes } {
  const { k, f, s, series, valid } = reduceLog(body, x);
  const low = tail ? add(mul(k, LN2_LOW), tail) : mul(k, LN2_LOW);
  return { value: add(mul(k, LN2_HIGH), sub(f, sub(mul(s, sub(f, series)), low))), valid };
}

export function log(body: Body, x: Lanes): Approximation {
  const { value, valid } = logarithm(body, x);
  return { values: [value], valid };
}

/** For an x that is known to be positive, finite and not subnormal. */
export const logOf = (body: Body, x: Lanes): Lanes => body.local(logarithm(body, body.local(x)).value);

export function log1p(body: Body, x: Lanes): Approximation {
  const sum = body.local(add(x, 1));
  const { value, valid } = logarithm(body, sum, div(sub(x, sub(sum, 1)), sum));
  return { values: [v128.or(value, v128.and(x, SIGN_BIT))], valid };
}

/** exp(b log a). The exponential magnifies the logarithm's error, so that is carried in two parts. */
export function pow(body: Body, a: Lanes, b: Lanes): Approximation {
  const { k, f, s, series, valid } = reduceLog(body, a);
  const divisor = body.local(add(f, 2));
  const divisorHigh = body.local(leading(divisor));
  const divisorLow = sub(f, sub(divisorHigh, 2));
  const sHigh = body.local(leading(s));
  const sLow = div(sub(sub(f, mul(sHigh, divisorHigh)), mul(sHigh, divisorLow)), divisor);
  const whole = body.local(mul(k, LN2_HIGH));
  const middle = body.local(add(sHigh, sHigh));
  const rest = body.local(add(add(mul(sLow, 2), mul(k, LN2_LOW)), mul(s, series)));
  const logHigh = body.local(leading(add(add(whole, middle), rest)));
  const logLow = add(add(sub(whole, logHigh), middle), rest);
  const bHigh = body.local(leading(b));
  const product = body.local(mul(bHigh, logHigh));
  const tail = body.local(add(mul(sub(b, bHigh), logHigh), mul(b, logLow)));
  const { scale, excess } = reduceExp(body, product, tail);
  // Past an exponent of 64, the rounding of the series would show.
  const moderate = v128.and(le(abs(b), 64), le(abs(product), MODERATE_EXPONENT));
  return { values: [add(scale, mul(scale, excess))], valid: v128.and(valid, moderate) };
}

/** Both come from x = nπ/2 + r: either needs the sine and the cosine of r. */
export function sinCos(body: Body, x: Lanes): Approximation {
  const rounded = body.local(add(mul(x, 2 / Math.PI), ROUNDER));
  const n = body.local(sub(rounded, ROUNDER));
  const r = body.local(HALF_PI.reduce((rest: Lanes, part) => sub(rest, mul(n, part)), x));
  const square = body.local(mul(r, r));
  const sine = body.local(add(r, mul(mul(r, square), polynomial(body, square, SIN))));
  const cosine = body.local(add(1, mul(square, polynomial(body, square, COS))));
  const odd = i64x2.sub(0n, v128.and(rounded, 1n));
  const swap = body.local(v128.and(v128.xor(sine, cosine), odd));
  const signOf = (quadrant: Lanes): Lanes => v128.and(i64x2.shiftLeft(quadrant, 62), SIGN_BIT);
  const sin = v128.xor(v128.xor(sine, swap), signOf(rounded));
  const cos = v128.xor(v128.xor(cosine, swap), signOf(i64x2.add(rounded, 1n)));
  return { values: [v128.select(x, sin, eq(x, 0)), cos], valid: le(abs(x), LARGEST_ANGLE) };
}

export function tan(body: Body, x: Lanes): Approximation {
  const { values, valid } = sinCos(body, x);
  return { values: [div(values[0], values[1])], valid };
}
