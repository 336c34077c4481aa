import type { SeriesStyle } from "../../../../session/figure-style.ts";
import { withZeroPlaced } from "../../../plot/axis-break.ts";
import { type Palette, seriesColour } from "../../../plot/palette.ts";
import { FIT_NAMES, namedOnce, type Trace } from "../../../plot/traces.ts";
import { selectedTraces } from "../fit/data-traces.ts";
import { mergedTraces } from "../fit/merged-traces.ts";
import { modelTraces } from "../fit/model-traces.ts";
import { MOST_NAMED, type Scene } from "../fit/scene.ts";
import type { Arrangement } from "./arrange.ts";
import { type Design, foregroundOf } from "./design.ts";
import { legendLabel } from "./note-texts.ts";

const POINTS_IN_BACKDROP = 2000;
const RECEDED = 0.3;

export const backdropLimit = ({ others }: Scene): number =>
  Math.max(16, Math.floor(POINTS_IN_BACKDROP / others.length));

/** The colours of a dataset's points and of its curve. */
export function coloursOf(
  { selected, datasetCount }: Scene,
  { colour, lineColour }: SeriesStyle,
  palette: Palette,
): { points: string; curve: string } {
  const points = colour ?? seriesColour(palette, selected.index);
  return { points, curve: lineColour ?? (datasetCount > 1 ? points : palette.fit) };
}

function inColour(palette: Palette, index: number, colour: string): Palette {
  return { ...palette, fit: colour, series: palette.series.with(index % palette.series.length, colour) };
}

function withSymbol(trace: Trace, { symbol, open, size }: SeriesStyle): Trace {
  const { marker } = trace;
  if (marker === undefined || marker.symbol === "x-thin-open") return trace;
  const shape = `${symbol ?? marker.symbol}${open ? "-open" : ""}`;
  // A spectrum is a line until the user asks for symbols.
  const mode = symbol || open || size ? "markers" : trace.mode;
  return { ...trace, mode, marker: { ...marker, symbol: shape, size: size ?? marker.size } } as Trace;
}

/** Only an answer takes the user's line, so that no other can be mistaken for one. */
function withLine(trace: Trace, { line = "solid", width }: SeriesStyle, isAlone: boolean): Trace[] {
  if (trace.name !== FIT_NAMES.final) return [trace];
  if (line === "none") return [];
  // Each of several curves has its own colour, so one entry could not stand for them all.
  return [
    { ...trace, showlegend: isAlone, line: { ...trace.line, dash: line, width: width ?? trace.line?.width } },
  ];
}

/** The traces of the data and of the models. Each carries its dataset's position, for a click to pick. */
export function tracesOf(
  { scene, axisBreak }: Arrangement,
  { style, labels, isFocused }: Design,
  palette: Palette,
): { points: Trace[]; models: Trace[] } {
  const foreground = foregroundOf(scene, style);
  const drawn = foreground.map((series) => {
    const { index, name } = series;
    const isSelected = series === scene.selected;
    const own: Scene = { ...scene, selected: series, live: isSelected ? scene.live : null };
    const look = style.series?.[index] ?? {};
    const colours = coloursOf(own, look, palette);
    const [data, ...rest] = selectedTraces(own, inColour(palette, index, colours.points));
    const label = legendLabel(labels?.datasets, name) ?? data.name;
    const tagged = (trace: Trace): Trace => ({
      ...trace,
      meta: index,
      ...(isFocused && !isSelected && { opacity: RECEDED }),
    });
    const models = modelTraces(
      style.datasets === "selected" ? { ...own, datasetCount: 1 } : own,
      inColour(palette, index, colours.curve),
    );
    return {
      points: [{ ...data, name: label, showlegend: foreground.length <= MOST_NAMED }, ...rest].map((trace) =>
        tagged(withSymbol(trace, look)),
      ),
      models: models.flatMap((trace) => withLine(trace, look, foreground.length === 1)).map(tagged),
    };
  });
  const backdrop =
    foreground.length <= scene.others.length ? mergedTraces(scene, backdropLimit(scene), palette) : [];
  const points = [...backdrop, ...drawn.flatMap((one) => one.points)];
  const common = ["Excluded", "Response, scaled"];
  const firsts = common.map((shared) => points.find(({ name }) => name === shared));
  return {
    points: points
      .map((trace) =>
        common.includes(trace.name ?? "") && !firsts.includes(trace)
          ? { ...trace, showlegend: false }
          : trace,
      )
      .map((trace) => (axisBreak ? withZeroPlaced(trace, axisBreak) : trace)),
    models: namedOnce(drawn.flatMap((one) => one.models)),
  };
}
