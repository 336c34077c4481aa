/**
 * The response is a sum of Hermite cubics, one for the value and one for the slope in each channel. The expression is
 * integrated against those at every lag, which is exact however short a lifetime is, and what remains is a discrete
 * convolution. The shift moves the lags, so nothing is interpolated at the rows of the data.
 */
import { memoized } from "../../base/cache.ts";
import { fft, powerOfTwoAtLeast } from "../../numerics/fourier.ts";
import { gaussLegendre, type Rule } from "../../numerics/quadrature.ts";
import type { Response } from "./response.ts";

/** What changes much within a channel has died away after this many. */
const NEAR_CELLS = 24;
const [NEAR_RULE, FAR_RULE] = [gaussLegendre(8), gaussLegendre(3)];
/** The first lags are cut at these, in channels, for what is far shorter than one or is singular at 0. */
const GRADING = Array.from({ length: 16 }, (_, k) => 4 ** (k - 15));
/** The transform's rounding, as a share of the greatest value. Less than that is zero, as counts need it to be. */
const ROUNDING = 1e-14;

/** Quadrature nodes in the cells between lags, in channels. Cell c ends at the lag c + fraction. */
export interface Lags {
  readonly cellCount: number;
  readonly cells: Int32Array;
  /** In the unit of x. */
  readonly times: Float64Array;
  /** From the end of the cell back to the node. */
  readonly backs: Float64Array;
  readonly weights: Float64Array;
}

export function lagsOf(firstCell: number, cellCount: number, fraction: number, step: number): Lags {
  const most = FAR_RULE.nodes.length * cellCount + NEAR_RULE.nodes.length * (NEAR_CELLS + GRADING.length);
  const cells = new Int32Array(most);
  const [times, backs, weights] = [0, 0, 0].map(() => new Float64Array(most));
  let count = 0;
  const add = (rule: Rule, cell: number, from: number, to: number): void => {
    for (let k = 0; k < rule.nodes.length && to > from; k++, count++) {
      cells[count] = cell - firstCell;
      const lag = from + (to - from) * rule.nodes[k];
      times[count] = lag * step;
      backs[count] = cell + fraction - lag;
      weights[count] = (to - from) * rule.weights[k];
    }
  };
  for (let cell = firstCell; cell < firstCell + cellCount; cell++) {
    const to = cell + fraction;
    let from = Math.max(0, to - 1);
    for (let k = 0; cell < 2 && k < GRADING.length && GRADING[k] < to; k++) {
      add(NEAR_RULE, cell, from, GRADING[k]);
      from = Math.max(from, GRADING[k]);
    }
    add(cell < NEAR_CELLS ? NEAR_RULE : FAR_RULE, cell, from, to);
  }
  return { cellCount, cells, times: times.subarray(0, count), backs, weights };
}

/** For one transform at a time. */
let room = new Float64Array(0);

/**
 * The integrals of a column against the cubics of a channel's value and of its slope, or against their derivatives.
 * Entry k is for the channel that lies at the start of cell k.
 */
function momentsOf(
  { cells, backs, weights }: Lags,
  column: Float64Array,
  size: number,
  isSlope: boolean,
): Float64Array[] {
  if (room.length < 2 * size) room = new Float64Array(2 * size);
  const [ofValue, ofSlope] = [room.subarray(0, size).fill(0), room.subarray(size, 2 * size).fill(0)];
  for (let i = 0; i < column.length; i++) {
    const term = weights[i] * column[i];
    const t = backs[i];
    const s = 1 - t;
    const cell = cells[i];
    const early = isSlope ? -6 * t * s : s * s * (1 + 2 * t);
    ofValue[cell + 1] += term * early;
    ofValue[cell] += term * ((isSlope ? 0 : 1) - early);
    ofSlope[cell + 1] += term * (isSlope ? s * (1 - 3 * t) : t * s * s);
    ofSlope[cell] += term * (isSlope ? t * (3 * t - 2) : -t * t * s);
  }
  return [ofValue, ofSlope];
}

const spectraOf = memoized((_: Response) => new Map<number, Float64Array[]>());

/** Of values − i·slopes. Times that of a + i·b, it gives values∗a + slopes∗b as the real part. */
function spectrumOf(response: Response, size: number): Float64Array[] {
  const spectra = spectraOf(response);
  if (!spectra.has(size)) {
    const [re, im] = [new Float64Array(size), new Float64Array(size)];
    re.set(response.values);
    im.set(response.slopes.map((slope) => -slope));
    fft(re, im);
    spectra.set(size, [re, im]);
  }
  return spectra.get(size) as Float64Array[];
}

function convolved(response: Response, [re, im]: readonly Float64Array[]): Float64Array {
  const size = re.length;
  const [real, imaginary] = spectrumOf(response, size);
  fft(re, im);
  for (let k = 0; k < size; k++) {
    const product = re[k] * real[k] - im[k] * imaginary[k];
    // The transform of the conjugate has the real part of the inverse transform.
    im[k] = -(re[k] * imaginary[k] + im[k] * real[k]) / size;
    re[k] = product / size;
  }
  fft(re, im);
  let most = 0;
  for (let k = 0; k < size; k++) if (Math.abs(re[k]) > most) most = Math.abs(re[k]);
  for (let k = 0; k < size; k++) if (Math.abs(re[k]) < ROUNDING * most) re[k] = 0;
  return re;
}

/**
 * The convolution of a column at the lags with the response, or with its slope. Entry k is at the
 * start of cell k. It lasts until the next call.
 */
export function convolveLags(
  response: Response,
  lags: Lags,
  column: Float64Array,
  isSlope: boolean,
): Float64Array {
  const size = powerOfTwoAtLeast(lags.cellCount + response.values.length + 1);
  return convolved(response, momentsOf(lags, column, size, isSlope));
}
