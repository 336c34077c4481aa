import type { Annotations, Legend } from "plotly.js";
import { CORNERS, type Corner, type FigureStyle, type Position } from "../../../../session/figure-style.ts";
import { type Frame, toPixel, toValue } from "../../../plot/frame.ts";
import { type Palette, withOpacity } from "../../../plot/palette.ts";
import { anchorsAt } from "../../../plot/parts.ts";
import type { Trace } from "../../../plot/traces.ts";
import type { Design } from "./design.ts";
import { lengthOf } from "./equation.ts";

const POSITIONS: Readonly<Record<Corner, Position>> = {
  "top left": [0.02, 0.98],
  "top right": [0.98, 0.98],
  "bottom left": [0.02, 0.02],
  "bottom right": [0.98, 0.02],
};
/** The shares of the main panel that a character and a line take, in a figure of one column. */
const CHARACTER_WIDTH = 0.02;
const LINE_HEIGHT = 0.105;
/** The share of its height that the data give up to a note, at most. */
const MOST_ROOM = 0.5;

const positionOf = (place: Corner | Position): Position =>
  typeof place === "string" ? POSITIONS[place] : place;

/** `bottom` is where the main panel begins, as a share of the height of both. */
export function legendOf({ legendPlace = "above" }: FigureStyle, bottom: number): Partial<Legend> {
  if (legendPlace === "above") return {};
  if (legendPlace === "right") return { orientation: "v", x: 1.02, y: 1, xanchor: "left", yanchor: "top" };
  const [x, y] = positionOf(legendPlace);
  return { orientation: "v", x, y: bottom + y * (1 - bottom), ...anchorsAt([x, y]) };
}

const heightOf = (lines: readonly string[]): number => LINE_HEIGHT * lines.length + 0.1;

/** How far what is drawn beneath a note stays from the edge that the note is at. The frame's pixels run from 0 to 1. */
function clearance(corner: Corner, lines: readonly string[], traces: readonly Trace[], frame: Frame): number {
  const [left, top] = [corner.endsWith("left"), corner.startsWith("top")];
  const width = CHARACTER_WIDTH * Math.max(...lines.map(lengthOf));
  let least = 1;
  for (const trace of traces.filter(({ yaxis, fill }) => yaxis === undefined && fill === undefined)) {
    const [xs, ys] = [trace.x as ArrayLike<number>, trace.y as ArrayLike<number>];
    for (let row = 0; row < xs.length; row++) {
      const [x, y] = [toPixel(frame.x, xs[row]), toPixel(frame.y, ys[row])];
      const isBeneath = x >= 0 && x <= 1 && y >= 0 && y <= 1 && (left ? x : 1 - x) < width;
      if (isBeneath) least = Math.min(least, top ? 1 - y : y);
    }
  }
  return least;
}

/**
 * One annotation for each note, in their order, and the values that the y axis has to include to make room for those
 * that found no empty corner.
 */
export function placeNotes(
  { style: { notes = [], legend = true, legendPlace }, noteLines = [] }: Design,
  traces: readonly Trace[],
  frame: Frame,
  palette: Palette,
): { annotations: Partial<Annotations>[]; room: number[] } {
  const taken = new Set<unknown>([legend && legendPlace, ...notes.map(({ place }) => place)]);
  const room: number[] = [];
  function emptiestCorner(lines: readonly string[]): Corner {
    const height = Math.min(heightOf(lines), MOST_ROOM);
    const free = CORNERS.filter((corner) => !taken.has(corner)).map((corner) => ({
      corner,
      clear: clearance(corner, lines, traces, frame),
    }));
    const empty = free.find(({ clear }) => clear >= height);
    // Room is made above, where it adds no values below the baseline.
    const above = free
      .filter(({ corner }) => corner.startsWith("top"))
      .sort((one, other) => other.clear - one.clear);
    if (!empty && above.length > 0) room.push(toValue(frame.y, (1 - above[0].clear) / (1 - height)));
    const corner = (empty ?? above[0] ?? free[0])?.corner ?? CORNERS[0];
    taken.add(corner);
    return corner;
  }
  const annotations = notes.map(({ place }, at): Partial<Annotations> => {
    const lines = noteLines[at] ?? [];
    if (lines.length === 0) return { visible: false };
    const [x, y] = positionOf(place ?? emptiestCorner(lines));
    return {
      text: lines.join("<br>"),
      xref: "x domain",
      yref: "y domain",
      x,
      y,
      ...anchorsAt([x, y]),
      align: "left",
      showarrow: false,
      font: { size: 12 },
      // Enough to read the text across a curve, and too little to hide a point.
      bgcolor: withOpacity(palette.surface, 0.5),
    };
  });
  return { annotations, room: room.filter(Number.isFinite) };
}
