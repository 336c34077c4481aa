import { stateLayout } from "../../backends/batch/batch.ts";
import { solveBatchInWasm } from "../../backends/batch/wasm.ts";
import { isPlainLeastSquares, type Problem } from "../problem/problem.ts";
import { withData } from "../problem/rows.ts";
import { batchOf, suitsBatchSolver } from "./setup.ts";

/** With more rows the passes outweigh the general solver's own work, and the samples take much memory. */
const MOST_ROWS = 5000;

export function suitsRefits(problem: Problem): boolean {
  const { series } = problem;
  return (
    isPlainLeastSquares(problem) &&
    series.length === 1 &&
    series[0].rows.sigmaX === undefined &&
    series[0].rows.count <= MOST_ROWS &&
    suitsBatchSolver(problem)
  );
}

interface Descended {
  readonly minimum?: { readonly point: number[]; readonly cost: number };
  readonly passes: number;
}

/** The minimum near `from`, where one is reached, for each of several y in place of the problem's, laid end to end. */
export function descendTogether(problem: Problem, from: readonly number[], y: Float64Array): Descended[] {
  const [{ rows, predictor }] = problem.series;
  const columns = withData(rows.x, { y, weights: rows.weights });
  const start = Float64Array.from(predictor.columns, (column) => from[column]);
  const states = solveBatchInWasm(batchOf(problem, rows.count, columns, start));
  const { size, done, trial, gram, gramSize, gain, passes } = stateLayout(start.length);
  return Array.from({ length: states.length / size }, (_, dataset) => {
    const at = dataset * size;
    const point = from.map((_value, column) => states[at + trial + predictor.columns.indexOf(column)]);
    const cost = states[at + gram + gramSize - 1] - states[at + gain];
    const isReached = states[at + done] === 1 && point.every(Number.isFinite);
    return { minimum: isReached ? { point, cost } : undefined, passes: states[at + passes] };
  });
}
