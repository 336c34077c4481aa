import { brief } from "../../base/words.ts";
import { clamp } from "../../numerics/vector.ts";
import type { PulseProgram, TraceSettings } from "../job.ts";
import type { PreparedTrace } from "../result.ts";
import type { Decision } from "./analysis.ts";
import { advantage, DECISIVE } from "./evidence.ts";
import { type Plan, tidy } from "./plan.ts";
import type { Fitter, Trial } from "./trial.ts";

/** The pulses' own length and the cables shift the zero time by up to about this, in µs. */
const PULSE_SLACK = 0.06;

export interface Timing {
  /** Present when the pulse program's delays fit the trace. */
  readonly delays?: readonly [tau1: number, tau2: number];
  /** On the time axis of the prepared trace. */
  readonly zeroTime: number;
  readonly decision: Decision;
}

/** The times around the maximum at which the trace is not measurably lower. */
function plateauOf({ t, y, kept, noise, zeroTime }: PreparedTrace): [number, number] {
  const top = kept.findIndex((i) => t[i] === zeroTime);
  const mean = (k: number): number =>
    kept.subarray(Math.max(0, k - 2), k + 3).reduce((sum, i, _, window) => sum + y[i] / window.length, 0);
  let [first, last] = [top, top];
  while (first > 0 && mean(first - 1) > mean(top) - 2 * noise) first--;
  while (last < kept.length - 1 && mean(last + 1) > mean(top) - 2 * noise) last++;
  return [first === 0 ? t[0] : t[kept[first]], t[kept[last]]];
}

/** Whether the trace has no rise before its maximum, as when it was cut at the zero time. */
export const startsAtMaximum = (trace: PreparedTrace): boolean => plateauOf(trace)[0] === trace.t[0];

/** Takes the pulse program's word only if it puts the zero time at the maximum, and the end of the trace in range. */
export function checkDelays(program: PulseProgram | undefined, trace: PreparedTrace): Timing {
  const { tau1, tau2, deadTime } = program ?? {};
  const { t, zeroTime, tmin } = trace;
  const without = (reason: string): Timing => ({
    zeroTime,
    decision: { topic: "Delays", choice: "Not known", reason },
  });
  if (program?.experiment === "ridme") return without("Those of RIDME are not needed for its main pathway.");
  if (tau1 === undefined || tau2 === undefined || deadTime === undefined) {
    return without(
      "The file does not give τ₁, τ₂ and the dead time, so refocusing times are found from the trace.",
    );
  }
  const stated = `τ₁ = ${brief(tau1)} µs and τ₂ = ${brief(tau2)} µs`;
  const expected = tmin + tau1 - deadTime;
  const [from, to] = plateauOf(trace);
  if (expected < from - PULSE_SLACK || expected > to + PULSE_SLACK) {
    return without(
      `The pulse program gives ${stated}, which puts the zero time at ${brief(expected)} µs, but the maximum is at ${brief(zeroTime)} µs.`,
    );
  }
  if (t[t.length - 1] - expected > tau2 + PULSE_SLACK)
    return without(`The pulse program gives ${stated}, but the trace is longer than τ₂.`);
  const reason =
    "From the pulse program. They put the zero time at the maximum of the trace, and its end before τ₁ + τ₂.";
  return {
    delays: [tau1, tau2],
    zeroTime: clamp(expected, from, to),
    decision: { topic: "Delays", choice: stated, reason },
  };
}

/** The zero time starts at the maximum, and stays near it and within the trace. */
export function zeroTimeNearMaximum(
  trace: PreparedTrace,
  { zeroTime, delays }: Timing,
): Pick<Plan, "zeroTime" | "zeroRange"> {
  const { t } = trace;
  const [from, to] = delays ? [zeroTime, zeroTime] : plateauOf(trace);
  const reach = PULSE_SLACK + 2 * (t[1] - t[0]);
  return { zeroTime, zeroRange: [Math.max(t[0], tidy(from - reach)), tidy(to + reach)] };
}

/** The gains in chi-square for which a zero time inside the trace, or before it, is preferred to its first point. */
const [INSIDE, BEFORE] = [4, 2 * DECISIVE];

/**
 * A trace without a rise was most likely cut at its zero time. An earlier one needs very strong evidence, because
 * short distances that have decayed before the first point can be added at no cost.
 */
export async function settleZeroTime(
  attempt: Fitter,
  inside: Trial,
  isCut: boolean,
): Promise<{ trial: Trial; reason: string }> {
  const fitted = { trial: inside, reason: "Fitted, from a start at the maximum of the smoothed trace." };
  const { plan, trace } = inside;
  const [first] = trace.t;
  if (!isCut && plan.zeroTime > first) return fitted;
  const atStart = await attempt({ ...plan, zeroTime: first, zeroRange: undefined }, inside);
  if (advantage(inside, atStart) > INSIDE) return fitted;
  const step = Math.min(trace.t[1] - first, PULSE_SLACK);
  const zeroRange = [tidy(first - 2 * PULSE_SLACK), first] as const;
  const before = await attempt({ ...atStart.plan, zeroTime: first - step, zeroRange }, atStart);
  if (advantage(before, atStart) > BEFORE && before.plan.zeroTime > zeroRange[0]) {
    const reason = "The trace starts at its maximum, but its shape shows clearly that the top is missing.";
    return { trial: before, reason };
  }
  const reason = "The trace starts at its maximum, and no earlier or later zero time fits clearly better.";
  return { trial: atStart, reason };
}

/** Puts the zero time at τ₁. Ranges that the user gave are on the axis as it stands, so it must not move under them. */
export function axisOf(
  { plan, trace }: Trial,
  { delays }: Timing,
  { tmin, mask, truncate }: TraceSettings<unknown>,
): Plan["axis"] {
  const isGiven = [tmin, mask, truncate].some((setting) => setting !== undefined);
  if (delays === undefined || isGiven || plan.extras.some(({ number }) => number === undefined))
    return undefined;
  const shift = tidy(delays[0] - plan.zeroTime);
  return { delays, shift, tmin: tidy(trace.tmin + shift) };
}

export function describeZeroTime({ plan, trace }: Trial, reason: string, isShifted: boolean): Decision {
  const delay = tidy(plan.zeroTime - trace.t[0]);
  return {
    topic: "Zero time",
    choice:
      delay === 0
        ? "The first point"
        : `${brief(Math.abs(delay), 3)} µs ${delay > 0 ? "after" : "before"} the first point`,
    reason: isShifted ? `${reason} The time axis puts it at τ₁.` : reason,
  };
}
