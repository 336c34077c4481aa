import type { Context } from "../backends/context.ts";
import { mapStage, shardsOf } from "../backends/map-tasks.ts";
import type { PoolTask } from "../backends/threads.ts";
import { InputError, type Warning } from "../base/errors.ts";
import { counted } from "../base/words.ts";
import { normalTail, studentFactor } from "../numerics/distributions.ts";
import { Random } from "../numerics/random.ts";
import { centred, dot, meanOf, quantile } from "../numerics/vector.ts";
import type { BootstrapEstimate } from "./estimate.ts";

/** The samples numbered from `first` up to but not including `end`. */
export interface SampleRange {
  readonly seed: number;
  readonly first: number;
  readonly end: number;
}

/** Each sample has a stream of its own, so the results do not depend on the ranges or the number of threads. */
export const sampleStream = (seed: number, sample: number): Random => new Random(seed, sample + 1);

export const randomStreams = ({ seed, first, end }: SampleRange): Random[] =>
  Array.from({ length: end - first }, (_, at) => sampleStream(seed, first + at));

/** What a kind of fit supplies to `runBootstrap`. */
export interface Resampler<Fit, Sample> {
  /** Draws and refits a range of samples, singly or all at once. Gives null for one that did not converge. */
  readonly task: PoolTask<Fit & SampleRange, (Sample | null)[]>;
  /** What the task needs of the original fit, as plain data. */
  readonly fit: Fit;
  readonly mostPerRange: number;
  readonly useThreads: boolean;
}

/** A short bootstrap is still cut into this many ranges, to feed every thread and to show progress. */
const LEAST_RANGES = 16;

/** The samples that converged, of `count` that were drawn. */
export async function runBootstrap<Fit extends { readonly job: { readonly seed?: number } }, Sample>(
  { task, fit, mostPerRange, useThreads }: Resampler<Fit, Sample>,
  count: number,
  context: Context,
): Promise<Sample[]> {
  const size = Math.ceil(Math.min(count / LEAST_RANGES, mostPerRange));
  const ranges = shardsOf(count, size).map((range) => ({ ...fit, ...range, seed: fit.job.seed ?? 1 }));
  const samples = await mapStage("Bootstrap", task, ranges, context, useThreads);
  return samples.flat().filter((sample): sample is Sample => sample !== null);
}

/** A smaller share of failed samples hardly narrows an interval. */
const MOST_FAILED = 0.02;

/** `fallback` says what is reported instead, if too few samples are left to use. */
export function failedSampleWarnings(count: number, converged: number, fallback?: string): Warning[] {
  const failed = count - converged;
  if (failed <= MOST_FAILED * count) return [];
  const consequence = fallback ? `so ${fallback}` : "and were left out, so its intervals may be too narrow";
  const message = `${failed} of ${counted(count, "bootstrap sample")} did not converge, ${consequence}.`;
  return [{ code: "bootstrap", message }];
}

/**
 * The deviation, percentile interval and histogram of a quantity's bootstrap values. Plain percentiles are too
 * narrow in small samples, so the tails are those of a normal at Student's t (Hesterberg's expanded interval).
 */
export function summariseSamples(samples: Float64Array, level: number, dof: number): BootstrapEstimate {
  const sorted = samples.toSorted();
  const deviations = centred(sorted);
  const tail = normalTail(studentFactor(level, dof));
  // The kth of n sorted values has k/(n + 1) of the distribution below it, on average.
  const share = Math.max(0, (tail * (sorted.length + 1) - 1) / (sorted.length - 1));
  return {
    stderr: Math.sqrt(dot(deviations, deviations) / (sorted.length - 1)),
    ci: [quantile(sorted, share), quantile(sorted, 1 - share)],
    histogram: histogramOf(sorted),
  };
}

function histogramOf(sorted: Float64Array): BootstrapEstimate["histogram"] {
  const [least, greatest] = [sorted[0], sorted[sorted.length - 1]];
  const bins = greatest > least ? Math.min(40, Math.ceil(Math.sqrt(sorted.length))) : 1;
  const counts = new Array<number>(bins).fill(0);
  for (const value of sorted)
    counts[Math.min(bins - 1, Math.floor(((value - least) / (greatest - least)) * bins) || 0)]++;
  return {
    edges: Array.from({ length: bins + 1 }, (_, k) => least + ((greatest - least) * k) / bins),
    counts,
  };
}

/** Residuals ready to be drawn from: centred, and enlarged by as much as fitting shrank them. */
export function residualPool(residuals: Float64Array, points: number, dof: number): Float64Array {
  const mean = residuals.length > 2 ? meanOf(residuals) : 0;
  return residuals.map((value) => (value - mean) * Math.sqrt(points / dof));
}

/**
 * The same for a robust fit. Outliers would drag the mean, and every sample with it, so the signs are mirrored
 * instead. The `exact` least residuals, which an l1 fit forces to zero, are left out.
 */
export function robustPool(residuals: Float64Array, inflation: number, exact: number): Float64Array {
  const sizes = residuals
    .map(Math.abs)
    .sort()
    .slice(Math.min(exact, residuals.length - 1));
  return Float64Array.from([...sizes, ...sizes.map((size) => -size)], (value) => value * inflation);
}

export const drawFrom = (pool: Float64Array, random: Random): number => pool[random.below(pool.length)];

export const LEAST_SAMPLES = 10;

export function checkSampleCount(samples: number | undefined): void {
  if (!samples || samples >= LEAST_SAMPLES) return;
  throw new InputError("invalid", `A bootstrap needs at least ${LEAST_SAMPLES} samples, and 1,000 is usual.`);
}
