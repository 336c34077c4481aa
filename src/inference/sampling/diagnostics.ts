/** Summaries of draws, with the R-hat and effective sizes of Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021). */
import { Cache } from "../../base/cache.ts";
import { normalQuantile } from "../../numerics/distributions.ts";
import { quantile } from "../../numerics/vector.ts";
import type { PosteriorEstimate } from "../estimate.ts";

const scoreTables = new Cache<Float64Array>(2);

function scoresFor(count: number): Float64Array {
  return scoreTables.get(String(count), () => {
    const scores = new Float64Array(count);
    for (let rank = 0; 2 * rank < count; rank++) {
      scores[rank] = normalQuantile((rank + 0.625) / (count + 0.25));
      scores[count - 1 - rank] = -scores[rank];
    }
    return scores;
  });
}

/** Each value's normal score. Equal values, which a rejected move leaves, take that of their middle rank. */
function rankNormalised(values: Float64Array, sorted: Float64Array): Float64Array {
  const count = values.length;
  const scores = scoresFor(count).slice();
  for (let first = 0, end = 1; first < count; first = end++) {
    while (end < count && sorted[end] === sorted[first]) end++;
    scores[first] = (scores[(first + end - 1) >> 1] + scores[(first + end) >> 1]) / 2;
  }
  const normalised = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    const value = values[i];
    let below = 0;
    for (let span = count; span > 1; ) {
      const half = span >> 1;
      below += half * Number(sorted[below + half - 1] < value);
      span -= half;
    }
    normalised[i] = scores[below];
  }
  return normalised;
}

function moments(values: Float64Array): { mean: number; variance: number } {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  const mean = sum / values.length;
  let squares = 0;
  for (let i = 0; i < values.length; i++) squares += (values[i] - mean) * (values[i] - mean);
  return { mean, variance: squares / (values.length - 1) };
}

/** The halves of the chains, the variance within them, and the estimate of the whole variance. */
interface Split {
  readonly halves: readonly Float64Array[];
  readonly means: Float64Array;
  readonly within: number;
  readonly whole: number;
}

function split(values: Float64Array, chains: number): Split {
  const length = values.length / chains;
  const half = length >> 1;
  const halves = Array.from({ length: 2 * chains }, (_, k) => {
    const start = (k >> 1) * length + (k % 2) * (length - half);
    return values.subarray(start, start + half);
  });
  const each = halves.map(moments);
  const means = Float64Array.from(each, ({ mean }) => mean);
  const within = each.reduce((sum, { variance }) => sum + variance, 0) / halves.length;
  return { halves, means, within, whole: (within * (half - 1)) / half + moments(means).variance };
}

const rhatOf = ({ within, whole }: Split): number => (whole > 0 ? Math.sqrt(whole / within) : 1);

/** Lags are summed one by one, since few are needed. A correlation that lasts beyond these is taken to stay. */
const MOST_LAG = 400;

/** With Geyer's initial monotone sequence of the sums of neighbouring autocorrelations. */
function effectiveSize({ halves, means, within, whole }: Split): number {
  const { length } = halves[0];
  const count = length * halves.length;
  if (!(whole > 0)) return count;
  const correlation = (lag: number): number => {
    let sum = 0;
    for (const [k, half] of halves.entries()) {
      const mean = means[k];
      for (let i = lag; i < length; i++) sum += (half[i] - mean) * (half[i - lag] - mean);
    }
    return 1 - (within - sum / count) / whole;
  };
  let pair = 1 + correlation(1);
  let time = -1;
  for (let lag = 2; pair > 0 && lag < length; lag += 2) {
    time += 2 * pair;
    if (lag < MOST_LAG) pair = Math.min(pair, correlation(lag) + correlation(lag + 1));
  }
  return count / Math.max(time, 1 / Math.log10(count));
}

const TAIL = 0.05;

/** `values` are chains of equal length, one after another. */
export function summariseDraws(values: Float64Array, chains: number, level: number): PosteriorEstimate {
  const sorted = values.toSorted();
  const median = quantile(sorted, 0.5);
  const bulk = split(rankNormalised(values, sorted), chains);
  const folded = values.map((value) => Math.abs(value - median));
  const tailSize = (probability: number): number => {
    const edge = quantile(sorted, probability);
    return effectiveSize(
      split(
        values.map((value) => Number(value <= edge)),
        chains,
      ),
    );
  };
  const { mean, variance } = moments(values);
  return {
    mean,
    sd: Math.sqrt(variance),
    median,
    ci: [quantile(sorted, (1 - level) / 2), quantile(sorted, (1 + level) / 2)],
    rhat: Math.max(rhatOf(bulk), rhatOf(split(rankNormalised(folded, folded.toSorted()), chains))),
    ess: effectiveSize(bulk),
    essTail: Math.min(tailSize(TAIL), tailSize(1 - TAIL)),
  };
}
