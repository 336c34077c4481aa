/**
 * Bessel functions of two lanes, by the methods of `numerics/bessel.ts`. Each gives the orders 0 and 1 together, since
 * the derivative of either needs the other.
 */
import { ASYMPTOTIC, HANKEL, I_SERIES, K_RULES, K_SERIES, K_TERMS, SINES } from "../../../numerics/bessel.ts";
import type { Body, Local } from "../assembler.ts";
import {
  type Approximation,
  exponential,
  type Lanes,
  logOf,
  polynomial,
  sinCos,
  withSignOf,
} from "../elementary.ts";
import { f64x2, i64x2, v128 } from "../instructions.ts";
import { bitsOf, tableAddress } from "../memory.ts";

const { add, sub, mul, div, lt, le, abs, neg, sqrt } = f64x2;

/** The two orders, from `near` in the lanes of `isNear` and from `far` in the others. */
function byRange(body: Body, isNear: Lanes, near: () => Lanes[], far: () => Lanes[]): Local<"v128">[] {
  const results = [0, 0].map((zero) => body.variable("v128", zero));
  for (const [lanes, compute] of [
    [isNear, near],
    [v128.not(isNear), far],
  ] as const) {
    const mask = body.local(lanes);
    body.when(i64x2.signs(mask), () => {
      for (const [order, value] of compute().entries())
        body.set(results[order], v128.select(value, results[order], mask));
    });
  }
  return results;
}

let sines: BigUint64Array | undefined;

export function besselJ(body: Body, x: Lanes): Approximation {
  const size = body.local(abs(x));
  const byIntegral = (): Lanes[] => {
    sines ??= BigUint64Array.from(SINES, bitsOf);
    const first = tableAddress(sines);
    const sums = [0, 0].map((zero) => body.variable("v128", zero));
    body.loop(first, first + sines.byteLength, 8, (address) => {
      const sine = body.local(f64x2.loadSplat(address));
      const [sin, cos] = sinCos(body, body.local(mul(x, sine))).values;
      body.set(sums[0], add(sums[0], cos));
      body.set(sums[1], add(sums[1], mul(sine, sin)));
    });
    return sums.map((sum) => div(sum, SINES.length));
  };
  const byHankel = (): Lanes[] => {
    const variable = body.local(div(-1, mul(x, x)));
    const part = (order: number, parity: number): Lanes =>
      polynomial(
        body,
        variable,
        HANKEL[order].filter((_, k) => k % 2 === parity),
      );
    const [sin, cos] = sinCos(body, size).values.map((value) => body.local(value));
    const scale = body.local(div(1, sqrt(mul(size, Math.PI))));
    const [plus, minus] = [add, sub].map((join) => body.local(mul(join(sin, cos), scale)));
    return [
      sub(mul(part(0, 0), plus), mul(div(part(0, 1), size), minus)),
      withSignOf(add(mul(part(1, 0), minus), mul(div(part(1, 1), size), plus)), x),
    ];
  };
  return { values: byRange(body, lt(size, ASYMPTOTIC), byIntegral, byHankel), valid: le(size, 1e7) };
}

function seriesOfI(body: Body, x: Lanes, terms: number): Lanes[] {
  const quarterSquare = body.local(mul(mul(x, x), 0.25));
  const [zeroth, first] = I_SERIES.map((series) => polynomial(body, quarterSquare, series.slice(0, terms)));
  return [zeroth, mul(mul(x, 0.5), first)];
}

export function besselI(body: Body, x: Lanes): Approximation {
  const size = body.local(abs(x));
  const byHankel = (): Lanes[] => {
    const variable = body.local(div(-1, size));
    const scale = body.local(div(exponential(body, size), sqrt(mul(size, 2 * Math.PI))));
    const [zeroth, first] = HANKEL.map((series) => mul(scale, polynomial(body, variable, series)));
    return [zeroth, withSignOf(first, x)];
  };
  const bySeries = (): Lanes[] => seriesOfI(body, x, I_SERIES[0].length);
  return { values: byRange(body, lt(size, ASYMPTOTIC), bySeries, byHankel), valid: lt(size, 700) };
}

export function besselK(body: Body, x: Lanes): Approximation {
  const bySeries = (): Lanes[] => {
    const logarithm = body.local(sub(logOf(body, x), Math.LN2));
    const logarithmic = seriesOfI(body, x, K_TERMS[0].length).map((value) => mul(logarithm, value));
    const quarterSquare = body.local(mul(mul(x, x), 0.25));
    const regular = K_TERMS.map((series) => polynomial(body, quarterSquare, series));
    return [
      sub(regular[0], logarithmic[0]),
      sub(add(div(1, x), logarithmic[1]), mul(mul(x, 0.5), regular[1])),
    ];
  };
  const byIntegral = (): Lanes[] => {
    const inverse = body.local(div(1, x));
    const sums = [0, 0].map((zero) => body.variable("v128", zero));
    for (const [k, { node, weight }] of K_RULES[0].entries()) {
      const root = body.local(sqrt(add(1, mul(inverse, node))));
      body.set(sums[0], add(sums[0], div(weight, root)));
      body.set(sums[1], add(sums[1], mul(root, K_RULES[1][k].weight)));
    }
    const scale = body.local(mul(exponential(body, body.local(neg(x))), sqrt(add(inverse, inverse))));
    return sums.map((sum) => mul(scale, sum));
  };
  return { values: byRange(body, le(x, K_SERIES), bySeries, byIntegral), valid: lt(1e-300, x) };
}
