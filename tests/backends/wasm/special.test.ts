import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { OPERATIONS } from "../../../src/formula/operations.ts";
import { Random } from "../../../src/numerics/random.ts";
import { apply, SPECIAL_FUNCTIONS } from "./apply.ts";

/** From scripts/special-values.py. The other functions meet mpmath in tests/formula/special-functions.test.ts. */
const VALUES = JSON.parse(readFileSync("tests/fixtures/vector-functions.json", "utf8"));

/** Near a zero that is not at the origin, an error is measured against the function's size nearby. */
function sizeOf(op, x, value) {
  if (op.startsWith("besselj") && Math.abs(x) > 1) return Math.abs(x) ** -0.5;
  const hasZero = op === "lgamma" || op === "digamma" || (op === "expi" && x > 0.2 && x < 0.6);
  return Math.abs(value) + (hasZero ? 1 : 0);
}

function worstError(op, columns, expected) {
  let worst = { error: 0, args: [] };
  apply(op, columns).forEach((actual, row) => {
    const args = columns.map((column) => column[row]);
    const value = expected(args, row);
    const isSame = Object.is(actual, value) || Math.abs(actual - value) < 1e-305;
    const error = isSame ? 0 : Math.abs(actual - value) / sizeOf(op, args[0], value);
    if (!(error <= worst.error)) worst = { error: Number.isNaN(error) ? Infinity : error, args };
  });
  return worst;
}

/** Far out on the real axis, Re w is exp(−x²), which magnifies the rounding of x². */
const ALLOWED = { gamma: 4e-15, digamma: 1e-14, faddeevaRe: 1e-13, faddeevaIm: 1e-14 };

describe("vector special functions", () => {
  it.each(Object.entries(VALUES))("%s has mpmath's values", (op, rows) => {
    const columns = rows[0].slice(1).map((_, at) => Float64Array.from(rows, (row) => row[at]));
    const { error, args } = worstError(op, columns, (_, row) => rows[row].at(-1));
    expect(error, `${op}(${args})`).toBeLessThan(ALLOWED[op] ?? 1e-15);
  });

  const special = Object.keys(OPERATIONS).filter((op) => SPECIAL_FUNCTIONS.test(op));
  const random = new Random(2);
  const draw = (sample) => Float64Array.from({ length: 4000 }, sample);
  const anySize = () => draw(() => (random.below(4) ? 1 : -1) * 10 ** (6 * random.uniform() - 3));
  const argumentsOf = (op) => [anySize(), anySize().map(Math.abs)].slice(0, OPERATIONS[op].arity);

  it.each(special)("%s follows its definition over six decades", (op) => {
    const { error, args } = worstError(op, argumentsOf(op), (given) => OPERATIONS[op].real(...given));
    expect(error, `${op}(${args})`).toBeLessThan(2e-13);
  });

  it.each(special)("%s of a row does not depend on its neighbour", (op) => {
    const columns = argumentsOf(op);
    const reversed = columns.map((column) => Float64Array.of(NaN, ...column.toReversed()));
    expect(apply(op, reversed).slice(1).reverse()).toEqual(apply(op, columns));
  });

  it("gives factorials exactly", () => {
    expect([...apply("gamma", [Float64Array.of(1, 2, 5, 19)])]).toEqual([1, 1, 24, 6402373705728000]);
  });
});
