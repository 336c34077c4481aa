// For few parameters: each lane keeps a whole record for its own rows, and the lanes meet at the end.
// kernel.ts supplies `accumulate`, which adds one row to a record, and `four_of`, which reads a record.

/// Entries are merged four at a time. SwiftShader's compile time grows with the size of workgroup memory.
var<workgroup> parts: array<vec4f, LANES>;

fn merge(entry: u32) -> f32 {
  var total = 0.0;
  for (var lane = 0u; lane < LANES; lane++) {
    let part = parts[lane][entry % 4u];
    total = select(total + part, max(total, part), entry >= PEAKS);
  }
  return total;
}

@compute @workgroup_size(LANES)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  var record: array<f32, RECORD>;
  let span = spans[group.x];
  uniforms_start = span.uniforms;
  for (var index = span.first + lane; index < span.end; index += LANES) {
    accumulate(&record, linearise(index));
  }

  for (var first = 0u; first < RECORD; first += 4u) {
    parts[lane] = four_of(&record, first);
    workgroupBarrier();
    if lane < min(4u, RECORD - first) { records[group.x * RECORD + first + lane] = merge(first + lane); }
    workgroupBarrier();
  }
}
