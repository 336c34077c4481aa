import { InputError } from "../../base/errors.ts";
import { counted, listed } from "../../base/words.ts";
import type { DeerSettings, ExperimentSettings, TraceSettings } from "../job.ts";
import { type Declarations, type Declared, declare, type Values } from "../physics/declaration.ts";
import { EXPERIMENTS, type Experiment, refocusingTimes } from "../physics/experiments.ts";
import type { ModelSource } from "../physics/formulas.ts";

export interface Pathway {
  readonly number: number;
  readonly amplitude: number;
  readonly time: number;
  readonly harmonic: number;
}

/** The dipolar pathways of one trace, and the parameters that give them. */
export interface Pathways {
  readonly amplitudes: Declarations;
  readonly timing: Declarations;
  at(values: Values): Pathway[];
}

export const pulseLengthOf = ({ pulseLength = 0.016 }: ExperimentSettings): number => pulseLength;

/** The theoretical refocusing time of each chosen pathway. */
export function pathwayPlaces({ name, delays, pathways = [1] }: ExperimentSettings): number[] {
  const { delays: names, title } = EXPERIMENTS[name];
  if (delays.length !== names.length) {
    throw new InputError(
      "invalid",
      `${title} needs ${counted(names.length, "delay")} in µs (${listed(names)}), but has ${delays.length}.`,
    );
  }
  const times = refocusingTimes(name, delays);
  return pathways.map((number, index) => {
    if (pathways.indexOf(number) < index)
      throw new InputError("invalid", `Pathway ${number} is listed twice.`);
    if (number > times.length)
      throw new InputError(
        "invalid",
        `${title} has pathways 1 to ${times.length}, and no pathway ${number}.`,
      );
    return times[number - 1];
  });
}

const time = (meaning: string, start: number, lower: number, upper: number): Declared => ({
  ...declare(meaning, "µs", start, lower, upper),
  typical: 0.1,
});
const near = (meaning: string, place: number, reach: number): Declared =>
  time(meaning, place, place - reach, place + reach);

/** `t` is the time axis, and `zeroTime` where the trace is highest: free pathways start from those. */
export function pathwaysOf(
  { experiment, harmonics: free = [1] }: TraceSettings<ModelSource>,
  parametrization: DeerSettings["parametrization"],
  t: Float64Array,
  zeroTime: number,
): Pathways {
  const numbers = experiment ? (experiment.pathways ?? [1]) : free.map((_, index) => index + 1);
  const named = (alone: string, stem: string): string[] =>
    numbers.map((number) => (numbers.length === 1 ? alone : stem + number));
  const [amplitudeNames, timeNames] = [named("mod", "lam"), named("reftime", "reftime")];
  const amplitudes = amplitudeNames.map((name, index): [string, Declared] => [
    name,
    {
      ...declare(
        name === "mod" ? "Modulation depth" : `Amplitude of pathway ${numbers[index]}`,
        "",
        index === 0 ? 0.3 : 0.03,
        0,
        1,
      ),
      typical: 0.1,
    },
  ]);
  const harmonics = experiment
    ? numbers.map((number) => (EXPERIMENTS[experiment.name] as Experiment).harmonics?.[number - 1] ?? 1)
    : free;
  const { timing, times } = timingOf(experiment, parametrization ?? "reftimes", timeNames, t, zeroTime);
  return {
    amplitudes: Object.fromEntries(amplitudes),
    timing,
    at: (values) =>
      times(values).map((at, index) => ({
        number: numbers[index],
        amplitude: values[amplitudeNames[index]],
        time: at,
        harmonic: harmonics[index],
      })),
  };
}

function timingOf(
  experiment: ExperimentSettings | undefined,
  parametrization: NonNullable<DeerSettings["parametrization"]>,
  names: readonly string[],
  t: Float64Array,
  zeroTime: number,
): { timing: Declarations; times: (values: Values) => number[] } {
  const each = (declared: (index: number) => Declared): ReturnType<typeof timingOf> => ({
    timing: Object.fromEntries(names.map((name, index) => [name, declared(index)])),
    times: (values) => names.map((name) => values[name]),
  });
  if (experiment === undefined) {
    if (parametrization !== "reftimes")
      throw new InputError("invalid", `The parametrisation by ${parametrization} needs an experiment.`);
    // Further pathways most often refocus at the end of the trace or at its start.
    const [first, last] = [t[0], t[t.length - 1]];
    const starts = (index: number): number =>
      [zeroTime, last, first][index] ?? first + ((last - first) * (index - 2)) / (names.length - 2);
    return each((index) => time("Refocusing time", starts(index), 2 * first - last, 2 * last - first));
  }
  const places = pathwayPlaces(experiment);
  const pulse = pulseLengthOf(experiment);
  if (parametrization === "reftimes")
    return each((index) => near("Refocusing time", places[index], 3 * pulse));

  const { name, delays, pathways = [1] } = experiment;
  const timesFor = (moved: readonly number[]): number[] =>
    pathways.map((number) => refocusingTimes(name, moved)[number - 1]);
  if (parametrization === "shift") {
    return {
      timing: { tshift: near("Shift of every delay", 0, 5 * pulse) },
      times: ({ tshift }) => timesFor(delays.map((delay) => delay + tshift)),
    };
  }
  // A delay that moves none of the chosen pathways would be a parameter without effect.
  const delayNames: readonly string[] = EXPERIMENTS[name].delays;
  const used = [...delays.keys()].filter((k) =>
    timesFor(delays.with(k, delays[k] + 1)).some((moved, index) => Math.abs(moved - places[index]) > 0.1),
  );
  return {
    timing: Object.fromEntries(used.map((k) => [delayNames[k], near("Pulse delay", delays[k], 5 * pulse)])),
    times: (values) => timesFor(delays.map((delay, k) => (used.includes(k) ? values[delayNames[k]] : delay))),
  };
}

export const unmodulatedShare = (pathways: readonly Pathway[]): number =>
  Math.max(
    0,
    pathways.reduce((rest, { amplitude }) => rest - amplitude, 1),
  );

/** δ|t − tₚ|. */
export function evolutionTimes(t: Float64Array, { time: at, harmonic }: Pathway): Float64Array {
  const times = new Float64Array(t.length);
  for (let i = 0; i < t.length; i++) times[i] = Math.abs(harmonic * (t[i] - at));
  return times;
}
