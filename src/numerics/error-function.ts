import type { Complex } from "./complex.ts";
import * as complex from "./complex.ts";

export const TWO_OVER_ROOT_PI: number = 2 / Math.sqrt(Math.PI);

export const TERMS = 12;
export const STEP: number = Math.sqrt(Math.PI / TERMS);
const squares = (offset: number): number[] =>
  Array.from({ length: TERMS }, (_, k) => ((k + offset) * STEP) ** 2);
export const MIDPOINTS: readonly number[] = squares(0.5);
export const NODES: readonly number[] = squares(0);
export const MIDPOINT_WEIGHTS: readonly number[] = MIDPOINTS.map((square) => Math.exp(-square));
export const NODE_WEIGHTS: readonly number[] = NODES.map((square, k) => (k === 0 ? 0.5 : Math.exp(-square)));

/**
 * The Faddeeva function w(z) = exp(−z²) erfc(−iz), by the trapezoidal rule with a correction for the pole
 * (Al Azah and Chandler-Wilde). Of the two interleaved grids, the one farther from Re z is used.
 */
export function faddeeva(x: number, y: number): Complex {
  if (y < 0) {
    const gaussian = complex.exp(complex.of(y * y - x * x, -2 * x * y));
    return complex.sub(complex.scale(gaussian, 2), faddeeva(-x, -y));
  }
  const distance = Math.abs(x);
  if (distance + y === Infinity) return complex.of(0);
  if (distance + y > 1e9) return complex.div(complex.of(0, TWO_OVER_ROOT_PI / 2), complex.of(x, y));
  const phase = (distance / STEP) % 1;
  const onNodes = y < distance && phase >= 0.25 && phase <= 0.75;
  const [grid, weights] = onNodes ? [NODES, NODE_WEIGHTS] : [MIDPOINTS, MIDPOINT_WEIGHTS];
  const square = complex.of(x * x - y * y, 2 * x * y);
  let [re, im] = [0, 0];
  for (let k = 0; k < TERMS; k++) {
    const shifted = square.re - grid[k];
    const weight = weights[k] / (shifted * shifted + square.im * square.im);
    re += weight * shifted;
    im -= weight * square.im;
  }
  const rule = complex.scale(complex.mul(complex.of(-y, x), complex.of(re, im)), (2 * STEP) / Math.PI);
  if (y >= Math.PI / STEP) return rule;
  const turn = complex.exp(complex.scale(complex.of(y, -x), (2 * Math.PI) / STEP));
  const divisor = onNodes ? complex.sub(complex.ONE, turn) : complex.add(complex.ONE, turn);
  return complex.add(rule, complex.div(complex.scale(complex.exp(complex.neg(square)), 2), divisor));
}

/** exp(±x²), in two factors, since the exponential would magnify the rounding of the square. */
function gaussian(x: number, sign: 1 | -1): number {
  const size = Math.min(Math.abs(x), 28);
  const high = Math.fround(size);
  return Math.exp(sign * high * high) * Math.exp(sign * (size - high) * (size + high));
}

/** exp(x²) erfc(x), which stays finite where erfc underflows. */
export const erfcx = (x: number): number => (x < 0 ? 2 * gaussian(x, 1) - erfcx(-x) : faddeeva(0, x).re);

export function erfc(x: number): number {
  if (x < 0.5) return x > -0.5 ? 1 - erf(x) : 2 - erfc(-x);
  return gaussian(x, -1) * erfcx(x);
}

/** Coefficients of erf(z)/z in powers of z², highest first: enough for |z| < 0.5. */
const SERIES = Array.from({ length: 14 }, (_, n) => {
  let coefficient = TWO_OVER_ROOT_PI / (2 * n + 1);
  for (let k = 1; k <= n; k++) coefficient /= -k;
  return coefficient;
}).reverse();

export function erf(x: number): number {
  if (Math.abs(x) >= 0.5) return Math.sign(x) * (1 - erfc(Math.abs(x)));
  return x * SERIES.reduce((sum, coefficient) => sum * x * x + coefficient);
}

export const complexErfcx = (z: Complex): Complex => faddeeva(-z.im, z.re);

export function complexErfc(z: Complex): Complex {
  if (z.re < 0) return complex.sub(complex.of(2), complexErfc(complex.neg(z)));
  return complex.mul(complex.exp(complex.neg(complex.mul(z, z))), complexErfcx(z));
}

export function complexErf(z: Complex): Complex {
  if (Math.hypot(z.re, z.im) >= 0.5) return complex.sub(complex.ONE, complexErfc(z));
  const square = complex.mul(z, z);
  let sum = complex.of(0);
  for (const coefficient of SERIES) sum = complex.add(complex.mul(sum, square), complex.of(coefficient));
  return complex.mul(z, sum);
}
