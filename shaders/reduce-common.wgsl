// What both reductions share. kernel.ts supplies LANES, INPUTS, SIZE, TILE_ROWS and `linearise`.
//
// A row is WIDTH numbers: the SIZE entries of [J r], the cost, and the fault bits of them all.
// Each workgroup leaves a record: the lower triangle of the scaled Gram matrix, row by row; the scaled cost;
// and the largest unscaled magnitude in each column, from which the CPU checks the scales and the faults.

const WIDTH: u32 = SIZE + 2u;
const ENTRIES: u32 = SIZE * (SIZE + 1u) / 2u;
const PEAKS: u32 = ENTRIES + 1u;
const RECORD: u32 = PEAKS + WIDTH;

alias Row = array<f32, WIDTH>;

/// The rows of one workgroup, all of one term.
struct Span {
  first: u32,
  end: u32,
  /// Where the term's uniforms begin.
  uniforms: u32,
}

/// The input columns, one after another. Each holds the rows of all the spans, so neighbouring lanes read neighbours.
@group(0) @binding(0) var<storage, read> columns: array<f32>;
/// For each term: a scale for each of [J r] and the cost, then the values that are the same in every row.
@group(0) @binding(1) var<storage, read> uniforms: array<Checked>;
@group(0) @binding(2) var<storage, read_write> records: array<f32>;
@group(0) @binding(3) var<storage, read> spans: array<Span>;

var<private> uniforms_start: u32;

fn read_input(column: u32, row: u32) -> Checked {
  return Checked(columns[column * (arrayLength(&columns) / INPUTS) + row], 0u);
}

fn read_uniform(index: u32) -> Checked {
  return uniforms[uniforms_start + index];
}

/// If this or a sum of its squares overflows, the peaks show it, and the CPU discards the record.
fn scaled(value: f32, column: u32) -> f32 {
  return value * read_uniform(column).value;
}
