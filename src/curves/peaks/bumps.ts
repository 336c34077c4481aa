/** What stands out of the residuals: the mean of a run of rows, against that of the runs on both sides. */
import { median } from "../../numerics/vector.ts";
import type { Decomposition, Peak } from "./decomposition.ts";
import type { Spectrum } from "./spectrum.ts";

export interface Bump extends Peak {
  /** About the chi-square that a peak here would gain. */
  readonly strength: number;
}

/** In deviations. Weaker bumps never become significant peaks. */
const LEAST_CONTRAST = 3.2;
/** The median of the square of a standard normal variable. */
const MEDIAN_SQUARE = 0.4549;

function runningSums(terms: Float64Array): Float64Array {
  const sums = new Float64Array(terms.length + 1);
  for (let at = 0; at < terms.length; at++) sums[at + 1] = sums[at] + terms[at];
  return sums;
}

/** The height of a run of `length` rows from `first`, and that in its deviations. */
type Contrast = (first: number, length: number) => { height: number; score: number };

function contrastOf({ weights }: Spectrum, residuals: Float64Array): Contrast {
  const total = runningSums(weights);
  const moment = runningSums(residuals.map((value, row) => value * weights[row]));
  return (first, length) => {
    const end = first + length;
    const [from, to] = [Math.max(0, first - length), Math.min(weights.length, end + length)];
    const [inside, sum] = [total[end] - total[first], moment[end] - moment[first]];
    const outside = total[to] - total[from] - inside;
    const height = sum / inside - (moment[to] - moment[from] - sum) / outside;
    return { height, score: height / Math.sqrt(1 / inside + 1 / outside) };
  };
}

/** The local extremes at every width, strongest first. What a `misfit` of the peaks there could explain is discounted. */
export function bumpsIn(spectrum: Spectrum, { residuals, signal }: Decomposition, misfit: number): Bump[] {
  const { x, weights } = spectrum;
  const contrast = contrastOf(spectrum, residuals);
  const explained = runningSums(signal.map((value, row) => weights[row] * (misfit * value) ** 2));
  const bumps: Bump[] = [];
  for (let length = 2; length < x.length / 3; length = Math.ceil(1.5 * length)) {
    const stride = Math.ceil(length / 6);
    let [before, here] = [0, contrast(1, length)];
    for (let first = 1; first + stride + length < x.length; first += stride) {
      const next = contrast(first + stride, length);
      const size = Math.abs(here.score);
      const strength = size ** 2 - (explained[first + length] - explained[first]);
      if (strength > LEAST_CONTRAST ** 2 && size >= before && size > Math.abs(next.score)) {
        const [left, right] = [x[first], x[first + length - 1]];
        const fwhm = ((right - left) * length) / (length - 1);
        bumps.push({ height: here.height, center: (left + right) / 2, fwhm, eta: 0.3, strength });
      }
      [before, here] = [size, next];
    }
  }
  return bumps.sort((a, b) => b.strength - a.strength);
}

/** Medians of fewer runs than this are too rough, and a smaller excess is within their scatter. */
const LEAST_RUNS = 40;
const LEAST_EXCESS = 1.6;

/**
 * How many times more the residuals vary over runs of rows than their weights allow. Smoothed or drifting noise has
 * bumps that independent noise has not, and every gain of chi-square is worth that much less.
 */
export function overdispersionOf(spectrum: Spectrum, { residuals, chiSquare }: Decomposition): number {
  const contrast = contrastOf(spectrum, residuals);
  const count = residuals.length;
  let most = 0;
  for (let length = 1; length === 1 || length <= Math.min(32, count / LEAST_RUNS); length *= 2) {
    const squares = Array.from({ length: count - length }, (_, first) => contrast(first, length).score ** 2);
    most = Math.max(most, median(squares) / MEDIAN_SQUARE);
  }
  // The excess goes on growing beyond the longest run that can be measured.
  return most > LEAST_EXCESS
    ? most * Math.min(2, most / LEAST_EXCESS)
    : Math.min(Math.max(1, chiSquare / count), LEAST_EXCESS);
}
