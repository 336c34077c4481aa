import { listed } from "../../../../base/words.ts";
import { spelledOut } from "../../../../curves/catalogue/index.ts";
import type { CurveJob, Dataset } from "../../../../curves/job.ts";
import { readText } from "../../../../curves/kinds/index.ts";
import { NOISE_LAWS } from "../../../../curves/noise/kinds.ts";
import type { CurveResult } from "../../../../curves/result.ts";
import { percent } from "../../../results/percent.ts";
import { METHODS } from "../../status.ts";
import { answersOf, type Run } from "./run.ts";

const distinct = (texts: readonly string[]): string[] => [...new Set(texts)];
const inFull = (texts: readonly string[]): string => listed(texts, Infinity);

/** Catalogue models are written out, so that the text stands without the app. */
export function modelText({ model, x, xName }: Dataset): string {
  const { components } = readText(model as string | readonly string[], x.length, xName).written ?? {};
  if (components === undefined) return `${spelledOut(model)}`.trim().replace(/\s*\n\s*/g, "; ");
  const parts = components.map(({ entry, formula, names }) => {
    const text = (entry?.formula ?? formula.source)
      .replace(/[\p{L}_][\p{L}\p{N}_]*/gu, (name) => names.get(name) ?? name)
      .replace(/\s*\n\s*/g, "; ");
    if (entry) return `${entry.title} [${text}]`;
    return components.length > 1 ? `[${text}]` : text;
  });
  return parts.join(" + ");
}

export function weightText({ sigma, sigmaX, weighting, weight }: Dataset): string {
  const own = {
    none: "equal weights",
    "1/y": "weights 1/|y|",
    "1/y2": "weights 1/y²",
    modulus: "weights 1/|Z|² from the measured modulus",
  }[weighting ?? "none"];
  return `${sigma ? "weights 1/σ²" : own}${sigmaX ? " in y and 1/σ² in x" : ""}${weight === undefined ? "" : ` × ${weight}`}`;
}

function criterion({ loss = "linear", lossScale = 1, noise, datasets }: CurveJob): string {
  if (loss === "poisson") return "Poisson maximum likelihood";
  const given = distinct(datasets.map(weightText)).filter((text) => !noise || text !== "equal weights");
  const weights = `with ${inFull([...given, ...(noise ? ["weights from the noise model"] : [])])}`;
  const inX = datasets.some(({ sigmaX }) => sigmaX);
  if (loss === "linear" && inX) return `orthogonal distance regression ${weights}`;
  if (loss === "linear") return `${noise ? "generalised " : ""}least squares ${weights}`;
  if (loss === "l1") return `least absolute deviations ${weights}`;
  const scale = lossScale === "auto" ? "scaled to the residuals for 95% efficiency" : `scale ${lossScale}`;
  return `robust regression (${loss} loss, ${scale}) ${weights}`;
}

function subject({ job: { job, mode } }: Run): string {
  const models = distinct(job.datasets.map(modelText));
  const model = models.length === 1 ? `The model ${models[0]} was` : `The models ${inFull(models)} were`;
  const count = job.datasets.length;
  if (count === 1) return `${model} fitted to the data`;
  if (mode === "each") return `${model} fitted to each of ${count} datasets independently`;
  const common = [...(job.share ?? []), ...Object.keys(job.link ?? {})];
  return `${model} fitted to ${count} datasets together${common.length > 0 ? `, sharing ${inFull(common)},` : ""}`;
}

function errorText({ errors, level, loss, noise, bootstrap }: CurveResult): string {
  if (errors.method === "none") return "No errors could be estimated.";
  const start = `Standard errors and ${percent(level)} intervals come from`;
  if (errors.method === "bootstrap") return `${start} a bootstrap of ${bootstrap?.samples} samples.`;
  if (errors.variance === "known") {
    return `${start} the covariance matrix and the normal distribution, with the variances taken as known.`;
  }
  if (noise)
    return `${start} the covariance matrix and Student's t, with Satterthwaite's degrees of freedom.`;
  const scale = loss === "linear" ? "the reduced χ²" : "a robust estimate of the scatter";
  return `${start} the covariance matrix, scaled by ${scale}, and Student's t.`;
}

function posteriorText(
  { posterior, parameters, errors, noise }: CurveResult,
  { priors, seed = 1 }: CurveJob,
): string {
  if (posterior === undefined) return "";
  const { samples, chains, warmUp, divergences, trusted } = posterior;
  const summaries = Object.values(parameters).flatMap((estimate) => estimate.posterior ?? []);
  const rhat = Math.max(...summaries.map((one) => one.rhat)).toFixed(3);
  const effective = Math.floor(Math.min(...summaries.flatMap(({ ess, essTail }) => [ess, essTail])));
  const scatter =
    errors.variance === "estimated" && !noise ? " and the scatter integrated out under a prior of 1/σ" : "";
  return `The posterior, with flat priors${priors ? " on the other parameters" : ""}${scatter}, was sampled by the No-U-Turn sampler (${samples} draws from ${chains.length} chains after ${warmUp} warm-up steps each, seed ${seed}). Rank-normalised split R-hat was at most ${rhat}, bulk and tail effective sizes were at least ${effective}, and ${divergences} trajectories diverged. Posterior intervals have equal tails.${trusted ? "" : " The draws failed their checks."}`;
}

/** What was done, in sentences that can go into a paper. */
export function methodsParagraph(run: Run, product: string): string {
  const { job } = run.job;
  const answers = answersOf(run);
  const solvers = distinct(answers.map(({ execution }) => METHODS[execution.method]));
  const estimates = answers.flatMap(({ parameters }) => Object.values(parameters));
  const resampled = answers.find(({ bootstrap, errors }) => bootstrap && errors.method !== "bootstrap");
  const failures = run.result.length - answers.length;
  return [
    `${subject(run)} by ${criterion(job)}, using the ${solvers.join(" or ")} method in ${product}.`,
    job.noise &&
      `The scatter was taken to be ${NOISE_LAWS[job.noise].description}, and was estimated by restricted maximum likelihood in turn with the curve.`,
    job.priors &&
      `The values are the most probable under the priors ${inFull(Object.entries(job.priors).map(([name, prior]) => `${name} ~ ${prior}`))}, truncated by any bounds.`,
    job.penalties?.length && `The squares of ${inFull(job.penalties)} were added to the cost.`,
    job.datasets.some(({ exclude, excludeRanges }) => exclude || excludeRanges) &&
      "Excluded points took no part in the fit.",
    ...distinct(answers.map(errorText)),
    estimates.some(({ logScale }) => logScale) &&
      "The intervals of half-way doses were taken on a logarithmic scale.",
    estimates.some(({ profile }) => profile) && "Profile-likelihood intervals were computed as well.",
    resampled &&
      `Bootstrap intervals come from ${resampled.bootstrap?.samples} samples (seed ${job.seed ?? 1}).`,
    answers.some(({ plots }) => plots?.[0].curve?.confidence) &&
      "Bands are pointwise, and follow from the covariance by the delta method.",
    ...distinct(answers.map((answer) => posteriorText(answer, job))),
    failures > 0 && `${failures} of the ${run.result.length} fits gave no result.`,
  ]
    .filter(Boolean)
    .join(" ");
}
