import type { Control } from "../../base/control.ts";
import { InputError } from "../../base/errors.ts";
import { listed } from "../../base/words.ts";
import { leastBy } from "../../numerics/vector.ts";
import type { CatalogueEntry, Values } from "../catalogue/entry.ts";
import { PEAKS } from "../catalogue/peaks.ts";
import { MOST_KNOTS, splineText } from "../catalogue/spline.ts";
import type { Dataset } from "../job.ts";
import { usableRows } from "../problem/rows.ts";
import { sortRows } from "../problem/sample.ts";
import { Decomposer, type Decomposition, type Peak, spacingAt } from "./decomposition.ts";
import { MOST_PEAKS, searchPeaks } from "./search.ts";
import { type Spectrum, spectrumOf } from "./spectrum.ts";

export interface PeakRequest {
  readonly dataset: Dataset;
  /** A peak of the catalogue. By default each is a Gaussian, a Lorentzian or a mixture, as the data suggest. */
  readonly shape?: string;
}

export interface ProposedComponent {
  readonly model: string;
  /** By the component's own names. */
  readonly starts: Values;
}

export interface PeakProposal {
  /** In the order of x. A dip has a negative height. */
  readonly peaks: readonly (ProposedComponent & Omit<Peak, "eta">)[];
  readonly baseline: ProposedComponent;
  /** The values scatter as counts do, so the poisson loss suits them. */
  readonly isCounts: boolean;
  /** The search stopped at its limit, so there may be more. */
  readonly isAtLimit: boolean;
}

const LEAST_POINTS = 12;
/** In rows. Anything narrower is a spike, whose width no fit could find. */
const NARROWEST = 1.3;
/** The chi-square that a peak's own mixture must gain over a pure shape. */
const MIXTURE_PRICE = 6;
/** A fitted eta this near 0 or 1 might end on that bound. */
const NEARLY_PURE = 0.08;

/** A peak whose top is at an end of the rows is only a steep background, which more knots can follow instead. */
function withoutFlanks(decomposer: Decomposer, found: Decomposition): Decomposition {
  const whole = found.peaks.filter(({ center, fwhm }) => Math.min(center, 1 - center) > fwhm / 4);
  if (whole.length === found.peaks.length) return found;
  const knots = found.baseline.length;
  return decomposer.fit(
    whole,
    Math.max(knots, Math.min(2 * knots, MOST_KNOTS, decomposer.spectrum.x.length >> 3)),
  );
}

/** Makes pure each peak whose mixture the data do not ask for, with the same pure shape for all. */
function withPlainShapes(decomposer: Decomposer, found: Decomposition): Decomposition {
  const knots = found.baseline.length;
  const pure = [0, 1].map((eta) =>
    decomposer.fit(
      found.peaks.map((peak) => ({ ...peak, eta })),
      knots,
      { holdsEta: true },
    ),
  );
  const best = leastBy(pure, ({ chiSquare }) => chiSquare);
  if (best.chiSquare < found.chiSquare + MIXTURE_PRICE + 2 * found.peaks.length) return best;
  const rounded = (eta: number): number => (Math.abs(eta - 0.5) > 0.5 - NEARLY_PURE ? Math.round(eta) : eta);
  return decomposer.fit(
    found.peaks.map((peak) => ({ ...peak, eta: rounded(peak.eta) })),
    knots,
    { holdsEta: true },
  );
}

/** Four digits of a height or a width are plenty for a start, and a place needs as many of the width. */
function tidy(value: number, scale: number = value): number {
  const digits = 4 + Math.floor(Math.log10(Math.abs(value / scale))) || 4;
  return Number(value.toPrecision(Math.min(Math.max(digits, 4), 17)));
}

function inUnits({ xScale, yScale }: Spectrum, { height, center, fwhm, eta }: Peak): Peak {
  const width = fwhm * xScale.unit;
  return {
    height: tidy(height * yScale.unit),
    center: tidy(xScale.origin + center * xScale.unit, width),
    fwhm: tidy(width),
    eta,
  };
}

function startsOf(entry: CatalogueEntry, { height, center, fwhm, eta }: Peak): Values {
  const known: Values = {
    height,
    area: height * fwhm * (1.06 + 0.5 * eta),
    ...entry.rule.place?.(fwhm, center),
    eta: Math.min(Math.max(eta, NEARLY_PURE), 1 - NEARLY_PURE),
  };
  const names = Object.keys(entry.parameters).filter((name) => name in known);
  return { ...Object.fromEntries(names.map((name) => [name, tidy(known[name])])), center };
}

function peakEntry(name: string): CatalogueEntry {
  const entry = PEAKS.find((peak) => peak.name === name);
  if (entry !== undefined) return entry;
  const shapes = listed(
    PEAKS.map((peak) => peak.name),
    PEAKS.length,
  );
  throw new InputError("unknown-model", `There is no peak shape "${name}". The shapes are ${shapes}.`);
}

const shapeFor = (eta: number): string => ["gaussian", "lorentzian"][eta] ?? "pseudo_voigt";

/** Proposes the peaks of a dataset's included rows, and a baseline under them, with starts for a fit. */
export async function proposePeaks(
  { dataset, shape }: PeakRequest,
  control: Control = {},
): Promise<PeakProposal> {
  const chosen = shape === undefined ? undefined : peakEntry(shape);
  if (dataset.x.length !== 1) throw new InputError("inputs", "Peaks are found along one x column.");
  const rows = sortRows(usableRows(dataset, []));
  const spectrum = spectrumOf(rows, LEAST_POINTS);
  if (spectrum === undefined)
    throw new InputError("too-few-points", `Finding peaks takes at least ${LEAST_POINTS} values of x.`);
  const decomposer = new Decomposer(spectrum);
  const found = await searchPeaks(decomposer, control);
  const { peaks, baseline } = withPlainShapes(decomposer, withoutFlanks(decomposer, found));
  const { origin, unit } = spectrum.yScale;
  const [from, to] = [rows.x[0][0], rows.x[0][rows.count - 1]];
  return {
    peaks: peaks
      .filter(({ center, fwhm }) => fwhm > NARROWEST * spacingAt(spectrum.x, center))
      .map((peak) => inUnits(spectrum, peak))
      .sort((a, b) => a.center - b.center)
      .map((peak) => {
        const entry = chosen ?? peakEntry(shapeFor(peak.eta));
        const { height, center, fwhm } = peak;
        return { model: entry.name, starts: startsOf(entry, peak), height, center, fwhm };
      }),
    baseline: {
      model: splineText({ from: tidy(from, to - from), to: tidy(to, to - from), knots: baseline.length }),
      starts: Object.fromEntries(
        baseline.map((value, knot) => [`b${knot + 1}`, tidy(origin + value * unit, unit)]),
      ),
    },
    isCounts: spectrum.isCounts,
    isAtLimit: found.peaks.length >= MOST_PEAKS,
  };
}
