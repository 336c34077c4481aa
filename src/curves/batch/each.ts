import type { Context } from "../../backends/context.ts";
import type { Warning } from "../../base/errors.ts";
import { finiteOrNull } from "../../inference/criteria.ts";
import { type Attempt, attemptAll, fitEachCurve, type Refusal } from "../each.ts";
import type { CurveJob, Dataset } from "../job.ts";
import type { Problem } from "../problem/problem.ts";
import { describeRow, type Rows } from "../problem/rows.ts";
import { withInterval } from "../report/estimates.ts";
import { halfDosesOf, onLogScale } from "../report/half-doses.ts";
import type { CurveResult, Estimate } from "../result.ts";
import { checkCurveJob } from "../schema.ts";
import { splitJob } from "../split.ts";
import { suitsBatch, toBatchJob } from "./convert.ts";
import { fitBatch } from "./fit.ts";
import type { BatchResult } from "./job.ts";
import { skeletonOf } from "./setup.ts";

/** What a line of a table says about a fit. */
export type BriefFit = Pick<CurveResult, "status" | "verdict" | "parameters" | "warnings" | "inversions"> & {
  readonly statistics: Pick<CurveResult["statistics"], "rss" | "dof" | "rSquared">;
};

/** With fewer datasets the full fits take only a moment. */
const BATCH_FROM = 500;

function briefOf(
  result: BatchResult,
  { parameters }: Problem,
  halfDoses: readonly string[],
  dataset: number,
  warnings: Warning[],
): BriefFit {
  const estimates = parameters.all.map(({ name, role }): [string, Estimate] => {
    const { value, stderr } = result.parameters[name];
    const estimate = withInterval(
      value[dataset],
      finiteOrNull(stderr[dataset]),
      result.factor[dataset],
      role,
    );
    return [name, halfDoses.includes(name) ? onLogScale(estimate) : estimate];
  });
  return {
    status: "converged",
    verdict: result.verdicts[dataset],
    parameters: Object.fromEntries(estimates),
    statistics: { rss: result.rss[dataset], dof: result.dof[dataset], rSquared: result.rSquared[dataset] },
    warnings: [...warnings, ...(result.messages[dataset] ?? [])],
  };
}

/** A batch knows an outlier only by its row among the usable ones, in the order of x. */
function withOwnPlaces(fit: BriefFit, dataset: Dataset, rows?: Rows): BriefFit {
  const outlier = fit.warnings.find(({ code }) => code === "outlier");
  const [place, row] = /row (\d+)/.exec(outlier?.message ?? "") ?? [];
  if (place === undefined) return fit;
  const own = describeRow(dataset, rows?.positions?.[Number(row) - 1] ?? Number(row) - 1);
  const placed = <Told extends { readonly message: string }>(told: Told): Told => ({
    ...told,
    message: told.message.replace(place, () => own),
  });
  const warnings = fit.warnings.map((warning) => (warning === outlier ? placed(warning) : warning));
  return { ...fit, warnings, verdict: placed(fit.verdict) };
}

/** Warnings about the job itself, which only the general solver gives. */
function warnsOfAll({ absoluteSigma, backend, datasets }: CurveJob, [first]: readonly Attempt[]): boolean {
  const isSuspect =
    first.status !== "error" &&
    first.warnings.some(
      ({ code }) => code === "suspect-name" || (code === "backend" && backend === "webgpu"),
    );
  return isSuspect || (absoluteSigma === true && datasets.some(({ sigma }) => sigma === undefined));
}

/** As `fitEachCurve`, by the batch solver where there are many datasets and the settings allow. */
export async function fitEachBriefly(job: CurveJob, context: Context = {}): Promise<(BriefFit | Refusal)[]> {
  checkCurveJob(job);
  if (job.datasets.length < BATCH_FROM) return fitEachCurve(job, context);
  const jobs = splitJob(job);
  const fitFully = (chosen: readonly CurveJob[]): Promise<Attempt[]> =>
    attemptAll(chosen, "Fitting each dataset", context);
  if (!suitsBatch(job) || warnsOfAll(job, await fitFully(jobs.slice(0, 1)))) return fitFully(jobs);
  const { batch, warnings, usable } = toBatchJob(job);
  // The doubtful datasets are fitted here, as their own jobs: a batch knows no names or lines, and never bootstraps.
  const result = await fitBatch(batch, context, "leave");
  const problem = skeletonOf(batch);
  const halfDoses = halfDosesOf(job.datasets[0]);
  const fits = jobs.map((_, dataset): BriefFit | Refusal =>
    withOwnPlaces(
      briefOf(result, problem, halfDoses, dataset, warnings[dataset]),
      job.datasets[dataset],
      usable[dataset],
    ),
  );
  const doubtful = [...jobs.keys()].filter((dataset) => result.status[dataset] !== 0);
  for (const [at, attempt] of (await fitFully(doubtful.map((dataset) => jobs[dataset]))).entries())
    fits[doubtful[at]] = attempt;
  return fits;
}
