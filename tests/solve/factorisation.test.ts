import { expect, test } from "vitest";
import { Covariance } from "../../src/inference/covariance.ts";
import { Random } from "../../src/numerics/random.ts";
import { columnNorms } from "../../src/solve/evaluator.ts";
import { Factorisation } from "../../src/solve/factorisation.ts";
import { evaluationOf } from "../support/evaluators.ts";

const SIZE = 8;
const LAYOUT = [[0, 1, 2], [3, 1, 4, 5], [5, 6, 1], [7]];

function randomRows(seed) {
  const random = new Random(seed);
  return LAYOUT.map((columns) =>
    Array.from({ length: 9 }, () => [
      ...columns.map((j) => 10 ** (2 * j) * random.normal()),
      random.normal(),
    ]),
  );
}

const denseRows = (groups) =>
  groups.flatMap((rows, block) =>
    rows.map((row) => [
      ...Array.from({ length: SIZE }, (_, j) => row[LAYOUT[block].indexOf(j)] ?? 0),
      row.at(-1),
    ]),
  );
const sparseOf = (groups) => evaluationOf(LAYOUT, groups);

test.each([0, 1])(
  "the step by block elimination solves the damped normal equations (damping %i)",
  (strength) => {
    const groups = randomRows(2);
    const evaluation = sparseOf(groups);
    const norms = columnNorms(evaluation);
    const damping = norms.map((norm, j) => (j === 4 ? Infinity : strength * norm));
    const step = new Factorisation(evaluation, norms, damping).step();
    const rows = denseRows(groups);
    const after = rows.map((row) => step.reduce((sum, change, j) => sum + change * row[j], row[SIZE]));
    expect(step[4]).toBe(0);
    for (const j of [0, 1, 2, 3, 5, 6, 7]) {
      const slope = rows.reduce((sum, row, i) => sum + row[j] * after[i], damping[j] ** 2 * step[j]);
      expect(slope / norms[j]).toBeCloseTo(0, 12);
    }
  },
);

test("the covariance by block elimination inverts JᵀJ", () => {
  const groups = randomRows(3);
  const all = [...Array(SIZE).keys()];
  const matrix = new Covariance(
    sparseOf(groups),
    all.map(() => false),
  ).matrix(all);
  const rows = denseRows(groups);
  for (const i of all) {
    for (const j of all) {
      const product = rows.reduce(
        (sum, row) => sum + row[i] * all.reduce((inner, k) => inner + row[k] * matrix[k][j], 0),
        0,
      );
      expect(product * 10 ** (2 * (j - i))).toBeCloseTo(Number(i === j), 11);
    }
  }
});

test("only what the data determine has a variance", () => {
  const rows = [1, 2, 3, 4].map((x) => [x, 5 * x, 1, 0]);
  const covariance = new Covariance(evaluationOf([[0, 1, 2]], [rows]), [false, false, false]);
  expect(covariance.rank).toBe(2);
  expect(covariance.variance([0], [1])).toBeNaN();
  expect(covariance.variance([1], [1])).toBeNaN();
  expect(covariance.variance([2], [1])).toBeCloseTo(1.5, 12);
  expect(covariance.variance([0, 1], [1, 5])).toBeCloseTo(0.2, 12);
  const [direction] = covariance.nullDirections(5);
  expect(direction.get(0) / direction.get(1)).toBeCloseTo(-5, 12);
});

test.each([
  ["its own parameters first", [[2, 3, 0, 1], [4, 1, 0], [0], [5, 6, 1]]],
  ["one block", [[0, 1, 2, 3]]],
])("with %s, the factors as they stand give the step that pivoting gives", (_, blocks) => {
  const random = new Random(4);
  const groups = blocks.map((columns) =>
    Array.from({ length: 9 }, () => [...columns.map((j) => 10 ** j * random.normal()), random.normal()]),
  );
  const evaluation = evaluationOf(blocks, groups);
  const norms = columnNorms(evaluation);
  for (const held of [-1, 0, 3]) {
    const damping = norms.map((_norm, j) => (j === held ? Infinity : 0));
    const quick = new Factorisation(evaluation, norms, damping);
    const pivoted = new Factorisation(evaluation, norms, damping, {
      tolerance: 1e-14,
      determinant: Infinity,
    });
    expect(quick.gain).toBeCloseTo(pivoted.gain, 12);
    for (const [j, change] of pivoted.step().entries())
      expect(quick.step()[j] * norms[j]).toBeCloseTo(change * norms[j], 12);
  }
});

test("a step leaves a redundant parameter of one block alone", () => {
  const rows = [1, 2, 3, 4].map((x) => [x, 5 * x, 1, x * x]);
  const evaluation = evaluationOf(
    [
      [0, 1, 2],
      [3, 2],
    ],
    [
      rows,
      [
        [1, 2, 3],
        [2, 1, 0],
      ],
    ],
  );
  const factorisation = new Factorisation(evaluation, columnNorms(evaluation), [0, 0, 0, 0]);
  expect(factorisation.dependent()).toEqual([1]);
  expect(factorisation.step()[1]).toBe(0);
});
