import { expect, test } from "vitest";
import { transientCopy, transientZeros } from "../../src/numerics/slab.ts";

test("arrays of any length, the empty one first, are zeros and do not overlap", () => {
  const lengths = Array.from({ length: 300 }, (_, length) => length);
  const arrays = lengths.map((length) => {
    const zeros = transientZeros(length);
    expect(zeros).toEqual(new Float64Array(length));
    return zeros.fill(length);
  });
  for (const [length, array] of arrays.entries())
    expect(array).toEqual(new Float64Array(length).fill(length));
});

test.each([5, 500])("a copy of %i values does not follow its source", (length) => {
  const source = Float64Array.from({ length: length + 9 }, (_, i) => i);
  const [copy, wanted] = [transientCopy(source, 4, 4 + length), source.slice(4, 4 + length)];
  source.fill(0);
  expect(copy).toEqual(wanted);
});
