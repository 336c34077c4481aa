// The steps of a tape (src/backends/tensor/tape.ts), one dispatch each, on a chunk of rows. Sizes and strides
// arrive in `task`, so all formulas share these kernels. `combine` is spliced in for each elementwise operation.

/// Element e of row r is at start + e·pitch + r·per_row.
struct Slot {
  start: u32,
  size: u32,
  pitch: u32,
  per_row: u32,
}

struct Task {
  result: Slot,
  a: Slot,
  b: Slot,
  c: Slot,
  /// Of a product: down, left, right, across.
  strides: vec4u,
  depth: u32,
  width: u32,
  chained: u32,
  /// Where a gather's positions start.
  table: u32,
}

/// The rows of the page to work on: `count` from `first` on, or with `listed` those in `rows`.
struct Chunk {
  count: u32,
  first: u32,
  listed: u32,
  rows: array<u32>,
}

@group(0) @binding(0) var<uniform> task: Task;
@group(0) @binding(1) var<storage, read_write> values: array<Checked>;
@group(0) @binding(2) var<storage, read> positions: array<i32>;
@group(0) @binding(3) var<storage, read> chunk: Chunk;
/// Column by column.
@group(0) @binding(4) var<storage, read> page: array<f32>;

fn place(slot: Slot, element: u32, row: u32) -> u32 {
  return slot.start + element * slot.pitch + row * slot.per_row;
}

fn repeated(slot: Slot, element: u32, row: u32) -> Checked {
  return values[place(slot, element % slot.size, row)];
}

/// x is the row. A tensor may have more elements than one dimension has workgroups.
fn element_of(id: vec3u) -> u32 {
  return id.y + id.z * ELEMENT_SPAN;
}

fn is_idle(id: vec3u) -> bool {
  return (id.x >= chunk.count) | (element_of(id) >= task.result.size);
}

/// The columns, and after them the weight.
@compute @workgroup_size(LANES) fn load(@builtin(global_invocation_id) id: vec3u) {
  if is_idle(id) { return; }
  let element = element_of(id);
  let columns = task.result.size - 1u;
  let row = select(chunk.first + id.x, chunk.rows[id.x], chunk.listed != 0u);
  let value = page[min(element, columns - 1u) * (arrayLength(&page) / columns) + row];
  values[place(task.result, element, id.x)] = Checked(select(value, 1.0, element == columns), 0u);
}

@compute @workgroup_size(LANES) fn map(@builtin(global_invocation_id) id: vec3u) {
  if is_idle(id) { return; }
  let element = element_of(id);
  values[place(task.result, element, id.x)] =
    combine(repeated(task.a, element, id.x), repeated(task.b, element, id.x), repeated(task.c, element, id.x));
}

@compute @workgroup_size(LANES) fn gather(@builtin(global_invocation_id) id: vec3u) {
  if is_idle(id) { return; }
  let position = positions[task.table + element_of(id)];
  let found = values[place(task.a, u32(max(position, 0)), id.x)];
  values[place(task.result, element_of(id), id.x)] =
    Checked(select(found.value, 0.0, position < 0), select(found.fault, 0u, position < 0));
}

/// Where the factors of an element of a product start, in row 0.
fn corners(element: u32) -> vec2u {
  return vec2u(
    place(task.a, element / task.width * task.strides.x, 0u),
    place(task.b, element % task.width * task.strides.w, 0u),
  );
}

/// Σ values[at.x]·values[at.y] over `count` strides. Any overflow on the way makes it invalid.
fn inner_product(start: vec2u, stride: vec2u, count: u32) -> Checked {
  var at = start;
  var sum = 0.0;
  var faults = 0u;
  let chained = task.chained != 0u;
  for (var k = 0u; k < count; k++) {
    let a = values[at.x];
    let b = values[at.y];
    sum = clamp(sum + times(a.value, b.value), -HUGE, HUGE);
    faults |= select(a.fault | b.fault, 0u, chained & ((a.value == 0.0) | (b.value == 0.0)));
    faults |= invalid_if(abs(sum) >= HUGE);
    at += stride;
  }
  return settle_strict(sum, faults, false);
}

fn depth_stride() -> vec2u {
  return task.strides.yz * vec2u(task.a.pitch, task.b.pitch);
}

@compute @workgroup_size(LANES) fn product(@builtin(global_invocation_id) id: vec3u) {
  if is_idle(id) { return; }
  let start = corners(element_of(id)) + id.x * vec2u(task.a.per_row, task.b.per_row);
  values[place(task.result, element_of(id), id.x)] = inner_product(start, depth_stride(), task.depth);
}

/// Four `Checked` side by side.
struct Four {
  value: vec4f,
  fault: vec4u,
}

fn four(a: Checked, b: Checked, c: Checked, d: Checked) -> Four {
  return Four(vec4f(a.value, b.value, c.value, d.value), vec4u(a.fault, b.fault, c.fault, d.fault));
}

fn four_at(at: vec4u) -> Four {
  return four(values[at.x], values[at.y], values[at.z], values[at.w]);
}

/// sums + a·b, as a step of `inner_product`.
fn add_products(sums: Four, a: Checked, b: Four) -> Four {
  let exponents = (bitcast<vec4u>(b.value) >> vec4u(23u)) & vec4u(0xffu);
  let overflows = exponents + exponent_of(a.value) >= vec4u(2u * 127u + 126u);
  let sum = clamp(sums.value + select(a.value * b.value, vec4f(), overflows), vec4f(-HUGE), vec4f(HUGE));
  let is_zero = (b.value == vec4f()) | vec4(a.value == 0.0);
  let inherited = select(b.fault | vec4u(a.fault), vec4u(), is_zero & vec4(task.chained != 0u));
  let own = select(vec4u(), vec4u(INVALID), overflows | (abs(sum) >= vec4f(HUGE)));
  return Four(sum, sums.fault | inherited | own);
}

/// The side of a tile of weights. Its square is LANES.
const TILE: u32 = 8u;
var<workgroup> weights: array<Checked, LANES>;

fn four_weights(at: u32) -> Four {
  return four(weights[at], weights[at + 1u], weights[at + 2u], weights[at + 3u]);
}

fn store_four(sums: Four, first: u32, row: u32) {
  for (var k = 0u; first + k < min(first + 4u, task.result.size); k++) {
    values[place(task.result, first + k, row)] = settle_strict(sums.value[k], sums.fault[k], false);
  }
}

/// A matrix `a` that all rows share, times each row's vector `b`. A workgroup makes TILE elements for LANES rows, and
/// its lanes fetch each tile of the matrix together. `strides` are those of a's elements, a's depth and b's depth.
@compute @workgroup_size(LANES)
fn layer(
  @builtin(global_invocation_id) id: vec3u,
  @builtin(workgroup_id) group: vec3u,
  @builtin(local_invocation_index) lane: u32,
) {
  let first = element_of(group) * TILE;
  if first >= task.result.size { return; }
  let row = min(id.x, chunk.count - 1u);
  let element = min(first + lane % TILE, task.result.size - 1u);
  var low = Four();
  var high = Four();
  for (var start = 0u; start < task.depth; start += TILE) {
    let depth = min(start + lane / TILE, task.depth - 1u);
    weights[lane] = values[place(task.a, element * task.strides.x + depth * task.strides.y, 0u)];
    workgroupBarrier();
    for (var k = 0u; k < min(TILE, task.depth - start); k++) {
      let input = values[place(task.b, (start + k) * task.strides.z, row)];
      low = add_products(low, input, four_weights(k * TILE));
      high = add_products(high, input, four_weights(k * TILE + 4u));
    }
    workgroupBarrier();
  }
  if id.x < chunk.count {
    store_four(low, first, row);
    store_four(high, first + 4u, row);
  }
}

fn add_to_totals(sums: Four, down: u32, across: u32, part: u32) {
  if down * task.width >= task.result.size { return; }
  for (var k = 0u; across + k < min(across + 4u, task.width); k++) {
    let at = place(task.result, down * task.width + across + k, 0u) + part;
    let term = settle_strict(sums.value[k], sums.fault[k], false);
    values[at] = settle_carry(values[at].value + term.value, values[at].fault | term.fault);
  }
}

/// A product summed over the rows. Each element has `pitch` partial sums, of interleaved rows, which the CPU adds in
/// f64. An invocation makes one of them for a tile of 4 × 4 elements, so 8 reads serve 16 products.
@compute @workgroup_size(LANES) fn total(@builtin(global_invocation_id) id: vec3u) {
  let parts = task.result.pitch;
  let part = id.x % parts;
  let height = task.result.size / task.width;
  let tiles_across = (task.width + 3u) / 4u;
  let down = id.x / parts / tiles_across * 4u;
  let across = id.x / parts % tiles_across * 4u;
  if (down >= height) | (part >= chunk.count) { return; }
  let offsets = vec4u(0u, 1u, 2u, 3u);
  let of_a = task.a.start + min(down + offsets, vec4u(height - 1u)) * task.strides.x * task.a.pitch;
  let of_b = task.b.start + min(across + offsets, vec4u(task.width - 1u)) * task.strides.w * task.b.pitch;
  var sums = array<Four, 4>();
  for (var k = 0u; k < task.depth; k++) {
    let deep = k * depth_stride();
    for (var row = part; row < chunk.count; row += parts) {
      let a = of_a + deep.x + row;
      let b = four_at(of_b + deep.y + row);
      sums[0] = add_products(sums[0], values[a.x], b);
      sums[1] = add_products(sums[1], values[a.y], b);
      sums[2] = add_products(sums[2], values[a.z], b);
      sums[3] = add_products(sums[3], values[a.w], b);
    }
  }
  add_to_totals(sums[0], down, across, part);
  add_to_totals(sums[1], down + 1u, across, part);
  add_to_totals(sums[2], down + 2u, across, part);
  add_to_totals(sums[3], down + 3u, across, part);
}
