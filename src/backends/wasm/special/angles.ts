/** The inverse circular functions of two lanes, all as the angle of a point. */
import type { Body } from "../assembler.ts";
import { type Approximation, type Lanes, polynomial, withSignOf } from "../elementary.ts";
import { f64x2, v128 } from "../instructions.ts";

const { add, sub, mul, div, lt, abs, neg, sqrt } = f64x2;

/** (atan(r)/r − 1)/r² in r², for |r| ≤ tan(π/8) */
const ATAN = [
  -0.3333333333333333, 0.1999999999999548, -0.14285714284657894, 0.11111111014561013, -0.09090904549884611,
  0.07692182535116648, -0.06664502215671447, 0.058580687568615106, -0.05085030492810941, 0.03921955253255129,
  -0.019162068915902577,
];
const TAN_EIGHTH = Math.SQRT2 - 1;

/** The angle of (x, y) in the first quadrant. The point is first turned back by the nearest multiple of π/4. */
function acuteAngle(body: Body, y: Lanes, x: Lanes): Lanes {
  const isFlat = body.local(lt(y, mul(x, TAN_EIGHTH)));
  const isSteep = body.local(lt(x, mul(y, TAN_EIGHTH)));
  const across = v128.select(y, v128.select(neg(x), sub(y, x), isSteep), isFlat);
  const along = v128.select(x, v128.select(y, add(y, x), isSteep), isFlat);
  const turned = v128.andNot(v128.select(Math.PI / 2, Math.PI / 4, isSteep), isFlat);
  const r = body.local(div(across, along));
  const square = body.local(mul(r, r));
  return body.local(add(turned, add(r, mul(mul(r, square), polynomial(body, square, ATAN)))));
}

function angle(body: Body, y: Lanes, x: Lanes): Lanes {
  const acute = acuteAngle(body, body.local(abs(y)), body.local(abs(x)));
  return withSignOf(v128.select(sub(Math.PI, acute), acute, lt(x, 0)), y);
}

const otherSide = (body: Body, x: Lanes): Lanes => body.local(sqrt(mul(sub(1, x), add(1, x))));

export const atan = (body: Body, x: Lanes): Approximation => ({
  values: [withSignOf(acuteAngle(body, body.local(abs(x)), body.constant(1)), x)],
});

export const asin = (body: Body, x: Lanes): Approximation => ({
  values: [withSignOf(acuteAngle(body, body.local(abs(x)), otherSide(body, x)), x)],
});

export const acos = (body: Body, x: Lanes): Approximation => ({
  values: [angle(body, otherSide(body, x), x)],
});

export function atan2(body: Body, y: Lanes, x: Lanes): Approximation {
  const size = body.local(add(abs(x), abs(y)));
  return { values: [angle(body, y, x)], valid: v128.and(lt(1e-290, size), lt(size, Infinity)) };
}
