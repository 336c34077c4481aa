import { brief } from "../../base/words.ts";
import { DIPOLAR_CONSTANT } from "../physics/powder.ts";
import { distanceQuantile, meanAndWidth } from "../report/moments.ts";
import { reliabilityOf } from "../report/traces.ts";
import type { PreparedTrace } from "../result.ts";
import type { Trial } from "./trial.ts";

type Grid = readonly [first: number, last: number, step: number];

/** Below this the pulses no longer excite the whole dipolar pattern, and exchange coupling sets in. */
const SHORTEST = 1.5;
/** The grid reaches this far beyond all but half a percent of the distribution. */
const MARGIN = 1.25;
const upToHalf = (distance: number): number => Math.ceil(2 * distance) / 2;

/** Out to where the length of the trace still lets a peak be recognised. */
export function widestGrid({ t }: PreparedTrace, zeroTime: number): Grid {
  const { recognisable } = reliabilityOf(Math.max(0.1, t[t.length - 1] - zeroTime));
  return [SHORTEST, Math.max(4, upToHalf(recognisable)), recognisable > 12 ? 0.1 : 0.05];
}

/** A distance whose signal has died away by the first point kept, this phase from the zero time, cannot be seen. */
const HIDDEN_PHASE = 2.5;

function shortestVisible({ t, kept }: PreparedTrace, zeroTime: number): number {
  const gap = kept.reduce((least, i) => Math.min(least, Math.abs(t[i] - zeroTime)), Infinity);
  return Math.max(SHORTEST, Math.floor(10 * Math.cbrt((DIPOLAR_CONSTANT * gap) / HIDDEN_PHASE)) / 10);
}

/** Leaves out long distances that the fit does not use, and refines a grid that is coarse beside the distribution. */
export function fittingGrid(
  { model: { grid }, P, trace }: Trial,
  zeroTime: number,
): { r: Grid; reason: string } {
  const widest = grid.r[grid.r.length - 1];
  const last = Math.min(widest, upToHalf(MARGIN * distanceQuantile(grid, P, 0.995)) || widest);
  const [, width] = meanAndWidth(grid, P);
  const step = grid.step / (last <= 5.5 || (width < 0.15 && last <= 7) ? 2 : 1);
  const first = Math.min(shortestVisible(trace, zeroTime), last - 1);
  const r = [first, last, Number(step.toPrecision(3))] as const;
  const reach = `The length of the trace allows up to ${brief(widest)} nm`;
  const hidden =
    first > SHORTEST
      ? ` No point near the zero time is fitted, so distances under ${first} nm cannot be seen.`
      : "";
  const reason = `${reach}${last < widest ? ", but a fit on that range leaves the long distances empty" : ""}.${hidden}`;
  return { r, reason };
}
