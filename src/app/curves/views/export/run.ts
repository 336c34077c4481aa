import type { CurveJob } from "../../../../curves/job.ts";
import type { CurveResult, DatasetPlot } from "../../../../curves/result.ts";
import type { NamedFit } from "../../../../formats/export/parameters.ts";
import { isStale } from "../../../jobs/runner.ts";
import { type FitRun, fitRunner } from "../../fitting.ts";

export type Run = NonNullable<FitRun["finished"]>;

/** The last run, if it matches the inputs and holds an answer. Of independent fits, one answer is enough. */
export function useSoundRun(): Run | null {
  return fitRunner.useRun((run) =>
    !isStale(run) && run.finished?.result.some(({ status }) => status === "converged") ? run.finished : null,
  );
}

export function fitsOf({ job: { mode, datasets }, result }: Run): NamedFit<CurveResult>[] {
  const names = datasets.map(({ name }) => name);
  return result.map((attempt, index) => ({ datasets: mode === "each" ? [names[index]] : names, attempt }));
}

export function answersOf({ result }: Run): CurveResult[] {
  return result.filter((attempt): attempt is CurveResult => attempt.status === "converged");
}

/** One for each dataset; undefined where its fit is no answer. */
export function plotsOf({ job: { mode, datasets }, result }: Run): (DatasetPlot | undefined)[] {
  return datasets.map((_, index) => {
    const attempt = result[mode === "each" ? index : 0];
    return attempt.status === "converged" ? attempt.plots?.[mode === "each" ? 0 : index] : undefined;
  });
}

/** The job without its columns of data. */
export function settingsOf({ datasets, ...settings }: CurveJob): object {
  return { ...settings, datasets: datasets.map(({ x, y, sigma, sigmaX, response, lines, ...own }) => own) };
}
