// The sums of one part of one fit's rows, at its trial point. The capitals in braces are spliced in, unrolled, so that
// every sum is a variable of its own and can stay in a register.

const PART_ROWS: u32 = {{PART_ROWS}}u;

var<private> dataset: u32;

fn given(source: u32, row: u32) -> f32 {
  let place = sources[source];
  return numbers[place.x + row * place.y + dataset * place.z];
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  fit = id.x;
  if fit >= shape.fits { return; }
  if state[scalar(STATUS)] != RUNNING { return; }
  dataset = (fit + shape.phase) / shape.tries;
  var has_fault = false;
  {{ONCE}}
  let end = min(u32(given({{LENGTHS}}u, 0u)), (id.y + 1u) * PART_ROWS);
  for (var row = id.y * PART_ROWS; row < end; row++) {
    {{EACH_ROW}}
  }
  {{STORE}}
}
