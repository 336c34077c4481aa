// Many Levenberg-Marquardt descents in lockstep. A pass is two dispatches: descent-sums.wgsl, which is compiled for
// each model, and descent-step.wgsl, which all models share. Every array has the fit as its fastest index, so
// neighbouring invocations touch neighbouring words.

struct Shape {
  fits: u32,
  free: u32,
  /// A fit's rows are cut into parts, each summed by an invocation of its own.
  parts: u32,
  /// Fit f belongs to dataset (f + phase) / tries.
  tries: u32,
  phase: u32,
  /// A bit for each parameter that the first step solves for by itself.
  linear: u32,
  tolerance: f32,
}

@group(0) @binding(0) var<uniform> shape: Shape;
/// The lower bounds, the upper bounds, the unit of each parameter in the scaled problem, and then what `sources` names.
@group(0) @binding(1) var<storage, read> numbers: array<f32>;
/// Where some numbers begin, how far apart their rows lie, and how far their datasets.
@group(0) @binding(2) var<storage, read> sources: array<vec4u>;
@group(0) @binding(3) var<storage, read_write> state: array<f32>;
/// For each part: the lower triangle of the scaled [J r]ᵀ[J r] row by row, the scaled cost, and 1 after a fault.
@group(0) @binding(4) var<storage, read_write> partials: array<f32>;

// The rows of `state`, as descents.ts knows them too. Vectors of `shape.free` rows follow, and then two triangles.
const STATUS: u32 = 0u;
const COST: u32 = 1u;
const PASSES: u32 = 2u;
const STEPS: u32 = 3u;
/// A bit for each parameter that keeps its start.
const HELD: u32 = 4u;
const DAMPING: u32 = 5u;
/// The share of the squared residuals that a Gauss-Newton step from the best point would remove.
const GAIN: u32 = 6u;
const SCALARS: u32 = 7u;

const POINT: u32 = 0u;
const CHANGE: u32 = 1u;
const TRIAL: u32 = 2u;
/// The norms of J's columns, with a fading memory of larger ones. They weigh the damping.
const REACH: u32 = 3u;
const VECTORS: u32 = 4u;

const RUNNING: f32 = 0.0;
const CONVERGED: f32 = 1.0;
/// f32 can take it no further.
const STALLED: f32 = 2.0;
const NOT_FINITE: f32 = 3.0;

var<private> fit: u32;

fn scalar(row: u32) -> u32 {
  return row * shape.fits + fit;
}

fn element(vector: u32, index: u32) -> u32 {
  return scalar(SCALARS + vector * shape.free + index);
}

fn partial(entry: u32, part: u32) -> u32 {
  return scalar(entry * shape.parts + part);
}
