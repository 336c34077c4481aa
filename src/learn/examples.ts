import { InputError, type Warning } from "../base/errors.ts";
import { counted, listed } from "../base/words.ts";
import { Random } from "../numerics/random.ts";
import { meanOf } from "../numerics/vector.ts";
import type { Examples, TrainJob } from "./job.ts";
import type { Scaling, TrainedModel } from "./result.ts";

/** Numeric columns: the features, then the target. */
export type Columns = readonly Float64Array[];

export interface Data extends Pick<TrainedModel, "task" | "classes"> {
  /** Every row as given, gaps included. */
  readonly all: Columns;
  /** For each of those: 0 skipped, 1 trained on, 2 held out. */
  readonly use: Uint8Array;
  readonly training: Columns;
  readonly validation?: Columns;
}

export function readFeatures(x: Examples["x"], rows: number = x[0].length): Float64Array[] {
  return x.map((column, index) => {
    if (column.length !== rows)
      throw new InputError(
        "invalid",
        `Feature ${index + 1} has ${counted(column.length, "value")}, but there are ${counted(rows, "row")}.`,
      );
    if (column instanceof Float64Array) return column;
    return Float64Array.from(column, (value, row) => {
      if (typeof (value ?? NaN) === "number") return value ?? NaN;
      throw new InputError(
        "invalid",
        `Row ${row + 1} of feature ${index + 1} is ${typeof value}, not a number.`,
        { row: row + 1 },
      );
    });
  });
}

const isMissing = (value: unknown): boolean =>
  typeof value === "string" ? value.trim() === "" : !Number.isFinite(value);

/** Up to `most` different values of the target. */
function distinct(y: Examples["y"], most: number): (string | number)[] {
  const found = new Set<string | number>();
  for (let i = 0; i < y.length && found.size < most; i++)
    if (!isMissing(y[i])) found.add(y[i] as string | number);
  return [...found];
}

/** The two classes, in the order of 0 and 1, or undefined for regression. */
function classesOf({ y, task, loss }: TrainJob): readonly [string, string] | undefined {
  const values = distinct(y, 7);
  const isText = values.some((value) => typeof value === "string");
  const isBinary = values.length === 2 && values.every((value) => value === 0 || value === 1);
  if (task === "regression" && isText)
    throw new InputError("target", `Regression needs a numeric target, but it has "${values[0]}".`);
  if (task === "regression" || !(task === "classification" || isText || isBinary || loss === "cross_entropy"))
    return undefined;
  if (values.length !== 2) {
    const found =
      values.length < 2 ? `only ${counted(values.length, "value")}` : `more: ${listed(values, 7)}`;
    throw new InputError(
      "target",
      `A classifier needs a target with exactly two values, but this has ${found}.`,
    );
  }
  const [first, second] = values.sort((a, b) => (a < b ? -1 : 1)).map(String);
  return [first, second];
}

function columnsOf({ x, y }: Examples, classes: Data["classes"]): Float64Array[] {
  const target = Float64Array.from(y as ArrayLike<unknown>, (value, row) => {
    if (isMissing(value)) return NaN;
    const number = classes ? classes.indexOf(String(value)) : value;
    if (typeof number === "number" && !(classes && number < 0)) return number;
    throw new InputError(
      "target",
      `Row ${row + 1} has the target "${value}", which the training rows do not have.`,
      { row: row + 1 },
    );
  });
  return [...readFeatures(x, y.length), target];
}

function markUsable(columns: Columns, what: string, warnings: Warning[]): Uint8Array {
  const use = new Uint8Array(columns[0].length).fill(1);
  for (const column of columns)
    for (let i = 0; i < use.length; i++) if (!Number.isFinite(column[i])) use[i] = 0;
  const gaps: number[] = [];
  for (let i = 0; i < use.length; i++) if (use[i] === 0) gaps.push(i + 1);
  if (gaps.length === use.length) throw new InputError("too-few-points", `There are no complete ${what}s.`);
  if (gaps.length > 0)
    warnings.push({
      code: "rows-skipped",
      message: `Skipped ${counted(gaps.length, what)} with a missing value: ${listed(gaps)}.`,
    });
  return use;
}

function pick(columns: Columns, use: Uint8Array, mark: number): Columns {
  return use.every((value) => value === mark)
    ? columns
    : columns.map((column) => column.filter((_, i) => use[i] === mark));
}

export function shuffle(order: Int32Array, random: Random): Int32Array {
  for (let i = order.length - 1; i > 0; i--) {
    const j = random.below(i + 1);
    [order[i], order[j]] = [order[j], order[i]];
  }
  return order;
}

/** Each class gives up the same share of its rows. */
function holdOut(
  use: Uint8Array,
  target: Float64Array,
  share: number,
  isClassified: boolean,
  seed: number,
): void {
  const random = new Random(seed, -1);
  for (const group of isClassified ? [0, 1] : [undefined]) {
    const rows = shuffle(
      Int32Array.from(use.keys()).filter((i) => use[i] === 1 && (group === undefined || target[i] === group)),
      random,
    );
    for (const row of rows.subarray(0, Math.min(rows.length - 1, Math.round(share * rows.length))))
      use[row] = 2;
  }
  if (!use.includes(2))
    throw new InputError(
      "too-few-points",
      `A share of ${share} of ${counted(use.length, "row")} holds out none.`,
    );
}

export function readData(job: TrainJob, warnings: Warning[]): Data {
  const { validation = 0, seed = 1 } = job;
  const classes = classesOf(job);
  const all = columnsOf(job, classes);
  const use = markUsable(all, "row", warnings);
  const common = { task: classes ? "classification" : "regression", classes, all, use } as const;
  if (typeof validation === "number") {
    if (validation === 0) return { ...common, training: pick(all, use, 1) };
    holdOut(use, all[all.length - 1], validation, classes !== undefined, seed);
    return { ...common, training: pick(all, use, 1), validation: pick(all, use, 2) };
  }
  if (validation.x.length !== job.x.length) {
    throw new InputError(
      "invalid",
      `The validation set has ${counted(validation.x.length, "feature")}, but the training set has ${job.x.length}.`,
    );
  }
  return {
    ...common,
    training: pick(all, use, 1),
    validation: completeRows(validation, classes, "validation row", warnings),
  };
}

/** Further examples for a model whose classes are settled. `what` names one of their rows in a message. */
export function completeRows(
  examples: Examples,
  classes: Data["classes"],
  what: string,
  warnings: Warning[],
): Columns {
  const columns = columnsOf(examples, classes);
  return pick(columns, markUsable(columns, what, warnings), 1);
}

export function scalingOf(column: Float64Array): Scaling {
  const offset = meanOf(column);
  const variance = column.reduce((sum, value) => sum + (value - offset) ** 2, 0) / column.length;
  return { offset, scale: Math.sqrt(variance) || 1 };
}
