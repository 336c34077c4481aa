/** The sums that checks and statistics need of a column. Even with the copy, this is a few times faster than JavaScript. */
import { Assembler } from "./assembler.ts";
import { addLanes, f64, f64x2, i32, v128 } from "./instructions.ts";
import { allocate, heap } from "./memory.ts";

/** Of the values less an origin. The sums are not finite if any value is not. */
export interface Scan {
  readonly sum: number;
  readonly squares: number;
  /** Of the products of neighbours. */
  readonly neighbours: number;
  /** The least rise from a value to the next: below 0 unless they ascend, and 0 where two are equal. */
  readonly leastStep: number;
}

/** An even number of values, few enough that rounding does not build up. */
const STRETCH = 2048;
const SUMS = 3;
/** The values begin a cache line on. Some processors copy slowly to an address a few bytes past the source's in a page. */
const HEADER = 8;

/** Reads the values after the first at `address`, two at a time, and leaves the sums before it. Gives the least step. */
type Routine = (address: number, bytes: number, origin: number) => number;

function compile(): Routine {
  const assembler = new Assembler();
  assembler.define("scan", ["i32", "i32", "f64"], "f64", (body, [address, bytes, from]) => {
    const origin = body.local(f64x2.splat(from));
    const [sum, squares, neighbours, steps] = [0, 0, 0, Infinity].map((first) =>
      body.variable("v128", first),
    );
    body.loop(address, i32.add(address, bytes), 16, (at) => {
      const [before, here] = [0, 8].map((offset) => body.local(v128.load(at, offset)));
      const value = body.local(f64x2.sub(here, origin));
      body.set(sum, f64x2.add(sum, value));
      body.set(squares, f64x2.add(squares, f64x2.mul(value, value)));
      body.set(neighbours, f64x2.add(neighbours, f64x2.mul(value, f64x2.sub(before, origin))));
      body.set(steps, f64x2.pseudoMin(steps, f64x2.sub(here, before)));
    });
    for (const [k, lanes] of [sum, squares, neighbours].entries())
      body.run(f64.store(i32.sub(address, 8 * SUMS), 8 * k, addLanes(lanes)));
    return f64.min(f64x2.low(steps), f64x2.high(steps));
  });
  return assembler.instantiate<{ scan: Routine }>().scan;
}

let scanner: { readonly run: Routine; readonly start: number } | undefined;

/** `visit` is called for each stretch of rows while it is in the cache. */
export function scan(
  values: Float64Array,
  origin: number = 0,
  visit?: (first: number, end: number) => void,
): Scan {
  scanner ??= { run: compile(), start: allocate(8 * (HEADER + 1 + STRETCH + 1)) / 8 + HEADER };
  const { run, start } = scanner;
  const numbers = heap();
  const { length } = values;
  let sum = length > 0 ? values[0] - origin : 0;
  let squares = sum * sum;
  let neighbours = 0;
  let leastStep = Infinity;
  // Each stretch begins with the last value of the one before.
  for (let first = 0; first < length - 2; first += STRETCH) {
    const count = Math.min(STRETCH, length - 1 - first);
    numbers.set(count === length - 1 ? values : values.subarray(first, first + count + 1), start);
    visit?.(first, first + count);
    leastStep = Math.min(leastStep, run(8 * start, 8 * (count & ~1), origin));
    sum += numbers[start - 3];
    squares += numbers[start - 2];
    neighbours += numbers[start - 1];
  }
  if (length > 0 && length % 2 === 0) {
    const value = values[length - 1] - origin;
    sum += value;
    squares += value * value;
    neighbours += value * (values[length - 2] - origin);
    const step = values[length - 1] - values[length - 2];
    if (step < leastStep) leastStep = step;
  }
  return { sum, squares, neighbours, leastStep };
}
