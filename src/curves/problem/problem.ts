import { InputError, type Warning } from "../../base/errors.ts";
import { byName } from "../../base/objects.ts";
import { counted } from "../../base/words.ts";
import type { Quantity } from "../../parameters/expressions.ts";
import type { Parameter, Parameters } from "../../parameters/parameters.ts";
import { resolveParameters } from "../../parameters/settings.ts";
import type { Bounds } from "../../solve/evaluator.ts";
import { ownersOf } from "../../solve/sparsity.ts";
import { checkParts } from "../complex/data.ts";
import type { CurveJob, Dataset } from "../job.ts";
import { assignOutputs } from "../kinds/experiments.ts";
import { readModels } from "../kinds/index.ts";
import { checkInput } from "../no-input.ts";
import { checkNoiseModel } from "../noise/check.ts";
import { noiseParameters } from "../noise/kinds.ts";
import { buildNoiseModel, type NoiseModel } from "../noise/model.ts";
import { withoutNoise } from "../noise/settings.ts";
import { checkErrorsInX } from "../orthogonal/check.ts";
import { assignPriors, type Priors, priorPenalties } from "../priors/assign.ts";
import type { Penalty } from "./penalty.ts";
import type { Predictor } from "./predictor.ts";
import { computedQuantities, penaltiesOf } from "./quantities.ts";
import { type Gaps, type Rows, rowError, rowsWithoutGaps, skippedWarning } from "./rows.ts";

export const MAX_COUPLED_PARAMETERS = 2000;

const UNUSED_RESPONSE: Warning = {
  code: "unused-response",
  message: "A response is given, but the model does not use it. Write the decay inside convolve(…, shift).",
};

/** One dataset, ready to fit. */
export interface Series {
  readonly dataset: Dataset;
  readonly rows: Rows;
  readonly predictor: Predictor;
}

/** A job with its names resolved and its rows checked. A point is the values of `free`, in order. */
export interface Problem {
  readonly job: CurveJob;
  readonly series: readonly Series[];
  readonly parameters: Pick<Parameters, "all" | "locals">;
  readonly free: readonly Parameter[];
  readonly bounds: Bounds;
  /** The tied and derived parameters. */
  readonly computed: ReadonlyMap<Parameter, Quantity>;
  readonly penalties: readonly Penalty[];
  /** They are among the penalties too. */
  readonly priors?: Priors;
  /** Its parameters are not among the above. The solver never sees it, only the weights that it gives. */
  readonly noise?: NoiseModel;
  /** Stands for the job's, where that is automatic. */
  readonly lossScale?: number;
}

export function lossScaleOf({ job, lossScale = 1 }: Problem): number {
  return typeof job.lossScale === "number" ? job.lossScale : lossScale;
}

export const pointCount = ({ series }: Problem): number =>
  series.reduce((sum, { rows }) => sum + rows.count, 0);

export const hasErrorsInX = ({ series }: Problem): boolean => series.some(({ rows }) => rows.sigmaX);

export function buildProblem(job: CurveJob, warnings: Warning[]): Problem {
  const datasets = job.datasets.length > 1 ? job.datasets.map(withName) : job.datasets;
  const models = readModels(job);
  const assigned = assignOutputs(models, job.datasets);
  const declarations = assigned?.map(({ experiment }, index) => ({ ...models[index], experiment })) ?? models;
  const isInCurve = (name: string): boolean => models.some(({ names }) => names.includes(name));
  const ofNoise = job.noise && noiseParameters(job.noise, isInCurve);
  const split =
    ofNoise &&
    withoutNoise(
      job,
      ofNoise.map(({ name }) => name),
      isInCurve,
    );
  const curveJob = split?.curveJob ?? job;
  const parameters = resolveParameters(
    job.method === "lm" ? declarations.map((one) => ({ ...one, bounds: undefined })) : declarations,
    curveJob,
    job.derive,
  );
  const computed = computedQuantities(parameters);
  const penalties: Penalty[] = penaltiesOf(parameters, curveJob.penalties ?? []);
  const priors = assignPriors(parameters, curveJob);
  if (priors) penalties.push(...priorPenalties(priors));
  const gaps: Gaps[] = [];
  let earlier: Rows | undefined;
  const series = datasets.map((dataset, index) => {
    checkParts(dataset, models[index].written?.isComplex === true);
    const rows = rowsWithoutGaps(dataset, gaps, earlier);
    earlier = rows;
    if (rows.sigmaX) checkErrorsInX(job, { dataset, rows }, warnings);
    const output = assigned?.[index].output;
    return { dataset, rows, predictor: models[index].bind(parameters, index, { dataset, rows, output }) };
  });
  if (datasets.some(({ response }) => response) && !models.some(({ usesResponse }) => usesResponse))
    warnings.push(UNUSED_RESPONSE);
  if (gaps.length > 0) warnings.push(skippedWarning(gaps));
  const free = parameters.all.filter((parameter) => parameter.index >= 0);
  const noise = ofNoise && split && buildNoiseModel(job, ofNoise, { declarations, free }, split.penalties);
  return { job, series, parameters, free, bounds: boundsOf(free), computed, penalties, priors, noise };
}

function withName(dataset: Dataset, index: number): Dataset {
  if (dataset.name !== undefined) return dataset;
  // The name comes first, since V8 is slow to add a property to a spread copy.
  const named = { name: "", ...dataset };
  named.name = `dataset ${index + 1}`;
  return named;
}

export function boundsOf(free: readonly Parameter[]): Bounds {
  return { lower: free.map(({ lower }) => lower), upper: free.map(({ upper }) => upper) };
}

/** Refuses what can be drawn but not fitted. */
export function checkSolvable(problem: Problem): void {
  const { job, series, free, penalties } = problem;
  checkInput(problem);
  const points = pointCount(problem);
  const empty = series.find(({ rows }) => rows.count === 0);
  if (empty !== undefined) {
    throw new InputError(
      "too-few-points",
      `There are no usable points in ${empty.dataset.name ?? "the data"}.`,
      { file: empty.dataset.name },
    );
  }
  if (points + penalties.length < free.length) {
    const need = `${counted(free.length, "free parameter")} need at least as many points`;
    throw new InputError(
      "too-few-points",
      `${need}, but the data have ${points}. Fix a parameter or add points.`,
    );
  }
  const bounded =
    job.method === "lm" && free.find(({ lower, upper }) => lower > -Infinity || upper < Infinity);
  if (bounded) {
    const message = `Levenberg-Marquardt cannot keep the bounds of ${bounded.name}. Choose the method trf or auto.`;
    throw new InputError("invalid", message, { parameter: bounded.name });
  }
  if (free.length > MAX_COUPLED_PARAMETERS) checkCoupling(problem);
  if (job.loss === "poisson") series.forEach(checkCounts);
  if (problem.noise) checkNoiseModel(job, problem.noise, series);
}

function checkCoupling({ job, series, free, penalties }: Problem): void {
  const blocks = series.map(({ predictor }) => predictor.columns);
  for (const { columns } of penalties) blocks.push(columns);
  let coupled = job.constraint
    ? free.length
    : ownersOf(blocks, free.length).filter((owner) => owner < 0).length;
  for (const { length } of blocks) coupled = Math.max(coupled, length);
  if (coupled <= MAX_COUPLED_PARAMETERS) return;
  throw new InputError("limit", `The fit couples ${counted(coupled, "parameter")}; the limit is 2,000.`);
}

export function checkCounts({ dataset, rows }: Pick<Series, "dataset" | "rows">): void {
  if (dataset.sigma !== undefined || (dataset.weighting ?? "none") !== "none") {
    throw new InputError(
      "invalid",
      "The poisson loss takes its variance from the model. Remove the sigma or weighting.",
    );
  }
  const bad = rows.y.findIndex((count) => count < 0);
  if (bad < 0) return;
  const advice = ". The poisson loss needs counts, which cannot be negative.";
  throw rowError("negative-count", dataset, rows.positions?.[bad] ?? bad, `y is ${rows.y[bad]} in`, advice);
}

export function valueAt(problem: Problem, parameter: Parameter, point: readonly number[]): number {
  if (parameter.index >= 0) return point[parameter.index];
  return problem.computed.get(parameter)?.value(point) ?? (parameter.value as number);
}

/** Without the built-in quantities, which are computed only for a result. */
export function namedValues(problem: Problem, point: readonly number[]): Record<string, number> {
  const named = problem.parameters.all.filter(({ builtIn }) => builtIn === undefined);
  return byName(named, (parameter) => valueAt(problem, parameter, point));
}

/** Least squares of the data alone: no other loss, no penalty and no constraint function. */
export function isPlainLeastSquares({ job, penalties }: Problem): boolean {
  return (job.loss ?? "linear") === "linear" && penalties.length === 0 && job.constraint === undefined;
}

/** Whether a job is plain data, which another thread can run. */
export function isPortable({ datasets, constraint }: CurveJob): boolean {
  return constraint === undefined && datasets.every(({ model }) => typeof model !== "function");
}
