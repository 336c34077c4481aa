import { expect, test } from "vitest";
import { scan } from "../../../src/backends/wasm/scan.ts";

const LENGTHS = [0, 1, 2, 3, 4, 7, 200, 2048, 2049, 2050, 2051, 4097, 4098, 5000];
const rising = (length) => Float64Array.from({ length }, (_, i) => 3 * i + (i % 3));
const total = (values) => values.reduce((sum, value) => sum + value, 0);

test.each(LENGTHS)("%i whole numbers have exactly their sums", (length) => {
  const offsets = rising(length).map((value) => value - 5);
  expect(scan(rising(length), 5)).toEqual({
    sum: total(offsets),
    squares: total(offsets.map((value) => value * value)),
    neighbours: total(offsets.map((value, i) => value * (offsets[i - 1] ?? 0))),
    leastStep: [Infinity, Infinity, 4, 4][length] ?? 1,
  });
});

test.each(LENGTHS.slice(2))("among %i values, one gap or one step down is seen wherever it is", (length) => {
  for (const at of [0, 1, 2, 2047, 2048, 2049, length - 2, length - 1].filter((row) => row < length)) {
    expect(scan(rising(length).with(at, NaN)).sum).toBeNaN();
    expect(scan(rising(length).with(at, at === 0 ? 9 : -1)).leastStep).toBeLessThan(0);
  }
});
