import { memoized } from "../../base/cache.ts";
import { InputError } from "../../base/errors.ts";
import { brief, counted } from "../../base/words.ts";
import { clamp, median, sumOf } from "../../numerics/vector.ts";
import type { Dataset } from "../job.ts";
import { describeRow, toDoubles } from "../problem/rows.ts";

export const MOST_CHANNELS = 2 ** 18;
/** Times are often printed with few digits. So far from its channel, in steps, an x may be. */
const MOST_OFF_GRID = 0.15;

/** A measured response of unit sum, without the zeros at its ends. Between its channels it is a cubic. */
export interface Response {
  /** The x of the first channel. */
  readonly origin: number;
  readonly step: number;
  readonly values: Float64Array;
  /** For each step. */
  readonly slopes: Float64Array;
  /** The x of the data, which count as being on their channels. */
  readonly onGrid: ReadonlySet<number>;
}

type Source = Pick<Dataset, "name" | "x" | "response" | "responseX" | "lines">;

function refusal({ name }: Source, code: string, cause: string): InputError {
  return new InputError(code, `The response${name === undefined ? "" : ` for ${name}`} ${cause}`, {
    file: name,
  });
}

/** The response's channels in ascending order. It may be shorter than its column. */
function channelsOf(source: Source): { x: number[]; y: number[] } {
  const y = toDoubles(source.response ?? [], "the response");
  const x = toDoubles(source.responseX ?? source.x[0], "the response's x");
  if (x.length !== y.length)
    throw refusal(
      source,
      "response-grid",
      `has ${counted(y.length, "value")} for ${counted(x.length, "value")} of x, so it is on another grid.`,
    );
  const rows = [...y.keys()].filter((row) => Number.isFinite(x[row] + y[row])).sort((a, b) => x[a] - x[b]);
  // Replicates repeat their rows.
  const kept = rows.filter((row, at) => x[row] !== x[rows[at - 1]] || y[row] !== y[rows[at - 1]]);
  if (kept.length < 2) throw refusal(source, "invalid", "needs two channels or more.");
  if (kept.length > MOST_CHANNELS)
    throw refusal(
      source,
      "limit",
      `has ${counted(kept.length, "channel")}; the limit is ${MOST_CHANNELS.toLocaleString("en")}.`,
    );
  return { x: kept.map((row) => x[row]), y: kept.map((row) => y[row]) };
}

const stepsOf = (sorted: ArrayLike<number>): Float64Array =>
  Float64Array.from({ length: Math.max(0, sorted.length - 1) }, (_, at) => sorted[at + 1] - sorted[at]);

function evenStep(source: Source, x: readonly number[]): number {
  const step = (x[x.length - 1] - x[0]) / (x.length - 1);
  if (step > 0 && x.every((value, at) => Math.abs(value - x[0] - at * step) <= MOST_OFF_GRID * step))
    return step;
  const steps = stepsOf(x);
  const usual = median(steps);
  const worst = steps.reduce(
    (best, one, at) => (Math.abs(one - usual) > Math.abs(steps[best] - usual) ? at : best),
    0,
  );
  const where = `it goes from x = ${brief(x[worst], 6)} to ${brief(x[worst + 1], 6)}, where its usual step is ${brief(usual, 6)}`;
  throw refusal(
    source,
    "response-grid",
    `is not on an even grid: ${where}. It needs one value in every channel.`,
  );
}

function checkGrid(source: Source, data: Float64Array, x: readonly number[], step: number): void {
  const sorted = [...new Set(data.filter(Number.isFinite).sort())];
  const [first, last] = [x[0], x[x.length - 1]];
  const own = `is on another grid: it runs from ${brief(first, 6)} to ${brief(last, 6)} in steps of ${brief(step, 6)}`;
  const advice = "Record or bin both on the same channels, in the same unit.";
  const isOff = (value: number): boolean => {
    const place = (value - first) / step;
    // The step of a short response is known only so well.
    const allowed = MOST_OFF_GRID * Math.max(1, Math.abs(place) / x.length);
    return Math.abs(place - Math.round(place)) > allowed;
  };
  const stray = data.findIndex(isOff);
  const least = stepsOf(sorted).reduce((a, b) => Math.min(a, b), Infinity);
  if (sorted.length > 2 && Math.abs(least / step - 1) > 2 * MOST_OFF_GRID)
    throw refusal(source, "response-grid", `${own}, and the data in steps of ${brief(least, 6)}. ${advice}`);
  if (stray >= 0) {
    const row = describeRow({ ...source, model: "", y: [] }, stray);
    throw refusal(source, "response-grid", `${own}, but x is ${brief(data[stray], 6)} in ${row}. ${advice}`);
  }
  if (first > sorted[sorted.length - 1])
    throw refusal(source, "response-grid", `${own}, after the data have ended. ${advice}`);
}

/** By differences of the fourth order, kept small enough that the cubics between counts stay at or above zero. */
function slopesOf(values: Float64Array): Float64Array {
  const at = (channel: number): number => values[channel] ?? 0;
  return values.map((value, k) => {
    const slope = (8 * (at(k + 1) - at(k - 1)) - (at(k + 2) - at(k - 2))) / 12;
    return clamp(slope, -3 * Math.abs(value), 3 * Math.abs(value));
  });
}

function readResponse(source: Source): Response {
  if (source.response === undefined) {
    const message = `convolve needs the measured response${source.name === undefined ? "" : ` for ${source.name}`}. Give its column or file, or a formula of x in place of the shift.`;
    throw new InputError("no-response", message, { file: source.name });
  }
  const { x, y } = channelsOf(source);
  const step = evenStep(source, x);
  const data = toDoubles(source.x[0], "x");
  checkGrid(source, data, x, step);
  const total = sumOf(y);
  if (!(Math.abs(total) > 1e-9 * sumOf(y.map(Math.abs))))
    throw refusal(source, "invalid", "sums to zero, so it cannot be scaled to unit sum.");
  const first = y.findIndex(Boolean);
  const values = Float64Array.from(y.slice(first, y.findLastIndex(Boolean) + 1), (value) => value / total);
  return { origin: x[0] + first * step, step, values, slopes: slopesOf(values), onGrid: new Set(data) };
}

/** Throws if a dataset has no response that suits its rows. Which of those are excluded plays no part. */
export const responseOf: (source: Source) => Response = memoized(readResponse);

/** The response as it was measured, on the channels of the data. Those that it lacks are NaN. */
export function responseOnRows(source: Source): Float64Array {
  const { step } = readResponse(source);
  const { x, y } = channelsOf(source);
  return toDoubles(source.x[0], "x").map((value) => y[Math.round((value - x[0]) / step)] ?? NaN);
}
