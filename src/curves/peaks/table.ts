import { PEAKS } from "../catalogue/peaks.ts";
import type { Model } from "../model.ts";
import type { CurveResult, Estimate } from "../result.ts";

export const PEAK_MEASURES = ["center", "height", "fwhm", "area"] as const;
export type PeakMeasure = (typeof PEAK_MEASURES)[number];

export interface FittedPeak extends Readonly<Record<PeakMeasure, Estimate | undefined>> {
  /** Its number among the components, which its parameters carry too. */
  readonly number: number;
  readonly shape: string;
}

/** The catalogue peaks in the model of a result's dataset, in the order of their centres. */
export function peaksOf({ components, derived }: Model, result: CurveResult, dataset: number): FittedPeak[] {
  const { parameters } = result;
  const keys = result.datasets[dataset].parameters;
  const estimateOf = (name: string): Estimate | undefined =>
    parameters[keys[name]] ?? parameters[`${name}@${dataset + 1}`] ?? parameters[name];
  const peaks = components.flatMap(({ entry, names }, component): FittedPeak[] => {
    if (entry === undefined || !PEAKS.includes(entry)) return [];
    const [center, height, fwhm, area] = PEAK_MEASURES.map((own) => {
      const name =
        names.get(own) ?? derived.find((one) => one.component === component && one.own === own)?.name;
      return name === undefined ? undefined : estimateOf(name);
    });
    return [{ number: component + 1, shape: entry.title, center, height, fwhm, area }];
  });
  return peaks.sort((a, b) => (a.center?.value ?? 0) - (b.center?.value ?? 0));
}
