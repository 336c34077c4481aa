/** Points that no dipolar signal can account for: glitches, and echoes that cross the observed one. */
import { madDeviation } from "../../inference/robust.ts";
import { clamp, extent, meanOf, median, windowAround } from "../../numerics/vector.ts";
import type { PreparedTrace } from "../result.ts";
import { LEAST_NOISE, modelErrorOf } from "./evidence.ts";
import type { Plan } from "./plan.ts";

/** From the first to the last position, both included. */
export type Stretch = readonly [first: number, last: number];

/** In units of the scatter. Noise alone gives one such point in two million. */
const OUTLYING = 5;
/** The first points are taken while pulses overlap, so less is asked to drop them. */
const OUTLYING_AT_START = 2.5;
const MOST_AT_START = 0.025;
/** An echo reaches as far as the mean square of five points is this many times the usual. */
const ECHO_LEVEL = 3;
const MOST_MASKED = 0.3;
/** In µs. Pulses of finite length blur the signal by about this, so a steep stretch is not known any better. */
const BLUR = 0.003;
/** In µs: half the width of the widest echo. */
const ECHO_REACH = 0.15;

/** The top alone shows the depth and the short distances. Within these µs of it, it takes this share of the depth. */
const [NEAR_TOP, LEAST_AT_TOP] = [0.05, 0.1];

/** Less their running median, which is taken at every few points. */
function withoutDrift(values: Float64Array, reach: number): Float64Array {
  const stride = Math.ceil(reach / 4);
  let drift = 0;
  return values.map((value, i) => {
    if (i % stride === 0) drift = median(windowAround(values, i + (stride >> 1), reach));
    return value - drift;
  });
}

/** The first points that lie off the fit, all on one side. They never reach more than halfway to the zero time. */
function leadingGlitch(scores: Float64Array, beforeZero: number): Stretch[] {
  const most = Math.max(2, Math.floor(Math.min(MOST_AT_START * scores.length, beforeZero / 2)));
  const side = Math.sign(scores[0]);
  if (Math.abs(scores[0]) < OUTLYING_AT_START) return [];
  let count = 1;
  while (count < most && side * scores[count] > 0.6 * OUTLYING_AT_START) count++;
  return [[0, count - 1]];
}

/** The imaginary part without its slow drift, in units of its own scatter. A crossing echo shows in both parts. */
function imaginaryScores({ imaginary, noise }: PreparedTrace): Float64Array | undefined {
  if (imaginary === undefined) return undefined;
  const rough = withoutDrift(imaginary, 15);
  const scatter = Math.max(noise, madDeviation(rough), LEAST_NOISE);
  return rough.map((value) => value / scatter);
}

/** How far each point may lie off the fitted signal through no fault of its own. */
function tolerances({ t }: PreparedTrace, signal: Float64Array, scatter: number): Float64Array {
  const slopes = signal.map((value, i) => Math.abs((signal[i + 1] - value) / (t[i + 1] - t[i])));
  return signal.map((_, i) => {
    const [, steepest] = extent(windowAround(slopes, i, 3).filter(Number.isFinite));
    return Math.hypot(scatter, BLUR * Math.max(0, steepest));
  });
}

/**
 * A misfit is the model's fault and must stay in view. An artefact differs from one in that it is rough, or else
 * brief with quiet stretches on both sides. So a rise at the end is never masked.
 */
export function findArtefacts(
  trace: PreparedTrace,
  signal: Float64Array,
  { zeroTime, depth }: Plan,
): Stretch[] {
  const { t, y, noise } = trace;
  const count = t.length;
  const reach = Math.max(4, Math.round((ECHO_REACH * count) / (t[count - 1] - t[0])));
  const residuals = y.map((value, i) => value - signal[i]);
  const local = withoutDrift(residuals, 3 * reach);
  const allowed = tolerances(trace, signal, Math.max(noise, madDeviation(local), modelErrorOf(depth, noise)));
  const scores = local.map((value, i) => value / allowed[i]);
  const others = imaginaryScores(trace);
  const power = scores.map((score, i) => (others ? (score ** 2 + others[i] ** 2) / 2 : score ** 2));
  const level = (i: number): number => meanOf(windowAround(power, i, 2));
  const isRough = (i: number): boolean =>
    Math.abs(2 * scores[i] - (scores[i - 2] ?? scores[i]) - (scores[i + 2] ?? scores[i])) > 1.5 * OUTLYING;
  const isIsolated = (i: number): boolean =>
    t[i] - zeroTime > 3 * ECHO_REACH &&
    i + 2 * reach < count &&
    [i - 2 * reach, i + reach].every(
      (from) => 16 * meanOf(local.slice(from, from + reach).map((value) => value ** 2)) < local[i] ** 2,
    );

  const leading = leadingGlitch(
    residuals.map((value, i) => value / allowed[i]),
    t.findIndex((time) => time >= zeroTime),
  );
  const stretches = [...leading];
  for (let i = (stretches[0]?.[1] ?? -1) + 1; i < count; i++) {
    if (Math.abs(scores[i]) < OUTLYING || !(isRough(i) || isIsolated(i))) continue;
    const isLone = [i - 1, i + 1].every((next) => !(Math.abs(scores[next]) > 3));
    let [first, last] = [i, i];
    while (!isLone && first > (stretches.at(-1)?.[1] ?? -1) + 1 && level(first - 1) > ECHO_LEVEL) first--;
    while (!isLone && last < count - 1 && level(last + 1) > ECHO_LEVEL) last++;
    i = last;
    const isMisfit =
      t[last] - t[first] > 4 * ECHO_REACH ||
      (Math.abs(clamp(zeroTime, t[first], t[last]) - zeroTime) < NEAR_TOP &&
        residuals.subarray(first, last + 1).every((value) => Math.abs(value) < LEAST_AT_TOP * depth));
    if (!isMisfit) stretches.push([first, last]);
  }
  const masked = stretches.reduce((sum, [first, last]) => sum + last - first + 1, 0);
  return masked > MOST_MASKED * count ? leading : stretches;
}
