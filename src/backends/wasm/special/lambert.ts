/** Lambert's W of two lanes, by the method of `numerics/lambert.ts`. */
import { BRANCH_POINT, BRANCH_SERIES, SERIES_SUFFICES, STEPS } from "../../../numerics/lambert.ts";
import type { Body } from "../assembler.ts";
import { type Approximation, exponential, type Lanes, log1p, overwrite, polynomial } from "../elementary.ts";
import { f64x2, v128 } from "../instructions.ts";

const { add, sub, mul, div, lt, le, neg, sqrt } = f64x2;

export function lambertW(body: Body, x: Lanes): Approximation {
  const p = body.local(sqrt(mul(sub(x, BRANCH_POINT), 2 * Math.E)));
  const w = body.local(polynomial(body, p, BRANCH_SERIES));
  overwrite(body, w, le(1, p), () => {
    const logarithm = body.local(log1p(body, x).values[0]);
    return mul(logarithm, sub(1, div(log1p(body, logarithm).values[0], add(logarithm, 2))));
  });
  body.loop(0, STEPS, 1, () => {
    const residual = body.local(sub(w, mul(x, exponential(body, body.local(neg(w))))));
    const slope = body.local(add(w, 1));
    body.set(w, sub(w, div(residual, sub(slope, div(mul(add(w, 2), residual), add(slope, slope))))));
  });
  return { values: [w], valid: v128.and(le(SERIES_SUFFICES, p), lt(x, Infinity)) };
}
