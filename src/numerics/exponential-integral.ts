/** The exponential integrals. The equations are numbered as in the Digital Library of Mathematical Functions. */

import { EULER_GAMMA } from "./bessel.ts";
import { add, type Complex, div, exp, log, mul, neg, ONE, of, scale, sub } from "./complex.ts";

/** From here on the smallest term of the asymptotic series (6.12.2), which is the 40th, is below rounding. */
export const ASYMPTOTIC = 40;
/** The terms of the power series (6.6.1) exceed its sum by about exp(|z| − Re z). This much is let pass. */
const MOST_CANCELLATION = 2;

const seriesLength = (size: number): number => Math.ceil(20 + 2.4 * size);
/** The error of the continued fraction (6.9.1) after n terms is about exp(−4 Re √(nz)). */
const fractionLength = (squaredRealRoot: number): number => Math.ceil(6 + 110 / squaredRealRoot);

/** Ei(x), the principal value of the integral of eᵗ/t up to x. */
export function exponentialIntegral(x: number): number {
  if (Number.isNaN(x) || x > 1000) return x * Infinity;
  if (-2 * x > MOST_CANCELLATION) {
    let tail = 0;
    for (let k = fractionLength(-x); k > 0; k--) tail = (k * k) / (2 * k + 1 - x - tail);
    return -Math.exp(x) / (1 - x - tail);
  }
  let sum = 1;
  if (x < ASYMPTOTIC) {
    for (let k = seriesLength(Math.abs(x)); k > 0; k--) sum = 1 + (sum * x * k) / ((k + 1) * (k + 1));
    return EULER_GAMMA + Math.log(Math.abs(x)) + x * sum;
  }
  for (let k = ASYMPTOTIC; k > 0; k--) sum = 1 + (sum * k) / x;
  // In two halves, since the exponential overflows before the result does.
  const half = Math.exp(x / 2);
  return half * (sum / x) * half;
}

/** E₁(x), the integral of e⁻ᵗ/t from x on. It is real only from 0 on. */
export const exponentialIntegralOne = (x: number): number => (x < 0 ? NaN : -exponentialIntegral(-x));

/** The continuation of Ei from the half of the real axis that lies nearer. */
export function complexExponentialIntegral(z: Complex): Complex {
  const size = Math.hypot(z.re, z.im);
  // Leaving the positive axis, Ei parts from −E₁(−z) by this.
  const jump = of(0, z.re > 0 ? Math.sign(z.im) * Math.PI : 0);
  if (size - z.re > MOST_CANCELLATION) {
    let tail = of(0);
    for (let k = fractionLength((size - z.re) / 2); k > 0; k--)
      tail = div(of(k * k), sub(sub(of(2 * k + 1), z), tail));
    return sub(jump, div(exp(z), sub(sub(ONE, z), tail)));
  }
  let sum = ONE;
  if (!(size < ASYMPTOTIC)) {
    for (let k = ASYMPTOTIC; k > 0; k--) sum = add(ONE, div(scale(sum, k), z));
    return mul(exp(z), div(sum, z));
  }
  for (let k = seriesLength(size); k > 0; k--) sum = add(ONE, scale(mul(sum, z), k / (k + 1) ** 2));
  return add(add(of(EULER_GAMMA), log(z.re < 0 ? neg(z) : z)), mul(z, sum));
}

/** E₁ with its cut along the negative axis. */
export function complexExponentialIntegralOne(z: Complex): Complex {
  const jump = z.re < 0 ? (z.im < 0 ? Math.PI : -Math.PI) : 0;
  return sub(of(0, jump), complexExponentialIntegral(neg(z)));
}
