import type { Data, LayoutAxis, PlotData } from "plotly.js";
import type { AxisBreak } from "./axis-break.ts";
import { richNumber } from "./markup.ts";

/** Of what is drawn against one axis, leaving out values at or below `floor`. */
export function extentOf(data: readonly Data[], axis: "x" | "y" | "y2", floor = -Infinity): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const { x, y, yaxis = "y" } of data as readonly Partial<PlotData>[]) {
    if (axis !== "x" && axis !== yaxis) continue;
    for (const value of ((axis === "x" ? x : y) ?? []) as Iterable<number>) {
      if (value > floor && value < Infinity) [low, high] = [Math.min(low, value), Math.max(high, value)];
    }
  }
  return [low, high];
}

/** Ticks go on beyond the data, as the axis does, by this many steps. */
const SPARE_STEPS = 4;
const MOST_LABELS = 7;
/** A step that would give more ticks is taken for one that is half typed. */
export const MOST_TICKS = 50;

const decimal = (digit: number, power: number): number => Number(`${digit}e${power}`);

/** The multiples of `step` that cover a range. */
function multiples(low: number, high: number, step: number): number[] {
  const first = Math.floor(low / step) - SPARE_STEPS;
  const length = Math.ceil(high / step) + SPARE_STEPS - first + 1;
  return Array.from({ length }, (_, k) => Number(((first + k) * step).toPrecision(14)));
}

function logTickValues(low: number, high: number, step?: number): { major: number[]; minor: number[] } {
  const [from, to] = [Math.log10(low), Math.log10(high)];
  const decades = to - from;
  const each = (digits: number[], stride = 1): number[] =>
    multiples(from, to, stride).flatMap((power) => digits.map((digit) => decimal(digit, power)));
  const minor = decades < 8 ? each([1, 2, 3, 4, 5, 6, 7, 8, 9]) : [];
  if (step !== undefined && step >= 1 && decades / step <= MOST_TICKS)
    return { major: each([1], Math.round(step)), minor };
  if (decades >= 2.2) return { major: each([1], Math.ceil(decades / MOST_LABELS)), minor };
  if (decades > 0.9 || !(decades > 1e-12)) return { major: each([1, 2, 5]), minor };
  const rough = (high - low) / 5;
  const even = [1, 2, 5, 10].map((digit) => decimal(digit, Math.floor(Math.log10(rough))));
  return { major: multiples(low, high, even.find((size) => size >= rough) ?? rough), minor: [] };
}

interface LogTickOptions {
  /** In decades. */
  readonly step?: number;
  readonly axisBreak?: AxisBreak;
}

/** Plotly's own ticks on a logarithmic axis mix three sizes of type, and its bare digits read as values. */
export function logTicks(
  [low, high]: readonly [number, number],
  { step, axisBreak }: LogTickOptions = {},
): Partial<LayoutAxis> {
  if (!(low > 0 && high >= low && high < Infinity)) return {};
  const isOnAxis = (value: number): boolean => value > (axisBreak?.resumes ?? 0) && value < Infinity;
  const { major, minor } = logTickValues(low, high, step);
  const values = major.filter(isOnAxis);
  const isPlain = low > 3e-4 && high < 5e4;
  const texts = values.map((value) => richNumber(isPlain ? String(value) : value.toExponential()));
  return {
    tickmode: "array",
    tickvals: axisBreak ? [axisBreak.zero, ...values] : values,
    ticktext: axisBreak ? ["0", ...texts] : texts,
    tickangle: 0,
    minor: { tickmode: "array", tickvals: minor.filter(isOnAxis), ticks: "outside", ticklen: 2 },
  };
}

/** The panel is so low that plotly may leave it with no tick but zero, and so without a scale. */
export function residualTicks(data: readonly Data[]): Partial<LayoutAxis> {
  const [low, high] = extentOf(data, "y2");
  const largest = Math.max(-low, high);
  if (!(largest > 0)) return {};
  const tick = Number(largest.toPrecision(1));
  const reach = 1.25 * Math.max(tick, largest);
  // Stacked residuals lie almost wholly above zero.
  if (-low < high / 3) return { tickvals: [0, tick], range: [Math.min(low, 0) - reach / 10, reach] };
  return { tickvals: [-tick, 0, tick], range: [-reach, reach] };
}
