import { partOf, stateLayout } from "../../backends/batch/batch.ts";
import { extent } from "../../numerics/vector.ts";
import type { BoundFormula } from "../problem/predictor.ts";
import type { Problem } from "../problem/problem.ts";
import { Chooser } from "./chooser.ts";
import { type Symmetry, symmetriesOf } from "./symmetries.ts";

/** Runs the batch solver on these columns, from a start for each dataset. */
type Solver = (columns: readonly Float64Array[], starts: Float64Array) => Float64Array;

/** Two converged fits of one curve differ in cost by less than this share. */
const SAME_COST = 1e-6;

/**
 * Moves the batch solver's `states` to their natural minima. The datasets that have to move are solved again from
 * there, which takes one pass, gives their errors and confirms the cost.
 */
export function makeStatesNatural(
  problem: Problem,
  rows: number,
  columns: readonly Float64Array[],
  states: Float64Array,
  solve: Solver,
): void {
  const { moved, starts } = findMoves(problem, rows, columns, states);
  if (moved.length === 0) return;
  const picked = columns.map((column) => {
    if (column.length === rows) return column;
    const part = new Float64Array(moved.length * rows);
    for (const [at, dataset] of moved.entries()) part.set(partOf(column, rows, dataset), at * rows);
    return part;
  });
  const again = solve(picked, Float64Array.from(starts));
  const { size, done, gram, gramSize, gain } = stateLayout(problem.free.length);
  const costAt = (all: Float64Array, at: number): number => all[at + gram + gramSize - 1] - all[at + gain];
  for (const [position, dataset] of moved.entries()) {
    const [from, to] = [position * size, dataset * size];
    const isSame = Math.abs(costAt(again, from) - costAt(states, to)) <= SAME_COST * costAt(states, to);
    if (isSame) states.set(again.subarray(from, from + size), to);
    // The general solver then has the last word.
    else states[to + done] = 0;
  }
}

function findMoves(
  problem: Problem,
  rows: number,
  columns: readonly Float64Array[],
  states: Float64Array,
): { moved: number[]; starts: number[] } {
  const [{ predictor }] = problem.series;
  const formula = predictor.formula as BoundFormula;
  const { kernel, slots, model } = formula;
  const { free } = kernel;
  const { size, done, trial } = stateLayout(free.length);
  const x = columns.slice(0, model.inputCount);
  const common = x.map((column) => (column.length === rows ? extent(column) : undefined));
  const point = problem.free.map(() => 0);
  const [moved, starts]: number[][] = [[], []];
  let symmetries: readonly Symmetry[] | undefined;
  let dataset = 0;
  const chooser = new Chooser(
    problem.bounds,
    (_, input) => common[input] ?? extent(partOf(x[input], rows, dataset)),
  );
  for (let at = 0; at < states.length && symmetries?.length !== 0; at += size, dataset++) {
    if (states[at + done] === 0) continue;
    for (let i = 0; i < free.length; i++) point[predictor.columns[i]] = states[at + trial + i];
    symmetries ??= symmetriesOf(
      formula,
      point,
      x.map((column) => partOf(column, rows, dataset)),
    );
    chooser.select(slots, point);
    const natural = chooser.settle(symmetries);
    if (natural === undefined) continue;
    moved.push(dataset);
    for (const slot of free) starts.push(natural[slot]);
  }
  return { moved, starts };
}
