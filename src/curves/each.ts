import type { Context } from "../backends/context.ts";
import { mapStage, shardsOf } from "../backends/map-tasks.ts";
import type { PoolTask } from "../backends/threads.ts";
import type { Control } from "../base/control.ts";
import { orRefusal, type Refusal } from "../base/errors.ts";
import { fitCurves } from "./fit.ts";
import type { CurveJob } from "./job.ts";
import { isPortable } from "./problem/problem.ts";
import type { CurveResult } from "./result.ts";
import { checkCurveJob } from "./schema.ts";
import { splitJob } from "./split.ts";

export type { Refusal };
export type Attempt = CurveResult | Refusal;

export async function attemptFits(jobs: readonly CurveJob[], { signal }: Control): Promise<Attempt[]> {
  const attempts: Attempt[] = [];
  for (const job of jobs) attempts.push(await orRefusal(fitCurves(job, { signal })));
  return attempts;
}

const TASK: PoolTask<readonly CurveJob[], Attempt[]> = { name: "attemptFits", run: attemptFits };

/** Runs independent jobs, spread over the threads. */
export async function attemptAll(
  jobs: readonly CurveJob[],
  stage: string,
  context: Context,
): Promise<Attempt[]> {
  const size = Math.min(256, Math.ceil(jobs.length / 64));
  const shards = shardsOf(jobs.length, size).map(({ first, end }) => jobs.slice(first, end));
  const useThreads = jobs.length > 3 && jobs.every(isPortable);
  return (await mapStage(stage, TASK, shards, context, useThreads)).flat();
}

/** Fits each dataset of the job by itself. `share` is ignored; a setting for `a@2` goes to the second fit. */
export async function fitEachCurve(job: CurveJob, context: Context = {}): Promise<Attempt[]> {
  checkCurveJob(job);
  return attemptAll(splitJob(job), "Fitting each dataset", context);
}
