import type { CurveJob } from "../../../curves/job.ts";
import type { Standing } from "../../results/ResultTable.tsx";
import { type DatasetFit, type FitRun, fitOf, fitRunner, standingOf } from "../fitting.ts";
import { useSelectedDataset } from "../store.ts";

/** Through a quick refit a plot keeps its look, or it would flash grey at every key. */
export function useDrawnStale(): boolean {
  return fitRunner.useRun((run) => standingOf(run) === "stale" && !(run.phase === "running" && !run.slow));
}

export function drawnStanding(stale: boolean, fit: DatasetFit | undefined): Standing {
  if (stale) return "stale";
  return fit?.attempt.status === "not-converged" ? "not-converged" : "final";
}

export function useFinished(): FitRun["finished"] {
  return fitRunner.useRun((run) => run.finished);
}

/** What the last run says about the selected dataset, and how its plots should look. */
export function useShownFit(): { readonly fit: DatasetFit | undefined; readonly drawn: Standing } {
  const fit = fitOf(useFinished(), useSelectedDataset().id);
  return { fit, drawn: drawnStanding(useDrawnStale(), fit) };
}

function isWeighted({
  sigma,
  weighting,
  weight,
}: Pick<CurveJob["datasets"][number], "sigma" | "weighting" | "weight">): boolean {
  return sigma !== undefined || weighting !== undefined || weight !== undefined;
}

export function residualTitle(dataset: CurveJob["datasets"][number], noise: CurveJob["noise"]): string {
  if (dataset.sigmaX !== undefined) return "Distance / σ";
  if (dataset.sigma !== undefined || noise !== undefined) return "Residual / σ";
  return isWeighted(dataset) ? "Weighted res." : "Residual";
}
