import type { Control } from "../base/control.ts";
import { InputError } from "../base/errors.ts";
import type { CatalogueEntry } from "../curves/catalogue/entry.ts";
import { searchCatalogue } from "../curves/catalogue/index.ts";
import { type Comparison, compareFits } from "../curves/compare.ts";
import type { Attempt } from "../curves/each.ts";
import { fitEachCurve } from "../curves/each.ts";
import { fitCurves } from "../curves/fit.ts";
import type { CurveJob } from "../curves/job.ts";
import type { Log, Logging } from "../curves/log.ts";
import { compareJobs, type JobComparison } from "../curves/nesting.ts";
import { type DatasetOptions, type FitOptions, toCurveJob } from "../curves/options.ts";
import { type Ranking, type RankRequest, rankModels } from "../curves/rank.ts";
import type { CurveResult } from "../curves/result.ts";
import { contextOf, requireObject, withLog } from "./context.ts";

export type RankOptions = Omit<DatasetOptions, "model"> & Omit<RankRequest, "dataset"> & Control;
export type ModelDescription = Pick<CatalogueEntry, "name" | "title" | "summary" | "formula" | "parameters">;

const concludeFit = (log: Log, result: CurveResult): void => log.conclude(result);

export function runCurveJob(job: CurveJob, control: Control & Logging): Promise<CurveResult> {
  return withLog(control, (context) => fitCurves(job, context), concludeFit);
}

/**
 * Fits a model to one dataset, or to several `datasets` at once. It runs on the calling thread, and a large fit
 * also uses the other cores. Bad input rejects with an `InputError`. A fit that does not converge resolves, so
 * check its `verdict`.
 */
export async function fit(options: FitOptions): Promise<CurveResult> {
  return runCurveJob(toCurveJob(options), options);
}

/** Fits each of the `datasets` by itself. One that is refused gets the status "error" and stops no other. */
export async function fitEach(options: FitOptions): Promise<Attempt[]> {
  const job = toCurveJob(options);
  const concludeEach = (log: Log, attempts: readonly Attempt[]): void => {
    for (const [index, attempt] of attempts.entries())
      log.conclude(attempt, `${job.datasets[index].name ?? `Dataset ${index + 1}`}: `);
  };
  return withLog(options, (context) => fitEachCurve(job, context), concludeEach);
}

/** Compares fits of the same data by their AICc weights, and by F tests that assume the models to be nested. */
export function compare(results: readonly CurveResult[]): Comparison {
  if (!Array.isArray(results) || !results.every((result) => result?.dataKey !== undefined)) {
    throw new InputError("invalid", "Give compare an array of the results of fits.");
  }
  return compareFits(results);
}

/**
 * Runs fits of the same data and compares them, with an F test only where the models prove to be nested: the fuller
 * model, fitted to the curve of the simpler one, must reproduce it to within 1% of one point's noise.
 */
export async function compareModels(
  fits: readonly FitOptions[],
  control: Control = {},
): Promise<JobComparison> {
  if (!Array.isArray(fits))
    throw new InputError("invalid", "Give compareModels an array of the options of fits.");
  return compareJobs(fits.map(toCurveJob), contextOf(control));
}

/** Fits the catalogue, or the given `models`, to one dataset and orders them by AICc. */
export async function rank(options: RankOptions): Promise<Ranking> {
  requireObject(options, "{ x, y }");
  const { models, ...rest } = options;
  if (models !== undefined && !Array.isArray(models)) {
    throw new InputError("invalid", "Bad setting models: expected an array.");
  }
  const { datasets, version: _version, kind: _kind, ...settings } = toCurveJob({ ...rest, model: "" });
  if (datasets.length !== 1) throw new InputError("invalid", "rank takes one dataset.");
  return rankModels({ ...settings, dataset: datasets[0], models }, contextOf(options));
}

/** The catalogue, or those of its models that mention every word of the query. */
export function models(query: string = ""): ModelDescription[] {
  return searchCatalogue(query).map(({ name, title, summary, formula, parameters }) =>
    structuredClone({ name, title, summary, formula, parameters }),
  );
}
