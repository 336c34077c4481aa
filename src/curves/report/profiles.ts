import { InputError, type Warning } from "../../base/errors.ts";
import { didYouMean } from "../../base/suggest.ts";
import { type ProfilePoint, traceProfile } from "../../inference/profile.ts";
import type { Parameter } from "../../parameters/parameters.ts";
import { columnNorms } from "../../solve/evaluator.ts";
import { type Guide, profilesOnGpu } from "../gpu/profiles.ts";
import type { FitContext } from "../gpu/stages.ts";
import { onBranchOf } from "../natural/outcome.ts";
import { factorOf } from "../noise/errors.ts";
import { stepColumns } from "../problem/breaks.ts";
import { type Problem, valueAt } from "../problem/problem.ts";
import type { Profile } from "../result.ts";
import { betterMinimum, followersOfSteps, HOPELESS_EXCESS, toProfile } from "./breaks.ts";
import { estimateOf, gradientOf } from "./estimates.ts";
import { Refitter } from "./refitter.ts";
import { type Assessment, givenProblem } from "./uncertainty.ts";

/** The parameters that the job asks to profile: by default all that vary. `a` also means `a@1`, `a@2`, … */
export function profiledParameters({ job, parameters, computed, noise }: Problem): Parameter[] {
  const { profile } = job;
  if (!profile) return [];
  const varying = parameters.all.filter(
    (parameter) => parameter.index >= 0 || computed.get(parameter)?.columns.length,
  );
  if (profile === true) return varying;
  return profile.flatMap((key) => {
    const isMeant = ({ name }: Parameter): boolean => name === key || name.startsWith(`${key}@`);
    const matching = varying.filter(isMeant);
    if (matching.length > 0) return matching;
    if (noise?.parameters.all.some(isMeant) && !parameters.all.some(isMeant)) {
      const message = `${key} belongs to the noise, which cannot be profiled. The noise's own intervals are already asymmetric.`;
      throw new InputError("invalid", message, { parameter: key });
    }
    const advice = didYouMean(
      key,
      varying.map(({ name }) => name),
    );
    throw new InputError("unknown-parameter", `There is no fitted parameter "${key}" to profile.${advice}`, {
      parameter: key,
    });
  });
}

export async function profileAll(
  assessment: Assessment,
  parameters: readonly Parameter[],
  warnings: Warning[],
  context: FitContext,
): Promise<Map<Parameter, Profile>> {
  const profiles = new Map<Parameter, Profile>();
  if (parameters.length === 0) return profiles;
  // A step's place has its own kind of profile, and no penalty can move it across a row.
  const skipped = followersOfSteps(assessment);
  const traced = parameters.filter(({ name }) => !skipped.has(name));
  const columns = traced.map(({ index }) => index).filter((index) => index >= 0);
  const gpu = await profilesOnGpu(assessment, columns, context);
  const work = { evaluations: 0 };
  for (const parameter of traced) {
    context.onProgress?.({ stage: "Profiling", fraction: profiles.size / parameters.length });
    const profile = await profileOne(
      assessment,
      parameter,
      gpu.guides?.get(parameter.index),
      work,
      context.signal,
    );
    if (profile !== undefined) profiles.set(parameter, profile);
  }
  context.stages?.add("profile", gpu, work.evaluations);
  const better = [...profiles].find(([, { excess }]) => excess.some((value) => value < -0.01));
  if (better !== undefined) warnings.push(betterMinimum(better[0].name));
  return profiles;
}

/** A derived quantity is held by a penalty this many times stiffer than its own error. */
const STIFFNESS = 300;

async function profileOne(
  assessment: Assessment,
  parameter: Parameter,
  guide: Guide | undefined,
  work: { evaluations: number },
  signal?: AbortSignal,
): Promise<Profile | undefined> {
  const { problem, point, descent, dispersion } = assessment;
  const { index, lower, upper } = parameter;
  const quantity = problem.computed.get(parameter);
  const value = valueAt(problem, parameter, point);
  const conditional = Math.sqrt(dispersion) / columnNorms(descent.evaluation)[index];
  const stderr = estimateOf(assessment, parameter).stderr ?? Infinity;
  const deviation = Math.min(stderr, Math.max(Math.abs(value), conditional || 0) || Infinity);
  if (!(deviation > 0 && deviation < Infinity && dispersion > 0)) return undefined;

  let target = value;
  const weight = (STIFFNESS * Math.sqrt(dispersion)) / deviation;
  const pin = quantity && {
    columns: quantity.columns,
    value: (at: readonly number[]): number => weight * (quantity.value(at) - target),
    row: (at: readonly number[]): number[] =>
      quantity.row(at).map((entry, k) => weight * (k < quantity.columns.length ? entry : entry - target)),
  };
  const pinned = pin ? { ...problem, penalties: [...problem.penalties, pin] } : problem;
  const steps = stepColumns(problem, point);
  const onBranch = onBranchOf({ ...assessment, problem: givenProblem(assessment) });

  return new Refitter(pinned, pin ? steps : [index, ...steps], signal).serve(async (refitter) => {
    const solve = async (at: number, guess: readonly number[]): Promise<ProfilePoint> => {
      target = at;
      const start = pin ? guess : guess.with(index, at);
      const refit = await refitter.refitWithSteps(start, steps, HOPELESS_EXCESS * dispersion);
      const cost = refit.cost - (pin?.value(refit.point) ?? 0) ** 2;
      const excess = Number.isFinite(cost) ? (cost - descent.evaluation.cost) / dispersion : NaN;
      const reached = valueAt(problem, parameter, refit.point);
      const equivalent = valueAt(problem, parameter, onBranch(refit.point));
      return { value: reached, excess, point: refit.point, equivalent };
    };
    const { columns, slopes } = gradientOf(assessment, parameter);
    const threshold = factorOf(assessment, columns, slopes) ** 2;
    const limits = pin ? { lower: -Infinity, upper: Infinity } : { lower, upper };
    const best = { value, excess: 0, point };
    const trace = await traceProfile({ best, deviation, ...limits, threshold, solve, guide });
    work.evaluations += refitter.evaluations;
    return toProfile(trace, threshold);
  });
}
