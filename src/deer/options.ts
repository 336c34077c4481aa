/** How the library's options become a job, or a request for the automatic analysis. */

import type { Control } from "../base/control.ts";
import { InputError, type Warning } from "../base/errors.ts";
import { warned } from "../base/warnings.ts";
import type { AnalysisRequest } from "./automatic/analysis.ts";
import type { DeerJob, DeerSettings, DeerTrace, TraceSettings } from "./job.ts";
import type { ModelSource } from "./physics/formulas.ts";

/** The reader's `warnings` are passed on to the result. */
export type TraceOptions = DeerTrace<ModelSource> & { readonly warnings?: readonly Warning[] };

/** One trace given in place, or several as `traces`. Beside `traces`, a trace's settings are their defaults. */
export type DeerOptions = DeerSettings<ModelSource> &
  Control &
  (
    | (TraceOptions & { readonly traces?: undefined })
    | (TraceSettings<ModelSource> & { readonly traces: readonly TraceOptions[] })
  );

/** `background` is missing because the job has one of its own. */
const TRACE_KEYS: Readonly<Record<Exclude<keyof TraceOptions, "background">, true>> = {
  name: true,
  t: true,
  real: true,
  imaginary: true,
  pulseProgram: true,
  warnings: true,
  timeUnit: true,
  tmin: true,
  phase: true,
  truncate: true,
  mask: true,
  exclude: true,
  noise: true,
  suppressGhosts: true,
  weight: true,
  experiment: true,
  harmonics: true,
};

/** So that spreading it over defaults does not erase them. */
export function withoutUndefined<Value extends object>(value: Value): Value {
  return Object.fromEntries(Object.entries(value).filter(([, entry]) => entry !== undefined)) as Value;
}

/** The job, which is validated when it runs, and its traces with their warnings. */
export function toDeerJob(options: DeerOptions): { job: DeerJob; given: TraceOptions[] } {
  const { signal: _signal, onProgress: _onProgress, traces = [{}], ...rest } = options;
  if (
    !Array.isArray(traces) ||
    traces.length === 0 ||
    !traces.every((trace) => typeof trace === "object" && trace)
  )
    throw new InputError("invalid", "Bad setting traces: expected an array of one or more { t, real }.");
  const entries = Object.entries(withoutUndefined(rest));
  const part = (ofTrace: boolean): object =>
    Object.fromEntries(entries.filter(([key]) => Object.hasOwn(TRACE_KEYS, key) === ofTrace));
  const given = traces.map((trace) => ({ ...part(true), ...withoutUndefined(trace) }) as TraceOptions);
  const plain = given.map(({ warnings: _warnings, ...trace }) => trace);
  return { job: { version: 1, kind: "deer", ...part(false), traces: plain }, given };
}

export const isComposed = ({ experiment, harmonics }: TraceSettings<ModelSource>): boolean =>
  experiment !== undefined || harmonics !== undefined;

/** One request for each trace. */
export function toRequests({
  version: _version,
  kind: _kind,
  traces,
  ...settings
}: DeerJob): AnalysisRequest[] {
  const [composed] = (["parametrization", "spins", "triangles", "samespins", "minamp"] as const).filter(
    (key) => settings[key] !== undefined,
  );
  if (composed) throw new InputError("invalid", `The setting ${composed} needs an experiment or harmonics.`);
  return traces.map((trace) => ({ ...settings, trace }));
}

export function withWarnings<Result extends { readonly warnings: readonly Warning[] }>(
  result: Result,
  traces: readonly Pick<TraceOptions, "warnings">[],
): Result {
  return warned(
    result,
    traces.flatMap(({ warnings = [] }) => warnings),
  );
}
