import type { Data, PlotData } from "plotly.js";
import type { Band } from "../../curves/result.ts";
import type { Standing } from "../results/ResultTable.tsx";
import { escapeLabel } from "./escape.ts";
import { type Palette, withOpacity } from "./palette.ts";
import { pick } from "./thin.ts";

export type Trace = Partial<PlotData> & {
  /** Stands in for `text` in a narrow plot. */
  readonly shortText?: string[];
  /** What a click on any of its points picks. */
  readonly meta?: number;
};

/** The legend's name for a curve that is no answer. An export keeps this entry even without a legend. */
export const NOT_CONVERGED = "Not converged";

export const FIT_NAMES: Record<Standing, string> = {
  final: "Fit",
  stale: "Stale fit",
  "not-converged": NOT_CONVERGED,
};

const MAX_ERROR_BARS = 500;
/** More bars than this are drawn faint and without caps, or they would hide the points. */
const MAX_CAPPED_BARS = 60;
const NARROW_PIXELS = 520;

/** Whatever is not an answer is drawn in grey. */
export function inkFor(standing: Standing, palette: Palette, colour = palette.data): string {
  return standing === "final" ? colour : palette.provisional;
}

export function pointsTrace(
  colour: string,
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  rows: readonly number[],
): Trace {
  const size = rows.length > 1000 ? 2.5 : rows.length > 100 ? 4.5 : 6;
  return {
    mode: "markers",
    x: pick(x, rows),
    y: pick(y, rows),
    marker: { color: colour, size, opacity: 0.85 },
    hoverinfo: "x+y",
    showlegend: false,
  };
}

export function errorBars(
  colour: string,
  sigma: ArrayLike<number> | undefined,
  rows: readonly number[],
  along: "x" | "y" = "y",
): Trace {
  if (sigma === undefined || rows.length > MAX_ERROR_BARS) return {};
  const array = rows.map((row) => sigma[row]);
  const look =
    rows.length > MAX_CAPPED_BARS
      ? { color: withOpacity(colour, 0.45), width: 0 }
      : { color: colour, width: 3 };
  return { [`error_${along}`]: { type: "data", array, thickness: 1, ...look } };
}

export function lineTrace(line: Trace["line"], x: Trace["x"], y: Trace["y"]): Trace {
  return { mode: "lines", x, y, line, hoverinfo: "x+y", showlegend: false };
}

/** Puts a trace in the legend. */
export function named(name: string, trace: Trace): Trace {
  return { ...trace, name: escapeLabel(name), showlegend: true };
}

/** Each stretch where the band is defined is a shape of its own, so that none bridges a gap. */
export function bandTrace(fillcolor: string, x: Float64Array, { lower, upper }: Band, logX: boolean): Trace {
  const stretches: number[][] = [[]];
  x.forEach((at, i) => {
    if (Number.isFinite(upper[i] - lower[i]) && (!logX || at > 0)) stretches[stretches.length - 1].push(i);
    else stretches.push([]);
  });
  const around = (there: Float64Array, back: Float64Array): number[] =>
    stretches.flatMap((rows) => [...pick(there, rows), ...pick(back, rows).reverse(), NaN]);
  return {
    ...lineTrace({ width: 0 }, around(x, x), around(upper, lower)),
    fill: "toself",
    fillcolor,
    hoverinfo: "skip",
  };
}

/** With the labels that a plot of this many pixels has room for. */
export function labelledFor(width: number, data: Data[]): Data[] {
  if (width >= NARROW_PIXELS) return data;
  return (data as Trace[]).map((trace) => (trace.shortText ? { ...trace, text: trace.shortText } : trace));
}

/** Leaves the first of each name in the legend. */
export function namedOnce(traces: readonly Trace[]): Trace[] {
  const names = traces.map(({ name }) => name);
  return traces.map((trace, index) =>
    names.indexOf(trace.name) < index ? { ...trace, showlegend: false } : trace,
  );
}
