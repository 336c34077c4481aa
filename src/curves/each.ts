import type { Context } from "../backends/context.ts";
import { mapStage, shardsOf } from "../backends/map-tasks.ts";
import type { PoolTask } from "../backends/threads.ts";
import type { Control } from "../base/control.ts";
import { orRefusal, type Refusal } from "../base/errors.ts";
import { fitCurves } from "./fit.ts";
import { headStartsOf } from "./gpu/head-starts.ts";
import type { HeadStart } from "./gpu/stages.ts";
import type { CurveJob } from "./job.ts";
import { isPortable } from "./problem/problem.ts";
import type { CurveResult } from "./result.ts";
import { checkCurveJob } from "./schema.ts";
import { splitJob } from "./split.ts";

export type { Refusal };
export type Attempt = CurveResult | Refusal;

interface Shard {
  readonly jobs: readonly CurveJob[];
  readonly headStarts?: readonly (HeadStart | undefined)[];
  readonly isPooled: boolean;
}

export async function attemptFits(
  { jobs, headStarts, isPooled }: Shard,
  { signal }: Control,
): Promise<Attempt[]> {
  const attempts: Attempt[] = [];
  for (const [at, job] of jobs.entries())
    attempts.push(await orRefusal(fitCurves(job, { signal, isPooled, headStart: headStarts?.[at] })));
  return attempts;
}

const TASK: PoolTask<Shard, Attempt[]> = { name: "attemptFits", run: attemptFits };

/** Runs independent jobs, spread over the threads. */
export async function attemptAll(
  jobs: readonly CurveJob[],
  stage: string,
  context: Context,
): Promise<Attempt[]> {
  const size = Math.min(256, Math.ceil(jobs.length / 64));
  const headStarts = await headStartsOf(jobs, context);
  // What is still to run on the GPU must stay on the thread that has it.
  const needsGpu = (job: CurveJob, at: number): boolean =>
    job.backend === "webgpu" && (!headStarts?.[at] || Boolean(job.bootstrap || job.profile));
  const useThreads = jobs.length > 3 && jobs.every(isPortable) && !(headStarts && jobs.some(needsGpu));
  const shards = shardsOf(jobs.length, size).map(({ first, end }) => ({
    jobs: jobs.slice(first, end),
    headStarts: headStarts?.slice(first, end),
    isPooled: useThreads,
  }));
  return (await mapStage(stage, TASK, shards, context, useThreads)).flat();
}

/** Fits each dataset of the job by itself. `share` is ignored; a setting for `a@2` goes to the second fit. */
export async function fitEachCurve(job: CurveJob, context: Context = {}): Promise<Attempt[]> {
  checkCurveJob(job);
  return attemptAll(splitJob(job), "Fitting each dataset", context);
}
