import { memoized } from "../../../../base/cache.ts";
import { median } from "../../../../numerics/vector.ts";
import { ALL_FINITE, rowsToDraw, type Viewport } from "../../../plot/thin.ts";
import { lineTrace, type Trace } from "../../../plot/traces.ts";
import type { Series } from "./scene.ts";

/** Fewer rows read well as points. More are a log of something, and too many to look through at each redraw. */
const ROWS = { least: 400, most: 200_000 };
/** A line is one path, so it can hold more rows than there can be markers. */
const MOST_DRAWN = 10_000;
/** A peak rises above both ends by this share of the range of y, and by this many typical steps between rows. */
const LEAST_RISE = { share: 0.25, steps: 8 };

const isMonotonic = memoized((x: Float64Array): boolean => {
  const sign = Math.sign(x[1] - x[0]);
  return x.every((value, row) => row === 0 || sign * (value - x[row - 1]) > 0);
});

/** A peak or a dip that is more than one stray row. */
const hasPeak = memoized((column: Float64Array): boolean => {
  const y = column.filter(Number.isFinite);
  let [top, bottom] = [-Infinity, Infinity];
  for (let row = 1; row < y.length; row++) {
    top = Math.max(top, Math.min(y[row - 1], y[row]));
    bottom = Math.min(bottom, Math.max(y[row - 1], y[row]));
  }
  const ends = [median(y.subarray(0, 3)), median(y.subarray(-3))];
  const rise = Math.max(top - Math.max(...ends), Math.min(...ends) - bottom);
  const step = median(y.subarray(1).map((value, row) => Math.abs(value - y[row])));
  return rise > LEAST_RISE.share * (top - bottom) && rise > LEAST_RISE.steps * step;
});

/** Whether a dataset is a dense scan along x with peaks in it, which reads better as a line than as points. */
export function isSpectrum({ x, y, means }: Series): boolean {
  const isDense = y.length >= ROWS.least && y.length <= ROWS.most;
  return isDense && x.length === 1 && means === undefined && isMonotonic(x[0]) && hasPeak(y);
}

/** A line through the rows, broken where `y` is missing. */
export function spectrumTrace(colour: string, x: Float64Array, y: Float64Array, viewport?: Viewport): Trace {
  const rows = rowsToDraw(x, y, MOST_DRAWN, viewport && { x: viewport.x, y: ALL_FINITE });
  const broken = rows.flatMap((row, at) =>
    at > 0 && y.subarray(rows[at - 1], row).some(Number.isNaN) ? [-1, row] : [row],
  );
  const [across, up] = [x, y].map((column) => Float64Array.from(broken, (row) => column[row] ?? NaN));
  return lineTrace({ color: colour, width: 1 }, across, up);
}
