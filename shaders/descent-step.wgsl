// One step of each descent: judges the trial point by its sums, and proposes the next. The matrices stay in `state`,
// since a private array with a variable index would be slower and the shader would depend on the number of parameters.
// Nothing overflows: scaled entries of [J r] are below 2⁴⁰, and the system is normalised before it is solved.

/// A column whose scaled squares sum to less has no effect.
const LEAST_SQUARES: f32 = 0x1p-100f;
/// Of the normalised matrix. A smaller pivot is rounding error, and its parameter sits the step out.
const LEAST_PIVOT: f32 = 1e-6;
/// Below this gain f32's cost can no longer tell which point is better, but the slope still can.
const NEAR: f32 = 1e-4;
const ROUNDING: f32 = 1.2e-7;
const FIRST_DAMPING: f32 = 1e-3;
const MOST_DAMPING: f32 = 1e7;

var<private> lost_rank: bool;

fn triangle(size: u32) -> u32 {
  return size * (size + 1u) / 2u;
}

/// Of [J r]ᵀ[J r] at the best point, for j ≤ i.
fn gram(i: u32, j: u32) -> u32 {
  return element(VECTORS, triangle(i) + j);
}

fn factor(i: u32, j: u32) -> u32 {
  return element(VECTORS, triangle(shape.free + 1u) + triangle(i) + j);
}

fn norm(i: u32) -> f32 {
  return sqrt(max(state[gram(i, i)], LEAST_SQUARES));
}

fn unit(i: u32) -> f32 {
  return numbers[2u * shape.free + i];
}

fn summed(entry: u32) -> f32 {
  var sum = 0.0;
  for (var part = 0u; part < shape.parts; part++) { sum += partials[partial(entry, part)]; }
  return sum;
}

/// The parameters that cannot move: those that are held, have no effect, or press against a bound.
fn immobile() -> u32 {
  var bits = u32(state[scalar(HELD)]);
  for (var i = 0u; i < shape.free; i++) {
    let value = state[element(POINT, i)];
    let slope = state[gram(shape.free, i)];
    let presses = ((value <= numbers[i]) & (slope > 0.0)) | ((value >= numbers[shape.free + i]) & (slope < 0.0));
    bits |= u32(presses | (state[gram(i, i)] < LEAST_SQUARES)) << i;
  }
  return bits;
}

/// Leaves the damped step in CHANGE, by Cholesky's method on columns of unit length, and returns its gain.
/// The factor's diagonal holds reciprocals, and 0 for a parameter that stays.
fn solve(damping: f32, staying: u32) -> f32 {
  let free = shape.free;
  var gain = 0.0;
  lost_rank = false;
  for (var j = 0u; j < free; j++) {
    let memory = min(state[element(REACH, j)] / norm(j), 1e4);
    var pivot = 1.0 + damping * memory * memory;
    for (var k = 0u; k < j; k++) { pivot -= state[factor(j, k)] * state[factor(j, k)]; }
    let moves = ((staying >> j) & 1u) == 0u;
    lost_rank = lost_rank | (moves & (pivot < LEAST_PIVOT));
    let inverse = select(0.0, inverseSqrt(max(pivot, LEAST_PIVOT)), moves & (pivot >= LEAST_PIVOT));
    state[factor(j, j)] = inverse;
    for (var i = j + 1u; i <= free; i++) {
      var entry = state[gram(i, j)] / (norm(i) * norm(j));
      for (var k = 0u; k < j; k++) { entry -= state[factor(i, k)] * state[factor(j, k)]; }
      state[factor(i, j)] = clamp(entry * inverse, -2.0, 2.0);
    }
    gain += state[factor(free, j)] * state[factor(free, j)];
  }
  for (var left = free; left > 0u; left--) {
    let j = left - 1u;
    var sum = state[factor(free, j)];
    for (var i = left; i < free; i++) { sum -= state[factor(i, j)] * state[factor(free, i)]; }
    let solved = clamp(sum * state[factor(j, j)], -1e6, 1e6);
    state[factor(free, j)] = solved;
    state[element(CHANGE, j)] = -times(solved * (norm(free) / norm(j)), unit(j));
  }
  return gain;
}

/// The gain that rounding the parameters to f32 can account for.
fn rounding_gain() -> f32 {
  var sum = 0.0;
  for (var i = 0u; i < shape.free; i++) {
    let share = times(ROUNDING * norm(i) / norm(shape.free), over(abs(state[element(POINT, i)]), unit(i)));
    sum += min(share, 1.0) * min(share, 1.0);
  }
  return sum;
}

fn accept(cost: f32) {
  state[scalar(COST)] = cost;
  for (var entry = 0u; entry < triangle(shape.free + 1u); entry++) { state[element(VECTORS, entry)] = summed(entry); }
  for (var i = 0u; i < shape.free; i++) {
    state[element(POINT, i)] = state[element(TRIAL, i)];
    state[element(REACH, i)] = max(0.5 * state[element(REACH, i)], norm(i));
  }
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  fit = id.x;
  if fit >= shape.fits { return; }
  if state[scalar(STATUS)] != RUNNING { return; }
  let is_first = state[scalar(PASSES)] == 0.0;
  state[scalar(PASSES)] += 1.0;
  let cost = summed(triangle(shape.free + 1u));
  let is_finite = summed(triangle(shape.free + 1u) + 1u) == 0.0;
  let earlier_gain = select(state[scalar(GAIN)], 1.0, is_first);
  let allowed = state[scalar(COST)] * select(1.0, 1.0 + 10.0 * NEAR, earlier_gain < NEAR);
  let is_better = is_finite & (is_first | (cost <= allowed));
  let earlier_damping = state[scalar(DAMPING)];
  var damping = select(max(8.0 * earlier_damping, FIRST_DAMPING), 0.15 * earlier_damping, is_better);
  damping = select(damping, FIRST_DAMPING, is_first);
  state[scalar(DAMPING)] = damping;
  state[scalar(GAIN)] = 1.0;
  if is_better {
    accept(cost);
    state[scalar(STEPS)] += select(1.0, 0.0, is_first);
  } else if is_first | (damping > MOST_DAMPING) {
    state[scalar(STATUS)] = select(STALLED, NOT_FINITE, is_first);
    return;
  }

  // The first solution is the undamped one, where a new point needs testing. A loop keeps `solve` to one copy.
  let is_linear_step = is_first & (shape.linear != 0u);
  let staying = immobile() | select(0u, ~shape.linear, is_linear_step);
  for (var turn = select(1u, 0u, is_better); turn < 2u; turn++) {
    let gain = solve(f32(turn) * damping, staying);
    if is_linear_step | (turn == 1u) { break; }
    state[scalar(GAIN)] = gain;
    let rounding = rounding_gain();
    let is_stuck = (gain < NEAR) & (gain > 0.7 * earlier_gain);
    if (gain <= shape.tolerance + rounding) | is_stuck {
      let is_sharp = !lost_rank & (gain <= 100.0 * (shape.tolerance + rounding));
      state[scalar(STATUS)] = select(STALLED, CONVERGED, is_sharp);
      return;
    }
    if gain < NEAR { break; }
  }
  for (var i = 0u; i < shape.free; i++) {
    let moved = state[element(POINT, i)] + state[element(CHANGE, i)];
    state[element(TRIAL, i)] = clamp(moved, numbers[i], numbers[shape.free + i]);
  }
}
