import type { Data, Layout, LayoutAxis, Shape } from "plotly.js";
import { escapeLabel } from "./escape.ts";
import type { Palette } from "./palette.ts";

export interface Figure {
  readonly data: Data[];
  readonly layout: Partial<Layout>;
  /** What changes in the layout on a screen where the plot has this many pixels of height. */
  readonly atHeight?: (height: number) => Partial<Layout>;
}

const FONT = 'Inter, system-ui, -apple-system, "Segoe UI", sans-serif';

export function axis(palette: Palette, title: string, logarithmic = false): Partial<LayoutAxis> {
  return {
    type: logarithmic ? "log" : "linear",
    title: { text: escapeLabel(title), font: { size: 12 }, standoff: 10 },
    automargin: true,
    gridcolor: palette.grid,
    linecolor: palette.axis,
    tickcolor: palette.axis,
    zerolinecolor: palette.axis,
    showline: true,
    mirror: true,
    zeroline: false,
    ticks: "outside",
    ticklen: 4,
    exponentformat: "power",
    minexponent: 5,
    // Without a format, the labels of a logarithmic axis come in three sizes.
    ...(logarithmic && { tickformat: "~g" }),
    hoverformat: ".6~g",
  };
}

export function baseLayout(palette: Palette): Partial<Layout> {
  return {
    font: { family: FONT, size: 11, color: palette.text },
    // No mark between thousands: 8000, 10000.
    separators: ".",
    paper_bgcolor: palette.surface,
    plot_bgcolor: palette.surface,
    margin: { l: 58, r: 17, t: 28, b: 46 },
    showlegend: true,
    legend: {
      orientation: "h",
      x: 0,
      y: 1,
      yanchor: "bottom",
      bgcolor: "rgba(0,0,0,0)",
      traceorder: "normal",
      itemdoubleclick: false,
    },
    hovermode: "closest",
    hoverlabel: {
      bgcolor: palette.surface,
      bordercolor: palette.axis,
      font: { family: FONT, color: palette.text },
    },
  };
}

/** Above the plot and its legend. `label` is in plotly's markup. */
export function heading(label: string, size: number): Layout["title"] {
  return {
    text: label,
    font: { size: 1.15 * size },
    automargin: true,
    yref: "container",
    y: 1,
    yanchor: "top",
    pad: { t: size / 2, b: 0 },
  } as Layout["title"];
}

/** For a small plot among others: no legend, narrow margins, few ticks. */
export function smallLayout(palette: Palette, xTitle: string, yTitle: string): Partial<Layout> {
  const small = (title: string): Partial<LayoutAxis> => ({
    ...axis(palette, title),
    title: { text: escapeLabel(title), font: { size: 11 }, standoff: 6 },
    nticks: 5,
    tickangle: 0,
  });
  return {
    ...baseLayout(palette),
    margin: { l: 36, r: 10, t: 6, b: 36 },
    showlegend: false,
    xaxis: small(xTitle),
    yaxis: small(yTitle),
  };
}

/** A dotted line across the whole plot, at a value of one axis. */
export function rule(colour: string, along: "x" | "y", at: number): Partial<Shape> {
  const line = { color: colour, width: 1, dash: "dot" as const };
  return along === "x"
    ? { type: "line", line, x0: at, x1: at, yref: "paper", y0: 0, y1: 1 }
    : { type: "line", line, y0: at, y1: at, xref: "paper", x0: 0, x1: 1 };
}

/** A wash over a stretch of x, behind the data. */
export function strip(colour: string, x0: number, x1: number): Partial<Shape> {
  return {
    type: "rect",
    layer: "below",
    fillcolor: colour,
    line: { width: 0 },
    x0,
    x1,
    yref: "paper",
    y0: 0,
    y1: 1,
  };
}
