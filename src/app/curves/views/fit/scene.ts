import type { Dataset, Range } from "../../../../curves/job.ts";
import type { Curve, DatasetPlot, Inversion } from "../../../../curves/result.ts";
import type { Viewport } from "../../../plot/thin.ts";
import type { Standing } from "../../../results/ResultTable.tsx";

export interface SeriesFit {
  readonly plot: DatasetPlot;
  readonly standing: Standing;
  readonly level: number;
  readonly inversions: readonly Inversion[];
}

/** One dataset, as it is drawn. */
export interface Series extends Pick<Dataset, "exclude" | "excludeRanges"> {
  /** Its position among all datasets, which decides its colour. */
  readonly index: number;
  readonly name: string;
  readonly x: readonly Float64Array[];
  readonly y: Float64Array;
  readonly sigma?: Float64Array;
  readonly sigmaX?: Float64Array;
  /** The measured response that its model is convolved with. */
  readonly response?: Float64Array;
  /** Drawn in place of the points. `sigma` is half the length of each bar. */
  readonly means?: Readonly<Record<"x" | "y" | "sigma", Float64Array>>;
  /** The columns hold only a sample of a file's rows. */
  readonly isSample?: boolean;
  /** A fit to these very columns. */
  readonly fit: SeriesFit | null;
}

export interface Scene {
  readonly selected: Series;
  /** Those of the other datasets that are drawn. */
  readonly others: readonly Series[];
  readonly datasetCount: number;
  readonly titles: { readonly x: string; readonly y: string; readonly residual: string };
  readonly view: Readonly<Record<"logX" | "logY" | "confidence" | "prediction" | "components", boolean>>;
  readonly range: Range | null;
  /** The selected dataset's model at values that are not yet an answer. */
  readonly live: { readonly name: string; readonly curve: Curve } | null;
  /** The user's zoom is kept for as long as this stays the same. */
  readonly revision: string;
  /** What the user has zoomed to, where the points are drawn in more detail. */
  readonly viewport?: Viewport;
}

/** Up to this many datasets each have a colour of their own and a place in the legend. */
export const MOST_NAMED = 8;
const MOST_OTHERS = 48;

/** The datasets to draw behind the selected one: all, or an even spread of them. */
export function othersToDraw(count: number, selected: number): number[] {
  const drawn = Math.min(count, MOST_OTHERS);
  return Array.from({ length: drawn }, (_, k) => Math.floor((k * count) / drawn)).filter(
    (index) => index !== selected,
  );
}

/** With several inputs the horizontal axis is the fitted value. */
export function acrossOf({ x, fit }: Series): Float64Array {
  return x.length > 1 && fit !== null ? fit.plot.fitted : x[0];
}

export function isInRange(x: number, [low, high]: readonly [number | null, number | null]): boolean {
  return x >= (low ?? -Infinity) && x <= (high ?? Infinity);
}

interface Split {
  readonly kept: Float64Array;
  readonly excluded: Float64Array | null;
  /** Of the excluded rows that have a y. */
  readonly count: number;
}

/** The last split of each y, because every redraw asks again and a column may have millions of rows. */
const splits = new WeakMap<Float64Array, { readonly inputs: readonly unknown[]; readonly split: Split }>();

function computeSplit({ x: [x], y, exclude = [], excludeRanges = [] }: Series): Split {
  const kept = y.slice();
  const excluded = new Float64Array(y.length).fill(NaN);
  let count = 0;
  const move = (row: number): void => {
    if (!Number.isFinite(kept[row])) return;
    excluded[row] = y[row];
    kept[row] = NaN;
    count++;
  };
  for (const row of exclude) move(row);
  for (const [from, to] of excludeRanges) {
    const [low, high] = [from ?? -Infinity, to ?? Infinity];
    for (let row = 0; row < x.length; row++) if (x[row] >= low && x[row] <= high) move(row);
  }
  return { kept, excluded, count };
}

/** y twice: with NaN in the excluded rows, and with NaN in the others. */
export function splitExcluded(series: Series): Split {
  const { x, y, exclude, excludeRanges } = series;
  if (!exclude?.length && !excludeRanges?.length) return { kept: y, excluded: null, count: 0 };
  const inputs = [x[0], exclude, excludeRanges];
  const known = splits.get(y);
  if (known?.inputs.every((input, at) => input === inputs[at])) return known.split;
  const split = computeSplit(series);
  splits.set(y, { inputs, split });
  return split;
}

/** The least and the greatest of the finite values. */
export function endsOf(values: Float64Array): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (let row = 0; row < values.length; row++) {
    if (!Number.isFinite(values[row])) continue;
    low = Math.min(low, values[row]);
    high = Math.max(high, values[row]);
  }
  return [low, high];
}

export function spanOf(values: Float64Array): number {
  const [low, high] = endsOf(values);
  return high - low;
}

/** How many points of a dataset a logarithmic axis has no place for. Zero has one on x, behind a break. */
export function countOffAxes({ selected, view: { logX, logY } }: Scene): number {
  if (!logX && !logY) return 0;
  const [x, y] = [acrossOf(selected), selected.y];
  const hasBreak = selected.x.length === 1 && x.some((value) => value > 0);
  const isOffX = (value: number): boolean => value < 0 || (value === 0 && !hasBreak);
  let count = 0;
  for (let row = 0; row < y.length; row++) if ((logX && isOffX(x[row])) || (logY && y[row] <= 0)) count++;
  return count;
}
