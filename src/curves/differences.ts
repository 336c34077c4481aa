/** Does a parameter differ between datasets? */
import type { Context } from "../backends/context.ts";
import { InputError, orRefusal } from "../base/errors.ts";
import { fTest } from "../inference/criteria.ts";
import { chiSquareTail, fTail } from "../numerics/distributions.ts";
import { fitCurves } from "./fit.ts";
import type { CurveJob } from "./job.ts";
import { componentsIn } from "./report/half-doses.ts";
import type { CurveResult, Estimate } from "./result.ts";

export interface DifferenceRequest {
  readonly job: CurveJob;
  /** The datasets were fitted one by one, so nothing is shared. */
  readonly independent: boolean;
  /** A parameter or a derived quantity, without a dataset's number. */
  readonly name: string;
  /** The fitted values of the free parameters, under their keys in a global fit. */
  readonly start?: Readonly<Record<string, number>>;
}

export interface Test {
  /** F or chi-square, with its degrees of freedom. Absent where several Wald tests are combined. */
  readonly statistic?: { readonly value: number; readonly dof: readonly number[] };
  readonly pValue: number;
}

/** Two datasets, by position, the one with the greater value first. */
export interface Contrast {
  readonly greater: number;
  readonly lesser: number;
  readonly value: number;
  /** Null on a side where the data set no limit. */
  readonly ci: readonly [number | null, number | null];
  /** Null where the data determine too little for a test. */
  readonly pValue: number | null;
}

export interface Difference {
  /** Extra sum of squares, its like for known variances, or the ratio of a contrast to its error. */
  readonly method: "f" | "likelihood-ratio" | "wald";
  readonly scale: "ratio" | "difference";
  readonly level: number;
  readonly datasets: readonly number[];
  readonly test: Test;
  /** Intervals and p values hold for all of them together, by Bonferroni's correction. */
  readonly contrasts: readonly Contrast[];
  /** Why the answer is not to be relied on. */
  readonly doubt?: string;
}

/** Beyond this many datasets each is set against the first alone. */
export const MOST_PAIRED = 8;
const MOST_DATASETS = 100;
/** A ratio this far from 1 is where a profile was given up, and no limit. */
const MOST_DECADES = 30;
/** In units of chi-square. A fit with one value that is better by more has found what the separate values missed. */
const BETTER_MINIMUM = 0.01;
/** Quantities whose zero is a convention, so that a ratio of them means nothing. */
const PLACE =
  /^(?:log|ln|p[A-Z]|cent(?:er|re)|offset|base|bottom|top|plateau|before|after|background|intercept|phase|phi|hill|shift|delay|lag|(?:[xty]_?0|[tT]_?m|mu|[vV]_?(?:50|half))(?:_\d+)?$)/;

const refusal = (message: string): InputError => new InputError("invalid", message);

/** The job with a value of the parameter for each dataset, and nothing computed beyond the fit. */
function separateJob({ job, independent, name, start }: DifferenceRequest): CurveJob {
  const { plots, profile, bootstrap, invert, sample, contour, share = [], link = {}, ...rest } = job;
  if (job.datasets.length > MOST_DATASETS)
    throw refusal(`At most ${MOST_DATASETS} datasets can be compared.`);
  const members = Object.values(link).flat();
  if (members.some((key) => independent || key.split("@")[0] === name))
    throw refusal(`Remove the links ${independent ? "between parameters" : `of ${name}`} to compare it.`);
  return {
    ...rest,
    link,
    bootstrap: 0,
    share: independent ? [] : share.filter((other) => other !== name),
    start: { ...job.start, ...start },
  };
}

/** The settings of some datasets' parameter under one new key, for when they are linked. */
function linkedJob(
  job: CurveJob,
  name: string,
  keys: readonly string[],
  start: CurveJob["start"],
  common?: number,
): CurveJob {
  const group = `${name}_in_common`;
  const others = <Value>(settings: Readonly<Record<string, Value>> = {}): Record<string, Value> =>
    Object.fromEntries(Object.entries(settings).filter(([key]) => !keys.includes(key)));
  const limits = [name, ...keys].flatMap((key) => (job.bounds?.[key] ? [job.bounds[key]] : []));
  const end = (side: 0 | 1, tightest: typeof Math.max): number | null => {
    const ends = limits.flatMap((limit) => limit[side] ?? []);
    return ends.length > 0 ? tightest(...ends) : null;
  };
  const [lower, upper] = [end(0, Math.max), end(1, Math.min)];
  const inside =
    common === undefined
      ? {}
      : { [group]: Math.min(Math.max(common, lower ?? -Infinity), upper ?? Infinity) };
  return {
    ...job,
    link: { ...job.link, [group]: keys },
    start: { ...others(start), ...inside },
    bounds: { ...others(job.bounds), ...(limits.length > 0 && { [group]: [lower, upper] }) },
  };
}

function scaleOf(
  job: CurveJob,
  name: string,
  estimates: readonly Estimate[],
): Difference["scale"] | "antilog" {
  const entries = componentsIn(job.datasets[0]).map(({ entry }) => entry);
  if (name.startsWith("log_ec50") && entries.some((entry) => entry?.parameters.log_ec50)) return "antilog";
  if (estimates.every(({ logScale }) => logScale)) return "ratio";
  const isPlace = PLACE.test(name) || entries.some((entry) => entry?.position === name);
  const sign = Math.sign(estimates[0].value);
  const keepsSign = estimates.every(({ value, ci }) => [value, ...(ci ?? [])].every((end) => sign * end > 0));
  return keepsSign && !isPlace ? "ratio" : "difference";
}

function methodOf(
  { loss = "linear", noise, penalties = [], priors = {} }: CurveJob,
  full: CurveResult,
  estimates: readonly Estimate[],
): Difference["method"] {
  const hasLikelihood =
    (loss === "linear" || loss === "poisson") &&
    noise === undefined &&
    penalties.length + Object.keys(priors).length === 0;
  if (!hasLikelihood || estimates.some(({ role }) => role !== "free")) return "wald";
  return full.errors.variance === "known" ? "likelihood-ratio" : "f";
}

function nestedTest({ statistics: simpler }: CurveResult, full: CurveResult, dof: number): Test {
  const { cost, dof: left } = full.statistics;
  if (full.errors.variance === "known") {
    const value = Math.max(0, simpler.cost - cost);
    return { statistic: { value, dof: [dof] }, pValue: chiSquareTail(value, dof) };
  }
  const { f, pValue } = fTest({ rss: simpler.cost, dof: left + dof }, { rss: cost, dof: left });
  return { statistic: { value: f, dof: [dof, left] }, pValue };
}

function waldPValue({ value, stderr }: Estimate, { errors, statistics }: CurveResult): number | null {
  if (stderr === null) return null;
  const squared = (value / stderr) ** 2;
  return errors.variance === "known" ? chiSquareTail(squared, 1) : fTail(squared, 1, statistics.dof);
}

/** The fits in which some datasets have one value, and what they cast doubt on. */
class LinkedFits {
  readonly doubts: string[] = [];
  private readonly job: CurveJob;
  private readonly name: string;
  private readonly full: CurveResult;
  private readonly signal?: AbortSignal;

  constructor(job: CurveJob, name: string, full: CurveResult, signal?: AbortSignal) {
    this.job = job;
    this.name = name;
    this.full = full;
    this.signal = signal;
  }

  /** A poor minimum would overstate the difference, so the fit starts from the separate values and also afresh. */
  async test(datasets: readonly number[]): Promise<Test> {
    const { job, name, full, signal } = this;
    const keys = datasets.map((dataset) => `${name}@${dataset + 1}`);
    const values = keys.map((key) => full.parameters[key].value).sort((a, b) => a - b);
    const middle = (values[(values.length - 1) >> 1] + values[values.length >> 1]) / 2;
    const warm = await fitCurves(linkedJob(job, name, keys, freeValues(full), middle), { signal });
    const fresh = await orRefusal(fitCurves(linkedJob(job, name, keys, {}), { signal }));
    const best = fresh.status !== "error" && fresh.statistics.cost < warm.statistics.cost ? fresh : warm;
    const { cost, dof } = full.statistics;
    const variance = full.errors.variance === "known" ? 1 : cost / dof;
    if (best.statistics.cost < cost - BETTER_MINIMUM * variance)
      this.doubts.push(
        "One common value fits better than separate ones, so their fit missed its best minimum.",
      );
    return nestedTest(best, full, datasets.length - 1);
  }
}

export function freeValues({ parameters }: CurveResult): Record<string, number> {
  const free = Object.entries(parameters).filter(
    ([, { role, value }]) => role === "free" && Number.isFinite(value),
  );
  return Object.fromEntries(free.map(([key, { value }]) => [key, value]));
}

function pairsOf(datasets: readonly number[], size: (dataset: number) => number): [number, number][] {
  const firsts = datasets.length > MOST_PAIRED ? datasets.slice(0, 1) : datasets;
  return firsts.flatMap((one, at) =>
    datasets
      .slice(at + 1)
      .map((other): [number, number] => (size(other) >= size(one) ? [other, one] : [one, other])),
  );
}

/**
 * Fits all datasets together, once with a value of the parameter for each and once with one for all, and tests the
 * difference between the two. Each pair is tested likewise. A contrast's interval is its profile, which excludes
 * "no difference" just when the pair's test does. Where there is no sum of squares to compare (a robust loss, a noise
 * model, a derived quantity), test and interval come from the covariance.
 */
export async function testDifference(
  request: DifferenceRequest,
  { signal, onProgress }: Context = {},
): Promise<Difference> {
  const { name } = request;
  const job = separateJob(request);
  const full = await fitCurves(job, { signal });
  if (full.errors.method === "none")
    throw refusal(
      "The datasets cannot be compared, since their fit with separate values has no errors. Share or fix other parameters, or remove a dataset that the model does not suit.",
    );
  const estimateOf = (dataset: number): Estimate => full.parameters[`${name}@${dataset + 1}`];
  const datasets = [...job.datasets.keys()].filter(
    (dataset) => estimateOf(dataset) && estimateOf(dataset).role !== "fixed",
  );
  if (datasets.length < 2)
    throw refusal(`${name} is not fitted in two datasets, so there is nothing to compare.`);
  const estimates = datasets.map(estimateOf);
  const scale = scaleOf(job, name, estimates);
  const method = methodOf(job, full, estimates);
  const pairs = pairsOf(datasets, (at) =>
    scale === "ratio" ? Math.abs(estimateOf(at).value) : estimateOf(at).value,
  );

  const derive = pairs.map((pair, at): [string, string] => {
    const [greater, lesser] = pair.map((dataset) => `${name}@${dataset + 1}`);
    return [
      `${name}_contrast_${at}`,
      scale === "ratio" ? `log(${greater}/${lesser})` : `${greater} - ${lesser}`,
    ];
  });
  onProgress?.({ stage: "Finding the intervals" });
  const { parameters } = await fitCurves(
    {
      ...job,
      start: freeValues(full),
      derive: { ...job.derive, ...Object.fromEntries(derive) },
      level: 1 - (1 - full.level) / pairs.length,
      profile: method === "wald" ? false : derive.map(([key]) => key),
    },
    { signal },
  );

  const linked = new LinkedFits(job, name, full, signal);
  const whole = method === "wald" ? undefined : await linked.test(datasets);
  const shown = { ratio: Math.exp, antilog: (value: number): number => 10 ** value, difference: Number }[
    scale
  ];
  const contrasts: Contrast[] = [];
  for (const [at, [greater, lesser]] of pairs.entries()) {
    onProgress?.({ stage: "Comparing pairs", fraction: at / pairs.length });
    const estimate = parameters[derive[at][0]];
    const nested = whole && (pairs.length === 1 ? whole : await linked.test([greater, lesser]));
    const pValue = nested?.pValue ?? waldPValue(estimate, full);
    const [low, high] = (estimate.profile?.ci ?? estimate.ci ?? [null, null]).map((end) =>
      end !== null && (scale === "difference" || Math.abs(Math.log10(shown(end))) < MOST_DECADES)
        ? shown(end)
        : null,
    );
    const corrected = pValue === null ? null : Math.min(1, pValue * pairs.length);
    contrasts.push({ greater, lesser, value: shown(estimate.value), ci: [low, high], pValue: corrected });
  }
  const pValues = contrasts.flatMap(({ pValue }) => pValue ?? []);
  if (pValues.length === 0) throw refusal(`The data do not determine ${name} well enough to compare it.`);
  return {
    method,
    scale: scale === "difference" ? scale : "ratio",
    level: full.level,
    datasets,
    test: whole ?? { pValue: Math.min(...pValues) },
    contrasts,
    doubt: linked.doubts[0] ?? (full.verdict.code === "good" ? undefined : full.verdict.message),
  };
}
