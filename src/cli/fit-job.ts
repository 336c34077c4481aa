import { InputError } from "../base/errors.ts";
import { splitModels } from "../curves/catalogue/index.ts";
import { withParts } from "../curves/complex/data.ts";
import type { CurveJob, PlotSettings, Range } from "../curves/job.ts";
import type { LogLevel } from "../curves/log.ts";
import { type SettingFlags, toSettings } from "./curve-flags.ts";
import { type Data, type DataFlags, oneOrEach } from "./datasets.ts";

export interface FitFlags extends DataFlags, SettingFlags {
  readonly model?: readonly string[];
  readonly component?: readonly string[];
  readonly each?: boolean;
  readonly group?: string;
  /** In bytes. */
  readonly memory?: number;
  readonly json?: boolean;
  readonly correlation?: boolean;
  readonly curves?: boolean;
  readonly csv?: string;
  readonly draws?: string;
  readonly onnx?: string;
  readonly range?: readonly Range[];
  readonly logLevel?: LogLevel;
  readonly points?: number;
}

export function checkFitFlags({
  model,
  component,
  json,
  csv,
  curves,
  range,
  points,
  draws,
  sample,
}: FitFlags): void {
  if (draws !== undefined && !sample) throw new InputError("usage", "--draws needs --sample.");
  if (!model && !component) {
    throw new InputError("usage", 'Give a --model: a formula, or a name from "residua models".');
  }
  if (curves && !json) throw new InputError("usage", "--curves needs --json. For a file, use --csv.");
  if ((range || points) && !curves && csv === undefined) {
    throw new InputError("usage", "--range and --points shape the curves, so they need --csv or --curves.");
  }
}

function modelFor({ model = [], component }: FitFlags, index: number, count: number): string | string[] {
  const own = oneOrEach(model, index, count, "--model");
  if (!component) return own as string;
  return [...(own === undefined ? [] : [own]), ...component].flatMap(splitModels);
}

function plotsOf({ curves, csv, range, points }: FitFlags): PlotSettings | undefined {
  return curves || csv !== undefined ? { range: range?.[0], points } : undefined;
}

export function toJob(data: readonly Data[], flags: FitFlags): CurveJob {
  const { range: ranges = [] } = flags;
  const datasets = data.map((one, index) => ({
    ...one,
    model: modelFor(flags, index, data.length),
    plotRange: ranges.length > 1 ? oneOrEach(ranges, index, data.length, "--range") : undefined,
  }));
  return {
    version: 1,
    kind: "curve",
    datasets: withParts(datasets),
    ...toSettings(flags),
    plots: plotsOf(flags),
  };
}
