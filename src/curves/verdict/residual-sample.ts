import { withResidualMoments } from "../../backends/batch/residual-moments.ts";
import { transientZeros } from "../../numerics/slab.ts";
import { clamp, extent, greatestBy } from "../../numerics/vector.ts";
import { slotValues } from "../../parameters/expressions.ts";
import { isRobust } from "../../solve/losses.ts";
import { withFeetAsX } from "../orthogonal/resample.ts";
import type { Series } from "../problem/problem.ts";
import { leastStepOf, pickRows, type Rows, scanOf, withData } from "../problem/rows.ts";
import { weightedResiduals } from "../problem/sample.ts";
import type { Assessment } from "../report/uncertainty.ts";
import { type ResidualSample, ResidualSums, type SampledResiduals } from "./residual-sums.ts";

/** The checks see about this many series at most, and about this many rows in all or in each, whichever is more. */
const SEEN = { series: 40, rows: 5120, rowsEach: 256 };
/** Of a long series they see runs of neighbours, since rows picked one by one would have lost their correlation. */
export const RUNS = { count: 40, rows: SEEN.rows / 40 };
/** Under a robust loss an outlier counts as this many deviations. */
const CLIPPED = 2.5;

/** The series that fit worst. The size of pure noise says nothing of its pattern, so the choice biases nothing. */
function worstSeries({ measures: { rss, points } }: Assessment): number[] {
  const all = rss.map((_, index) => index);
  if (all.length <= SEEN.series) return all;
  const scatters = new Float64Array(all.length).map((_, index) => rss[index] / points[index]);
  const least = scatters.toSorted()[all.length - SEEN.series];
  return all.filter((index) => scatters[index] >= least && scatters[index] > 0).slice(0, 2 * SEEN.series);
}

/** Of the y farthest from the mean. A glance at some of the rows finds a peak, but not a single outlier. */
function farthestRow(rows: Rows, isGlance: boolean): number {
  const { y } = rows;
  const { origin, sum, low, high } = scanOf(rows);
  const mean = origin + sum / y.length;
  const extremes = isGlance ? [low, high] : extent(y).map((value) => y.indexOf(value));
  return greatestBy(extremes, (row) => Math.abs(y[row] - mean));
}

/** One run from each equal stretch. The stretch with the y farthest from the mean has its run there. */
function runsOf(rows: Rows, wanted: number, isGlance: boolean): Int32Array {
  const length = Math.floor(wanted / RUNS.count);
  const stretch = rows.count / RUNS.count;
  const farthest = farthestRow(rows, isGlance);
  const picks = new Int32Array(length * RUNS.count);
  for (let run = 0; run < RUNS.count; run++) {
    const [start, end] = [Math.ceil(run * stretch), Math.min(rows.count, Math.ceil((run + 1) * stretch))];
    const middle = farthest >= start && farthest < end ? farthest : (start + end) >> 1;
    const first = clamp(middle - (length >> 1), start, end - length);
    for (let i = 0; i < length; i++) picks[run * length + i] = first + i;
  }
  return picks;
}

/** The rows of a series that the checks see. */
interface Seen {
  readonly index: number;
  readonly series: Series;
  readonly picks?: Int32Array;
}

function seenOf(
  { problem, noise, runs }: Assessment,
  index: number,
  wanted: number,
  isGlance: boolean,
): Seen {
  const whole = runs?.given ?? noise?.given.series[index] ?? problem.series[index];
  const picks = whole.rows.count > wanted + RUNS.count ? runsOf(whole.rows, wanted, isGlance) : undefined;
  return { index, picks, series: picks ? { ...whole, rows: pickRows(whole.rows, picks) } : whole };
}

function residualsOf(
  { problem, point, noise, runs }: Assessment,
  { index, series, picks }: Seen,
): SampledResiduals {
  if (series.rows.sigmaX) {
    // A distance is correlated with the error in its own x, so the checks go along the nearest points of the curve.
    const fitted = problem.series[index];
    const seen = { ...fitted, rows: picks ? pickRows(fitted.rows, picks) : fitted.rows };
    const { x } = withFeetAsX(seen, point);
    const curve = series.predictor.values(point, x);
    return {
      series: { ...series, rows: { ...series.rows, x } },
      curve,
      residuals: weightedResiduals(seen, point),
    };
  }
  const { x, y, weights } = series.rows;
  const curve = series.predictor.values(point, x);
  if (noise !== undefined) {
    const all = weightedResiduals(runs?.standardised ?? problem.series[index], point);
    return { series, curve, residuals: picks ? Float64Array.from(picks, (row) => all[row]) : all };
  }
  const residuals = transientZeros(y.length);
  for (let i = 0; i < y.length; i++) residuals[i] = y[i] - curve[i];
  if (weights) for (let i = 0; i < y.length; i++) residuals[i] *= weights[i];
  if (problem.job.loss === "poisson")
    for (let i = 0; i < y.length; i++) residuals[i] /= Math.sqrt(Math.abs(curve[i]) + 1);
  return { series, curve, residuals };
}

/** Plain least squares of a formula along x, the usual case, is summed in WebAssembly and leaves no arrays behind. */
function sumPlainly(
  { problem, point, noise, fitted }: Assessment,
  { predictor, rows }: Series,
): ResidualSums | undefined {
  const { formula, columns } = predictor;
  const isPlain =
    noise === undefined && rows.sigmaX === undefined && (problem.job.loss ?? "linear") === "linear";
  if (formula === undefined || !isPlain || rows.x.length > 1 || leastStepOf(rows) < 0) return undefined;
  const { kernel, slots } = formula;
  const { x, weights, count } = rows;
  const program = kernel.term("linear", weights !== undefined, kernel.free);
  const sums = new ResidualSums();
  const term = { program, columns: withData(x, rows), rows: count };
  withResidualMoments(
    term,
    weights !== undefined,
    slotValues(slots, point, 1),
    (numbers, moments, residuals) => {
      sums.addMoments(numbers, moments, numbers, residuals, count, Math.min(columns.length, fitted));
      sums.addProducts(numbers, moments);
    },
  );
  return sums;
}

function takeSample(assessment: Assessment, isGlance: boolean): ResidualSample {
  const { problem, residualVariance } = assessment;
  const chosen = worstSeries(assessment);
  const wanted = Math.max(SEEN.rowsEach, Math.floor(SEEN.rows / chosen.length));
  const seen = chosen.map((index) => seenOf(assessment, index, wanted, isGlance));
  let known: SampledResiduals[] | undefined;
  const parts = (): SampledResiduals[] => (known ??= seen.map((one) => residualsOf(assessment, one)));
  const plain = problem.series.length === 1 ? sumPlainly(assessment, seen[0].series) : undefined;
  if (plain) return { parts, sums: plain };
  const most = CLIPPED * Math.sqrt(residualVariance);
  const sums = new ResidualSums();
  for (const { series, residuals, curve } of parts()) {
    if (isRobust(problem.job.loss ?? "linear") && most > 0)
      for (let i = 0; i < residuals.length; i++) residuals[i] = clamp(residuals[i], -most, most);
    const { x } = series.rows;
    sums.add(
      residuals,
      curve,
      x.length === 1 ? x[0] : undefined,
      Math.min(series.predictor.columns.length, assessment.fitted / problem.series.length),
    );
  }
  return { parts, sums };
}

/** The rows that were left out hold something if all the rows scatter this much more than those that were seen. */
const MOST_UNSEEN = 1.15;

function lookAt(assessment: Assessment): ResidualSample {
  const glance = takeSample(assessment, true);
  const { count, squares } = glance.sums;
  const { measures, points, problem } = assessment;
  const isPlain = problem.series.length === 1 && (problem.job.loss ?? "linear") === "linear";
  const missesSomething = isPlain && measures.chiSquare / points > (MOST_UNSEEN * squares) / count;
  return missesSomething ? takeSample(assessment, false) : glance;
}

export function sampleResiduals(assessment: Assessment): ResidualSample {
  assessment.residuals.sample ??= lookAt(assessment);
  return assessment.residuals.sample;
}
