import { InputError, type Refusal } from "../base/errors.ts";
import { analyseDeer } from "../deer/automatic/analyse.ts";
import type { Choice, DeerAnalysis } from "../deer/automatic/analysis.ts";
import { chooseModel as chooseDeerModel } from "../deer/automatic/choose.ts";
import { analyseEach } from "../deer/automatic/each.ts";
import { fitDeerJob } from "../deer/fit.ts";
import { type DeerOptions, isComposed, toDeerJob, toRequests, withWarnings } from "../deer/options.ts";
import type { DeerResult } from "../deer/result.ts";
import { contextOf, requireObject } from "./context.ts";

export type ChoiceOptions = DeerOptions & {
  readonly vary: "gaussians" | "pathways";
  readonly criterion?: Choice["criterion"];
};

/**
 * The distance distribution of a DEER trace. With an `experiment` or `harmonics` exactly that model is fitted, to one
 * trace or to several `traces` at once. Without, the analysis is automatic and the result has its `verdict`.
 */
export async function fitDeer(options: DeerOptions): Promise<DeerResult & Partial<DeerAnalysis>> {
  requireObject(options, "{ t, real }");
  const { job, given } = toDeerJob(options);
  if (job.traces.every(isComposed)) return withWarnings(await fitDeerJob(job, contextOf(options)), given);
  if (job.traces.length === 1)
    return withWarnings(await analyseDeer(toRequests(job)[0], contextOf(options)), given);
  const advice = "To analyse them one by one, use analyseTraces.";
  throw new InputError("invalid", `A global fit needs an experiment or harmonics for every trace. ${advice}`);
}

/** The automatic analysis of each of the `traces`. One that is refused gets the status "error" and stops no other. */
export async function analyseTraces(options: DeerOptions): Promise<(DeerAnalysis | Refusal)[]> {
  requireObject(options, "{ traces }");
  const { job, given } = toDeerJob(options);
  if (job.traces.some(isComposed)) {
    throw new InputError("invalid", "The automatic analysis takes no experiment or harmonics. Use fitDeer.");
  }
  const attempts = await analyseEach(toRequests(job), contextOf(options));
  return attempts.map((attempt, index) =>
    attempt.status === "error" ? attempt : withWarnings(attempt, [given[index]]),
  );
}

/** Fits a DEER model with several numbers of Gaussians, or sets of pathways, and picks one by a criterion. */
export async function chooseModel(options: ChoiceOptions): Promise<Choice> {
  requireObject(options, '{ t, real, experiment, vary: "gaussians" }');
  const { vary, criterion, ...rest } = options;
  const { job, given } = toDeerJob(rest);
  const choice = await chooseDeerModel({ job, vary, criterion }, contextOf(options));
  return { ...choice, result: withWarnings(choice.result, given) };
}
