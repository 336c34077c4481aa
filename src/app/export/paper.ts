import type { Data, Layout, LayoutAxis, PlotData } from "plotly.js";
import type { FigureLabels } from "../../session/document.ts";
import type { Paper } from "../../session/figure-style.ts";
import { richLabel } from "../plot/markup.ts";
import { type Palette, palettes } from "../plot/palette.ts";
import { type Figure, heading } from "../plot/style.ts";
import { extentOf, logTicks, residualTicks } from "../plot/ticks.ts";
import { labelledFor, NOT_CONVERGED } from "../plot/traces.ts";

/** What belongs to one figure. What is left out stays as it was drawn. */
export interface Look {
  readonly labels?: FigureLabels;
  readonly logX?: boolean;
  readonly logY?: boolean;
}

export interface Format extends Paper {
  readonly residuals: boolean;
  readonly legend: boolean;
}

export const DEFAULT_FORMAT: Format = {
  width: 85,
  height: 75,
  textSize: 8,
  dpi: 600,
  residuals: true,
  legend: true,
};

export const PAPER: Palette = { ...palettes.light, text: "#000000", axis: "#000000" };

const FONT = "Arial, Helvetica, sans-serif";
const PIXELS_PER_POINT = 96 / 72;

export const toPixels = (millimetres: number, dpi = 96): number => Math.round((millimetres / 25.4) * dpi);

export const hasResiduals = ({ layout }: Figure): boolean => layout.yaxis2 !== undefined;

function withoutResiduals({ data, layout: { yaxis2: _residuals, ...layout } }: Figure): Figure {
  return {
    data: data.filter((trace) => (trace as PlotData).yaxis !== "y2"),
    layout: {
      ...layout,
      xaxis: { ...layout.xaxis, anchor: "y" },
      yaxis: { ...layout.yaxis, domain: [0, 1] },
    },
  };
}

/** A curve that is no answer keeps the entry that says so. */
export function withoutLegend({ data, ...figure }: Figure): Figure {
  const kept = data.map((trace) => (trace.name === NOT_CONVERGED ? trace : { ...trace, showlegend: false }));
  return { ...figure, data: kept };
}

function rescaled(axis: Partial<LayoutAxis> = {}, logarithmic?: boolean): Partial<LayoutAxis> {
  if (logarithmic === undefined || logarithmic === (axis.type === "log")) return axis;
  const { range: _range, autorangeoptions: _limits, tickformat: _format, ...others } = axis;
  return { ...others, type: logarithmic ? "log" : "linear" };
}

function paperAxis(axis: Partial<LayoutAxis>, size: number, label?: string): Partial<LayoutAxis> {
  return {
    ...axis,
    showgrid: axis.showgrid ?? false,
    title: { text: label ? richLabel(label) : axis.title?.text, font: { size }, standoff: size / 2 },
  };
}

/** Plotly places annotations on a logarithmic axis by their exponents. */
function annotationsOf({ annotations = [] }: Partial<Layout>, { logX, logY }: Look): Layout["annotations"] {
  return annotations.map(({ font: _font, ...note }) => ({
    ...note,
    ...(logX && note.xref !== "x domain" && { x: Math.log10(Number(note.x)) }),
    ...(logY && note.yref !== "y domain" && { y: Math.log10(Number(note.y)) }),
  }));
}

/** A figure that was drawn with `PAPER`, set for print: one font, no grid, narrow margins. */
export function paperFigure(drawn: Figure, look: Look, format: Format): Figure {
  const panels = format.residuals || !hasResiduals(drawn) ? drawn : withoutResiduals(drawn);
  const { data, layout } = format.legend ? panels : withoutLegend(panels);
  const { labels = {} } = look;
  const size = format.textSize * PIXELS_PER_POINT;
  const mainAxis = (along: "x" | "y", logarithmic?: boolean): Partial<LayoutAxis> => {
    const axis = paperAxis(rescaled(layout[`${along}axis`], logarithmic), size, labels[along]);
    if (axis.type !== "log") return { ...axis, nticks: 7 };
    const points = data.filter((trace) => (trace as PlotData).mode === "markers");
    return axis.tickvals
      ? axis
      : { ...axis, ...logTicks(extentOf(points.length > 0 ? points : data, along, 0)) };
  };
  return {
    // On a small plot, plotly would drop so many points of a curve that its corners show in print.
    data: labelledFor(toPixels(format.width), data).map(
      (trace) => ({ ...trace, line: { ...(trace as PlotData).line, simplify: false } }) as Data,
    ),
    layout: {
      ...layout,
      font: { family: FONT, size, color: PAPER.text },
      margin: { l: size, r: 1.7 * size, t: 0.8 * size, b: size },
      legend: { ...layout.legend, font: { size } },
      annotations: annotationsOf(layout, look),
      xaxis: mainAxis("x", look.logX),
      yaxis: mainAxis("y", look.logY),
      ...(layout.yaxis2 && {
        yaxis2: { ...paperAxis(layout.yaxis2, size), ...residualTicks(data), zerolinecolor: PAPER.excluded },
      }),
      ...(labels.title && { title: heading(richLabel(labels.title), size) }),
    },
  };
}
