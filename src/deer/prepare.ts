import { InputError, type Warning } from "../base/errors.ts";
import { brief, counted } from "../base/words.ts";
import { MAD_TO_DEVIATION } from "../inference/robust.ts";
import { argMax, centred, dot, extent, meanOf, median, windowAround } from "../numerics/vector.ts";
import type { DeerTrace, TimeRange, TimeUnit } from "./job.ts";
import { pathwayPlaces, pulseLengthOf } from "./model/pathways.ts";
import type { ModelSource } from "./physics/formulas.ts";
import type { PreparedTrace } from "./result.ts";

export const MICROSECONDS: Readonly<Record<TimeUnit, number>> = { s: 1e6, ms: 1e3, us: 1, ns: 1e-3 };
const LEAST_POINTS = 8;

/** A dipolar trace lasts between about 0.1 and 100 µs, which spans exactly the factor between two units. */
function detectTimeUnit(t: ArrayLike<number>): TimeUnit {
  const length = t[t.length - 1] - t[0];
  return (["ns", "us", "ms"] as const).find((unit) => length * MICROSECONDS[unit] >= 0.1) ?? "s";
}

/** The deviation of the noise from second differences two points apart (DER_SNR, Stoehr et al. 2008). */
function estimateNoise(y: Float64Array): number {
  const differences = y.subarray(2, -2).map((value, i) => Math.abs(2 * value - y[i] - y[i + 4]));
  return (MAD_TO_DEVIATION / Math.sqrt(6)) * median(differences);
}

/** The time at which the trace is highest, once a running median has removed glitches and a mean the noise. */
function findZeroTime(t: Float64Array, y: Float64Array): number {
  const cleaned = y.map((_, i) => median(windowAround(y, i, 2)));
  const smooth = cleaned.map((_, i) =>
    windowAround(cleaned, i, 2).reduce((sum, value, _k, window) => sum + value / window.length, 0),
  );
  return t[argMax(smooth)];
}

/** The angle of the line that the points lie along in the complex plane: through the origin, or through their mean. */
function findPhase(real: Float64Array, imaginary: Float64Array, aboutMean: boolean): number {
  const means = [real, imaginary].map(meanOf);
  const [re, im] = aboutMean ? [real, imaginary].map(centred) : [real, imaginary];
  const angle = 0.5 * Math.atan2(2 * dot(re, im), dot(re, re) - dot(im, im));
  return means[0] * Math.cos(angle) + means[1] * Math.sin(angle) >= 0
    ? angle
    : angle - Math.sign(angle || 1) * Math.PI;
}

function readColumn(trace: DeerTrace<ModelSource>, part: "t" | "real" | "imaginary"): Float64Array {
  const values = trace[part] as ArrayLike<number>;
  const of = trace.name === undefined ? "" : ` of ${trace.name}`;
  if (values.length !== trace.t.length) {
    throw new InputError(
      "invalid",
      `The ${part} part${of} has ${counted(values.length, "value")}, but t has ${trace.t.length}.`,
      { file: trace.name },
    );
  }
  return Float64Array.from(values, (value, i) => {
    const place = { file: trace.name, row: i + 1 };
    if (!Number.isFinite(value))
      throw new InputError("invalid", `Point ${i + 1}${of} has ${value} for ${part}, not a number.`, place);
    if (part === "t" && value < values[i - 1])
      throw new InputError("invalid", `The time${of} runs backwards at point ${i + 1}.`, place);
    return value;
  });
}

const within = (time: number, [from, to]: TimeRange): boolean =>
  time >= (from ?? -Infinity) - 1e-9 && time <= (to ?? Infinity) + 1e-9;

/** No measured signal is the same to the last digit for this many points. */
const LEAST_CONSTANT_RUN = 6;

/** How many points at each end were filled in, with zeros or with one value, and not measured. */
export function paddingOf({ y }: PreparedTrace): [before: number, after: number] {
  const runFrom = (values: Float64Array): number => {
    const length = values.findIndex((value) => value !== values[0]);
    const isPadding = values[0] === 0 || length >= LEAST_CONSTANT_RUN;
    return isPadding && length > 0 && values.length - length >= 2 * LEAST_POINTS ? length : 0;
  };
  return [runFrom(y), runFrom(y.toReversed())];
}

/** Units, phase, time axis, truncation, mask and noise. */
export function prepareTrace(trace: DeerTrace<ModelSource>, warnings: Warning[] = []): PreparedTrace {
  const { name, truncate = [null, null], mask = [] } = trace;
  const label = name ?? "the trace";
  const stored = readColumn(trace, "t");
  const refuse = (message: string): InputError => new InputError("too-few-points", message, { file: name });
  if (stored.length < LEAST_POINTS || stored[0] === stored[stored.length - 1]) {
    throw refuse(
      `A dipolar trace needs at least ${LEAST_POINTS} points at different times, but ${label} has ${new Set(stored).size}.`,
    );
  }
  const timeUnit = trace.timeUnit ?? detectTimeUnit(stored);
  const times = stored.map((time) => time * MICROSECONDS[timeUnit]);
  const { real, imaginary, phase } = correctPhase(trace);
  const tmin = trace.tmin ?? alignAxis(trace, times, real, warnings);
  const axis = times.map((time) => time - times[0] + tmin);

  const first = axis.findIndex((time) => within(time, truncate));
  const end = axis.findLastIndex((time) => within(time, truncate)) + 1;
  const t = axis.slice(first, end);
  const excluded = new Set(trace.exclude);
  const kept = Int32Array.from(t.keys()).filter(
    (i) => !excluded.has(first + i) && !mask.some((range) => within(t[i], range)),
  );
  if (kept.length < LEAST_POINTS) {
    throw refuse(
      `Truncating and masking leave ${counted(kept.length, "point")} of ${label}, which runs from ${brief(tmin)} to ${brief(axis[axis.length - 1])} µs.`,
    );
  }
  const fitted = Float64Array.from(kept, (i) => real[first + i]);
  const [least, amplitude] = extent(fitted);
  if (!(amplitude > 0) || amplitude < -least) {
    throw new InputError(
      "no-signal",
      `The real part of ${label} is ${least < 0 ? "mostly negative. Check its phase" : "zero"}.`,
      { file: name },
    );
  }
  const normalised = (part: Float64Array): Float64Array =>
    part.slice(first, end).map((value) => value / amplitude);
  return {
    name,
    t,
    y: normalised(real),
    imaginary: imaginary && normalised(imaginary),
    kept,
    first,
    timeUnit,
    tmin,
    phase,
    amplitude,
    noise: trace.noise ?? estimateNoise(fitted) / amplitude,
    zeroTime: findZeroTime(
      Float64Array.from(kept, (i) => t[i]),
      fitted,
    ),
  };
}

function correctPhase(trace: DeerTrace<ModelSource>): {
  real: Float64Array;
  imaginary?: Float64Array;
  phase: number;
} {
  const { phase = "auto" } = trace;
  const real = readColumn(trace, "real");
  const imaginary = trace.imaginary ? readColumn(trace, "imaginary") : new Float64Array(real.length);
  let angle = typeof phase === "number" ? (phase * Math.PI) / 180 : 0;
  if (phase === "auto" || phase === "offset") angle = findPhase(real, imaginary, phase === "offset");
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
  return {
    real: real.map((re, i) => re * cosine + imaginary[i] * sine),
    imaginary: trace.imaginary && imaginary.map((im, i) => im * cosine - real[i] * sine),
    phase: (angle * 180) / Math.PI,
  };
}

/** Spectrometers store times from 0, not from the first pulse. Then the maximum is put on the first pathway. */
function alignAxis(
  trace: DeerTrace<ModelSource>,
  times: Float64Array,
  y: Float64Array,
  warnings: Warning[],
): number {
  if (trace.experiment === undefined) return times[0];
  const places = pathwayPlaces(trace.experiment);
  const peak = findZeroTime(times, y);
  if (Math.abs(places[0] - peak) <= 2 * pulseLengthOf(trace.experiment)) return times[0];
  const tmin = times[0] + places[0] - peak;
  const message = `The maximum of ${trace.name ?? "the trace"} is at ${brief(peak)} µs, but the experiment puts it at ${brief(places[0])} µs, so its first point was taken to be at ${brief(tmin)} µs. Set tmin if that is wrong.`;
  warnings.push({ code: "tmin", message });
  return tmin;
}
