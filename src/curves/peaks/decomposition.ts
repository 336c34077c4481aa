/**
 * Pseudo-Voigt peaks on a spline, fitted quickly. A search makes hundreds of these fits, each of another model, so they
 * are not compiled, and each derivative is kept only near its own peak or knot. Their values are only starts.
 */
import { factorGram } from "../../numerics/triangle.ts";
import { clamp, lowerBound } from "../../numerics/vector.ts";
import type { Spectrum } from "./spectrum.ts";

export interface Peak {
  readonly height: number;
  readonly center: number;
  readonly fwhm: number;
  /** The Lorentzian share of the height. */
  readonly eta: number;
}

export interface Decomposition {
  readonly peaks: readonly Peak[];
  /** The coefficients of the catalogue's spline. */
  readonly baseline: readonly number[];
  /** The sum of the peaks, and y less the whole model. */
  readonly signal: Float64Array;
  readonly residuals: Float64Array;
  readonly chiSquare: number;
}

/** A column of the Jacobian, which is zero outside the rows from `first` on. */
interface Column {
  readonly first: number;
  readonly values: Float64Array;
}

/** In widths: how far from a peak its derivatives are kept. */
const REACH = 6;
/** Of the range. Anything broader cannot be told from the baseline. */
const WIDEST = 0.4;
const MOST_STEPS = 25;
/** A step that gains less chi-square than this, or than this share of it, is the last. */
const LEAST_GAIN = { absolute: 0.1, relative: 5e-4 };

/** A fit gives up when its target is further than this many of its last step. */
const HOPELESS = 6;

interface Options {
  /** Leaves the peaks' shapes as they are. */
  readonly holdsEta?: boolean;
  /** The chi-square above which the fit is of no use. */
  readonly target?: number;
}

export function spacingAt(x: Float64Array, value: number): number {
  const row = clamp(lowerBound(x, value), 1, x.length - 2);
  return Math.min(x[row + 1] - x[row], x[row] - x[row - 1]);
}

function splineColumns(x: Float64Array, knots: number): Column[] {
  const bump = (t: number): number =>
    (Math.max(2 - Math.abs(t), 0) ** 3 - 4 * Math.max(1 - Math.abs(t), 0) ** 3) / 6;
  const shareInEnd = (distance: number): number => [3, -3, 1][distance] ?? 0;
  return Array.from({ length: knots }, (_, knot) => {
    const [first, end] = [knot - 2, knot + 2.001].map((edge) => lowerBound(x, edge / (knots - 1)));
    const [left, right] = [shareInEnd(knot), shareInEnd(knots - 1 - knot)];
    const values = x.slice(first, end).map((value) => {
      const u = value * (knots - 1);
      return bump(u - knot) + left * bump(u + 1) + right * bump(u - knots);
    });
    return { first, values };
  });
}

/** In height, centre, width and eta. */
function peakColumns(x: Float64Array, { height, center, fwhm, eta }: Peak): Column[] {
  const [first, end] = [lowerBound(x, center - REACH * fwhm), lowerBound(x, center + REACH * fwhm)];
  const [byHeight, byCenter, byWidth, byEta] = [0, 1, 2, 3].map(() => new Float64Array(end - first));
  for (let at = 0; at < end - first; at++) {
    const u = (2 * (x[first + at] - center)) / fwhm;
    const lorentzian = 1 / (1 + u * u);
    const gaussian = u * u < 30 ? Math.exp(-Math.LN2 * u * u) : 0;
    const fall = (2 * height * u * (eta * lorentzian * lorentzian + (1 - eta) * Math.LN2 * gaussian)) / fwhm;
    byHeight[at] = eta * lorentzian + (1 - eta) * gaussian;
    byCenter[at] = 2 * fall;
    byWidth[at] = u * fall;
    byEta[at] = height * (lorentzian - gaussian);
  }
  return [byHeight, byCenter, byWidth, byEta].map((values) => ({ first, values }));
}

function evaluate(
  { x, y, weights }: Spectrum,
  spline: readonly Column[],
  peaks: readonly Peak[],
  baseline: readonly number[],
): Decomposition {
  const signal = new Float64Array(x.length);
  for (const { height, center, fwhm, eta } of peaks) {
    const scale = 2 / fwhm;
    for (let row = 0; row < x.length; row++) {
      const u = scale * (x[row] - center);
      signal[row] +=
        height * (eta / (1 + u * u) + (u * u < 30 ? (1 - eta) * Math.exp(-Math.LN2 * u * u) : 0));
    }
  }
  const residuals = y.slice();
  spline.forEach(({ first, values }, knot) => {
    for (let at = 0; at < values.length; at++) residuals[first + at] -= baseline[knot] * values[at];
  });
  let chiSquare = 0;
  for (let row = 0; row < x.length; row++) {
    residuals[row] -= signal[row];
    chiSquare += weights[row] * residuals[row] * residuals[row];
  }
  return { peaks, baseline, signal, residuals, chiSquare };
}

function weightedDot(a: Column, b: Column, weights: Float64Array): number {
  const end = Math.min(a.first + a.values.length, b.first + b.values.length);
  let sum = 0;
  for (let row = Math.max(a.first, b.first); row < end; row++)
    sum += weights[row] * a.values[row - a.first] * b.values[row - b.first];
  return sum;
}

/** Marquardt's step, from the upper triangle of [J r]ᵀ[J r]. */
function dampedStep(gram: Float64Array, size: number, damping: number): Float64Array {
  const factor = gram.slice();
  for (let i = 0; i < size - 1; i++) factor[i * size + i] *= 1 + damping;
  factorGram(factor, size, 1e-13);
  const step = new Float64Array(size - 1);
  for (let i = size - 2; i >= 0; i--) {
    let rest = factor[i * size + size - 1];
    for (let j = i + 1; j < size - 1; j++) rest -= factor[i * size + j] * step[j];
    step[i] = factor[i * size + i] > 0 ? rest / factor[i * size + i] : 0;
  }
  return step;
}

/** A peak keeps its sign, stays among the rows, and in one step moves by no more than its width. */
function moved(x: Float64Array, peak: Peak, [height, center, fwhm, eta]: Float64Array): Peak {
  const place = clamp(peak.center + clamp(center, -peak.fwhm, peak.fwhm), 0, 1);
  const width = peak.fwhm * clamp(1 + fwhm / peak.fwhm, 0.4, 2.5);
  return {
    height: peak.height * Math.max(1 + height / peak.height, 0.1),
    center: place,
    fwhm: Math.min(Math.max(width, 0.5 * spacingAt(x, place)), WIDEST),
    eta: clamp(peak.eta + eta, 0, 1),
  };
}

const NO_COLUMN: Column = { first: 0, values: new Float64Array(0) };

/** Fits spectra of one set of rows, and keeps the columns of each spline that it has used. */
export class Decomposer {
  readonly spectrum: Spectrum;
  private readonly splines: Column[][] = [];

  constructor(spectrum: Spectrum) {
    this.spectrum = spectrum;
  }

  /** The minimum near these peaks. */
  fit(
    peaks: readonly Peak[],
    knots: number,
    { holdsEta = false, target = Infinity }: Options = {},
  ): Decomposition {
    const { spectrum } = this;
    this.splines[knots] ??= splineColumns(spectrum.x, knots);
    const spline = this.splines[knots];
    const bare = evaluate(spectrum, spline, peaks, new Array<number>(knots).fill(0));
    let best = evaluate(spectrum, spline, peaks, [...dampedStep(this.gramOf(spline, bare), knots + 1, 0)]);
    for (let count = 0, damping = 1e-3; count < MOST_STEPS && peaks.length > 0; count++) {
      const from = best;
      const columns = [...spline, ...from.peaks.flatMap((peak) => this.freeColumns(peak, from, holdsEta))];
      const gram = this.gramOf(columns, from);
      for (; best === from && damping < 1e4; damping *= best === from ? 8 : 0.2) {
        const step = dampedStep(gram, columns.length + 1, damping);
        const trial = evaluate(
          spectrum,
          spline,
          from.peaks.map((peak, at) => moved(spectrum.x, peak, step.subarray(knots + 4 * at))),
          from.baseline.map((value, knot) => value + step[knot]),
        );
        if (trial.chiSquare < from.chiSquare) best = trial;
      }
      const gain = from.chiSquare - best.chiSquare;
      const isHopeless = count > 1 && best.chiSquare - target > HOPELESS * gain;
      if (isHopeless || gain < LEAST_GAIN.absolute + LEAST_GAIN.relative * best.chiSquare) break;
    }
    return best;
  }

  /** An eta that presses against 0 or 1 stays there. */
  private freeColumns(peak: Peak, { residuals }: Decomposition, holdsEta: boolean): Column[] {
    const columns = peakColumns(this.spectrum.x, peak);
    const pull = weightedDot(columns[3], { first: 0, values: residuals }, this.spectrum.weights);
    return holdsEta || peak.eta === (pull > 0 ? 1 : 0) ? columns.with(3, NO_COLUMN) : columns;
  }

  private gramOf(columns: readonly Column[], { residuals }: Decomposition): Float64Array {
    const all = [...columns, { first: 0, values: residuals }];
    const gram = new Float64Array(all.length ** 2);
    for (let i = 0; i < all.length; i++)
      for (let j = i; j < all.length; j++)
        gram[i * all.length + j] = weightedDot(all[i], all[j], this.spectrum.weights);
    return gram;
  }
}
