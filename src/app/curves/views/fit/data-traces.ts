import { SYMBOLS } from "../../../../session/figure-style.ts";
import { type Palette, seriesColour } from "../../../plot/palette.ts";
import { ALL_FINITE, MAX_DRAWN_POINTS, pick, rowsToDraw, type Viewport } from "../../../plot/thin.ts";
import { errorBars, inkFor, lineTrace, named, pointsTrace, type Trace } from "../../../plot/traces.ts";
import { drawnPoints } from "./means.ts";
import { acrossOf, endsOf, type Scene, type Series, splitExcluded } from "./scene.ts";
import { isSpectrum, spectrumTrace } from "./spectra.ts";

const LONGEST_NAME = 24;
/** The tails of a computed response would stretch a logarithmic axis over hundreds of decades. */
const FAINTEST_RESPONSE = 1e-6;

/** Keeps the end, which is where the names in a series differ. */
function shortened(name: string): string {
  return name.length > LONGEST_NAME ? `${name.slice(0, 9)}…${name.slice(10 - LONGEST_NAME)}` : name;
}

function styled(trace: Trace, { index }: Series): Trace {
  return { ...trace, marker: { ...trace.marker, symbol: SYMBOLS[index % SYMBOLS.length], opacity: 0.9 } };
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

function residualTraces(series: Series, palette: Palette, viewport?: Viewport): Trace[] {
  if (series.fit === null) return [];
  const { plot, standing } = series.fit;
  const x = acrossOf(series);
  const colour = inkFor(standing, palette, seriesColour(palette, series.index));
  const rows = rowsToDraw(x, plot.residuals, MAX_DRAWN_POINTS, viewport && { x: viewport.x, y: ALL_FINITE });
  const trace = pointsTrace(colour, x, plot.residuals, rows);
  return [{ ...styled(trace, series), yaxis: "y2" }];
}

/** It keeps the look of its markers, for the user who asks for symbols. */
function spectrumTraces(series: Series, name: string, palette: Palette, viewport?: Viewport): Trace[] {
  const colour = seriesColour(palette, series.index);
  const { kept, excluded } = splitExcluded(series);
  const line = { ...spectrumTrace(colour, series.x[0], kept, viewport), legendrank: series.index + 1 };
  // A row that is excluded by itself would make no line.
  const outside =
    excluded && !series.exclude?.length
      ? [spectrumTrace(palette.excluded, series.x[0], excluded, viewport)]
      : excludedTraces(series, excluded, 1000, palette, viewport);
  return [
    named(name, styled({ ...line, marker: { color: colour, size: 3 } }, series)),
    ...outside.map((trace) => named("Excluded", trace)),
    ...residualTraces(series, palette, viewport),
  ];
}

/** The points of the selected dataset come first. */
export function selectedTraces(scene: Scene, palette: Palette): Trace[] {
  return [...measuredTraces(scene, palette), ...responseTraces(scene, palette)];
}

/** The response has no unit of its own, so it is drawn as high as the data. */
function responseTraces({ selected: { x, y, response }, viewport }: Scene, palette: Palette): Trace[] {
  if (response === undefined) return [];
  const height = Math.max(...endsOf(y).map(Math.abs));
  const factor = height / Math.max(...endsOf(response).map(Math.abs));
  const scaled = response.map((value) =>
    Math.abs(factor * value) < FAINTEST_RESPONSE * height ? 0 : factor * value,
  );
  const rows = rowsToDraw(x[0], scaled, MAX_DRAWN_POINTS, viewport).sort((a, b) => x[0][a] - x[0][b]);
  const line = lineTrace({ color: palette.provisional, width: 1.2 }, pick(x[0], rows), pick(scaled, rows));
  return [named("Response, scaled", line)];
}

function measuredTraces({ selected, datasetCount, viewport }: Scene, palette: Palette): Trace[] {
  const alone = selected.isSample ? "Sample of the data" : "Data";
  const name = datasetCount > 1 ? shortened(selected.name) : alone;
  if (isSpectrum(selected)) return spectrumTraces(selected, name, palette, viewport);
  const colour = seriesColour(palette, selected.index);
  const { x, y: kept, sigma } = drawnPoints(selected, acrossOf(selected));
  const { excluded } = splitExcluded(selected);
  const rows = rowsToDraw(x, kept, MAX_DRAWN_POINTS, viewport);
  const thinned = kept.length > MAX_DRAWN_POINTS && rows.length < kept.length;
  const points = named(thinned ? `${name} (${rows.length.toLocaleString("en")} points drawn)` : name, {
    ...styled(pointsTrace(colour, x, kept, rows), selected),
    ...errorBars(colour, sigma, rows),
    ...errorBars(colour, selected.means ? undefined : selected.sigmaX, rows, "x"),
    legendrank: selected.index + 1,
  } as Trace);
  return [
    points,
    ...excludedTraces(selected, excluded, 1000, palette, viewport).map((trace) => named("Excluded", trace)),
    ...residualTraces(selected, palette, viewport),
  ];
}
