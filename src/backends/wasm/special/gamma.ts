/** The gamma function and its relatives, of two lanes. */
import { ASYMPTOTIC, LOG_ROOT_TWO_PI, STIRLING } from "../../../numerics/gamma.ts";
import type { Body } from "../assembler.ts";
import { type Approximation, type Lanes, logOf, overwrite, polynomial } from "../elementary.ts";
import { f64x2, i64x2, v128 } from "../instructions.ts";

const { add, sub, mul, div, lt, ne, abs, floor } = f64x2;

/** (1/Γ(2 + t) − 1)/t for |t| ≤ ½, as a Chebyshev interpolant. */
const RECIPROCAL = [
  -0.4227843350984671, -0.23309373642178674, 0.19109110138767293, -0.02455249000539633, -0.017645244548956805,
  0.008023273022031254, -0.0008043298040942826, -0.00036083781058715277, 0.00014559646753133229,
  -1.7545924554264767e-5, -2.5909017662760386e-6, 1.3388820307344644e-6, -1.9994104549517798e-7,
  -1.2682581353935384e-9,
];
/** Between these sizes no product of the recurrence leaves the normal numbers. */
const [SMALLEST, LARGEST] = [1e-300, 170];

const isPole = (x: Lanes): Lanes => v128.andNot(lt(x, 0.5), ne(x, floor(x)));

const isRegular = (x: Lanes, most: number): Lanes =>
  v128.andNot(v128.and(v128.and(lt(-LARGEST, x), lt(x, most)), lt(SMALLEST, abs(x))), isPole(x));

/** Γ in the lanes of `mask`, by Γ(x + 1) = xΓ(x) from near 2. That needs no reflection, and keeps factorials exact. */
function byRecurrence(body: Body, x: Lanes, mask: Lanes): Lanes {
  const place = body.local(v128.select(x, 2, mask));
  const t = body.local(sub(place, floor(add(place, 0.5))));
  const above = body.variable("v128", 1);
  const below = body.local(add(1, mul(t, polynomial(body, t, RECIPROCAL))));
  const whole = body.local(floor(add(place, 0.5)));
  body.repeatWhile(i64x2.signs(lt(2, whole)), () => {
    const isHigh = body.local(lt(2, whole));
    body.set(whole, sub(whole, v128.and(isHigh, 1)));
    body.set(above, mul(above, v128.select(add(whole, t), 1, isHigh)));
  });
  body.repeatWhile(i64x2.signs(lt(whole, 2)), () => {
    const isLow = body.local(lt(whole, 2));
    body.set(below, mul(below, v128.select(add(whole, t), 1, isLow)));
    body.set(whole, add(whole, v128.and(isLow, 1)));
  });
  return div(above, below);
}

export function gamma(body: Body, x: Lanes): Approximation {
  const valid = body.local(isRegular(x, LARGEST));
  return { values: [byRecurrence(body, x, valid)], valid };
}

export function logGamma(body: Body, x: Lanes): Approximation {
  const valid = body.local(isRegular(x, Infinity));
  const isSmall = body.local(v128.and(valid, lt(x, ASYMPTOTIC)));
  const result = body.local(x);
  overwrite(body, result, isSmall, () => logOf(body, abs(byRecurrence(body, x, isSmall))));
  overwrite(body, result, v128.not(isSmall), () => {
    const inverse = body.local(div(1, x));
    const series = mul(inverse, polynomial(body, body.local(mul(inverse, inverse)), STIRLING));
    return add(add(sub(mul(sub(x, 0.5), logOf(body, x)), x), LOG_ROOT_TWO_PI), series);
  });
  return { values: [result], valid };
}

/** By ψ(x) = ψ(x + 1) − 1/x up to where the derivative of Stirling's series holds. */
export function digamma(body: Body, x: Lanes): Approximation {
  const valid = body.local(v128.and(lt(SMALLEST, x), lt(x, Infinity)));
  const place = body.local(v128.select(x, ASYMPTOTIC, valid));
  const sum = body.variable("v128", 0);
  body.repeatWhile(i64x2.signs(lt(place, ASYMPTOTIC)), () => {
    const step = body.local(v128.and(lt(place, ASYMPTOTIC), 1));
    body.set(sum, add(sum, div(step, place)));
    body.set(place, add(place, step));
  });
  const inverse = body.local(div(1, place));
  const square = body.local(mul(inverse, inverse));
  const slopes = STIRLING.map((coefficient, k) => (2 * k + 1) * coefficient);
  const series = add(mul(inverse, 0.5), mul(square, polynomial(body, square, slopes)));
  return { values: [sub(sub(logOf(body, place), series), sum)], valid };
}
