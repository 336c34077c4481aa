/**
 * Loops over a block of rows. A varying tensor is a column of `bytes` for each element, end to end, so the two
 * lanes are two rows; a common one is plain numbers. Sizes and strides are arguments, so all formulas share these.
 */
import { Assembler, type Body, type Callable, type Local } from "../wasm/assembler.ts";
import { ROW_GROUP } from "../wasm/blocks.ts";
import { addLanes, type Code, f64, f64x2, type Integer, i32, v128 } from "../wasm/instructions.ts";
import { type Inline, integers, routineOf } from "../wasm/routines.ts";

type Address = Local<"i32">;
type Lanes = Code<"v128">;

const GROUP_BYTES = ROW_GROUP * 8;
/** Eight sums and their operands fit the 15 vector registers that V8 has on x86-64. */
const TILE_HEIGHT = 4;
const TILE_WIDTH = 2;

const kernels = new Map<string, Callable>();
const range = (length: number): number[] => Array.from({ length }, (_, k) => k);
const stepped = (start: Integer, count: Integer, stride: Integer): Code<"i32"> =>
  i32.add(start, i32.mul(count, stride));

function kernel(key: string, arity: number, write: (body: Body, args: Address[]) => void): Callable {
  let compiled = kernels.get(key);
  if (compiled === undefined) {
    const assembler = new Assembler();
    assembler.define("run", integers(arity), "void", write);
    compiled = assembler.instantiate<{ run: Callable }>().run;
    kernels.set(key, compiled);
  }
  return compiled;
}

/** A function of (target, size, bytes, and each argument's address and size). A shorter argument repeats. */
export function mapKernel(name: string, emit: Inline, varying: readonly boolean[]): Callable {
  return kernel(`${name} ${varying}`, 3 + 2 * varying.length, (body, [target, size, bytes, ...given]) => {
    const args = varying.map((varies, k) => {
      const [start, pitch] = [given[2 * k], varies ? bytes : 8];
      return {
        varies,
        start,
        pitch,
        at: body.local(start),
        end: body.local(stepped(start, given[2 * k + 1], pitch)),
      };
    });
    body.loop(0, size, 1, () => {
      const splats = args.map(({ varies, at }) => (varies ? undefined : body.local(f64x2.loadSplat(at))));
      body.loop(0, bytes, GROUP_BYTES, (row) => {
        const [to, ...from] = [target, ...args.map(({ at }) => at)].map((at) => body.local(i32.add(at, row)));
        for (let offset = 0; offset < GROUP_BYTES; offset += 16) {
          const lanes = splats.map((splat, k) => splat ?? body.local(v128.load(from[k], offset)));
          body.run(v128.store(to, offset, emit(...lanes)));
        }
      });
      body.advance(target, bytes);
      for (const { at, start, end, pitch } of args) {
        body.advance(at, pitch);
        body.when(i32.eq(at, end), () => body.set(at, start));
      }
    });
  });
}

const timesOf = (strict: boolean): Inline => (strict ? (routineOf("chain") as Inline) : f64x2.mul);

/** Covers 0 to `count` with whole tiles of `size`, and the rest with tiles of one. */
function tiled(body: Body, count: Integer, size: number, tile: (first: Address, size: number) => void): void {
  const whole = body.local(i32.and(count, -size));
  body.loop(0, whole, size, (first) => tile(first, size));
  body.loop(whole, count, 1, (first) => tile(first, 1));
}

/** The arguments of both products, in order. Strides are in bytes; `toDown` and `toAcross` are the target's. */
const PRODUCT_ARGUMENTS = [
  ...["target", "a", "b", "bytes", "height", "depth", "width"],
  ...["down", "left", "right", "across", "toDown", "toAcross"],
] as const;
type Named = Record<(typeof PRODUCT_ARGUMENTS)[number], Address>;

function productOf(key: string, write: (body: Body, args: Named) => void): Callable {
  return kernel(key, PRODUCT_ARGUMENTS.length, (body, args) =>
    write(body, Object.fromEntries(PRODUCT_ARGUMENTS.map((name, k) => [name, args[k]])) as Named),
  );
}

/** C = AB in each row, where B varies. A tile is four elements of C in four rows, or one in eight. */
export function productKernel(leftVaries: boolean, strict: boolean): Callable {
  const times = timesOf(strict);
  return productOf(`product ${leftVaries} ${strict}`, (body, args) => {
    const { target, a, b, bytes, depth, down, left, right, across, toDown, toAcross } = args;
    function tile(i: Address, j: Address, height: number): void {
      const pairs = range(height === 1 ? ROW_GROUP / 2 : TILE_WIDTH);
      body.loop(0, bytes, 16 * pairs.length, (row) => {
        const sums = range(height).map(() => pairs.map(() => body.variable("v128", 0)));
        const corner = leftVaries ? i32.add(a, row) : a;
        const lefts = range(height).map((t) => body.local(stepped(corner, i32.add(i, t), down)));
        const column = body.local(stepped(i32.add(b, row), j, across));
        body.loop(0, depth, 1, () => {
          const values = pairs.map((pair) => body.local(v128.load(column, 16 * pair)));
          lefts.forEach((at, t) => {
            const splat = leftVaries ? undefined : body.local(f64x2.loadSplat(at));
            sums[t].forEach((sum, pair) => {
              body.set(sum, f64x2.add(sum, times(splat ?? v128.load(at, 16 * pair), values[pair])));
            });
            body.advance(at, left);
          });
          body.advance(column, right);
        });
        sums.forEach((line, t) => {
          const to = body.local(stepped(stepped(i32.add(target, row), j, toAcross), i32.add(i, t), toDown));
          for (const pair of pairs) body.run(v128.store(to, 16 * pair, line[pair]));
        });
      });
    }
    body.loop(0, args.width, 1, (j) => tiled(body, args.height, TILE_HEIGHT, (i, size) => tile(i, j, size)));
  });
}

/** C += Σ AB over the rows, where A and B vary and C is common. */
export function totalKernel(strict: boolean): Callable {
  const times = timesOf(strict);
  return productOf(`total ${strict}`, (body, args) => {
    const { target, a, b, bytes, depth, down, left, right, across, toDown, toAcross } = args;
    const columns = (corner: Integer, first: Address, count: number, stride: Address): Address[] =>
      range(count).map((t) => body.local(stepped(corner, i32.add(first, t), stride)));
    function tile(i: Address, j: Address, height: number, width: number): void {
      const sums = range(height).map(() => range(width).map(() => body.variable("v128", 0)));
      body.loop(0, depth, 1, (k) => {
        const lefts = columns(stepped(a, k, left), i, height, down);
        const rights = columns(stepped(b, k, right), j, width, across);
        body.loop(0, bytes, 16, (row) => {
          const load = (column: Address): Lanes => body.local(v128.load(i32.add(column, row)));
          const values = rights.map(load);
          sums.forEach((line, t) => {
            const factor = load(lefts[t]);
            for (const [u, sum] of line.entries()) body.set(sum, f64x2.add(sum, times(factor, values[u])));
          });
        });
      });
      sums.forEach((line, t) => {
        columns(stepped(target, i32.add(i, t), toDown), j, width, toAcross).forEach((to, u) => {
          body.run(f64.store(to, 0, f64.add(f64.load(to), addLanes(line[u]))));
        });
      });
    }
    tiled(body, args.height, TILE_HEIGHT, (i, height) =>
      tiled(body, args.width, TILE_WIDTH, (j, width) => tile(i, j, height, width)),
    );
  });
}
