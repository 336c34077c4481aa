import { escapeLabel } from "../../../plot/escape.ts";
import { type Palette, withOpacity } from "../../../plot/palette.ts";
import { pick, rowsToDraw } from "../../../plot/thin.ts";
import { lineTrace, type Trace } from "../../../plot/traces.ts";
import { acrossOf, type Scene, type Series, splitExcluded } from "./scene.ts";

const MOST_CURVE_POINTS = 400;

function mergedPoints({ others, viewport }: Scene, limit: number, palette: Palette): Trace {
  const points = others.flatMap((series) => {
    const [x, y] = [acrossOf(series), splitExcluded(series).kept];
    const name = escapeLabel(series.name);
    return rowsToDraw(x, y, limit, viewport).map((row) => ({ x: x[row], y: y[row], name, at: series.index }));
  });
  return {
    mode: "markers",
    x: Float64Array.from(points, ({ x }) => x),
    y: Float64Array.from(points, ({ y }) => y),
    marker: { color: palette.excluded, size: 3.5, opacity: 0.65 },
    customdata: points.map(({ at }) => at),
    text: points.map(({ name }) => name),
    hovertemplate: "%{text}<br>(%{x}, %{y})<extra></extra>",
    showlegend: false,
  };
}

/** A fit that did not converge is left out: its wild curve would flatten the rest. */
function mergedCurves(others: readonly Series[], palette: Palette): Trace[] {
  const fits = others.flatMap(({ fit }) => (fit === null || fit.standing === "not-converged" ? [] : [fit]));
  const curves = fits.flatMap(({ plot }) => plot.curve ?? []);
  if (curves.length === 0) return [];
  const joined = (along: "x" | "y"): number[] =>
    curves.flatMap((curve) => {
      const stride = Math.ceil(curve.x.length / MOST_CURVE_POINTS);
      const rows = [...curve.x.keys()].filter((row) => row % stride === 0);
      return [...pick(curve[along], rows), NaN];
    });
  const dash = fits[0].standing === "final" ? "solid" : "dash";
  const line: Trace["line"] = { color: withOpacity(palette.excluded, 0.4), dash, width: 1 };
  return [{ ...lineTrace(line, joined("x"), joined("y")), hoverinfo: "skip" }];
}

/** More datasets than there are colours, as one grey backdrop. Plotly's time goes by the number of traces. */
export function mergedTraces(scene: Scene, limit: number, palette: Palette): Trace[] {
  return [mergedPoints(scene, limit, palette), ...mergedCurves(scene.others, palette)];
}
