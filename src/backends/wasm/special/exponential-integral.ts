/** The exponential integrals of two lanes, by the methods of `numerics/exponential-integral.ts`. */
import { EULER_GAMMA } from "../../../numerics/bessel.ts";
import { ASYMPTOTIC } from "../../../numerics/exponential-integral.ts";
import type { Body } from "../assembler.ts";
import { type Approximation, exponential, type Lanes, logOf, overwrite } from "../elementary.ts";
import { f64, f64x2, i64x2, v128 } from "../instructions.ts";

const { add, sub, mul, div, lt, le, abs, neg, floor } = f64x2;

/** Applies `next` for k from each lane's own `length` down to 1, so that no lane depends on the other. */
function recurDown(body: Body, length: Lanes, first: number, next: (value: Lanes, k: Lanes) => Lanes): Lanes {
  const lengths = body.local(floor(length));
  const k = body.local(f64x2.splat(f64.max(f64x2.low(lengths), f64x2.high(lengths))));
  const value = body.variable("v128", first);
  body.repeatWhile(i64x2.signs(lt(0, k)), () => {
    body.set(value, v128.select(next(value, k), value, le(k, lengths)));
    body.set(k, sub(k, 1));
  });
  return value;
}

export function expi(body: Body, x: Lanes): Approximation {
  const size = body.local(abs(x));
  const result = body.local(x);
  const byFraction = body.local(lt(x, -1));
  overwrite(body, result, byFraction, () => {
    const tail = recurDown(body, v128.and(add(div(110, size), 7), byFraction), 0, (rest, k) =>
      div(mul(k, k), sub(add(add(k, k), add(size, 1)), rest)),
    );
    return div(exponential(body, x), sub(tail, add(size, 1)));
  });
  const bySeries = body.local(v128.andNot(lt(x, ASYMPTOTIC), byFraction));
  overwrite(body, result, bySeries, () => {
    const sum = recurDown(body, v128.and(add(mul(size, 2.4), 21), bySeries), 1, (rest, k) =>
      add(1, mul(rest, div(mul(x, k), mul(add(k, 1), add(k, 1))))),
    );
    return add(add(logOf(body, size), EULER_GAMMA), mul(x, sum));
  });
  overwrite(body, result, le(ASYMPTOTIC, x), () => {
    const sum = recurDown(body, body.constant(ASYMPTOTIC), 1, (rest, k) => add(1, mul(rest, div(k, x))));
    return mul(exponential(body, x), div(sum, x));
  });
  return { values: [result], valid: v128.and(lt(1e-300, size), lt(x, 700)) };
}

export function exp1(body: Body, x: Lanes): Approximation {
  const { values, valid } = expi(body, body.local(neg(x)));
  return { values: [neg(values[0])], valid: v128.and(valid as Lanes, lt(0, x)) };
}
