import type { Curve, Inversion } from "../../../../curves/result.ts";
import { escapeLabel } from "../../../plot/escape.ts";
import { type Palette, seriesColour, withOpacity } from "../../../plot/palette.ts";
import { bandTrace, FIT_NAMES, lineTrace, named, type Trace } from "../../../plot/traces.ts";
import { percent } from "../../../results/percent.ts";
import { endsOf, MOST_NAMED, type Scene, type SeriesFit, spanOf } from "./scene.ts";

/** A line that is not an answer is grey and dashed. */
function provisional(palette: Palette): Trace["line"] {
  return { color: palette.provisional, width: 1.5, dash: "dash" };
}

function bandTraces({ x, ...bands }: Curve, { level }: SeriesFit, { view }: Scene, colour: string): Trace[] {
  return (["confidence", "prediction"] as const).flatMap((kind) => {
    const band = bands[kind];
    if (!view[kind] || band === null) return [];
    const fill = withOpacity(colour, kind === "confidence" ? 0.22 : 0.1);
    return [named(`${percent(level)} ${kind}`, bandTrace(fill, x, band, view.logX))];
  });
}

/** How far inside a peak its label is, as a share of its height. */
const LABEL_DEPTH = 0.3;

/**
 * Inside a peak, since the data lie outside it; otherwise clear of the slope, at a place that differs between
 * components. It is a trace of its own: plotly loses a text that moves from one point of a trace to another.
 */
function labelTrace(
  name: string,
  x: Float64Array,
  y: Float64Array,
  component: number,
  palette: Palette,
): Trace {
  const label: Trace = {
    mode: "text",
    text: [name],
    textfont: { size: 10, color: palette.text },
    hoverinfo: "skip",
    showlegend: false,
  };
  const top = y.reduce((best, value, i) => (Math.abs(value) > Math.abs(y[best]) ? i : best), 0);
  if (top > 0 && top < y.length - 1) {
    const inside = y[top] - LABEL_DEPTH * Math.sign(y[top]) * Math.min(spanOf(y), Math.abs(y[top]));
    // A narrow peak holds only its number, which is also that of its parameters.
    return { ...label, x: [x[top]], y: [inside], shortText: [String(component + 1)] };
  }
  const at = Math.floor(y.length * [0.4, 0.2, 0.6, 0.8][component % 4]);
  return {
    ...label,
    x: [x[at]],
    y: [y[at]],
    textposition: y[at + 1] > y[at] ? "bottom right" : "bottom left",
  };
}

/** In units of the whole curve's. */
const MOST_COMPONENT_SPAN = 5;

/** Each is named beside its curve, which needs no matching of colours and no room in the legend. */
function componentTraces(
  { x, y: sum, components }: Curve,
  { datasetCount }: Scene,
  colour: string,
  palette: Palette,
): Trace[] {
  // One shape on a constant would only repeat the fit, shifted.
  if (components.length === 2 && components.some(({ y }) => spanOf(y) === 0)) return [];
  // Terms that mostly cancel, as a polynomial's do, would only cross the plot.
  if (components.some(({ y }) => spanOf(y) > MOST_COMPONENT_SPAN * spanOf(sum))) return [];
  return components.flatMap(({ label, y }, k) => {
    // With one dataset, the first two colours are those of its points and its fit.
    const color = datasetCount > 1 ? colour : seriesColour(palette, 2 + (k % (palette.series.length - 2)));
    const name = escapeLabel(label.length > 22 ? `${label.slice(0, 21)}…` : label);
    const line: Trace = {
      ...lineTrace({ color, width: 1.5, dash: "dot" }, x, y),
      hovertemplate: `${name}<br>(%{x}, %{y})<extra></extra>`,
    };
    if (datasetCount > 1 || components.length > MOST_NAMED) return [line];
    return [line, labelTrace(name, x, y, k, palette)];
  });
}

function inversionTraces(inversions: readonly Inversion[], palette: Palette): Trace[] {
  const found = inversions.filter(({ x }) => x !== null);
  if (found.length === 0) return [];
  const reach = (side: 0 | 1): number[] =>
    found.map(({ x, ci }) => Math.abs((ci?.[side] ?? NaN) - (x as number)) || 0);
  return [
    named("x from y", {
      mode: "markers",
      x: found.map(({ x }) => x),
      y: found.map(({ y }) => y),
      marker: {
        symbol: "diamond",
        size: 9,
        color: palette.surface,
        line: { color: palette.text, width: 1.5 },
      },
      error_x: {
        type: "data",
        symmetric: false,
        arrayminus: reach(0),
        array: reach(1),
        color: palette.text,
        thickness: 1.5,
        width: 4,
      },
      hoverinfo: "x+y",
    }),
  ];
}

/** Where observed equals fitted. */
function diagonalTrace({ plot, standing }: SeriesFit, line: Trace["line"]): Trace {
  const ends = endsOf(plot.fitted);
  return named(standing === "final" ? "Observed = fitted" : FIT_NAMES[standing], lineTrace(line, ends, ends));
}

/** The selected dataset's model. Only an answer has bands, components and readings of x. */
export function modelTraces(scene: Scene, palette: Palette): Trace[] {
  const { selected, live, datasetCount, view } = scene;
  const { fit } = selected;
  if (live !== null) return [named(live.name, lineTrace(provisional(palette), live.curve.x, live.curve.y))];
  if (fit === null) return [];
  const colour = datasetCount > 1 ? seriesColour(palette, selected.index) : palette.fit;
  const line = fit.standing === "final" ? { color: colour, width: 2.2 } : provisional(palette);
  if (selected.x.length > 1) return [diagonalTrace(fit, line)];
  const { curve } = fit.plot;
  if (curve === null) return [];
  const main = named(FIT_NAMES[fit.standing], lineTrace(line, curve.x, curve.y));
  if (fit.standing !== "final") return [main];
  return [
    main,
    ...bandTraces(curve, fit, scene, colour),
    ...(view.components ? componentTraces(curve, scene, colour, palette) : []),
    ...inversionTraces(fit.inversions, palette),
  ];
}
