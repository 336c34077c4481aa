import type { Layout, Shape } from "plotly.js";
import type { Palette } from "./palette.ts";
import type { Trace } from "./traces.ts";

/** Zero has no place on a logarithmic x axis, so it is given one, left of a break. These are values of x, ascending. */
export interface AxisBreak {
  /** A curve's value at zero is drawn as a level stretch from `starts` to `pauses`, around `zero`. */
  readonly starts: number;
  readonly zero: number;
  readonly pauses: number;
  readonly at: number;
  /** From here on the axis is true. */
  readonly resumes: number;
}

/** From zero to the least positive value, as a share of the decades that the positive values span. */
const GAP = 0.18;

export function breakBefore(least: number, greatest: number): AxisBreak {
  const gap = GAP * (Math.log10(greatest / least) || 1);
  const before = (share: number): number => least / 10 ** (share * gap);
  return {
    starts: before(1.25),
    zero: before(1),
    pauses: before(0.75),
    at: before(0.52),
    resumes: before(0.3),
  };
}

/** A layout carries its break, for whatever turns pixels into values. */
export function breakOf(layout: Partial<Layout>): AxisBreak | undefined {
  return (layout as { meta?: { axisBreak?: AxisBreak } }).meta?.axisBreak;
}

/** Points at zero move to their place. */
export function withZeroPlaced(trace: Trace, { zero }: AxisBreak): Trace {
  if (trace.mode !== "markers") return trace;
  return { ...trace, x: Float64Array.from(trace.x as ArrayLike<number>, (x) => (x === 0 ? zero : x)) };
}

/** A curve's grid across the break, and a function that lays any column of values on it. */
export function brokenGrid(
  x: Float64Array,
  { starts, pauses, at, resumes }: AxisBreak,
): { x: Float64Array; lay: (values: Float64Array) => Float64Array } {
  const zero = x.indexOf(0);
  const rows = [...x.keys()].filter((row) => x[row] >= resumes);
  return {
    x: Float64Array.from([starts, pauses, at, ...rows.map((row) => x[row])]),
    lay: (values) =>
      Float64Array.from([values[zero] ?? NaN, values[zero] ?? NaN, NaN, ...rows.map((row) => values[row])]),
  };
}

/** Two slashes with a gap between them, across the top (1) or the bottom (0) of a panel. */
export function breakMarks(
  { at }: AxisBreak,
  panel: "y" | "y2",
  edge: 0 | 1,
  palette: Palette,
): Partial<Shape>[] {
  const common = {
    type: "path",
    xref: "x",
    xsizemode: "pixel",
    xanchor: at,
    yref: `${panel} domain`,
    ysizemode: "pixel",
    yanchor: edge,
  } as Partial<Shape>;
  return [
    { ...common, path: "M-4,-4L0,4L4,4L0,-4Z", fillcolor: palette.surface, line: { width: 0 } },
    { ...common, path: "M-4,-4L0,4M0,-4L4,4", line: { color: palette.text, width: 1 } },
  ];
}
