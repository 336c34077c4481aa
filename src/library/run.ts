import type { Control } from "../base/control.ts";
import type { CurveJob } from "../curves/job.ts";
import type { Logging } from "../curves/log.ts";
import type { CurveResult } from "../curves/result.ts";
import { fitDeerJob } from "../deer/fit.ts";
import type { DeerJob } from "../deer/job.ts";
import type { DeerResult } from "../deer/result.ts";
import type { TrainJob } from "../learn/job.ts";
import type { TrainResult } from "../learn/result.ts";
import { trainModel } from "../learn/train.ts";
import { contextOf } from "./context.ts";
import { runCurveJob } from "./curves.ts";

/**
 * Runs a job: a fit written as plain data, with a version, a kind and `x` as a list of columns. One of DEER is never
 * automatic.
 */
export function run(job: CurveJob, control?: Control & Logging): Promise<CurveResult>;
export function run(job: DeerJob, control?: Control): Promise<DeerResult>;
export function run(job: TrainJob, control?: Control): Promise<TrainResult>;
export function run(
  job: CurveJob | DeerJob | TrainJob,
  control?: Control,
): Promise<CurveResult | DeerResult | TrainResult>;
export async function run(
  job: CurveJob | DeerJob | TrainJob,
  control: Control = {},
): Promise<CurveResult | DeerResult | TrainResult> {
  if (job?.kind === "learn") return trainModel(job, contextOf(control));
  return job?.kind === "deer" ? fitDeerJob(job, contextOf(control)) : runCurveJob(job, control);
}
