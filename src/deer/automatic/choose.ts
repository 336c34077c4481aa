import type { Context } from "../../backends/context.ts";
import { InputError } from "../../base/errors.ts";
import { akaikeWeights } from "../../inference/criteria.ts";
import { leastBy } from "../../numerics/vector.ts";
import { fitDeerJob } from "../fit.ts";
import type { DeerJob } from "../job.ts";
import { DipolarModel } from "../model/model.ts";
import { refocusingTimes } from "../physics/experiments.ts";
import type { DeerResult } from "../result.ts";
import { checkDeerJob } from "../schema.ts";
import type { Candidate, Choice } from "./analysis.ts";

export interface ChoiceRequest {
  readonly job: DeerJob;
  readonly vary: "gaussians" | "pathways";
  /** "bic" by default: AIC tends to add a Gaussian or a pathway for noise. */
  readonly criterion?: Choice["criterion"];
}

type Change = Candidate["change"];

/** The job with a change made, and without the settings of parameters that it then no longer has. */
export function applyChange(job: DeerJob, change: Change): DeerJob {
  const changed =
    "distribution" in change
      ? { ...job, distribution: change.distribution }
      : {
          ...job,
          traces: job.traces.map((trace) => ({
            ...trace,
            experiment: trace.experiment && { ...trace.experiment, pathways: change.pathways },
          })),
        };
  const namesOf = (of: DeerJob): string[] => {
    const { start, fix, bounds, tie, link, share, derive, ...bare } = of;
    const { traces, system } = new DipolarModel(bare, []);
    return [
      ...traces.flatMap(({ declarations }) => Object.keys(declarations)),
      ...system.states.flatMap(({ amplitudes }) => amplitudes),
    ];
  };
  const [before, after] = [namesOf(job), namesOf(changed)];
  const isGone = (key: string): boolean =>
    before.includes(key.split("@")[0]) && !after.includes(key.split("@")[0]);
  const kept = <Value>(
    setting: Readonly<Record<string, Value>> | undefined,
  ): Record<string, Value> | undefined =>
    setting &&
    Object.fromEntries(
      Object.entries(setting).filter(
        ([key, value]) => !isGone(key) && !`${value}`.split(/[^\p{L}\p{N}_]+/u).some(isGone),
      ),
    );
  const { start, fix, bounds, tie, link, share, derive } = job;
  return {
    ...changed,
    start: kept(start),
    fix: kept(fix),
    bounds: kept(bounds),
    tie: kept(tie),
    link: kept(link),
    derive: kept(derive),
    share: share?.filter((name) => !isGone(name)),
  };
}

/** Chooses the number of Gaussians, or the set of pathways, by an information criterion. */
export async function chooseModel(
  { job, vary, criterion = "bic" }: ChoiceRequest,
  context: Context = {},
): Promise<Choice> {
  checkDeerJob(job);
  if (!["gaussians", "pathways"].includes(vary) || !["aic", "aicc", "bic"].includes(criterion)) {
    throw new InputError("invalid", 'Choose "gaussians" or "pathways", by "aic", "aicc" or "bic".');
  }
  const tried: { label: string; change: Change; result: DeerResult }[] = [];
  const scoreOf = ({ status, statistics }: DeerResult): number | null =>
    status === "converged" ? statistics[criterion] : null;
  const attempt = async (label: string, change: Change): Promise<number> => {
    context.onProgress?.({ stage: `Trying ${label}` });
    const quick = { ...applyChange(job, change), bootstrap: 0, plots: false, uncertainty: false };
    const result = await fitDeerJob(quick, { signal: context.signal });
    tried.push({ label, change, result });
    return scoreOf(result) ?? Infinity;
  };
  if (vary === "pathways") await growPathways(job, attempt);
  else await growGaussians(attempt);

  const scores = tried.map(({ result }) => scoreOf(result));
  const weights = akaikeWeights(scores);
  const best = leastBy([...scores.keys()], (index) => scores[index] ?? Infinity);
  return {
    criterion,
    candidates: tried.map(({ label, change, result }, index) => ({
      label,
      change,
      criterion: scores[index],
      weight: weights[index],
      rmsd: result.statistics.rmsd,
    })),
    best,
    result: await fitDeerJob(applyChange(job, tried[best].change), context),
  };
}

/** Up to three are always tried, and up to six for as long as the last one lowered the criterion. */
async function growGaussians(attempt: (label: string, change: Change) => Promise<number>): Promise<void> {
  let least = await attempt("1 Gaussian", { distribution: "gauss" });
  for (let count = 2; count <= 6; count++) {
    const value = await attempt(`${count} Gaussians`, { distribution: `gauss${count}` });
    if (count >= 3 && !(value < least)) return;
    least = Math.min(least, value);
  }
}

/** Forward selection from pathway 1: the best addition is kept for as long as it lowers the criterion. */
async function growPathways(
  { traces }: DeerJob,
  attempt: (label: string, change: Change) => Promise<number>,
): Promise<void> {
  const counts = traces.map(({ experiment }) =>
    experiment ? refocusingTimes(experiment.name, experiment.delays).length : 0,
  );
  if (counts.includes(0))
    throw new InputError(
      "invalid",
      "Pathways can be chosen only when every trace has an experiment and its delays.",
    );
  const numbers = Array.from({ length: Math.min(...counts) }, (_, index) => index + 1);
  const score = async (pathways: number[]): Promise<{ pathways: number[]; value: number }> => ({
    pathways,
    value: await attempt(`Pathway${pathways.length > 1 ? "s" : ""} ${pathways.join(", ")}`, { pathways }),
  });
  for (let chosen = await score([1]), improved = true; improved; ) {
    const base = chosen;
    for (const number of numbers.filter((other) => !base.pathways.includes(other))) {
      const candidate = await score([...base.pathways, number].sort((a, b) => a - b));
      if (candidate.value < chosen.value) chosen = candidate;
    }
    improved = chosen !== base;
  }
}
