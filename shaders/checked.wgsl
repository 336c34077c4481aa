// In WGSL an operation that overflows, or has no value, gives an arbitrary number (section 15.7.2), which no later
// test can recognise. So overflow is foreseen from the operands, and each value carries its own fault bits. Values
// are at most HUGE, so a sum of two is finite. An arbitrary number may arise only where `select` discards it.
//
// Nothing that a formula calls may branch: no `if`, loop, `&&` or `||`. Inside the loop over rows, SwiftShader's
// compile time explodes with the number of branches, and fifteen of them can hang it.

/// Magnitudes from here up count as infinite. Division is only specified for divisors up to this size.
const HUGE: f32 = 0x1p126f;
/// Stands for an infinity of the value's sign.
const OVERFLOW: u32 = 1u;
/// Stands for NaN, or for a number that f32 has lost track of.
const INVALID: u32 = 2u;

/// With a fault, the value is ±HUGE: finite, and never zero.
struct Checked {
  value: f32,
  fault: u32,
}

/// The least normal number. Anything smaller may be flushed to zero.
const TINY: f32 = 0x1p-126f;

/// With its bias of 127.
fn exponent_of(x: f32) -> u32 {
  return (bitcast<u32>(x) >> 23u) & 0xffu;
}

/// HUGE, with the sign of a·b.
fn huge_like(a: f32, b: f32) -> f32 {
  return select(HUGE, -HUGE, (a < 0.0) != (b < 0.0));
}

/// a·b, or ±HUGE where the exponents show that it is at least that. Always below 2·HUGE.
fn times(a: f32, b: f32) -> f32 {
  return select(a * b, huge_like(a, b), exponent_of(a) + exponent_of(b) >= 2u * 127u + 126u);
}

/// a/b in the same way. A zero divisor gives ±HUGE.
fn over(a: f32, b: f32) -> f32 {
  return select(a / b, huge_like(a, b), (exponent_of(a) >= exponent_of(b) + 127u) | (abs(b) < TINY));
}

fn invalid_if(test: bool) -> u32 {
  return select(0u, INVALID, test);
}

/// `value` must be finite, unless `inherited` has INVALID.
fn settle(value: f32, inherited: u32) -> Checked {
  let fault = inherited | select(OVERFLOW, 0u, abs(value) < HUGE);
  return Checked(select(value, select(HUGE, -HUGE, value < 0.0), fault != 0u), fault);
}

/// For a result that means nothing once an argument has overflowed, or outside its domain.
fn settle_strict(value: f32, faults: u32, outside: bool) -> Checked {
  return settle(value, invalid_if((faults != 0u) | outside));
}

/// For a function that has reached its limit at ±HUGE, such as tanh.
fn settle_limit(value: f32, faults: u32) -> Checked {
  return settle(value, faults & INVALID);
}

/// For sums and products, where an infinity stays one. ∞ − ∞ and 0 × ∞ show as a zero.
fn settle_carry(value: f32, faults: u32) -> Checked {
  return settle(value, faults | invalid_if((faults != 0u) & (value == 0.0)));
}

fn settle_quotient(value: f32, a: Checked, b: Checked) -> Checked {
  let by_zero = abs(b.value) < TINY;
  let undefined = (by_zero & (abs(a.value) < TINY)) | ((a.fault != 0u) & (b.fault != 0u));
  return settle(select(value, 0.0, b.fault != 0u), a.fault | (b.fault & INVALID) | invalid_if(undefined));
}

/// The product in which zero beats every fault. A faulty value is finite, so the product is zero too.
fn settle_chain(a: Checked, b: Checked) -> Checked {
  return settle(times(a.value, b.value), select(a.fault | b.fault, 0u, (a.value == 0.0) | (b.value == 0.0)));
}

fn settle_where(value: f32, test: Checked, a: Checked, b: Checked) -> Checked {
  return settle(value, select(b.fault, a.fault, test.value != 0.0) | (test.fault & INVALID));
}
