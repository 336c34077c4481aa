// For many parameters: the lanes put a tile of rows in workgroup memory, then each sums its share of the record.

var<workgroup> tile: array<Row, TILE_ROWS>;

/// The row and column of the entry that lies `count` places after `place` in a lower triangle.
fn advance(place: vec2u, count: u32) -> vec2u {
  var next = vec2u(place.x, place.y + count);
  while next.y > next.x {
    next = vec2u(next.x + 1u, next.y - next.x - 1u);
  }
  return next;
}

fn tile_product(place: vec2u, rows: u32) -> f32 {
  var sum = 0.0;
  for (var row = 0u; row < rows; row++) {
    sum += tile[row][place.x] * tile[row][place.y];
  }
  return sum;
}

/// Scales a column of the tile in place. Returns its scaled sum and its unscaled peak.
fn scale_column(column: u32, rows: u32) -> vec2f {
  var sum = 0.0;
  var peak = 0.0;
  for (var row = 0u; row < rows; row++) {
    peak = max(peak, abs(tile[row][column]));
    tile[row][column] = scaled(tile[row][column], min(column, SIZE));
    sum += tile[row][column];
  }
  return vec2f(sum, peak);
}

/// The sums grow in the record itself, where each entry belongs to one lane: they are too many for registers.
fn so_far(at: u32, is_first: bool) -> f32 {
  return select(records[at], 0.0, is_first);
}

@compute @workgroup_size(LANES)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let span = spans[group.x];
  uniforms_start = span.uniforms;
  let record = group.x * RECORD;
  for (var first = span.first; first < span.end; first += TILE_ROWS) {
    let rows = min(TILE_ROWS, span.end - first);
    let is_first = first == span.first;
    if lane < rows { tile[lane] = linearise(first + lane); }
    workgroupBarrier();
    for (var column = lane; column < WIDTH; column += LANES) {
      let summary = scale_column(column, rows);
      if column == SIZE { records[record + ENTRIES] = so_far(record + ENTRIES, is_first) + summary.x; }
      records[record + PEAKS + column] = max(so_far(record + PEAKS + column, is_first), summary.y);
    }
    workgroupBarrier();
    var place = advance(vec2u(0u), lane);
    for (var entry = lane; entry < ENTRIES; entry += LANES) {
      records[record + entry] = so_far(record + entry, is_first) + tile_product(place, rows);
      place = advance(place, LANES);
    }
    workgroupBarrier();
  }
}
