// Elementary functions to a few f32 ulp. The built-in ones may be far worse: atan by 4096 ulp, sin and cos by
// 2⁻¹¹, and log has only an absolute bound near 1. Poles and overflow give ±HUGE. Outside its domain a function
// returns any number, and the caller raises the fault.
//
// WGSL may reassociate sums and need not fuse `fma` (section 15.7.5), so no digit here rests on an order of evaluation.

const PI: f32 = 3.14159265358979;
const LN2: f32 = 0.69314718055995;
/// Neighbouring f32 values are 1/8 radian apart here, so larger angles have no usable phase.
const LARGEST_ANGLE: f32 = 0x1p20f;

/// x − n·c, for c = (whole + rest)·2⁻³⁰ and a result within ±2. The digits cancel in integers, which are exact and
/// wrap, so the high ones need not be kept. Unless n is 0, |x| must lie between 2⁻⁷ and 2²⁴.
fn less_multiple(x: f32, n: i32, whole: i32, rest: f32) -> f32 {
  let mantissa = (bitcast<u32>(x) & 0x7fffffu) | 0x800000u;
  let size = bitcast<i32>(mantissa << ((exponent_of(x) - 120u) & 31u));
  let difference = select(size, -size, x < 0.0) - n * whole;
  return select((f32(difference) - f32(n) * rest) * 0x1p-30f, x, n == 0);
}

/// exp(r) − 1 for |r| ≤ ½ ln 2.
fn expm1_series(r: f32) -> f32 {
  let tail = 1.0 / 24.0 + r * (1.0 / 120.0 + r * (1.0 / 720.0 + r * (1.0 / 5040.0)));
  return r + r * r * (0.5 + r * (1.0 / 6.0 + r * tail));
}

fn op_exp(x: f32) -> f32 {
  let bounded = clamp(x, -87.3, 87.3);
  let n = i32(round(bounded * 1.44269504089));
  let r = less_multiple(bounded, n, 744261118, -0.04510701);
  let power = bitcast<f32>(u32(n + 127) << 23u);
  return select(select((1.0 + expm1_series(r)) * power, HUGE, x > 87.3), 0.0, x < -87.3);
}

fn op_expm1(x: f32) -> f32 {
  return select(op_exp(x) - 1.0, expm1_series(x), abs(x) < 0.34);
}

/// ln(1 + f) = 2 atanh(f / (2 + f)), for 1 + f between √½ and √2.
fn log1p_series(f: f32) -> f32 {
  let s = f / (2.0 + f);
  let z = s * s;
  return 2.0 * s + 2.0 * s * z * (1.0 / 3.0 + z * (1.0 / 5.0 + z * (1.0 / 7.0 + z * (1.0 / 9.0))));
}

fn op_log(x: f32) -> f32 {
  // x = mantissa × 2ⁿ, with the mantissa between √½ and √2.
  let bits = bitcast<i32>(x);
  let n = (bits - bitcast<i32>(0.70710678f)) >> 23u;
  let mantissa = bitcast<f32>(bits - (n << 23u));
  let logarithm = f32(n) * LN2 + log1p_series(mantissa - 1.0);
  return select(logarithm, -HUGE, x < TINY);
}

fn op_log1p(x: f32) -> f32 {
  return select(op_log(1.0 + x), log1p_series(x), (x > -0.29) & (x < 0.41));
}

fn op_sqrt(x: f32) -> f32 {
  return select(sqrt(x), 0.0, x <= 0.0);
}

fn is_whole(x: f32) -> bool {
  return x == floor(x);
}

/// (−1)ⁿ for a whole n.
fn parity(n: f32) -> f32 {
  return select(-1.0, 1.0, is_whole(0.5 * n));
}

fn op_pow(base: f32, exponent: f32) -> f32 {
  let magnitude = op_exp(clamp(exponent, -1e30, 1e30) * op_log(abs(base)));
  let power = select(1.0, parity(exponent), base < 0.0) * magnitude;
  let of_zero = select(HUGE, 0.0, exponent > 0.0);
  return select(select(power, of_zero, abs(base) < TINY), 1.0, exponent == 0.0);
}

fn op_tanh(x: f32) -> f32 {
  let grown = op_expm1(2.0 * min(abs(x), 10.0));
  return sign(x) * select(grown / (grown + 2.0), 1.0, abs(x) >= 10.0);
}

fn op_sigmoid(x: f32) -> f32 {
  let decayed = op_exp(-abs(x));
  return select(1.0, decayed, x < 0.0) / (1.0 + decayed);
}

/// (cos x, sin x). Whole quarter turns are taken off first.
fn cis(x: f32) -> vec2f {
  let angle = clamp(x, -LARGEST_ANGLE, LARGEST_ANGLE);
  let quarter = i32(round(angle * (2.0 / PI)));
  let r = less_multiple(angle, quarter, 1686629713, 0.06525231);
  let z = r * r;
  let sine = r + r * z * (-1.0 / 6.0 + z * (1.0 / 120.0 + z * (-1.0 / 5040.0 + z * (1.0 / 362880.0))));
  let tail = -1.0 / 720.0 + z * (1.0 / 40320.0 + z * (-1.0 / 3628800.0));
  let cosine = 1.0 + z * (-0.5 + z * (1.0 / 24.0 + z * tail));
  let turned = select(vec2f(cosine, sine), vec2f(-sine, cosine), (quarter & 1) != 0);
  return select(turned, -turned, (quarter & 2) != 0);
}

fn op_sin(x: f32) -> f32 {
  return cis(x).y;
}

fn op_cos(x: f32) -> f32 {
  return cis(x).x;
}

fn op_tan(x: f32) -> f32 {
  let point = cis(x);
  return over(point.y, point.x);
}

/// atan t for t in [0, 1]: Gregory's series about 0 or about π/4.
fn atan_unit(t: f32) -> f32 {
  let upper = t > 0.41421356;
  let s = select(t, (t - 1.0) / (t + 1.0), upper);
  let z = -s * s;
  let tail = 1.0 / 11.0 + z * (1.0 / 13.0 + z * (1.0 / 15.0 + z * (1.0 / 17.0)));
  let series = s + s * z * (1.0 / 3.0 + z * (1.0 / 5.0 + z * (1.0 / 7.0 + z * (1.0 / 9.0 + z * tail))));
  return series + select(0.0, 0.25 * PI, upper);
}

fn op_atan2(y: f32, x: f32) -> f32 {
  let longer = max(abs(x), abs(y));
  let octant = atan_unit(min(abs(x), abs(y)) / select(longer, 1.0, longer < TINY));
  let quadrant = select(octant, 0.5 * PI - octant, abs(y) > abs(x));
  let angle = select(quadrant, PI - quadrant, x < 0.0);
  return select(angle, -angle, y < 0.0);
}

fn op_atan(x: f32) -> f32 {
  return op_atan2(x, 1.0);
}

fn op_asin(x: f32) -> f32 {
  return op_atan2(x, op_sqrt((1.0 - x) * (1.0 + x)));
}

fn op_acos(x: f32) -> f32 {
  return op_atan2(op_sqrt((1.0 - x) * (1.0 + x)), x);
}
