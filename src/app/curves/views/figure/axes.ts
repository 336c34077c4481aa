import type { LayoutAxis } from "plotly.js";
import type { AxisStyle, FigureStyle } from "../../../../session/figure-style.ts";
import type { AxisBreak } from "../../../plot/axis-break.ts";
import { richLabel } from "../../../plot/markup.ts";
import type { Palette } from "../../../plot/palette.ts";
import { axis } from "../../../plot/style.ts";
import { ALL_FINITE, type Viewport } from "../../../plot/thin.ts";
import { extentOf, logTicks, MOST_TICKS } from "../../../plot/ticks.ts";
import type { Trace } from "../../../plot/traces.ts";
import type { Arrangement } from "./arrange.ts";
import type { Design } from "./design.ts";

type Along = "x" | "y";
type Ends = readonly [number, number];

const isLogarithmic = ({ scene }: Arrangement, along: Along): boolean =>
  along === "x" ? scene.view.logX : scene.view.logY;
const breakAlong = ({ axisBreak }: Arrangement, along: Along): AxisBreak | undefined =>
  along === "x" ? axisBreak : undefined;

export const isReversed = ({ from, to }: AxisStyle = {}): boolean =>
  from !== undefined && to !== undefined && from > to;

/** The typed limits, ascending. One that the axis cannot show is left open. */
function limitsOf(typed: AxisStyle = {}, logarithmic: boolean): Ends {
  if (typed.from === typed.to) return ALL_FINITE;
  const [low, high] = (isReversed(typed) ? [typed.to, typed.from] : [typed.from, typed.to]).map((end) =>
    end !== undefined && Number.isFinite(end) && (end > 0 || !logarithmic) ? end : undefined,
  );
  return [low ?? ALL_FINITE[0], high ?? ALL_FINITE[1]];
}

const isSet = (end: number): boolean => Math.abs(end) < Number.MAX_VALUE;

/** The zoom, or else the limits. */
export function rangeInView(arrangement: Arrangement, { style, zoom }: Design, along: Along): Ends {
  const zoomed = zoom?.[along];
  return zoomed?.every(isSet) ? zoomed : limitsOf(style[along], isLogarithmic(arrangement, along));
}

/** In the values of the data, so zero is zero. Nothing when everything is in view. */
export function viewportOf(arrangement: Arrangement, design: Design): Viewport | undefined {
  const [x, y] = [rangeInView(arrangement, design, "x"), rangeInView(arrangement, design, "y")];
  if (![...x, ...y].some(isSet)) return undefined;
  return { x: x[0] <= (arrangement.axisBreak?.zero ?? -Infinity) ? [0, x[1]] : x, y };
}

/** What is in view, with the ends of the data where nothing else is set. */
export function shownRange(
  arrangement: Arrangement,
  design: Design,
  points: readonly Trace[],
  along: Along,
): Ends {
  const data = extentOf(points, along, isLogarithmic(arrangement, along) ? 0 : -Infinity);
  const [low, high] = rangeInView(arrangement, design, along);
  return [isSet(low) ? low : data[0], isSet(high) ? high : data[1]];
}

/** A curve with a pole, a wild unfinished one, or a tail on a logarithmic axis must not flatten the data. */
function clipsNear([low, high]: Ends, logarithmic: boolean, room: number): LayoutAxis["autorangeoptions"] {
  if (!(high > low)) return {};
  if (logarithmic) return { clipmin: low / (3 * room), clipmax: high * 3 * room };
  return { clipmin: low - room * (high - low), clipmax: high + room * (high - low) };
}

/** Limits are ends of the automatic range, so that a zoom overrides them and its reset returns to them. */
function rangeOf(
  arrangement: Arrangement,
  style: FigureStyle,
  data: Ends,
  along: Along,
): Partial<LayoutAxis> {
  const logarithmic = isLogarithmic(arrangement, along);
  const isExtended = arrangement.scene.range !== null;
  const room = along === "y" ? (isExtended ? 20 : 1) : logarithmic && !isExtended ? 0.7 : undefined;
  const [low, high] = limitsOf(style[along], logarithmic);
  const position = (end: number): number => (logarithmic ? Math.log10(end) : end);
  const axisBreak = breakAlong(arrangement, along);
  return {
    autorange: isReversed(style[along]) ? "reversed" : true,
    autorangeoptions: {
      ...(room !== undefined && clipsNear(data, logarithmic, room)),
      ...(axisBreak && { minallowed: position(axisBreak.starts ** 2 / axisBreak.zero) }),
      ...(isSet(low) && { minallowed: position(low) }),
      ...(isSet(high) && { maxallowed: position(high) }),
    },
  };
}

function ticksOf(
  arrangement: Arrangement,
  [low, high]: Ends,
  along: Along,
  step?: number,
): Partial<LayoutAxis> {
  const axisBreak = breakAlong(arrangement, along);
  if (isLogarithmic(arrangement, along))
    return logTicks([Math.min(Math.max(low, axisBreak?.resumes ?? 0), high), high], { step, axisBreak });
  return step !== undefined && step > 0 && (high - low) / step <= MOST_TICKS ? { tick0: 0, dtick: step } : {};
}

/** What all the axes of a figure share. */
export function styledAxis(
  style: FigureStyle,
  palette: Palette,
  title: string,
  logarithmic = false,
): Partial<LayoutAxis> {
  return {
    ...axis(palette, title, logarithmic),
    showgrid: style.grid ?? false,
    mirror: style.frame ?? true,
    ticks: style.ticksInside ? "inside" : "outside",
    ...(style.ticksInside && { ticklabelstandoff: 3 }),
  };
}

export function mainAxis(
  arrangement: Arrangement,
  design: Design,
  points: readonly Trace[],
  along: Along,
  palette: Palette,
): Partial<LayoutAxis> {
  const { style, labels } = design;
  const { selected, titles, range } = arrangement.scene;
  const logarithmic = isLogarithmic(arrangement, along);
  const isFitted = along === "x" && selected.x.length > 1 && selected.fit !== null;
  const plain = styledAxis(style, palette, isFitted ? `Fitted ${titles.y}` : titles[along], logarithmic);
  const reach: Trace[] = range === null ? [] : [{ x: [...range] }];
  const ticks = ticksOf(
    arrangement,
    shownRange(arrangement, design, [...points, ...reach], along),
    along,
    style[along]?.step,
  );
  const label = labels?.[along];
  return {
    ...plain,
    ...rangeOf(arrangement, style, extentOf(points, along, logarithmic ? 0 : -Infinity), along),
    ...ticks,
    ...(ticks.minor && { minor: { ...ticks.minor, ticks: plain.ticks, tickcolor: palette.axis } }),
    ...(label && { title: { ...plain.title, text: richLabel(label) } }),
  };
}

/** Takes in some more values, unless the user has set limits. */
export function withRoom(plain: Partial<LayoutAxis>, include: number[]): Partial<LayoutAxis> {
  const { autorangeoptions } = plain;
  const hasLimits = (autorangeoptions?.minallowed ?? autorangeoptions?.maxallowed) !== undefined;
  return include.length === 0 || hasLimits
    ? plain
    : { ...plain, autorangeoptions: { ...autorangeoptions, include } as object };
}

/** The screen keeps its own zoom. A figure for paper has to be given it. */
export function zoomedAxis(plain: Partial<LayoutAxis> = {}, zoomed: Ends | undefined): Partial<LayoutAxis> {
  if (!zoomed?.every(isSet)) return plain;
  const range = zoomed.map((end) => (plain.type === "log" ? Math.log10(end) : end));
  const { autorange, autorangeoptions: _limits, ...others } = plain;
  return { ...others, autorange: false, range: autorange === "reversed" ? range.reverse() : range };
}
