import fc from "fast-check";
import { expect, test } from "vitest";
import { formatNumber, roundToError, toPlaces } from "../../src/formats/rounding.ts";

test.each([
  [2.51437, 0.03912, "2.514", "0.039"],
  [2.5, 0.0996, "2.50", "0.10"],
  [9.9996, 0.02, "10.000", "0.020"],
  [12345.6, 234, "12350", "230"],
  [2.51437e-12, 3.9e-14, "2.514e-12", "0.039e-12"],
  [-2.51437e9, 3.9e7, "-2.514e9", "0.039e9"],
  [1700000000.123, 0.5, "1700000000.12", "0.50"],
  [-1e-9, 0.5, "0.00", "0.50"],
  [0.007, 0.5, "0.01", "0.50"],
  [1.5, 2.5e-10, "1.50000000000", "2.5e-10"],
  [1.5, 1e-30, "1.5", "1e-30"],
  [2.5, 0, "2.5", "0"],
  [5.5016e-4, 7.27e-6, "0.0005502", "0.0000073"],
  [2.5, Infinity, "2.5", "Infinity"],
  [Math.PI, null, "3.14159", null],
])("%d ± %d is written %s ± %s", (value, error, valueText, errorText) => {
  expect(roundToError(value, error)).toEqual({ value: valueText, error: errorText });
});

test("rounding moves value and error by a twentieth of the error at most", () => {
  const mantissa = fc.double({ min: 0.1, max: 10, noNaN: true });
  const power = fc.integer({ min: -200, max: 200 });
  const property = fc.property(
    mantissa,
    mantissa,
    power,
    fc.integer({ min: -10, max: 5 }),
    (a, b, scale, ratio) => {
      const [value, error] = [-a * 10 ** scale, b * 10 ** (scale + ratio)];
      const rounded = roundToError(value, error);
      expect(Math.abs(Number(rounded.value) - value)).toBeLessThanOrEqual(0.0501 * error);
      expect(Math.abs(Number(rounded.error) - error)).toBeLessThanOrEqual(0.0501 * error);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test("a number is written without needless zeros", () => {
  const written = [0, 100, 0.00012, 1.25e-7, 3e9, -999999.9].map((value) => formatNumber(value));
  expect(written).toEqual(["0", "100", "0.00012", "1.25e-7", "3e9", "-1e6"]);
  expect(formatNumber(1234, 2)).toBe("1200");
});

test("decimal places show no negative zero, and give way for a huge number", () => {
  expect([-1e-17, -0.25, -5.0677663e52].map((value) => toPlaces(value, 3))).toEqual([
    "0.000",
    "-0.250",
    "-5.068e52",
  ]);
});
