import * as z from "zod/mini";
import { type Batch, MOST_FREE, partOf } from "../../backends/batch/batch.ts";
import { InputError } from "../../base/errors.ts";
import { count } from "../../base/schemas.ts";
import { validate } from "../../base/validate.ts";
import { counted } from "../../base/words.ts";
import { slotValues } from "../../parameters/expressions.ts";
import type { CurveJob } from "../job.ts";
import { checkInput } from "../no-input.ts";
import type { BoundFormula } from "../problem/predictor.ts";
import { buildProblem, type Problem } from "../problem/problem.ts";
import { allFinite } from "../problem/rows.ts";
import { checkCurveJob } from "../schema.ts";
import { namesOn } from "../settings.ts";
import { BATCH_PARAMETER_SETTINGS, type BatchJob } from "./job.ts";

const doubles = z.instanceof(Float64Array, { error: "expected a Float64Array" });
/** The other settings are a curve job's, and are checked as those. */
const shape = z.looseObject({
  version: z.literal(1),
  kind: z.literal("batch"),
  model: z.union([z.string(), z.array(z.string())], "expected a formula or a name"),
  rows: count(1, 1e7),
  y: doubles,
  x: z.array(doubles).check(z.minLength(1)),
  sigma: z.optional(doubles),
});
export const BATCH_SETTINGS: readonly string[] = [...BATCH_PARAMETER_SETTINGS, ...namesOn("batch")];

export function checkBatchJob(job: BatchJob): void {
  const { version, kind, model, rows, y, x, xName, sigma, ...settings } = validate(shape, job);
  const unknown = Object.keys(settings).find(
    (name) => settings[name] !== undefined && !BATCH_SETTINGS.includes(name),
  );
  if (unknown !== undefined)
    throw new InputError(
      "invalid",
      `A batch has no setting ${unknown}. Fit the datasets one by one for that.`,
    );
  if (y.length === 0 || y.length % rows !== 0) {
    throw new InputError(
      "invalid",
      `y has ${counted(y.length, "value")}, which is not a whole number of datasets of ${rows}.`,
    );
  }
  const odd = [...x, sigma ?? y].find(({ length }) => length !== rows && length !== y.length);
  if (odd !== undefined)
    throw new InputError(
      "invalid",
      `x and sigma need ${rows} values or ${y.length}, but one has ${odd.length}.`,
    );
  checkCurveJob(singleJob(job, 0));
  checkInput(skeletonOf(job));
}

/** The datasets from `first` up to `end`, as views. */
export function sliceJob(job: BatchJob, first: number, end: number): BatchJob {
  const cut = (values: Float64Array): Float64Array => partOf(values, job.rows, first, end);
  return { ...job, x: job.x.map(cut), y: cut(job.y), sigma: job.sigma && cut(job.sigma) };
}

/** One dataset as an ordinary fit. */
export function singleJob(job: BatchJob, dataset: number): CurveJob {
  const { kind, model, rows, x, xName, y, sigma, ...settings } = sliceJob(job, dataset, dataset + 1);
  return {
    ...settings,
    kind: "curve",
    backend: "cpu",
    bootstrap: 0,
    datasets: [{ model, x, xName, y, sigma }],
  };
}

/** The model and its parameters, without any rows. */
export function skeletonOf(job: BatchJob): Problem {
  const {
    datasets: [{ model, x, xName }],
    ...settings
  } = singleJob(job, 0);
  const none = new Float64Array(0);
  return buildProblem({ ...settings, datasets: [{ model, xName, x: x.map(() => none), y: none }] }, []);
}

export const suitsBatchSolver = ({ job, free, series: [{ predictor }] }: Problem): boolean =>
  (job.loss ?? "linear") === "linear" &&
  free.length > 0 &&
  free.length <= MOST_FREE &&
  predictor.formula !== undefined &&
  predictor.columns.length === free.length;

/** `columns` are the inputs, y and perhaps the weights; `starts` are in the order of the predictor's columns. */
export function batchOf(
  { series: [{ predictor }], bounds }: Problem,
  rows: number,
  columns: readonly Float64Array[],
  starts: Float64Array,
): Batch {
  const { kernel, slots, model } = predictor.formula as BoundFormula;
  const isWeighted = columns.length > model.inputCount + 1;
  return {
    isWeighted,
    program: kernel.term("linear", isWeighted, kernel.free),
    parameters: slotValues(slots, bounds.lower, 1),
    freeSlots: kernel.free,
    lower: predictor.columns.map((column) => bounds.lower[column]),
    upper: predictor.columns.map((column) => bounds.upper[column]),
    count: columns[model.inputCount].length / rows,
    rows,
    columns,
    starts,
  };
}

/**
 * The columns for the batch solver. A missing row gets the weight 0 and a neighbour's values. A sigma that is not
 * positive gets NaN, which leaves its dataset to the general solver and its error message.
 */
export function columnsOf({ x, y, sigma, rows }: BatchJob, mayHaveGaps: boolean): Float64Array[] {
  const weightOf = (value: number): number => (value > 0 && value < Infinity ? 1 / value : NaN);
  if (!mayHaveGaps || [...x, y, sigma ?? x[0]].every(allFinite))
    return sigma ? [...x, y, sigma.map(weightOf)] : [...x, y];
  const expanded = (column: Float64Array): Float64Array => {
    const copy = new Float64Array(y.length);
    for (let at = 0; at < y.length; at += column.length) copy.set(column, at);
    return copy;
  };
  const columns = [...x, y].map(expanded);
  const weights = sigma ? expanded(sigma) : new Float64Array(y.length).fill(1);
  for (let at = 0; at < y.length; at++) weights[at] = Number.isNaN(weights[at]) ? 0 : weightOf(weights[at]);
  for (const column of columns)
    for (let at = 0; at < y.length; at++) if (!Number.isFinite(column[at])) weights[at] = 0;
  for (let first = 0; first < y.length; first += rows) {
    let donor = first;
    while (donor < first + rows - 1 && !(weights[donor] > 0)) donor++;
    for (let at = first; at < first + rows; at++)
      if (weights[at] === 0) for (const column of columns) column[at] = column[donor];
  }
  return [...columns, weights];
}
