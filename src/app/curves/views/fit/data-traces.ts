import { SYMBOLS } from "../../../../session/figure-style.ts";
import { type Palette, seriesColour } from "../../../plot/palette.ts";
import { ALL_FINITE, MAX_DRAWN_POINTS, rowsToDraw, type Viewport } from "../../../plot/thin.ts";
import { errorBars, inkFor, named, pointsTrace, type Trace } from "../../../plot/traces.ts";
import { drawnPoints } from "./means.ts";
import { acrossOf, type Scene, type Series, splitExcluded } from "./scene.ts";
import { isSpectrum, spectrumTrace } from "./spectra.ts";

const LONGEST_NAME = 24;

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
export function selectedTraces({ selected, datasetCount, viewport }: Scene, palette: Palette): Trace[] {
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
    legendrank: selected.index + 1,
  } as Trace);
  return [
    points,
    ...excludedTraces(selected, excluded, 1000, palette, viewport).map((trace) => named("Excluded", trace)),
    ...residualTraces(selected, palette, viewport),
  ];
}
