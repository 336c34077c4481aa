import type { Layout } from "plotly.js";
import type { FigureStyle } from "../../../../session/figure-style.ts";
import { withoutLegend } from "../../../export/paper.ts";
import { breakMarks } from "../../../plot/axis-break.ts";
import { withClouds } from "../../../plot/clouds.ts";
import type { Scale } from "../../../plot/frame.ts";
import { richLabel } from "../../../plot/markup.ts";
import type { Palette } from "../../../plot/palette.ts";
import { baseLayout, type Figure, heading } from "../../../plot/style.ts";
import { MAX_DRAWN_POINTS } from "../../../plot/thin.ts";
import { type Arrangement, arrange } from "../figure/arrange.ts";
import { isReversed, mainAxis, shownRange, styledAxis, viewportOf, withRoom } from "../figure/axes.ts";
import type { Design } from "../figure/design.ts";
import { legendOf, placeNotes } from "../figure/placing.ts";
import { backdropLimit, tracesOf } from "../figure/traces.ts";
import { MOST_NAMED, type Scene } from "./scene.ts";

/** Plotly draws everything a second time if the labels or the legend have to widen a margin, or stop doing so. */
const ROOMY_MARGIN = { l: 76, r: 17, t: 42, b: 54 };
/** About what the legend and the x axis take together. */
const MARGIN_PIXELS = 80;
const RESIDUAL_SHARE = 0.21;
const RESIDUAL_PIXELS = 84;
const PANEL_GAP = 0.04;

/** Whether there are more points than markers can be drawn for. Some may then be left out until the user zooms. */
export function isCrowded(scene: Scene): boolean {
  const { selected, others, datasetCount } = scene;
  const rows = others.reduce((sum, { y }) => sum + y.length, selected.y.length);
  return (
    rows > MAX_DRAWN_POINTS ||
    (datasetCount > MOST_NAMED && others.some(({ y }) => y.length > backdropLimit(scene)))
  );
}

/** The residuals' share of the height grows in a short plot, so that their pattern can still be read. */
function withReadableResiduals(figure: Figure, style: FigureStyle): Figure {
  const { xaxis, yaxis, yaxis2, margin, legend } = figure.layout;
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
      yaxis: { ...yaxis, domain: [share + PANEL_GAP, 1] },
      yaxis2: { ...yaxis2, domain: [0, share] },
      legend: { ...legend, ...legendOf(style, share + PANEL_GAP) },
    };
  };
  return { ...figure, atHeight };
}

/** For the screen. */
export function curveFigure(scene: Scene, palette: Palette, design: Design = { style: {} }): Figure {
  const figure = framedFigure(scene, palette, design);
  if (!isCrowded(scene) && scene.datasetCount <= MOST_NAMED)
    return withReadableResiduals(figure, design.style);
  const roomy = { ...figure, layout: { ...figure.layout, margin: ROOMY_MARGIN } };
  return withReadableResiduals(withClouds(roomy), design.style);
}

/** The break is marked on each line that runs along x. */
function breakLayout(
  { axisBreak }: Arrangement,
  style: FigureStyle,
  hasResiduals: boolean,
  palette: Palette,
): object {
  if (axisBreak === undefined) return {};
  const panels = hasResiduals ? (["y2", "y"] as const) : (["y"] as const);
  const shapes =
    style.frame === false
      ? breakMarks(axisBreak, panels[0], 0, palette)
      : panels.flatMap((panel) =>
          [0 as const, 1 as const].flatMap((edge) => breakMarks(axisBreak, panel, edge, palette)),
        );
  return { shapes, meta: { axisBreak } };
}

/** Data and model above, residuals beneath: all that the screen and the exports have in common. */
export function framedFigure(scene: Scene, palette: Palette, design: Design): Figure {
  const { style, labels } = design;
  const { selected, titles, view } = scene;
  const arranged = arrange(scene, style);
  const viewport = viewportOf(arranged, design);
  const traces = tracesOf({ ...arranged, scene: { ...arranged.scene, viewport } }, design, palette);
  const points = traces.points.filter(({ yaxis }) => style.residuals !== false || yaxis !== "y2");
  const data = [...points, ...traces.models];
  const hasResiduals = points.some(({ yaxis }) => yaxis === "y2");
  const bottom = hasResiduals ? RESIDUAL_SHARE + PANEL_GAP : 0;
  const scaleOf = (along: "x" | "y", logarithmic: boolean): Scale => {
    const [low, high] = shownRange(arranged, design, points, along).map((end) =>
      logarithmic ? Math.log10(end) : end,
    );
    return { range: [low, high], pixels: isReversed(style[along]) ? [1, 0] : [0, 1], logarithmic };
  };
  const frame = { x: scaleOf("x", view.logX), y: scaleOf("y", view.logY) };
  const { annotations, room } = placeNotes(design, data, frame, palette);
  const againstFitted = selected.x.length > 1 && selected.fit !== null;
  const limits = [style.x?.from, style.x?.to, style.y?.from, style.y?.to, style.stack, style.offset];
  // What plotly remembers of a drag gives way to the places that the document holds.
  const places = JSON.stringify([style.legendPlace, style.notes?.map(({ place }) => place)]);
  const base = baseLayout(palette);
  const layout: Partial<Layout> = {
    ...base,
    ...breakLayout(arranged, style, hasResiduals, palette),
    ...(labels?.title && { title: heading(richLabel(labels.title), 12) }),
    // Traces come and go, so one that was hidden by its position would not stay the same one.
    legend: { ...base.legend, ...legendOf(style, bottom), itemclick: false, uirevision: places },
    annotations,
    uirevision: [scene.revision, againstFitted, view.logX, view.logY, scene.range, limits].join(),
    editrevision: places,
    xaxis: {
      ...mainAxis(arranged, design, points, "x", palette),
      anchor: hasResiduals ? "y2" : "y",
      mirror: style.frame !== false && "all",
    },
    yaxis: { ...withRoom(mainAxis(arranged, design, points, "y", palette), room), domain: [bottom, 1] },
    ...(hasResiduals && {
      yaxis2: {
        ...styledAxis(style, palette, titles.residual),
        zeroline: true,
        nticks: 5,
        domain: [0, RESIDUAL_SHARE],
        fixedrange: true,
      },
    }),
  };
  return style.legend === false ? withoutLegend({ data, layout }) : { data, layout };
}
