import { create } from "zustand";
import type { Attempt } from "../../curves/each.ts";
import type { Dataset } from "../../curves/job.ts";
import type { CurveResult } from "../../curves/result.ts";
import { asksSameFit, type CurveDocument } from "../../session/document.ts";
import { isStale, type RunState } from "../jobs/runner.ts";
import type { Standing } from "../results/ResultTable.tsx";
import { type Attempts, fitRunner } from "./fit-runner.ts";
import { type FitRequest, type Plan, planFit } from "./plan.ts";
import { useDocument, useSelectedDataset } from "./store.ts";

export { type Attempts, fitRunner };
export type FitRun = RunState<FitRequest, Attempts>;

const LARGE_FIT_ROWS = 50_000;
const DELAY_MILLISECONDS = { small: 80, large: 400 };

export const usePlan = create<Plan>(() => planFit(useDocument.getState()));

function followDocument(document: CurveDocument, previous: CurveDocument): void {
  if (asksSameFit(document, previous)) return;
  const plan = planFit(document, usePlan.getState().declared);
  usePlan.setState(plan);
  if (document.tables !== previous.tables) {
    fitRunner.reset();
    fitRunner.request(plan.request);
    return;
  }
  const rows = document.datasets
    .map(({ table }) => document.tables[table])
    .reduce((sum, { sampleOf, rowCount }) => sum + (sampleOf ?? rowCount), 0);
  fitRunner.request(plan.request, DELAY_MILLISECONDS[rows > LARGE_FIT_ROWS ? "large" : "small"]);
}

useDocument.subscribe(followDocument);
fitRunner.request(usePlan.getState().request);

/** What the last run says about one dataset. */
export interface DatasetFit {
  readonly attempt: Attempt;
  /** Undefined if the dataset was refused. */
  readonly result: CurveResult | undefined;
  /** The dataset's position in the result's `plots` and `datasets`. */
  readonly index: number;
  /** The data as they were fitted. */
  readonly dataset: Dataset;
}

export function fitOf(finished: FitRun["finished"], id: string | undefined): DatasetFit | undefined {
  const position = finished?.job.datasets.findIndex((dataset) => dataset.id === id) ?? -1;
  if (finished === null || position < 0) return undefined;
  const { mode, job } = finished.job;
  const attempt = finished.result[mode === "each" ? position : 0];
  const result = attempt.status === "error" ? undefined : attempt;
  return { attempt, result, index: mode === "each" ? 0 : position, dataset: job.datasets[position] };
}

/** Of one dataset's fit or, without an id, of the run as a whole. */
export function standingOf(run: FitRun, id?: string): Standing {
  if (isStale(run)) return "stale";
  const whole = run.finished?.job.mode === "global" ? run.finished.result[0] : undefined;
  return (whole ?? fitOf(run.finished, id)?.attempt)?.status === "not-converged" ? "not-converged" : "final";
}

/** The global result or, in mode "each", that of the selected dataset. */
export function useResult(): { readonly result: CurveResult | undefined; readonly standing: Standing } {
  const { id } = useSelectedDataset();
  return {
    result: fitRunner.useRun((run) => fitOf(run.finished, id)?.result),
    standing: fitRunner.useRun((run) => standingOf(run, id)),
  };
}
