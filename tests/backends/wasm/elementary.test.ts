import { describe, expect, it } from "vitest";
import { OPERATIONS } from "../../../src/formula/operations.ts";
import { Random } from "../../../src/numerics/random.ts";
import { apply, SPECIAL_FUNCTIONS } from "./apply.ts";

const COUNT = 100_000;
const random = new Random(1);
const draw = (sample) => Float64Array.from({ length: COUNT }, (_, i) => sample(i));
const uniform = (low, high) => draw(() => low + (high - low) * random.uniform());
const powers = (low, high) => uniform(low, high).map((exponent) => 2 ** exponent);
const signed = (values) => values.map((value) => (random.below(2) ? value : -value));
const nearQuadrants = (most) =>
  signed(draw((i) => (1 + random.below(most)) * (Math.PI / 2) * (1 + ((i % 5) - 2) * Number.EPSILON)));

function ulps(actual, expected) {
  if (Object.is(actual, expected)) return 0;
  if (!Number.isFinite(actual - expected) || actual === expected) return Infinity;
  const spacing = 2 ** Math.max(-1074, Math.floor(Math.log2(Math.abs(expected))) - 52);
  return Math.abs(actual - expected) / spacing;
}

function worstError(op, columns) {
  let worst = { error: 0, args: [] };
  apply(op, columns).forEach((actual, row) => {
    const args = columns.map((column) => column[row]);
    const error = ulps(actual, OPERATIONS[op].real(...args));
    if (error > worst.error) worst = { error, args };
  });
  return worst;
}

const anySize = signed(powers(-1074, 1024));
const angles = [uniform(-7, 7), uniform(-2e7, 2e7), nearQuadrants(1000), nearQuadrants(7e6), anySize];
const SWEEPS = {
  exp: [uniform(-1, 1), uniform(-750, 712), uniform(-746, -700), anySize],
  expm1: [uniform(-2, 2), uniform(-50, 712), anySize],
  log: [uniform(0.5, 2), uniform(1 - 1e-9, 1 + 1e-9), uniform(0, 1000), anySize],
  log1p: [uniform(-1, 2), signed(powers(-60, 0)), anySize],
  sin: angles,
  cos: angles,
  tan: angles,
  asin: [uniform(-1.01, 1.01), anySize],
  acos: [uniform(-1.01, 1.01), anySize],
  atan: [uniform(-4, 4), anySize],
  tanh: [uniform(-1, 1), uniform(-25, 25), anySize],
  sigmoid: [uniform(-40, 40), uniform(-750, 750), anySize],
};

describe("vector functions over dense sweeps", () => {
  it.each(Object.keys(SWEEPS))("%s is within 4 ulp", (op) => {
    for (const sweep of SWEEPS[op]) {
      const { error, args } = worstError(op, [sweep]);
      expect(error, `${op}(${args})`).toBeLessThanOrEqual(4);
    }
  });

  it("pow is within 4 ulp", () => {
    for (const columns of [
      [uniform(0, 10), uniform(-5, 5)],
      [uniform(0.5, 2), uniform(-70, 70)],
      [powers(-1074, 1024), uniform(-1.2, 1.2)],
      [uniform(0.9, 1.1), uniform(-5000, 5000)],
      [uniform(-5, 5), uniform(-9, 9).map(Math.round)],
    ]) {
      const { error, args } = worstError("pow", columns);
      expect(error, `pow(${args})`).toBeLessThanOrEqual(4);
    }
  });

  it.each(Object.keys(SWEEPS))("%s of a row does not depend on its neighbour", (op) => {
    const values = uniform(-650, 650);
    const disturbed = values.map((value, row) => (row % 2 ? -1e300 : value));
    const [alone, beside] = [apply(op, [values]), apply(op, [disturbed])];
    expect(alone.findIndex((value, row) => row % 2 === 0 && !Object.is(value, beside[row]))).toBe(-1);
  });
});

describe("special values", () => {
  const magnitudes = [0, 5e-324, 1e-310, 2 ** -1022, 0.5, 1, 2, 3, 709.7, 710, 745, 746, 1e22, 1e300];
  const SPECIAL = [NaN, ...[...magnitudes, Number.MAX_VALUE, Infinity].flatMap((value) => [value, -value])];

  it.each(Object.keys(OPERATIONS))("%s matches its definition", (op) => {
    const { arity, real } = OPERATIONS[op];
    const columns = Array.from({ length: arity }, (_, position) =>
      Float64Array.from(
        { length: SPECIAL.length ** arity },
        (_, row) => SPECIAL[Math.floor(row / SPECIAL.length ** position) % SPECIAL.length],
      ),
    );
    const approximated = op in SWEEPS || op === "pow" || op === "atan2";
    apply(op, columns).forEach((actual, row) => {
      const args = columns.map((column) => column[row]);
      const expected = real(...args);
      // special.test.ts holds these against mpmath. Their subnormal values have few digits, and their zeros either sign.
      if (SPECIAL_FUNCTIONS.test(op) && Math.abs(actual - expected) < 2 ** -1022) return;
      const allowed = expected === 0 ? 0 : approximated ? 4 : SPECIAL_FUNCTIONS.test(op) ? 64 : 0;
      expect(ulps(actual, expected), `${op}(${args}) gave ${actual}`).toBeLessThanOrEqual(allowed);
    });
  });
});
