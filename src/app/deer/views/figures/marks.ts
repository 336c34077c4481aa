import type { Layout } from "plotly.js";
import { type Palette, withOpacity } from "../../../plot/palette.ts";
import { baseLayout } from "../../../plot/style.ts";
import { bandTrace, lineTrace, type Trace } from "../../../plot/traces.ts";
import type { Curve, Scene } from "../scene.ts";

/** Colour is kept for answers, and for simulations, which have no data to be mistaken for a fit of. */
export function ink(kind: Scene["kind"], palette: Palette, colour: string): string {
  return kind === "final" || kind === "simulation" ? colour : palette.provisional;
}

export function dashOf(kind: Scene["kind"]): "solid" | "dot" {
  return kind === "preview" || kind === "not-converged" ? "dot" : "solid";
}

export function raised(values: Float64Array, offset: number): Float64Array {
  return offset === 0 ? values : values.map((value) => value + offset);
}

/** The 95% band, the 50% band over it, and the line. */
export function bandedCurve(
  x: Float64Array,
  { y, bands }: Curve,
  line: NonNullable<Trace["line"]> & { color: string },
  offset = 0,
): { bands: Trace[]; line: Trace } {
  const band = (opacity: number, lower: Float64Array, upper: Float64Array): Trace =>
    bandTrace(
      withOpacity(line.color, opacity),
      x,
      { lower: raised(lower, offset), upper: raised(upper, offset) },
      false,
    );
  return {
    bands: bands ? [band(0.2, bands.lower, bands.upper), band(0.3, bands.lower50, bands.upper50)] : [],
    line: lineTrace(line, x, raised(y, offset)),
  };
}

export function compactLayout(palette: Palette): Partial<Layout> {
  const layout = baseLayout(palette);
  return {
    ...layout,
    margin: { l: 46, r: 12, t: 26, b: 40 },
    legend: { ...layout.legend, itemclick: false, font: { size: 10 } },
  };
}
