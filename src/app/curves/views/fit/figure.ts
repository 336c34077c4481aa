import type { Layout, LayoutAxis } from "plotly.js";
import { withClouds } from "../../../plot/clouds.ts";
import type { Palette } from "../../../plot/palette.ts";
import { axis, baseLayout, type Figure } from "../../../plot/style.ts";
import type { Trace } from "../../../plot/traces.ts";
import { isThinned, otherTraces, selectedTraces } from "./data-traces.ts";
import { modelTraces } from "./model-traces.ts";
import { MOST_NAMED, type Scene } from "./scene.ts";

/** Plotly draws everything a second time if the labels or the legend have to widen a margin, or stop doing so. */
const ROOMY_MARGIN = { l: 76, r: 17, t: 42, b: 54 };
/** About what the legend and the x axis take together. */
const MARGIN_PIXELS = 80;
const RESIDUAL_SHARE = 0.21;
const RESIDUAL_PIXELS = 84;

function extentOf(traces: readonly Trace[], along: "x" | "y", logarithmic: boolean): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const trace of traces.filter(({ mode, yaxis }) => mode === "markers" && yaxis === undefined)) {
    for (const value of trace[along] as Float64Array) {
      if (!logarithmic || value > 0) [low, high] = [Math.min(low, value), Math.max(high, value)];
    }
  }
  return [low, high];
}

/** A curve with a pole, a wild unfinished one, or a tail on a logarithmic axis must not flatten the data. */
function nearData(
  traces: readonly Trace[],
  along: "x" | "y",
  logarithmic: boolean,
  room: number,
): Partial<LayoutAxis> {
  const [low, high] = extentOf(traces, along, logarithmic);
  if (!(high > low)) return {};
  const margin = room * (high - low);
  const [clipmin, clipmax] = logarithmic
    ? [low / (3 * room), high * 3 * room]
    : [low - margin, high + margin];
  return { autorangeoptions: { clipmin, clipmax } };
}

/** Over several decades, so few ticks that plotly leaves out those at 2 and 5. */
function wholeDecades(traces: readonly Trace[]): Partial<LayoutAxis> {
  const [low, high] = extentOf(traces, "x", true);
  const decades = Math.log10(high / low);
  return decades >= 3 && decades < 9 ? { nticks: Math.floor(decades / 0.75) } : {};
}

/** The residuals' share of the height grows in a short plot, so that their pattern can still be read. */
function withReadableResiduals(figure: Figure): Figure {
  const { xaxis, yaxis, yaxis2, margin } = figure.layout;
  if (yaxis2 === undefined) return figure;
  const atHeight = (height: number): Partial<Layout> => {
    const inner = Math.max(height - MARGIN_PIXELS, 1);
    const share = Math.min(Math.max(RESIDUAL_SHARE, RESIDUAL_PIXELS / inner), 0.33);
    const tight = {
      xaxis: { ...xaxis, title: { ...xaxis?.title, standoff: 0 } },
      margin: { ...margin, b: 43 },
    };
    return {
      ...(share > RESIDUAL_SHARE && margin !== ROOMY_MARGIN && tight),
      yaxis: { ...yaxis, domain: [share + 0.04, 1] },
      yaxis2: { ...yaxis2, domain: [0, share] },
    };
  };
  return { ...figure, atHeight };
}

export function curveFigure(scene: Scene, palette: Palette): Figure {
  const points = [...otherTraces(scene, palette), ...selectedTraces(scene, palette)];
  const figure = framedFigure(scene, palette, points, modelTraces(scene, palette));
  if (!isThinned(scene) && scene.datasetCount <= MOST_NAMED) return withReadableResiduals(figure);
  return withReadableResiduals(withClouds({ ...figure, layout: { ...figure.layout, margin: ROOMY_MARGIN } }));
}

/** Data and model above, residuals beneath. */
export function framedFigure(
  scene: Scene,
  palette: Palette,
  points: readonly Trace[],
  models: readonly Trace[],
): Figure {
  const { selected, titles, view } = scene;
  const hasResiduals = points.some(({ yaxis }) => yaxis === "y2");
  const againstFitted = selected.x.length > 1 && selected.fit !== null;
  const layout = baseLayout(palette);
  return {
    data: [...points, ...models],
    layout: {
      ...layout,
      // Traces come and go, so one that was hidden by its position would not stay the same one.
      legend: { ...layout.legend, itemclick: false },
      uirevision: [scene.revision, againstFitted, view.logX, view.logY, scene.range].join(),
      xaxis: {
        ...axis(palette, againstFitted ? `Fitted ${titles.y}` : titles.x, view.logX),
        ...(view.logX && wholeDecades(points)),
        ...(view.logX && scene.range === null && nearData(points, "x", true, 0.7)),
        anchor: hasResiduals ? "y2" : "y",
        mirror: "all",
      },
      yaxis: {
        ...axis(palette, titles.y, view.logY),
        ...nearData(points, "y", view.logY, scene.range === null ? 1 : 20),
        domain: [hasResiduals ? RESIDUAL_SHARE + 0.04 : 0, 1],
      },
      ...(hasResiduals && {
        yaxis2: {
          ...axis(palette, titles.residual),
          zeroline: true,
          nticks: 5,
          domain: [0, RESIDUAL_SHARE],
          fixedrange: true,
        },
      }),
    },
  };
}
