import type { Layout } from "plotly.js";
import type { DeerResult, TraceCurves } from "../../../../deer/result.ts";
import { formatNumber } from "../../../../formats/rounding.ts";
import { type Palette, seriesColour } from "../../../plot/palette.ts";
import { type Figure, rule, smallLayout } from "../../../plot/style.ts";
import { lineTrace, named, type Trace } from "../../../plot/traces.ts";
import type { Standing } from "../../../results/ResultTable.tsx";
import type { Scene, SceneTrace } from "../scene.ts";
import { compactLayout, dashOf, ink } from "./marks.ts";

type Scan = NonNullable<DeerResult["scan"]>;

function withLegend(layout: Partial<Layout>): Partial<Layout> {
  return {
    ...layout,
    showlegend: true,
    legend: { font: { size: 10 }, x: 1, xanchor: "right", y: 1, bgcolor: "rgba(0,0,0,0)" },
  };
}

export function spectrumFigure(
  { frequency, data, fit }: TraceCurves["spectrum"],
  standing: Standing,
  palette: Palette,
): Figure {
  return {
    data: [
      named("Data", lineTrace({ color: ink(standing, palette, palette.data), width: 1.3 }, frequency, data)),
      named(
        "Fit",
        lineTrace(
          { color: ink(standing, palette, palette.fit), width: 1.8, dash: dashOf(standing) },
          frequency,
          fit,
        ),
      ),
    ],
    layout: withLegend(smallLayout(palette, "Frequency (MHz)", "Amplitude")),
  };
}

export function pathwayFigure(
  { trace, pathways }: SceneTrace,
  kind: Scene["kind"],
  palette: Palette,
): Figure {
  const { t } = trace;
  // A preview keeps its colours, which are all that tells the pathways apart; it is dotted instead.
  const colour = (index: number): string =>
    ink(kind === "preview" ? "final" : kind, palette, seriesColour(palette, index));
  return {
    data: pathways.map(({ number, amplitude, time, y }, index) =>
      named(
        `${number}: λ = ${formatNumber(amplitude, 3)} at ${formatNumber(time, 3)} µs`,
        lineTrace({ color: colour(index), width: 1.8, dash: dashOf(kind) }, t, y),
      ),
    ),
    layout: {
      ...smallLayout(palette, "t (µs)", "V(t)"),
      showlegend: true,
      margin: { l: 36, r: 10, t: 24, b: 36 },
      legend: compactLayout(palette).legend,
      shapes: pathways.flatMap(({ time }, index) =>
        time >= t[0] && time <= t[t.length - 1] ? rule(colour(index), "x", time) : [],
      ),
    },
  };
}

/** Each point carries its α, and the one nearest to the α in use is ringed. */
function scanMarks(
  x: readonly number[],
  y: readonly (number | null)[],
  { alphas }: Scan,
  alpha: number,
  standing: Standing,
  palette: Palette,
): Trace[] {
  const distances = alphas.map((value) => Math.abs(Math.log(value / alpha)));
  const nearest = distances.indexOf(Math.min(...distances));
  return [
    {
      ...lineTrace({ color: ink(standing, palette, palette.data), width: 1.2 }, [...x], [...y]),
      mode: "lines+markers",
      marker: { size: 4 },
      customdata: [...alphas],
      hovertemplate: "Use α = %{customdata:.3~g}<extra></extra>",
    },
    {
      mode: "markers",
      x: [x[nearest]],
      y: [y[nearest]],
      marker: {
        color: ink(standing, palette, palette.fit),
        size: 11,
        symbol: "circle-open",
        line: { width: 2 },
      },
      hoverinfo: "skip",
    },
  ];
}

/** Logarithmic along x. A click anywhere reaches the nearest point. */
function scanLayout(palette: Palette, xTitle: string, yTitle: string, logY: boolean): Partial<Layout> {
  const layout = smallLayout(palette, xTitle, yTitle);
  return {
    ...layout,
    hoverdistance: -1,
    xaxis: { ...layout.xaxis, type: "log", ...(logY && { dtick: "D2", tickformat: "~g" }) },
    yaxis: { ...layout.yaxis, type: logY ? "log" : "linear", ...(logY && { dtick: 1, tickformat: "~g" }) },
  };
}

export function criterionFigure(scan: Scan, alpha: number, standing: Standing, palette: Palette): Figure {
  return {
    data: scanMarks(scan.alphas, scan.values, scan, alpha, standing, palette),
    layout: {
      ...scanLayout(palette, "α", scan.criterion.toUpperCase(), false),
      shapes: [rule(ink(standing, palette, palette.fit), "x", alpha)],
    },
  };
}

export function lCurveFigure(scan: Scan, alpha: number, standing: Standing, palette: Palette): Figure {
  return {
    data: scanMarks(scan.residualNorms, scan.penaltyNorms, scan, alpha, standing, palette),
    layout: scanLayout(palette, "Residual norm", "Roughness", true),
  };
}
