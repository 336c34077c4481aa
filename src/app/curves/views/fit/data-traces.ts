import { escapeLabel } from "../../../plot/escape.ts";
import { type Palette, seriesColour } from "../../../plot/palette.ts";
import { ALL_FINITE, MAX_DRAWN_POINTS, rowsToDraw, type Viewport } from "../../../plot/thin.ts";
import { errorBars, inkFor, lineTrace, named, pointsTrace, type Trace } from "../../../plot/traces.ts";
import { drawnPoints } from "./means.ts";
import { mergedTraces } from "./merged-traces.ts";
import { acrossOf, MOST_NAMED, type Scene, type Series, splitExcluded } from "./scene.ts";

/** Shapes tell datasets apart where colours do not. */
const SYMBOLS = [
  "circle",
  "square",
  "diamond",
  "triangle-up",
  "triangle-down",
  "pentagon",
  "star",
  "hexagon",
];
const POINTS_FOR_OTHERS = 2000;
const LONGEST_NAME = 24;

const limitForOthers = ({ length }: Scene["others"]): number =>
  Math.max(16, Math.floor(POINTS_FOR_OTHERS / length));

export function isThinned({ selected, others }: Scene): boolean {
  return selected.y.length > MAX_DRAWN_POINTS || others.some(({ y }) => y.length > limitForOthers(others));
}

/** Keeps the end, which is where the names in a series differ. */
function shortened(name: string): string {
  return name.length > LONGEST_NAME ? `${name.slice(0, 9)}…${name.slice(10 - LONGEST_NAME)}` : name;
}

function styled(trace: Trace, { index }: Series, faded: boolean): Trace {
  const size = (trace.marker?.size as number) * (faded ? 0.8 : 1);
  const symbol = SYMBOLS[index % SYMBOLS.length];
  return { ...trace, marker: { ...trace.marker, symbol, size, opacity: faded ? 0.45 : 0.9 } };
}

/** The bars of means are part of the result, so they are bolder than those of a sigma column, and have caps. */
function meanBars(colour: string, { means }: Series, rows: readonly number[]): Trace {
  const { error_y } = errorBars(colour, means?.sigma, rows);
  return error_y ? { error_y: { ...error_y, color: colour, width: 3 } } : {};
}

function excludedTraces(
  series: Series,
  excluded: Float64Array | null,
  limit: number,
  palette: Palette,
  viewport?: Viewport,
): Trace[] {
  const rows = excluded ? rowsToDraw(acrossOf(series), excluded, limit, viewport) : [];
  if (rows.length === 0) return [];
  const trace = pointsTrace(palette.excluded, acrossOf(series), series.y, rows);
  return [{ ...trace, marker: { ...trace.marker, symbol: "x-thin-open" } }];
}

function residualTraces(
  series: Series,
  limit: number,
  faded: boolean,
  palette: Palette,
  viewport?: Viewport,
): Trace[] {
  if (series.fit === null) return [];
  const { plot, standing } = series.fit;
  const x = acrossOf(series);
  const colour = inkFor(standing, palette, seriesColour(palette, series.index));
  const rows = rowsToDraw(x, plot.residuals, limit, viewport && { x: viewport.x, y: ALL_FINITE });
  const trace = pointsTrace(colour, x, plot.residuals, rows);
  return [{ ...styled(trace, series, faded), yaxis: "y2" }];
}

/** The points of the selected dataset come first. */
export function selectedTraces({ selected, datasetCount, viewport }: Scene, palette: Palette): Trace[] {
  const colour = seriesColour(palette, selected.index);
  const { x, y: kept, sigma } = drawnPoints(selected, acrossOf(selected));
  const { excluded } = splitExcluded(selected);
  const rows = rowsToDraw(x, kept, MAX_DRAWN_POINTS, viewport);
  const thinned = kept.length > MAX_DRAWN_POINTS && rows.length < kept.length;
  const alone = selected.isSample ? "Sample of the data" : "Data";
  const name = datasetCount > 1 ? shortened(selected.name) : alone;
  const points = named(thinned ? `${name} (${rows.length.toLocaleString("en")} points drawn)` : name, {
    ...styled(pointsTrace(colour, x, kept, rows), selected, false),
    ...(selected.means ? meanBars(colour, selected, rows) : errorBars(colour, sigma, rows)),
    legendrank: selected.index + 1,
  } as Trace);
  return [
    points,
    ...excludedTraces(selected, excluded, 1000, palette, viewport).map((trace) => named("Excluded", trace)),
    ...residualTraces(selected, MAX_DRAWN_POINTS, false, palette, viewport),
  ];
}

/** Faded, behind the selected dataset. Their points carry the dataset's position, for a click to select it. */
export function otherTraces(scene: Scene, palette: Palette): Trace[] {
  const { others, datasetCount, viewport } = scene;
  const limit = limitForOthers(others);
  if (datasetCount > MOST_NAMED) return mergedTraces(scene, limit, palette);
  return others.flatMap((series) => {
    const colour = seriesColour(palette, series.index);
    const { x, y: kept } = drawnPoints(series, acrossOf(series));
    const { excluded } = splitExcluded(series);
    const rows = rowsToDraw(x, kept, limit, viewport);
    const points = {
      ...styled(pointsTrace(colour, x, kept, rows), series, true),
      ...meanBars(colour, series, rows),
      customdata: rows.map(() => series.index),
      hovertemplate: `${escapeLabel(series.name)}<br>(%{x}, %{y})<extra></extra>`,
      legendrank: series.index + 1,
    } as Trace;
    return [
      named(shortened(series.name), points),
      ...excludedTraces(series, excluded, limit, palette, viewport),
      ...otherCurve(series, palette),
      ...residualTraces(series, limit, true, palette, viewport),
    ];
  });
}

function otherCurve({ fit, index }: Series, palette: Palette): Trace[] {
  if (!fit?.plot.curve) return [];
  const { x, y } = fit.plot.curve;
  const color = inkFor(fit.standing, palette, seriesColour(palette, index));
  const dash = fit.standing === "final" ? "solid" : "dash";
  return [{ ...lineTrace({ color, dash, width: 1.3 }, x, y), opacity: 0.65, hoverinfo: "skip" }];
}
