/** Fits whose datasets may each have a `plotRange`. Without one, these are `fitCurves` and `fitEachCurve`. */
import type { Context } from "../backends/context.ts";
import type { Warning } from "../base/errors.ts";
import { checkSampleCount } from "../inference/bootstrap.ts";
import { type Attempt, attemptAll, fitEachCurve } from "./each.ts";
import { fitCurves, report } from "./fit.ts";
import type { CurveJob, Dataset, PlotSettings } from "./job.ts";
import { buildProblem, checkSolvable } from "./problem/problem.ts";
import { plotOf } from "./report/plots.ts";
import type { CurveResult } from "./result.ts";
import { checkCurveJob } from "./schema.ts";
import { solve } from "./solve.ts";
import { splitJob } from "./split.ts";

function hasPlotRanges(job: CurveJob): boolean {
  if (job?.plots === undefined) return false;
  checkCurveJob(job);
  return job.datasets.some(({ plotRange }) => plotRange !== undefined);
}

const settingsFor = ({ plots }: CurveJob, { plotRange }: Dataset): PlotSettings => ({
  ...plots,
  range: plotRange ?? plots?.range,
});

export function fitWithRanges(job: CurveJob, context: Context): Promise<CurveResult> {
  return hasPlotRanges(job) ? fitThenPlot(job, context) : fitCurves(job, context);
}

async function fitThenPlot(job: CurveJob, context: Context): Promise<CurveResult> {
  const began = performance.now();
  checkSampleCount(job.bootstrap);
  const warnings: Warning[] = [];
  const problem = buildProblem({ ...job, plots: undefined }, warnings);
  checkSolvable(problem);
  const outcome = await solve(problem, warnings, context);
  const { assessment } = outcome;
  const plots = assessment.problem.series.map((series) =>
    plotOf(series, assessment.point, settingsFor(job, series.dataset), assessment),
  );
  return { ...(await report(outcome, warnings, began, context)), plots };
}

export function fitEachWithRanges(job: CurveJob, context: Context): Promise<Attempt[]> {
  if (!hasPlotRanges(job)) return fitEachCurve(job, context);
  const jobs = splitJob(job).map((one) => ({ ...one, plots: settingsFor(one, one.datasets[0]) }));
  return attemptAll(jobs, "Fitting each dataset", context);
}
