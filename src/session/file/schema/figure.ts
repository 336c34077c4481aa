import * as z from "zod/mini";
import type { FigureLabels } from "../../document.ts";
import {
  type AxisStyle,
  CORNERS,
  type FigureStyle,
  LEGEND_PLACES,
  LINES,
  type Note,
  type Paper,
  type SeriesStyle,
  SYMBOLS,
} from "../../figure-style.ts";
import * as s from "./pieces.ts";

const colour = s.optional(s.where(s.text, (text) => /^#[\da-f]{6}$/i.test(text), "expected #rrggbb"));
const axis = s.optional(
  s.objectOf<AxisStyle>()({ from: s.someNumber, to: s.someNumber, step: s.someNumber }),
);

const series = s.objectOf<SeriesStyle>()({
  colour,
  symbol: s.optional(z.enum(SYMBOLS)),
  open: s.someFlag,
  size: s.someNumber,
  line: s.optional(z.enum(LINES)),
  lineColour: colour,
  width: s.someNumber,
});

const note = s.objectOf<Note>()({
  kind: z.enum(["equation", "values", "text"]),
  text: s.someText,
  omit: s.optional(s.texts),
  place: s.optional(z.union([z.enum(CORNERS), s.pair], "expected a corner or a position")),
});

export const figureStyle = s.objectOf<FigureStyle>()({
  x: axis,
  y: axis,
  grid: s.someFlag,
  frame: s.someFlag,
  ticksInside: s.someFlag,
  residuals: s.someFlag,
  series: s.optional(s.listOf(series)),
  datasets: s.optional(z.enum(["alike", "selected"])),
  stack: s.someFlag,
  offset: s.someNumber,
  legend: s.someFlag,
  legendPlace: s.optional(z.union([z.enum(LEGEND_PLACES), s.pair], "expected a place or a position")),
  notes: s.optional(s.listOf(note)),
  paper: s.optional(
    s.objectOf<Paper>()({ width: s.number, height: s.number, textSize: s.number, dpi: s.number }),
  ),
});

export const figureLabels = s.objectOf<FigureLabels>()({
  title: s.someText,
  x: s.someText,
  y: s.someText,
  datasets: s.optional(s.byName(s.text)),
});
