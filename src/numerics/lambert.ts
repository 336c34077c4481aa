/** The principal branch of Lambert's W, for which W exp(W) = z (Corless and others, 1996). */

import { add, type Complex, div, exp, log, log1p, mul, neg, ONE, of, scale, sqrt, sub } from "./complex.ts";

export const BRANCH_POINT: number = -Math.exp(-1);

/** W in powers of p = √(2(ez + 1)), about the branch point. */
export const BRANCH_SERIES: readonly number[] = [-1, 1, -1 / 3, 11 / 72, -43 / 540, 769 / 17280, -221 / 8505];
/** Below this p the series is exact to rounding, while an iteration would divide by nearly 0. */
export const SERIES_SUFFICES = 0.01;
/** Each step of Halley's method triples the digits, and every start has at least one. */
export const STEPS = 3;

export function lambertW(x: number): number {
  if (x === 0 || x === Infinity) return x;
  if (x < BRANCH_POINT) return NaN;
  const p = Math.sqrt(2 * Math.E * (x - BRANCH_POINT));
  let w: number;
  if (p < 1) w = BRANCH_SERIES.reduceRight((sum, coefficient) => sum * p + coefficient);
  else {
    // Winitzki's approximation.
    const logarithm = Math.log1p(x);
    w = logarithm * (1 - Math.log1p(logarithm) / (2 + logarithm));
  }
  if (p < SERIES_SUFFICES) return w;
  for (let step = 0; step < STEPS; step++) {
    // The residual is divided by exp(w), so that it cannot overflow.
    const residual = w - x * Math.exp(-w);
    w -= residual / (w + 1 - ((w + 2) * residual) / (2 * w + 2));
  }
  return w;
}

/** The starts are rougher off the axis, and a tiny imaginary part settles a step after the real one. */
const COMPLEX_STEPS = 8;

/** The cut runs along the real axis up to the branch point. */
export function complexLambertW(z: Complex): Complex {
  const p = sqrt(scale(sub(z, of(BRANCH_POINT)), 2 * Math.E));
  const distance = Math.hypot(p.re, p.im);
  const terms = distance < 1 ? BRANCH_SERIES : BRANCH_SERIES.slice(0, 3);
  const isNearCut = z.re < 0 && distance < 3;
  let w: Complex;
  if (distance < 1 || (isNearCut && Math.hypot(z.re, z.im) > 0.3))
    w = terms.reduceRight((sum, coefficient) => add(mul(sum, p), of(coefficient)), of(0));
  else {
    const logarithm = log1p(z);
    w = mul(logarithm, sub(ONE, div(log(add(ONE, logarithm)), add(of(2), logarithm))));
  }
  if (distance < SERIES_SUFFICES) return w;
  for (let step = 0; step < COMPLEX_STEPS; step++) {
    const residual = sub(w, mul(z, exp(neg(w))));
    const slope = add(w, ONE);
    w = sub(w, div(residual, sub(slope, div(mul(add(slope, ONE), residual), scale(slope, 2)))));
  }
  return w;
}
