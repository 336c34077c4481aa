import type { Complex } from "./complex.ts";
import * as complex from "./complex.ts";

/** Arguments are shifted up to here by the recurrence, where Stirling's series is exact to rounding. */
export const ASYMPTOTIC = 10;
/** B₂ₖ / (2k (2k − 1)) for k = 1…8. */
export const STIRLING: readonly number[] = [
  1 / 12,
  -1 / 360,
  1 / 1260,
  -1 / 1680,
  1 / 1188,
  -691 / 360360,
  1 / 156,
  -3617 / 122400,
];
export const LOG_ROOT_TWO_PI: number = 0.5 * Math.log(2 * Math.PI);

function stirlingSeries(x: number): number {
  return STIRLING.reduceRight((sum, coefficient) => sum / (x * x) + coefficient) / x;
}

/** sin(πx), reduced exactly so that it is accurate near the integers. */
function sinPi(x: number): number {
  const nearest = Math.round(x);
  return (nearest % 2 === 0 ? 1 : -1) * Math.sin(Math.PI * (x - nearest));
}

export function gamma(x: number): number {
  if (x < 0) return Number.isInteger(x) ? NaN : Math.PI / (sinPi(x) * gamma(1 - x));
  if (x > 172) return Infinity;
  if (Number.isInteger(x) && x >= 1 && x <= 23) return x === 1 ? 1 : (x - 1) * gamma(x - 1);
  if (x < ASYMPTOTIC) return gamma(x + 1) / x;
  const halfPower = x ** (0.5 * x - 0.25);
  return halfPower * Math.exp(-x) * halfPower * Math.exp(LOG_ROOT_TWO_PI + stirlingSeries(x));
}

/** ln |Γ(x)|. */
export function logGamma(x: number): number {
  if (x < 0) return Math.log(Math.PI / Math.abs(sinPi(x))) - logGamma(1 - x);
  if (x < ASYMPTOTIC) return Math.log(Math.abs(gamma(x)));
  if (x === Infinity) return x;
  return (x - 0.5) * Math.log(x) - x + LOG_ROOT_TWO_PI + stirlingSeries(x);
}

export function digamma(x: number): number {
  if (x < 0) return digamma(1 - x) - Math.PI / Math.tan(Math.PI * (x - Math.round(x)));
  if (x < ASYMPTOTIC) return digamma(x + 1) - 1 / x;
  const series = STIRLING.reduceRight(
    (sum, coefficient, k) => (sum + (2 * k + 1) * coefficient) / (x * x),
    0,
  );
  return Math.log(x) - 0.5 / x - series;
}

/** The analytic continuation of ln |Γ| from the real axis. */
export function complexLogGamma(z: Complex): Complex {
  if (z.re < 0) {
    const sine = complex.sin(complex.scale(complex.of(z.re - Math.floor(z.re), z.im), Math.PI));
    const product = complex.log(complex.div(complex.of(Math.PI), sine));
    return complex.sub(product, complexLogGamma(complex.sub(complex.ONE, z)));
  }
  if (z.re < ASYMPTOTIC) return complex.sub(complexLogGamma(complex.add(z, complex.ONE)), complex.log(z));
  const square = complex.mul(z, z);
  const series = STIRLING.reduceRight(
    (sum, coefficient) => complex.add(complex.div(sum, square), complex.of(coefficient)),
    complex.of(0),
  );
  const leading = complex.sub(complex.mul(complex.sub(z, complex.of(0.5)), complex.log(z)), z);
  return complex.add(complex.add(leading, complex.of(LOG_ROOT_TWO_PI)), complex.div(series, z));
}

export function complexGamma(z: Complex): Complex {
  return complex.scale(complex.exp(complexLogGamma(z)), z.re < 0 ? Math.sign(sinPi(z.re)) : 1);
}
