/** The sums over one dataset's rows that the checks of its residuals need, taken while the rows are in the cache. */
import type { Body, Local } from "../wasm/assembler.ts";
import { addLanes, type Code, f64, f64x2, type Integer, i32, v128 } from "../wasm/instructions.ts";
import { tableAddress } from "../wasm/memory.ts";

/**
 * The position of each sum. A size is that of a weighted residual, and a height that of the curve, less the middle row's.
 * `withPosition` counts each size once for each row from its own to the end. `largest` is the greatest size.
 */
export const MOMENT = {
  squares: 0,
  products: 1,
  productSquares: 2,
  sizes: 3,
  withPosition: 4,
  largest: 5,
  heights: 6,
  heightSquares: 7,
  heightCubes: 8,
  steps: 9,
  withHeight: 10,
  /** Of the squared weights, and with those of y and y², about the middle row's y. */
  weight: 11,
  ySum: 12,
  ySquares: 13,
} as const;
export const MOMENT_COUNT = 14;

type Lanes = Code<"v128">;
type Name = keyof typeof MOMENT;
type Column = Local<"i32">;

/** Addresses. The residuals are weighted, and of the model less y. */
export interface Dataset {
  readonly residuals: Column;
  readonly y: Column;
  readonly weights?: Column;
  readonly bytes: Local<"i32">;
}

/** Two rows. `keep` clears the second lane where it is no row, and `isFirst` says that no row comes before. */
interface Pair {
  readonly offset: Integer;
  readonly keep: (value: Lanes) => Lanes;
  readonly isFirst: boolean;
}

const { add, sub, mul, div, abs } = f64x2;
const LOW_LANE = BigUint64Array.of(2n ** 64n - 1n, 0n);

/** Stores the sums of `terms`. The first row is taken alone, and so is a last one without a partner. */
function sumRows(
  body: Body,
  { bytes }: Dataset,
  target: Integer,
  names: readonly Name[],
  terms: (pair: Pair) => Lanes[],
): void {
  const totals = names.map(() => body.variable("v128", 0));
  const include = (pair: Pair): void => {
    for (const [at, term] of terms(pair).entries())
      body.set(totals[at], (names[at] === "largest" ? f64x2.pseudoMax : add)(totals[at], pair.keep(term)));
  };
  const alone = (value: Lanes): Lanes => v128.and(value, v128.load(0, tableAddress(LOW_LANE)));
  const last = body.local(i32.sub(bytes, 8));
  include({ offset: 0, keep: alone, isFirst: true });
  body.loop(8, last, 16, (offset) => include({ offset, keep: (value) => value, isFirst: false }));
  body.when(i32.and(last, 8), () => include({ offset: last, keep: alone, isFirst: false }));
  for (const [at, total] of totals.entries()) {
    const value = names[at] === "largest" ? f64.max(f64x2.low(total), f64x2.high(total)) : addLanes(total);
    body.run(f64.store(target, 8 * MOMENT[names[at]], value));
  }
}

const ROW_IN_PAIR = new BigUint64Array(Float64Array.of(0, 1).buffer);

/** Three loops, so that the sums of each fit in the registers. A weight of 0 makes the heights NaN. */
export function writeMoments(body: Body, dataset: Dataset, target: Integer): void {
  const { residuals, y, weights, bytes } = dataset;
  const read = (column: Column, offset: Integer): Lanes => body.local(v128.load(i32.add(column, offset)));
  const curveAt = (offset: Integer): Lanes =>
    abs(
      add(
        read(y, offset),
        weights ? div(read(residuals, offset), read(weights, offset)) : read(residuals, offset),
      ),
    );
  const middle = body.local(i32.and(i32.shiftRight(bytes, 1), -8));
  const left = body.local(
    sub(f64x2.splat(f64.fromInteger(i32.shiftRight(bytes, 3))), v128.load(0, tableAddress(ROW_IN_PAIR))),
  );

  const ofResiduals = ["squares", "products", "productSquares", "sizes", "withPosition", "largest"] as const;
  sumRows(body, dataset, target, ofResiduals, ({ offset, isFirst }) => {
    const residual = read(residuals, offset);
    const product = body.local(mul(residual, isFirst ? 0 : read(residuals, i32.sub(offset, 8))));
    const size = body.local(abs(residual));
    const withPosition = body.local(mul(size, left));
    body.set(left, sub(left, isFirst ? 1 : 2));
    return [mul(residual, residual), product, mul(product, product), size, withPosition, size];
  });

  const origin = body.local(f64x2.splat(f64x2.low(curveAt(middle))));
  const ofHeights = ["heights", "heightSquares", "heightCubes", "steps", "withHeight"] as const;
  sumRows(body, dataset, target, ofHeights, ({ offset, isFirst }) => {
    const curve = body.local(curveAt(offset));
    const step = body.local(sub(curve, isFirst ? curve : curveAt(i32.sub(offset, 8))));
    const height = body.local(sub(curve, origin));
    const square = body.local(mul(height, height));
    return [height, square, mul(square, height), mul(step, step), mul(abs(read(residuals, offset)), height)];
  });

  const middleY = body.local(f64x2.loadSplat(i32.add(y, middle)));
  sumRows(body, dataset, target, ["weight", "ySum", "ySquares"], ({ offset }) => {
    const value = body.local(sub(read(y, offset), middleY));
    const root = weights && read(weights, offset);
    const weight = root ? body.local(mul(root, root)) : body.constant(1);
    const weighted = root ? body.local(mul(weight, value)) : value;
    return [weight, weighted, mul(weighted, value)];
  });
}
