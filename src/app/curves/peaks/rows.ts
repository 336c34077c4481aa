import { readModel } from "../../../curves/model.ts";
import { type FittedPeak, PEAK_MEASURES, type PeakMeasure, peaksOf } from "../../../curves/peaks/table.ts";
import { unitFrom } from "../../../curves/report/naming.ts";
import type { Rows } from "../../../formats/export/cells.ts";
import { type CurveDocument, type DatasetChoice, modelOf } from "../../../session/document.ts";
import { componentsOf } from "../../../session/edit-model.ts";
import { isPeak } from "../../../session/edit-peaks.ts";
import { unitsOf } from "../../../session/units.ts";
import { type FitRun, fitOf } from "../fitting.ts";

/** The peaks of one dataset. */
export interface PeakList {
  readonly dataset: string;
  readonly peaks: readonly FittedPeak[];
  readonly units: Readonly<Record<PeakMeasure, string | undefined>>;
}

const TITLES: Readonly<Record<PeakMeasure, string>> = {
  center: "Centre",
  height: "Height",
  fwhm: "FWHM",
  area: "Area",
};

export const headingOf = ({ units }: PeakList, measure: PeakMeasure): string =>
  units[measure] ? `${TITLES[measure]} (${units[measure]})` : TITLES[measure];

/** Undefined unless the dataset has a converged fit with a peak of the catalogue. */
export function peakListOf(
  document: CurveDocument,
  run: FitRun["finished"],
  id: string,
): PeakList | undefined {
  const fit = fitOf(run, id);
  const choice = document.datasets.find((dataset) => dataset.id === id);
  if (fit?.result?.status !== "converged" || choice === undefined) return undefined;
  const { model, xName } = fit.dataset;
  if (typeof model === "function" || !componentsOf(model).some(isPeak)) return undefined;
  const units = unitsOf(document, choice);
  const names = fit.result.datasets[fit.index].parameters;
  const read = readModel(model, 1, xName, (name) => Object.hasOwn(names, name));
  return {
    dataset: choice.name,
    peaks: peaksOf(read, fit.result, fit.index),
    units: { center: units.x, height: units.y, fwhm: units.x, area: unitFrom("y*x", units) },
  };
}

export function peakListsOf(document: CurveDocument, run: FitRun["finished"]): PeakList[] {
  const hasPeaks = (choice: DatasetChoice): boolean => componentsOf(modelOf(document, choice)).some(isPeak);
  return document.datasets.filter(hasPeaks).flatMap(({ id }) => peakListOf(document, run, id) ?? []);
}

/** For a spreadsheet: a row for each peak, with all digits. Units are named where all datasets agree on them. */
export function peakRows(lists: readonly PeakList[]): Rows {
  const headings = PEAK_MEASURES.flatMap((measure) => {
    const [heading, ...others] = new Set(lists.map((list) => headingOf(list, measure)));
    return [others.length === 0 ? heading : TITLES[measure], `${TITLES[measure]} error`];
  });
  const rows = lists.flatMap(({ dataset, peaks }) =>
    peaks.map((peak) => [
      dataset,
      peak.number,
      peak.shape,
      ...PEAK_MEASURES.flatMap((measure) => [peak[measure]?.value ?? null, peak[measure]?.stderr ?? null]),
    ]),
  );
  return [["Dataset", "Peak", "Shape", ...headings], ...rows];
}
