// The error and gamma families: the methods of src/numerics, with as many terms as f32 can use.

const ROOT_PI: f32 = 1.77245385090552;
/// The spacing for a rule of six terms.
const FADDEEVA_STEP: f32 = sqrt(PI / 6.0);
const NODES: vec3f = vec3f(0.0, 1.0, 2.0) * FADDEEVA_STEP;
const MIDPOINTS: vec3f = NODES + 0.5 * FADDEEVA_STEP;
const FAR_NODES: vec3f = NODES + 3.0 * FADDEEVA_STEP;
const FAR_MIDPOINTS: vec3f = MIDPOINTS + 3.0 * FADDEEVA_STEP;

fn complex_mul(a: vec2f, b: vec2f) -> vec2f {
  return vec2f(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x);
}

fn complex_inverse(z: vec2f) -> vec2f {
  let size = max(abs(z.x), abs(z.y));
  let unit = z / size;
  return vec2f(unit.x, -unit.y) / dot(unit, unit) / size;
}

/// exp(−z²) for z = x + iy.
fn complex_gaussian(x: f32, y: f32) -> vec2f {
  return op_exp(times(y - x, y + x)) * cis(times(-2.0 * x, y));
}

/// Σ weight / (z² − node²) over three nodes.
fn pole_sum(x: f32, y: f32, nodes: vec3f, weights: vec3f) -> vec2f {
  let re = (x - nodes) * (x + nodes) - y * y;
  let im = vec3f(2.0 * x * y);
  let shares = weights / (re * re + im * im);
  return vec2f(dot(shares, re), -dot(shares, im));
}

/// The trapezoidal rule for w(x + iy), on the nodes or on the midpoints between them.
fn faddeeva_rule(x: f32, y: f32, on_nodes: bool) -> vec2f {
  let near = select(exp(-MIDPOINTS * MIDPOINTS), exp(-NODES * NODES) * vec3f(0.5, 1.0, 1.0), on_nodes);
  let far = select(exp(-FAR_MIDPOINTS * FAR_MIDPOINTS), exp(-FAR_NODES * FAR_NODES), on_nodes);
  let sum = pole_sum(x, y, select(MIDPOINTS, NODES, on_nodes), near)
    + pole_sum(x, y, select(FAR_MIDPOINTS, FAR_NODES, on_nodes), far);
  return complex_mul(vec2f(-y, x), sum) * (2.0 * FADDEEVA_STEP / PI);
}

/// w(x + iy) for y ≥ 0: the rule with a correction for the pole (Al Azah and Chandler-Wilde).
fn faddeeva_upper(x: f32, y: f32) -> vec2f {
  let phase = fract(abs(x) / FADDEEVA_STEP);
  let on_nodes = (y < abs(x)) & (phase >= 0.25) & (phase <= 0.75);
  let turn = op_exp(2.0 * PI / FADDEEVA_STEP * y) * cis(-2.0 * PI / FADDEEVA_STEP * x);
  let divisor = vec2f(1.0, 0.0) + select(turn, -turn, on_nodes);
  let pole = 2.0 * complex_mul(complex_gaussian(x, y), complex_inverse(divisor));
  let near = faddeeva_rule(x, y, on_nodes) + select(vec2f(0.0), pole, y < PI / FADDEEVA_STEP);
  return select(near, complex_inverse(vec2f(y, -x)) / ROOT_PI, abs(x) + y > 1e4);
}

fn op_faddeeva(x: f32, y: f32) -> vec2f {
  let upper = faddeeva_upper(select(x, -x, y < 0.0), abs(y));
  let lower = select(2.0 * complex_gaussian(x, y) - upper, vec2f(HUGE), times(y - x, y + x) > 86.6);
  return select(upper, lower, y < 0.0);
}

/// erfcx |x| = w(i|x|), in real arithmetic.
fn erfcx_tail(x: f32) -> f32 {
  let y = abs(x);
  let pole = 2.0 * op_exp(y * y) / (1.0 + op_exp(2.0 * PI / FADDEEVA_STEP * y));
  let near = faddeeva_rule(0.0, y, false).x + select(0.0, pole, y < PI / FADDEEVA_STEP);
  return select(near, 1.0 / ROOT_PI / y, y > 1e4);
}

fn op_erfcx(x: f32) -> f32 {
  let tail = erfcx_tail(x);
  return select(tail, 2.0 * op_exp(times(x, x)) - tail, x < 0.0);
}

fn op_erfc(x: f32) -> f32 {
  let size = min(abs(x), 10.0);
  let tail = op_exp(-size * size) * erfcx_tail(size);
  return select(tail, 2.0 - tail, x < 0.0);
}

fn op_erf(x: f32) -> f32 {
  let z = -x * x;
  let tail = 1.0 / 42.0 + z * (1.0 / 216.0 + z * (1.0 / 1320.0));
  let series = 2.0 / ROOT_PI * x * (1.0 + z * (1.0 / 3.0 + z * (0.1 + z * tail)));
  return select(series, sign(x) * (1.0 - op_erfc(abs(x))), abs(x) >= 0.5);
}

/// Smaller arguments are shifted up by this much with the recurrence, so that Stirling's series serves.
const SHIFT: f32 = 4.0;
const SHIFTS: vec4f = vec4f(0.0, 1.0, 2.0, 3.0);

/// (cos πx, sin πx), reduced exactly so that it is accurate near the integers.
fn cis_pi(x: f32) -> vec2f {
  let nearest = round(x);
  return parity(nearest) * cis(PI * (x - nearest));
}

fn is_gamma_pole(x: f32) -> bool {
  return ((x <= 0.0) & is_whole(x)) | (abs(x) < TINY);
}

/// 1 − x for a negative x, from which the reflection formula leads back.
fn reflected(x: f32) -> f32 {
  return select(x, 1.0 - x, x < 0.0);
}

/// (s, p) with Γ(x) = exp(s) / p, for x > 0.
fn gamma_parts(x: f32) -> vec2f {
  let shifted = select(x, x + SHIFT, x < SHIFT);
  let factors = select(vec4f(1.0), x + SHIFTS, x < SHIFT);
  let inverse = 1.0 / shifted;
  let z = inverse * inverse;
  let series = inverse * (1.0 / 12.0 + z * (-1.0 / 360.0 + z * (1.0 / 1260.0)));
  let stirling = times(shifted - 0.5, op_log(shifted) - 1.0) + (0.5 * log(2.0 * PI) - 0.5 + series);
  return vec2f(stirling, factors.x * factors.y * factors.z * factors.w);
}

fn op_gamma(x: f32) -> f32 {
  let parts = gamma_parts(reflected(x));
  // In two halves, since the exponential can underflow where the result does not.
  let root = op_exp(-0.5 * parts.x);
  return select(over(op_exp(parts.x), parts.y), times(over(PI * parts.y * root, cis_pi(x).y), root), x < 0.0);
}

fn op_lgamma(x: f32) -> f32 {
  let parts = gamma_parts(reflected(x));
  let positive = parts.x - op_log(parts.y);
  return select(positive, op_log(over(PI, abs(cis_pi(x).y))) - positive, x < 0.0);
}

fn op_digamma(x: f32) -> f32 {
  let mirrored = reflected(x);
  let shifted = select(mirrored, mirrored + SHIFT, mirrored < SHIFT);
  let recurrence = select(0.0, dot(vec4f(1.0), 1.0 / (mirrored + SHIFTS)), mirrored < SHIFT);
  let inverse = 1.0 / shifted;
  let z = inverse * inverse;
  let series = z * (1.0 / 12.0 + z * (-1.0 / 120.0 + z * (1.0 / 252.0)));
  let positive = op_log(shifted) - 0.5 * inverse - series - recurrence;
  let point = cis_pi(x);
  return select(positive, positive - over(PI * point.x, point.y), x < 0.0);
}
