/**
 * Dense linear algebra. Matrices are copied in and out, which is cheap beside the n³ work and leaves nothing to
 * release. Inside, rows are padded with zeros to whole vectors and their number to whole tiles.
 */
import { type Matrix, zeros } from "../../numerics/matrix.ts";
import { Assembler, type Body, type Local } from "./assembler.ts";
import { addLanes, type Code, f64, f64x2, type Integer, i32, v128 } from "./instructions.ts";
import { allocate, heap, release } from "./memory.ts";

const TILE = 4;
const roundUp = (count: number, multiple: number): number => Math.ceil(count / multiple) * multiple;
const integers = <Count extends number>(count: Count): Tuple<Count> =>
  Array(count).fill("i32") as Tuple<Count>;
type Tuple<Count, Items extends "i32"[] = []> = Items["length"] extends Count
  ? Items
  : Tuple<Count, [...Items, "i32"]>;

interface Kernels {
  products(
    a: number,
    aEnd: number,
    b: number,
    bEnd: number,
    pitch: number,
    out: number,
    outPitch: number,
    lower: number,
  ): void;
  substitute(factor: number, pitch: number, given: number, solved: number, from: number, to: number): void;
}

/** The dot products of `left` rows with `right` rows over the bytes from `from` to `to`. */
function dots(
  body: Body,
  left: readonly Integer[],
  right: readonly Integer[],
  from: Integer,
  to: Integer,
): Code<"f64">[][] {
  const sums = left.map(() => right.map(() => body.variable("v128", 0)));
  body.loop(from, to, 16, (offset) => {
    const load = (row: Integer): Local<"v128"> => body.local(v128.load(i32.add(row, offset)));
    const across = right.map(load);
    left.forEach((row, i) => {
      const down = load(row);
      for (const [j, sum] of sums[i].entries()) body.set(sum, f64x2.add(sum, f64x2.mul(down, across[j])));
    });
  });
  return sums.map((row) => row.map((sum) => addLanes(sum)));
}

function rowsFrom(body: Body, first: Integer, pitch: Integer, count: number): Local<"i32">[] {
  return Array.from({ length: count }, (_, row) => body.local(i32.add(first, i32.mul(pitch, row))));
}

function assemble(): Kernels {
  const assembler = new Assembler();
  assembler.define(
    "products",
    integers(8),
    "void",
    (body, [a, aEnd, b, bEnd, pitch, out, outPitch, lower]) => {
      body.loop(a, aEnd, i32.mul(pitch, TILE), (first) => {
        const left = rowsFrom(body, first, pitch, TILE);
        const place = body.local(out);
        body.when(lower, () => body.set(bEnd, i32.add(first, i32.mul(pitch, TILE))));
        body.loop(b, bEnd, i32.mul(pitch, 2), (second) => {
          dots(body, left, rowsFrom(body, second, pitch, 2), 0, pitch).forEach((row, i) => {
            for (const [j, sum] of row.entries())
              body.run(f64.store(i32.add(place, i32.mul(outPitch, i)), j * 8, sum));
          });
          body.advance(place, 16);
        });
        body.advance(out, i32.mul(outPitch, TILE));
      });
    },
  );
  // Forward substitution for a tile of rows, over the columns at bytes `from` to `to`. What is not yet solved is
  // zero, so a dot product may run on to the end of its vector.
  assembler.define("substitute", integers(6), "void", (body, [factor, pitch, given, solved, from, to]) => {
    const [sources, targets] = [given, solved].map((first) => rowsFrom(body, first, pitch, TILE));
    const start = body.local(i32.and(from, -16));
    body.loop(from, to, 8, (column) => {
      const pivot = body.local(f64.load(i32.add(factor, column)));
      dots(body, targets, [factor], start, column).forEach(([sum], i) => {
        const value = f64.div(f64.sub(f64.load(i32.add(sources[i], column)), sum), pivot);
        body.run(f64.store(i32.add(targets[i], column), 0, value));
      });
      body.advance(factor, pitch);
    });
  });
  return assembler.instantiate();
}

let assembled: Kernels | undefined;

function kernels(): Kernels {
  assembled ??= assemble();
  return assembled;
}

/** A padded matrix in WebAssembly memory. `pitch` is in bytes. */
interface Resident {
  readonly address: number;
  readonly pitch: number;
  readonly end: number;
}

function withResidents<Result>(
  work: (place: (rows: number, columns: number, data?: Float64Array) => Resident) => Result,
): Result {
  const addresses: number[] = [];
  try {
    return work((rows, columns, data) => {
      const width = roundUp(columns, TILE);
      const length = roundUp(rows, TILE) * width;
      const address = allocate(length * 8);
      addresses.push(address);
      const memory = heap().fill(0, address / 8, address / 8 + length);
      if (data)
        for (let i = 0; i < rows; i++)
          memory.set(data.subarray(i * columns, (i + 1) * columns), address / 8 + i * width);
      return { address, pitch: width * 8, end: address + length * 8 };
    });
  } finally {
    addresses.forEach(release);
  }
}

function fetch({ address, pitch }: Resident, rows: number, columns: number): Matrix {
  const matrix = zeros(rows, columns);
  for (let i = 0, at = address / 8; i < rows; i++, at += pitch / 8)
    matrix.data.set(heap().subarray(at, at + columns), i * columns);
  return matrix;
}

/** ABᵀ: the dot product of each row of A with each row of B. Given one matrix, AAᵀ for half the work. */
export function rowProducts(a: Matrix, b: Matrix = a): Matrix {
  return withResidents((place) => {
    const left = place(a.rows, a.columns, a.data);
    const right = b === a ? left : place(b.rows, b.columns, b.data);
    const out = place(a.rows, b.rows);
    if (a.columns > 0)
      kernels().products(
        left.address,
        left.end,
        right.address,
        right.end,
        left.pitch,
        out.address,
        out.pitch,
        Number(b === a),
      );
    const result = fetch(out, a.rows, b.rows);
    const { data, rows } = result;
    if (b === a)
      for (let i = 0; i < rows; i++)
        for (let j = i + 1; j < rows; j++) data[i * rows + j] = data[j * rows + i];
    return result;
  });
}

/**
 * The lower triangular C with CCᵀ = `matrix`, or undefined if some row has no more than the share `noise` of its
 * diagonal left once the rows before it are accounted for.
 */
export function cholesky(matrix: Matrix, noise: number = 1e-14): Matrix | undefined {
  const size = matrix.rows;
  return withResidents((place) => {
    const [given, factor] = [place(size, size, matrix.data), place(size, size)];
    const { pitch } = factor;
    const memory = heap();
    for (let first = 0; first < size; first += TILE) {
      kernels().substitute(
        factor.address,
        pitch,
        given.address + first * pitch,
        factor.address + first * pitch,
        0,
        first * 8,
      );
      for (let i = first; i < Math.min(size, first + TILE); i++) {
        const row = (factor.address + i * pitch) / 8;
        for (let j = first; j <= i; j++) {
          const other = (factor.address + j * pitch) / 8;
          let rest = matrix.data[i * size + j];
          for (let k = 0; k < j; k++) rest -= memory[row + k] * memory[other + k];
          if (j === i && !(rest > noise * matrix.data[i * size + i])) return undefined;
          memory[row + j] = j === i ? Math.sqrt(rest) : rest / memory[other + j];
        }
      }
    }
    return fetch(factor, size, size);
  });
}

/** Each row b of `rows` replaced by C⁻¹b, for a lower triangular C. Leading zeros cost nothing. */
export function solveRows(factor: Matrix, rows: Matrix): Matrix {
  const size = factor.rows;
  return withResidents((place) => {
    const [triangle, given, solved] = [
      place(size, size, factor.data),
      place(rows.rows, size, rows.data),
      place(rows.rows, size),
    ];
    const { pitch } = triangle;
    for (let first = 0; first < rows.rows; first += TILE) {
      let lead = size;
      for (let i = first; i < Math.min(rows.rows, first + TILE); i++) {
        for (let j = 0; j < lead; j++) if (rows.data[i * size + j] !== 0) lead = j;
      }
      kernels().substitute(
        triangle.address + lead * pitch,
        pitch,
        given.address + first * pitch,
        solved.address + first * pitch,
        lead * 8,
        size * 8,
      );
    }
    return fetch(solved, rows.rows, size);
  });
}
