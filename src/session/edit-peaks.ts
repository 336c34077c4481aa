import { findModel } from "../curves/catalogue/index.ts";
import { PEAKS } from "../curves/catalogue/peaks.ts";
import { POLYNOMIALS } from "../curves/catalogue/polynomials.ts";
import { readSpline, type Spline, splineText } from "../curves/catalogue/spline.ts";
import type { Range } from "../curves/job.ts";
import type { PeakProposal } from "../curves/peaks/find.ts";
import { extent } from "../numerics/vector.ts";
import { type CurveDocument, modelOf, type OpenRange } from "./document.ts";
import { addComponent, componentsOf, removeComponent } from "./edit-model.ts";

/** Each function edits one dataset, given by its position, or the model that it uses. */

export const isPeak = (text: string): boolean => PEAKS.some((entry) => entry === findModel(text.trim()));

export const isBaseline = (text: string): boolean =>
  readSpline(text.trim()) !== undefined || POLYNOMIALS.some(({ name }) => name === text.trim());

function without(
  document: CurveDocument,
  dataset: number,
  isRemoved: (text: string) => boolean,
): CurveDocument {
  return componentsOf(modelOf(document, document.datasets[dataset])).reduceRight(
    (next, text, at) => (isRemoved(text) ? removeComponent(next, dataset, at) : next),
    document,
  );
}

/** Replaces the baseline, or removes it. A spline of other knots has other parameters, so no setting is kept. */
export function withBaseline(
  document: CurveDocument,
  dataset: number,
  baseline: string | Spline | null,
): CurveDocument {
  const bare = without(document, dataset, isBaseline);
  if (baseline === null) return bare;
  return addComponent(bare, dataset, typeof baseline === "string" ? baseline : splineText(baseline));
}

/** Counts are fitted as counts, unless the user has said anything about the noise, or other datasets might mind. */
export function suitsPoisson({ datasets, options }: CurveDocument): boolean {
  const [{ sigma, weighting }] = datasets;
  const isUnweighted = sigma === null && weighting === "none" && options.noise === undefined;
  return datasets.length === 1 && isUnweighted && options.loss === undefined;
}

/**
 * The proposal becomes the model. Its starts suit one dataset, so among several that one gets a model of its own,
 * unless it is the first to have any.
 */
export function withProposal(
  document: CurveDocument,
  dataset: number,
  proposal: PeakProposal,
): CurveDocument {
  const { datasets, options } = document;
  const choice = datasets[dataset];
  const takesOwn = datasets.length > 1 && choice.model === null && componentsOf(document.model).length > 0;
  const start = takesOwn
    ? { ...document, datasets: datasets.with(dataset, { ...choice, model: "" }) }
    : document;
  const filled = [...proposal.peaks, proposal.baseline].reduce(
    (next, { model, starts }) => addComponent(next, dataset, model, starts),
    without(start, dataset, () => true),
  );
  return proposal.isCounts && suitsPoisson(document)
    ? { ...filled, options: { ...options, loss: "poisson" } }
    : filled;
}

/** A short number between the last row that is excluded, which it may equal, and the first that is kept. */
function shortEnd(excluded: number, kept: number): number {
  const middle = excluded + (kept - excluded) / 2;
  const roundings = Array.from({ length: 15 }, (_, digits) => Number(middle.toPrecision(digits + 1)));
  return roundings.find((end) => end === excluded || (end - excluded) * (kept - end) > 0) ?? excluded;
}

/** Excludes the rows outside a range, in place of earlier open-ended exclusions. A spline moves to the new range. */
export function withFitRange(document: CurveDocument, dataset: number, [from, to]: Range): CurveDocument {
  const choice = document.datasets[dataset];
  const x = document.tables[choice.table].columns[choice.x[0]].values;
  const excludeRanges: OpenRange[] = choice.excludeRanges.filter((range) => !range.includes(null));
  const inside = x.filter((value) => value >= from && value <= to);
  if (inside.length === 0) return document;
  const [first, last] = extent(inside);
  const [below, above] = [x.filter((value) => value < from), x.filter((value) => value > to)];
  if (below.length > 0) excludeRanges.push([null, shortEnd(extent(below)[1], first)]);
  if (above.length > 0) excludeRanges.push([shortEnd(extent(above)[0], last), null]);
  const next = { ...document, datasets: document.datasets.with(dataset, { ...choice, excludeRanges }) };
  const spline = componentsOf(modelOf(document, choice)).map(readSpline).find(Boolean);
  const isOwn = document.datasets.length === 1 || choice.model !== null;
  if (spline === undefined || !isOwn || first === last) return next;
  return withBaseline(next, dataset, { from: first, to: last, knots: spline.knots });
}
