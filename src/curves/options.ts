import type { Control } from "../base/control.ts";
import { InputError } from "../base/errors.ts";
import { type SecondColumn, withParts } from "./complex/data.ts";
import { type ModelOption, toModel } from "./function-sum.ts";
import type { CurveJob, CurveSettings, Dataset, Numbers } from "./job.ts";
import type { Logging } from "./log.ts";

export interface DatasetOptions extends Omit<Dataset, "model" | "x" | "sigma" | "sigmaX">, SecondColumn {
  /** By default the model given beside `datasets`. */
  readonly model?: ModelOption;
  /** One column, or a list of columns. */
  readonly x: Numbers | readonly Numbers[];
  /** One for each row, or one for all. */
  readonly sigma?: Numbers | number;
  readonly sigmaX?: Numbers | number;
}

type Data =
  | (DatasetOptions & { readonly model: ModelOption; readonly datasets?: undefined })
  | { readonly model?: ModelOption; readonly datasets: readonly DatasetOptions[] };

/** One dataset given in place, or several as `datasets`. */
export type FitOptions = Data & CurveSettings & Control & Logging;

export function toColumns(x: Numbers | readonly Numbers[]): readonly Numbers[] {
  const first = x?.[0];
  return typeof first === "object" && first !== null ? (x as readonly Numbers[]) : [x as Numbers];
}

function toDataset(options: DatasetOptions, model: ModelOption | undefined): Dataset {
  const { x, y, sigma, sigmaX } = options;
  // The model comes first, since V8 is slow to add a property to a spread copy.
  const dataset = { model, ...options, x: toColumns(x) };
  dataset.model ??= model;
  if (Array.isArray(dataset.model)) dataset.model = toModel(dataset.model, dataset.x.length, dataset.xName);
  if (typeof sigma === "number") dataset.sigma = new Float64Array(y?.length).fill(sigma);
  if (typeof sigmaX === "number") dataset.sigmaX = new Float64Array(y?.length).fill(sigmaX);
  return dataset as Dataset;
}

/** The job that the library's options describe. It is validated when it runs. */
export function toCurveJob(options: FitOptions): CurveJob {
  if (typeof options !== "object" || options === null) {
    throw new InputError("invalid", "Give the fit one object, such as { model, x, y }.");
  }
  const { signal, onProgress, onLog, logLevel, model, datasets, ...rest } = options;
  if (datasets !== undefined) {
    if (!Array.isArray(datasets)) throw new InputError("invalid", "Bad setting datasets: expected an array.");
    return {
      version: 1,
      kind: "curve",
      ...rest,
      datasets: withParts(datasets.map((dataset) => toDataset(dataset, model))),
    };
  }
  const {
    name,
    x,
    xName,
    y,
    yName,
    yImag,
    yPhase,
    polar,
    xUnit,
    sigma,
    sigmaX,
    response,
    responseX,
    weighting,
    weight,
    exclude,
    excludeRanges,
    lines,
    plotRange,
    ...settings
  } = rest as DatasetOptions;
  const dataset = toDataset(
    {
      name,
      x,
      xName,
      y,
      yName,
      sigma,
      sigmaX,
      response,
      responseX,
      weighting,
      weight,
      exclude,
      excludeRanges,
      lines,
      plotRange,
    },
    model,
  );

  return {
    version: 1,
    kind: "curve",
    ...settings,
    datasets: (yImag ?? yPhase) ? withParts([{ ...dataset, yImag, yPhase, polar, xUnit }]) : [dataset],
  };
}
