import type { DeerSettings, TraceSettings } from "../../../../deer/job.ts";
import { DEFAULT_GRID } from "../../../../deer/model/grid.ts";
import { formatNumber } from "../../../../formats/rounding.ts";
import type { Fact } from "../../../report/parts.tsx";
import type { Outcome } from "../outcome.ts";

export interface Fitted {
  readonly result: Outcome;
  readonly settings: DeerSettings;
  readonly traceSettings: readonly TraceSettings[];
}

/** Traces may be passed whole: their data are no settings. */
const NOT_SETTINGS = new Set([
  "plots",
  "version",
  "kind",
  "traces",
  "name",
  "t",
  "real",
  "imaginary",
  "pulseProgram",
]);

/** Four or more consecutive whole numbers, as of masked points, are written "3…9". */
function withRuns(values: readonly unknown[]): string[] {
  const runs: unknown[][] = [];
  values.forEach((value, index) => {
    if (Number.isInteger(value) && values[index - 1] === Number(value) - 1) runs[runs.length - 1].push(value);
    else runs.push([value]);
  });
  return runs.flatMap((run) => (run.length > 3 ? `${run[0]}…${run.at(-1)}` : run.map(written)));
}

function written(value: unknown): string {
  if (typeof value === "number") return formatNumber(value);
  if (value === null) return "open";
  if (Array.isArray(value)) return `[${withRuns(value).join(", ")}]`;
  if (typeof value === "object") return `{${pairs(Object.entries(value), ", ")}}`;
  return typeof value === "function" ? "a function" : String(value);
}

function pairs(entries: readonly [string, unknown][], separator: string): string {
  return entries
    .filter(([, value]) => value !== undefined && !["[]", "{}"].includes(written(value)))
    .map(([key, value]) => `${key} = ${written(value)}`)
    .join(separator);
}

/** By the names that a job uses, so that none can be left out and the fit can be repeated from the page. */
function listed(given: object, defaults: object): string {
  const entries = [
    ...Object.entries(defaults),
    ...Object.entries(given).filter(([, value]) => value !== undefined),
  ];
  return pairs(
    [...new Map(entries)].filter(([key]) => !NOT_SETTINGS.has(key)),
    ";  ",
  );
}

export function settingsFacts({ result, settings, traceSettings }: Fitted): Fact[] {
  const defaults = {
    r: DEFAULT_GRID,
    distribution: (settings.spins ?? 2) > 2 ? undefined : "nonparametric",
    ...(result.regparam > 0 && { regparam: "aic", operator: 2 }),
  };
  const background = settings.background ?? "hom3d";
  return [
    ["Model", listed(settings, defaults)],
    ...result.traces.map(
      ({ timeUnit, tmin, phase, noise }, index): Fact => [
        result.traces.length > 1 ? `Trace ${index + 1}` : "Trace",
        listed(traceSettings[index] ?? {}, { timeUnit, tmin, phase, noise, background }),
      ],
    ),
    ["Units", "µs, nm, µM and degrees. Settings not listed have their defaults."],
  ];
}
