import { Random } from "../../numerics/random.ts";
import { feetOf } from "../orthogonal/nearest.ts";
import { type Problem, pointCount, type Series } from "./problem.ts";
import { leastStepOf, pickRows, type Rows } from "./rows.ts";

export function mapSeriesRows(problem: Problem, change: (rows: Rows, index: number) => Rows): Problem {
  return {
    ...problem,
    series: problem.series.map((series, index) => ({ ...series, rows: change(series.rows, index) })),
  };
}

/** A run of rows at random from each of some equal stretches: even cover, without the aliasing of a fixed stride. */
function thin(rows: Rows, count: number, random: Random, run: number): Rows {
  if (count >= rows.count) return rows;
  const runs = Math.floor(count / run);
  const picks = new Int32Array(runs * run);
  const stride = rows.count / runs;
  for (let i = 0; i < runs; i++) {
    const first = Math.floor(i * stride);
    const pick = first + random.below(Math.floor((i + 1) * stride) - first - (run - 1) || 1);
    for (let k = 0; k < run; k++) picks[i * run + k] = pick + k;
  }
  return pickRows(rows, picks);
}

/** How many rows of a series a sample takes. Every series keeps enough for its own parameters. */
function rowsTaken({ predictor, rows }: Series, share: number): number {
  return Math.min(rows.count, Math.max(16 * (predictor.columns.length + 1), Math.round(share * rows.count)));
}

/** The share of all rows that `subsample` would keep. */
export function sampledShare(problem: Problem, points: number): number {
  const all = pointCount(problem);
  return problem.series.reduce((sum, series) => sum + rowsTaken(series, points / all), 0) / all;
}

/** The problem on about `points` rows in all, taken in runs of neighbours. */
export function subsample(problem: Problem, points: number, run: number = 1): Problem {
  const share = points / pointCount(problem);
  if (share >= 1) return problem;
  const random = new Random(1);
  return mapSeriesRows(problem, (rows, index) =>
    thin(rows, rowsTaken(problem.series[index], share), random, run),
  );
}

/** The rows in ascending order of the first input. */
export function sortRows(rows: Rows): Rows {
  const [x] = rows.x;
  if (leastStepOf(rows) >= 0) return rows;
  const order = new Int32Array(rows.count);
  for (let row = 0; row < order.length; row++) order[row] = row;
  sortByBuckets(order, x, 0);
  return pickRows(rows, order);
}

/** A stable sort of positions by their keys. On a million rows it is many times faster than one by comparisons. */
function sortByBuckets(order: Int32Array, keys: Float64Array, depth: number): void {
  const count = order.length;
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < count; i++) {
    low = Math.min(low, keys[order[i]]);
    high = Math.max(high, keys[order[i]]);
  }
  const scale = (count - 1) / (high - low);
  if (low === high) return;
  if (depth > 3 || !(scale > 0 && scale < Infinity)) {
    order.sort((a, b) => keys[a] - keys[b]);
    return;
  }
  const given = order.slice();
  const ends = new Int32Array(count + 1);
  for (let i = 0; i < count; i++) ends[Math.floor((keys[given[i]] - low) * scale) + 1]++;
  for (let i = 1; i <= count; i++) ends[i] += ends[i - 1];
  for (let i = 0; i < count; i++) order[ends[Math.floor((keys[given[i]] - low) * scale)]++] = given[i];
  for (let bucket = 0, first = 0; bucket < count; first = ends[bucket++]) {
    if (ends[bucket] - first > 32) sortByBuckets(order.subarray(first, ends[bucket]), keys, depth + 1);
    for (let i = first + 1; i < ends[bucket]; i++) {
      const position = order[i];
      let place = i;
      for (; place > first && keys[order[place - 1]] > keys[position]; place--)
        order[place] = order[place - 1];
      order[place] = position;
    }
  }
}

/** (y − model)/σ or, with errors in x, the signed distances from the curve. */
export function weightedResiduals(
  { predictor, rows }: Pick<Series, "predictor" | "rows">,
  point: readonly number[],
): Float64Array {
  if (rows.sigmaX) return feetOf(predictor, rows, point).residuals;
  const residuals = predictor.values(point, rows.x);
  const { y, weights } = rows;
  for (let i = 0; i < y.length; i++) residuals[i] = y[i] - residuals[i];
  if (weights) for (let i = 0; i < y.length; i++) residuals[i] *= weights[i];
  return residuals;
}

/** The weighted residuals of all series, end to end. */
export function allResiduals({ series }: Problem, point: readonly number[]): Float64Array {
  const all = new Float64Array(series.reduce((sum, { rows }) => sum + rows.count, 0));
  let offset = 0;
  for (const one of series) {
    all.set(weightedResiduals(one, point), offset);
    offset += one.rows.count;
  }
  return all;
}
