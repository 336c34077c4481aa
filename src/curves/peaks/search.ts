/**
 * Stepwise selection of peaks and knots. Each has a price in chi-square: one is added while it gains more than its
 * price, and afterwards those are removed that no longer do.
 */
import { type Control, checkpoint } from "../../base/control.ts";
import { leastBy, lowerBound, median } from "../../numerics/vector.ts";
import { bumpsIn, overdispersionOf } from "./bumps.ts";
import { type Decomposer, type Decomposition, type Peak, spacingAt } from "./decomposition.ts";

export const MOST_PEAKS = 40;
const KNOTS = [3, 4, 5, 7, 9, 12, 16, 22];
const KNOT_PRICE = 5;
/** In widths of the peaks: knots this far apart cannot imitate one. */
const SAFE_SPACING = 6;
/** The best bump in n rows of pure noise gains about 2 ln n. With this much more, hardly any noise yields a peak. */
const PEAK_MARGIN = 13;
/** No real peak has exactly the model's shape. A residual within this share of it is no sign of another peak. */
const MISFIT = 0.04;
/** Closer than this share of their mean width, two peaks are one of another shape. */
const LEAST_SEPARATION = 0.45;
/** Unless one is this many times broader. Such a hump, or one cut off by an end, is rather background if it is this wide. */
const HUMP = { ratio: 6, width: 1 / 20 };
/** The price of a hump, or of a dip among peaks, as a multiple of a peak's. */
const UNUSUAL = 4;
/** The search ends after so many bumps in a row that did not become peaks. */
const MOST_FAILURES = 4;

/** Each sign is tried with so many peaks, and is given up if it gains less than this share of the other's gain. */
const TRIAL = { peaks: 3, share: 0.6 };

const knotsOf = ({ baseline }: Decomposition): number => baseline.length;

function areResolved(a: Peak, b: Peak): boolean {
  const separation = Math.abs(a.center - b.center) / ((a.fwhm + b.fwhm) / 2);
  if (a.height * b.height < 0) return separation > 1.5;
  return separation > LEAST_SEPARATION || Math.max(a.fwhm / b.fwhm, b.fwhm / a.fwhm) > HUMP.ratio;
}

const isSameBump = (a: Peak, b: Peak): boolean =>
  a.height * b.height > 0 &&
  Math.abs(a.center - b.center) < Math.min(a.fwhm, b.fwhm) &&
  Math.max(a.fwhm / b.fwhm, b.fwhm / a.fwhm) < 2.5;

class Search {
  best: Decomposition;
  overdispersion = 1;
  private readonly decomposer: Decomposer;
  private readonly control: Control;

  constructor(decomposer: Decomposer, control: Control) {
    this.decomposer = decomposer;
    this.control = control;
    this.best = decomposer.fit([], KNOTS[0]);
  }

  /** Close knots come last, since a supple baseline would take the place of the peaks that are still to be found. */
  async grow(sign: number | undefined, most: number): Promise<void> {
    let rejected: Peak[] = [];
    for (let failures = 0; this.best.peaks.length < most; ) {
      await this.pause();
      const isNew = (bump: Peak): boolean => !rejected.some((other) => isSameBump(bump, other));
      const bump = bumpsIn(this.decomposer.spectrum, this.best, MISFIT / 2).find(
        (one) => Math.sign(one.height) === (sign ?? Math.sign(one.height)) && isNew(one),
      );
      if (bump !== undefined && failures < MOST_FAILURES) {
        failures = this.adopt(this.withBump(bump)) ? 0 : failures + 1;
        if (failures > 0) rejected.push(bump);
        else this.bendSafely();
      } else if (this.adopt(this.withKnots(this.best.peaks, [1, 2])))
        [rejected, failures] = [[], MOST_FAILURES / 2];
      else return;
    }
  }

  /** Removing peaks from noise shows more of how it varies, which may in turn remove others. */
  async prune(): Promise<void> {
    for (let count = Infinity; this.best.peaks.length < count; ) {
      count = this.best.peaks.length;
      await this.pruneOnce();
    }
  }

  private async pruneOnce(): Promise<void> {
    for (let kept = 0; kept < this.best.peaks.length; ) {
      await this.pause();
      this.overdispersion = overdispersionOf(this.decomposer.spectrum, this.best);
      const { peaks } = this.best;
      const weakest = peaks.toSorted((a, b) => this.powerOf(a) - this.powerOf(b))[kept];
      const others = peaks.filter((peak) => peak !== weakest);
      const isBroad = weakest.fwhm > HUMP.width;
      const isSafe =
        !isBroad &&
        others.every(({ center, fwhm }) => Math.abs(center - weakest.center) > 2 * (fwhm + weakest.fwhm)) &&
        this.powerOf(weakest) > 10 * this.priceOf(weakest, this.best);
      if (isSafe || !this.adopt(this.withKnots(others, isBroad ? [0, 1, 2, 4] : [0]))) kept++;
    }
    while (this.adopt(this.withKnots(this.best.peaks, [-1, -2]))) await this.pause();
  }

  private attempt(peaks: readonly Peak[], knots: number): Decomposition {
    const { best } = this;
    const lost = best.peaks.filter((peak) => !peaks.includes(peak));
    const saved = peaks.length < best.peaks.length ? this.priceOf(lost[0], best) : 0;
    const ofKnots = this.overdispersion * KNOT_PRICE * (knots - knotsOf(best));
    const added = peaks.length > best.peaks.length ? this.plainPrice() : 0;
    return this.decomposer.fit(peaks, knots, { target: best.chiSquare + saved - added - ofKnots });
  }

  /** The baseline may bend more, as long as its knots stay several of the peaks' widths apart. */
  private bendSafely(): void {
    const { peaks } = this.best;
    const next = KNOTS[KNOTS.indexOf(knotsOf(this.best)) + 1];
    const widths = peaks.map(({ fwhm }) => fwhm);
    if (1 / (next - 1) > SAFE_SPACING * median(widths)) this.adopt(this.withKnots(peaks, [1]));
  }

  private plainPrice(): number {
    return this.overdispersion * (2 * Math.log(this.decomposer.spectrum.x.length) + PEAK_MARGIN);
  }

  private async pause(): Promise<void> {
    const { signal, onProgress } = this.control;
    onProgress?.({ stage: `Finding peaks: ${this.best.peaks.length}` });
    await checkpoint(signal);
  }

  /** With the bump as a new peak or, failing that, with the peak that it lies on split in two. */
  private withBump(bump: Peak): Decomposition[] {
    const { peaks } = this.best;
    const knots = knotsOf(this.best);
    const added = this.attempt([...peaks, bump], knots);
    const host = peaks.find(
      ({ center, fwhm }) => Math.abs(center - bump.center) < fwhm && bump.fwhm < 2 * fwhm,
    );
    if (host === undefined || this.scoreOf(added) < this.scoreOf(this.best)) return [added];
    const halves = [-0.25, 0.25].map((side) => ({
      ...host,
      center: host.center + side * host.fwhm,
      height: 0.7 * host.height,
      fwhm: 0.7 * host.fwhm,
    }));
    return [this.attempt([...peaks.filter((peak) => peak !== host), ...halves], knots)];
  }

  /** `moves` are steps along the list of knot counts. */
  private withKnots(peaks: readonly Peak[], moves: readonly number[]): Decomposition[] {
    const at = KNOTS.indexOf(knotsOf(this.best));
    const most = Math.max(KNOTS[0], this.decomposer.spectrum.x.length / 8);
    return moves
      .map((move) => KNOTS[at + move])
      .filter((knots) => knots <= most)
      .map((knots) => this.attempt(peaks, knots));
  }

  private adopt(trials: readonly Decomposition[]): boolean {
    const before = this.best;
    const changes = trials.filter((trial) => this.scoreOf(trial) < this.scoreOf(before));
    if (changes.length > 0) this.best = leastBy(changes, (trial) => this.scoreOf(trial));
    return changes.length > 0;
  }

  scoreOf(fit: Decomposition): number {
    const { peaks, chiSquare } = fit;
    if (peaks.some((peak, at) => peaks.slice(0, at).some((other) => !areResolved(peak, other))))
      return Infinity;
    const prices = peaks.reduce((sum, peak) => sum + this.priceOf(peak, fit), 0);
    return chiSquare + prices + this.overdispersion * KNOT_PRICE * knotsOf(fit);
  }

  private priceOf(peak: Peak, { peaks, signal }: Decomposition): number {
    const { x, weights } = this.decomposer.spectrum;
    const others = peaks.filter((other) => other !== peak);
    const isCutOff = Math.min(peak.center, 1 - peak.center) < peak.fwhm / 2;
    const isHump =
      peak.fwhm > HUMP.width && (isCutOff || peak.fwhm > HUMP.ratio * median(others.map(({ fwhm }) => fwhm)));
    const isContrary = peak.height * peaks.reduce((sum, { height }) => sum + height, 0) < 0;
    // It also pays for what the misfit of its neighbours could have made of it.
    let misfit = 0;
    for (let row = lowerBound(x, peak.center - peak.fwhm); x[row] < peak.center + peak.fwhm; row++) {
      const u = (2 * (x[row] - peak.center)) / peak.fwhm;
      const own = peak.height * (peak.eta / (1 + u * u) + (1 - peak.eta) * 2 ** -(u * u));
      misfit += weights[row] * (MISFIT * (signal[row] - own)) ** 2;
    }
    return this.plainPrice() * (isHump || isContrary ? UNUSUAL : 1) + misfit / 2;
  }

  /** About the chi-square that a peak explains. */
  private powerOf({ height, center, fwhm }: Peak): number {
    const { x, weights } = this.decomposer.spectrum;
    return (
      (0.75 * height ** 2 * weights[Math.min(lowerBound(x, center), x.length - 1)] * fwhm) /
      spacingAt(x, center)
    );
  }
}

/** Peaks and dips are sought apart, since the gaps between the ones pass for the others. */
export async function searchPeaks(decomposer: Decomposer, control: Control): Promise<Decomposition> {
  const trials = [1, -1].map((sign) => ({ sign, search: new Search(decomposer, control), gain: 0 }));
  for (const trial of trials) {
    const { search, sign } = trial;
    const { chiSquare } = search.best;
    await search.grow(sign, TRIAL.peaks);
    trial.gain = chiSquare - search.best.chiSquare;
  }
  trials.sort((a, b) => b.gain - a.gain);
  const rivals = trials.filter(({ gain }) => gain >= TRIAL.share * trials[0].gain);
  let most = MOST_PEAKS;
  for (const { search, sign } of rivals) {
    await search.grow(sign, most);
    await search.prune();
    // The other sign can only win with about as few peaks.
    most = Math.min(search.best.peaks.length + 4, MOST_PEAKS);
  }
  const searches = rivals.map(({ search }) => search);
  const overdispersion = Math.min(...searches.map((search) => search.overdispersion));
  for (const search of searches) search.overdispersion = overdispersion;
  const winner = leastBy(searches, (search) => search.scoreOf(search.best));
  const { best } = winner;
  await winner.grow(undefined, MOST_PEAKS);
  if (winner.best !== best) await winner.prune();
  return winner.best;
}
