/** Reductions of a block B whose columns are PITCH bytes apart and `bytes` long, in whole row groups. */
import { Assembler, type Body, type Local } from "./assembler.ts";
import { PITCH, ROW_GROUP } from "./blocks.ts";
import {
  addLanes,
  type Code,
  f64,
  f64x2,
  type Integer,
  i32,
  type Operand,
  type Operator,
  v128,
} from "./instructions.ts";

/** Updates the upper triangle of the row-major size × size `matrix` with the first `size` columns of a block. */
export type Absorb = (matrix: number, size: number, block: number, bytes: number) => void;

export interface BlockAlgebra {
  readonly sum: (column: number, bytes: number) => number;
  /** G += BᵀB */
  readonly addGram: Absorb;
}

type Lanes = Code<"v128">;
const FOUR_INTEGERS = ["i32", "i32", "i32", "i32"] as const;
const GROUP_OFFSETS = Array.from({ length: ROW_GROUP / 2 }, (_, pair) => pair * 16);
/** The largest tiles whose sums and operands fit the 15 vector registers that V8 has on x86-64. */
const TILE_HEIGHT = 4;
const TILE_WIDTH = 2;

/** Runs `each` for every pair of rows of a group. It gets the pair's place in each of `columns`. */
function forPairs(
  body: Body,
  columns: readonly Integer[],
  bytes: Integer,
  each: (places: [base: Integer, offset: number][], pair: number) => void,
): void {
  body.loop(0, bytes, ROW_GROUP * 8, (group) => {
    const bases = columns.map((column) => body.local(i32.add(column, group)));
    for (const [pair, offset] of GROUP_OFFSETS.entries()) {
      const places = bases.map((base): [Integer, number] => [base, offset]);
      each(places, pair);
    }
  });
}

/** The sum over the rows of `term`, in separate running sums so that the additions overlap. */
function sumRows(
  body: Body,
  columns: readonly Integer[],
  bytes: Integer,
  term: (...values: Lanes[]) => Lanes,
): Local<"f64"> {
  const sums = GROUP_OFFSETS.map(() => body.variable("v128", 0));
  forPairs(body, columns, bytes, (places, pair) => {
    const values = places.map((place) => body.local(v128.load(...place)));
    body.set(sums[pair], f64x2.add(sums[pair], term(...values)));
  });
  const [a, b, c, d] = sums;
  return body.local(addLanes(body.local(f64x2.add(f64x2.add(a, b), f64x2.add(c, d)))));
}

function scaleColumn(body: Body, column: Integer, bytes: Integer, factor: Code<"f64">): void {
  const lanes = body.local(f64x2.splat(factor));
  forPairs(body, [column], bytes, ([place]) => {
    body.run(v128.store(...place, f64x2.mul(v128.load(...place), lanes)));
  });
}

type TileCall = Operator<readonly ["i32", "i32", "i32", "i32", "i32"], "void">;

/** Adds the products of the columns from `left` and from `right` to the entries of G from `corner`. */
function defineTile(assembler: Assembler, width: number, diagonal: boolean): TileCall {
  const height = diagonal ? width : TILE_HEIGHT;
  return assembler.define(undefined, [...FOUR_INTEGERS, "i32"], "void", (body, parameters) => {
    const [corner, rowBytes, left, right, bytes] = parameters;
    const entries: { i: number; j: number; sum: Local<"v128"> }[] = [];
    for (let i = 0; i < height; i++) {
      for (let j = diagonal ? i : 0; j < width; j++) entries.push({ i, j, sum: body.variable("v128", 0) });
    }
    const loadAll = (base: Integer, length: number): Lanes[] =>
      Array.from({ length }, (_, column) => body.local(v128.load(base, column * PITCH)));
    body.loop(right, i32.add(right, bytes), 16, (row) => {
      const across = loadAll(row, width);
      const down = diagonal ? across : loadAll(left, height);
      for (const { i, j, sum } of entries) body.set(sum, f64x2.add(sum, f64x2.mul(down[i], across[j])));
      body.advance(left, 16);
    });
    for (const { i, j, sum } of entries) {
      const row = body.local(i32.add(corner, i32.mul(rowBytes, i)));
      body.run(f64.store(row, j * 8, f64.add(f64.load(row, j * 8), addLanes(sum))));
    }
  });
}

function defineGram(assembler: Assembler): void {
  assembler.define("addGram", FOUR_INTEGERS, "void", (body, [gram, size, block, bytes]) => {
    const rowBytes = body.local(i32.mul(size, 8));
    const columnAt = (index: Integer): Integer => i32.add(block, i32.mul(index, PITCH));
    function addTile(i: Integer, j: Integer, diagonal: boolean, width: number): void {
      const corner = i32.add(gram, i32.add(i32.mul(i, rowBytes), i32.mul(j, 8)));
      const call = defineTile(assembler, width, diagonal)(corner, rowBytes, columnAt(i), columnAt(j), bytes);
      const narrower = width > 1 ? (): void => addTile(i, j, diagonal, width - 1) : undefined;
      body.when(i32.le(i32.add(j, width), size), () => body.run(call), narrower);
    }
    body.loop(0, size, TILE_HEIGHT, (i) => {
      addTile(i, i, true, TILE_HEIGHT);
      body.loop(i32.add(i, TILE_HEIGHT), size, TILE_WIDTH, (j) => addTile(i, j, false, TILE_WIDTH));
    });
  });
}

/**
 * Scales (pivot, column) to unit length, unless it is zero, and leaves its former length at `pivot`. The result
 * is the scaled pivot. Where the squares leave the range of f64, an exact power of two brings them back first.
 */
function normalise(body: Body, pivot: Integer, column: Integer, bytes: Integer): Local<"f64"> {
  const head = body.local(f64.load(pivot));
  const squareSum = (): Code<"f64"> =>
    f64.add(
      f64.mul(head, head),
      sumRows(body, [column], bytes, (x) => f64x2.mul(x, x)),
    );
  const square = body.local(squareSum());
  const scale = body.variable("f64", 1);
  body.when(f64.lt(square, 1e-280), () => body.set(scale, 2 ** 600));
  body.when(f64.lt(1e280, square), () => body.set(scale, 2 ** -600));
  body.when(f64.ne(scale, 1), () => {
    scaleColumn(body, column, bytes, scale);
    body.set(head, f64.mul(head, scale));
    body.set(square, squareSum());
  });
  const length = body.local(f64.sqrt(square));
  body.run(f64.store(pivot, 0, f64.div(length, scale)));
  body.when(f64.ne(length, 0), () => {
    scaleColumn(body, column, bytes, f64.div(1, length));
    body.set(head, f64.div(head, length));
  });
  return head;
}

function subtractMultiple(
  body: Body,
  [target, source]: readonly Integer[],
  bytes: Integer,
  multiple: Operand<"f64">,
): void {
  const lanes = body.local(f64x2.splat(multiple));
  forPairs(body, [target, source], bytes, ([to, from]) => {
    body.run(v128.store(...to, f64x2.sub(v128.load(...to), f64x2.mul(lanes, v128.load(...from)))));
  });
}

/**
 * One Householder reflection for each column. With (c, v) the unit vector along (Rⱼⱼ, Bⱼ), it maps a later
 * column (ρ, b) to (cρ + v·b, b − (ρ + v·b/(1 + c))v). The sign of the row is chosen to keep c ≥ 0.
 */
function defineReflect(assembler: Assembler): void {
  assembler.define("reflect", FOUR_INTEGERS, "void", (body, [pivot, size, block, bytes]) => {
    const end = body.local(i32.add(block, i32.mul(size, PITCH)));
    body.loop(block, end, PITCH, (column) => {
      const cosine = normalise(body, pivot, column, bytes);
      body.when(f64.ne(f64.load(pivot), 0), () => {
        const entry = body.local(pivot);
        const weight = body.local(f64.div(1, f64.add(1, cosine)));
        body.loop(i32.add(column, PITCH), end, PITCH, (later) => {
          body.advance(entry, 8);
          const dot = sumRows(body, [column, later], bytes, f64x2.mul);
          const above = body.local(f64.load(entry));
          body.run(f64.store(entry, 0, f64.add(f64.mul(cosine, above), dot)));
          subtractMultiple(body, [later, column], bytes, f64.add(above, f64.mul(dot, weight)));
        });
      });
      body.advance(pivot, i32.mul(i32.add(size, 1), 8));
    });
  });
}

let compiled: BlockAlgebra | undefined;

export function blockAlgebra(): BlockAlgebra {
  if (compiled === undefined) {
    const assembler = new Assembler();
    assembler.define("sum", ["i32", "i32"], "f64", (body, [column, bytes]) =>
      sumRows(body, [column], bytes, (x) => x),
    );
    defineGram(assembler);
    compiled = assembler.instantiate<BlockAlgebra>();
  }
  return compiled;
}

let reflection: Absorb | undefined;

/** Replaces R by the triangular factor of R stacked on B. B is overwritten. Most fits never need it compiled. */
export function householder(): Absorb {
  if (reflection === undefined) {
    const assembler = new Assembler();
    defineReflect(assembler);
    reflection = assembler.instantiate<{ reflect: Absorb }>().reflect;
  }
  return reflection;
}
