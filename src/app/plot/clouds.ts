import type { Shape } from "plotly.js";
import type { Figure } from "./style.ts";
import { pick, rowsToDraw } from "./thin.ts";
import type { Trace } from "./traces.ts";

const MOST_MARKERS = 400;
/** Left as markers in a cloud, for hovering and for the legend. */
const KEPT_MARKERS = 120;

const isDense = ({ mode, x, error_y }: Trace): boolean =>
  mode === "markers" && error_y === undefined && (x?.length ?? 0) > MOST_MARKERS;

/** Each dot is a closed path of no length, which plot.css gives a round cap. */
function cloudOf(trace: Trace, { layout }: Figure): Partial<Shape> {
  const [x, y] = [trace.x as Float64Array, trace.y as Float64Array];
  const logX = layout.xaxis?.type === "log";
  const logY = trace.yaxis === undefined && layout.yaxis?.type === "log";
  const dots = Array.from(x, (across, at) =>
    (logX && across <= 0) || (logY && y[at] <= 0) ? "" : `M${across},${y[at]}Z`,
  );
  const { color, size, opacity } = trace.marker as { color: string; size: number; opacity: number };
  const yref = (trace.yaxis ?? "y") as Shape["yref"];
  return {
    type: "path",
    path: dots.join(""),
    xref: "x",
    yref,
    layer: "between" as Shape["layer"],
    line: { color, width: size },
    opacity,
  };
}

function withFewMarkers(trace: Trace): Trace {
  // The legend needs no marker, and every point of an unseen line can be hovered over and clicked.
  if (!trace.showlegend && trace.customdata) return { ...trace, mode: "lines", line: { width: 0 } };
  const [x, y] = [trace.x as Float64Array, trace.y as Float64Array];
  const rows = rowsToDraw(x, y, KEPT_MARKERS);
  const tags = trace.customdata as number[] | undefined;
  return { ...trace, x: pick(x, rows), y: pick(y, rows), customdata: tags && rows.map((row) => tags[row]) };
}

/** Draws each dense trace as one SVG path. Plotly makes an element of every marker, and thousands stall the page. */
export function withClouds(figure: Figure): Figure {
  const traces = figure.data as Trace[];
  const clouds = traces.filter(isDense).map((trace) => cloudOf(trace, figure));
  return {
    data: traces.map((trace) => (isDense(trace) ? withFewMarkers(trace) : trace)),
    layout: {
      ...figure.layout,
      shapes: [...(figure.layout.shapes ?? []), ...clouds.filter(({ path }) => path)],
    },
  };
}
