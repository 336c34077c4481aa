/** The linear and separable solvers' options in plain arrays, and how they become a `SeparableProblem`. */
import * as z from "zod/mini";
import type { Control } from "../../base/control.ts";
import { InputError } from "../../base/errors.ts";
import { callable, column, count, interval, positive, SOLVER_SETTINGS } from "../../base/schemas.ts";
import { counted } from "../../base/words.ts";
import { type Matrix, transposed, zeros } from "../../numerics/matrix.ts";
import type { Bounds } from "../../solve/evaluator.ts";
import type { CriterionName } from "../../solve/linear/criterion-names.ts";
import { differenceOperator, Operator } from "../../solve/linear/operator.ts";
import { REGPARAM_SETTINGS } from "../../solve/linear/schema.ts";

export type Rows = readonly ArrayLike<number>[];
type Limit = number | ArrayLike<number>;

export interface BoundedOptions extends Control {
  /** A: a row for each value of y, and a column for each unknown. */
  readonly matrix: Rows;
  readonly y: ArrayLike<number>;
  /** Multiply the residuals. */
  readonly weights?: ArrayLike<number>;
  /** Of the unknowns x: one for all, or one for each. Open by default. */
  readonly lower?: Limit;
  readonly upper?: Limit;
}

export interface RegularisedOptions extends BoundedOptions {
  /** L: the order of the differences that are kept small, 2 by default, or its rows. */
  readonly operator?: number | Rows;
  /** A criterion, "aic" by default, or α itself. */
  readonly regparam?: CriterionName | number;
  /** Where α is sought; from 1e-8 to 1e3 by default. */
  readonly regparamRange?: readonly [number, number];
  /** The deviation of a weighted residual, which the criterion "mcl" needs. */
  readonly noise?: number;
}

/** It is regularised only if `operator` or `regparam` is given. */
export interface SeparableOptions extends Omit<RegularisedOptions, "matrix"> {
  readonly matrix: (parameters: Readonly<Record<string, number>>) => Rows;
  /** Names the nonlinear parameters. */
  readonly start: Readonly<Record<string, number>>;
  readonly bounds?: Readonly<Record<string, readonly [number | null, number | null]>>;
  readonly starts?: number;
  readonly seed?: number;
  readonly maxEvaluations?: number;
}

const MAX_UNKNOWNS = 2000;
const optional = z.optional;
const rows = z.array(column).check(z.minLength(1));
const limit = optional(
  z.union([z.number(), z.literal([Infinity, -Infinity]), column], "expected a number or an array"),
);

export const BOUNDED = z.strictObject({
  matrix: rows,
  y: column,
  weights: optional(column),
  lower: limit,
  upper: limit,
  signal: optional(z.instanceof(AbortSignal)),
  onProgress: optional(callable),
});

export const REGULARISED = z.extend(BOUNDED, {
  operator: optional(z.union([count(0, 4), rows], "expected an order from 0 to 4, or a matrix")),
  ...REGPARAM_SETTINGS,
  noise: optional(positive),
});

export const SEPARABLE = z.extend(REGULARISED, {
  matrix: callable,
  start: z.record(z.string(), z.number()),
  bounds: optional(z.record(z.string(), interval)),
  starts: SOLVER_SETTINGS.starts,
  seed: SOLVER_SETTINGS.seed,
  maxEvaluations: SOLVER_SETTINGS.maxEvaluations,
});

export const invalid = (message: string): InputError => new InputError("invalid", message);

export function toVector(
  name: string,
  values: ArrayLike<number>,
  length: number,
  isAllowed: (value: number) => boolean = Number.isFinite,
): Float64Array {
  if (values?.length !== length)
    throw invalid(`${name} must have ${counted(length, "value")}, but has ${values?.length ?? "none"}.`);
  const vector = new Float64Array(length);
  for (let i = 0; i < length; i++) {
    if (typeof values[i] !== "number" || !isAllowed(values[i]))
      throw invalid(`${name}[${i}] cannot be ${values[i]}.`);
    vector[i] = values[i];
  }
  return vector;
}

export function unknownsOf(matrix: Rows): number {
  const size = Array.isArray(matrix) ? matrix[0]?.length : undefined;
  if (!size) throw invalid("The matrix must be an array of rows, with a number for each unknown.");
  if (size > MAX_UNKNOWNS)
    throw new InputError("limit", `The matrix has ${counted(size, "column")}; the limit is 2,000.`);
  return size;
}

function toMatrix(
  name: string,
  given: Rows,
  columns: number,
  isAllowed?: (value: number) => boolean,
): Matrix {
  const matrix = zeros(given.length, columns);
  for (const [i, row] of given.entries())
    matrix.data.set(toVector(`${name}[${i}]`, row, columns, isAllowed), i * columns);
  return matrix;
}

/** The weighted Aᵀ. */
export function toBasis(
  given: Rows,
  size: number,
  weights: Float64Array,
  isAllowed?: (value: number) => boolean,
): Matrix {
  if (given?.length !== weights.length)
    throw invalid(
      `The matrix must have ${counted(weights.length, "row")}, one for each y, but has ${given?.length ?? "none"}.`,
    );
  const basis = transposed(toMatrix("matrix", given, size, isAllowed));
  return { ...basis, data: basis.data.map((value, at) => value * weights[at % weights.length]) };
}

export function toOperator(operator: number | Rows, size: number): Operator {
  if (typeof operator !== "number") return new Operator(toMatrix("operator", operator, size));
  if (operator >= size)
    throw invalid(`Differences of order ${operator} need more than ${counted(size, "unknown")}.`);
  return new Operator(differenceOperator(size, operator));
}

export function toLinearBounds(options: Pick<BoundedOptions, "lower" | "upper">, size: number): Bounds {
  const side = (name: "lower" | "upper", open: number): number[] => {
    const given = options[name] ?? open;
    const values = typeof given === "number" ? new Float64Array(size).fill(given) : given;
    return [...toVector(name, values, size, (value) => Number.isFinite(value) || value === open)];
  };
  const [lower, upper] = [side("lower", -Infinity), side("upper", Infinity)];
  const crossed = lower.findIndex((low, j) => low > upper[j]);
  if (crossed >= 0) throw invalid(`The bounds of x[${crossed}] run backwards.`);
  return { lower, upper };
}

export function toBounds({ start, bounds = {} }: Pick<SeparableOptions, "start" | "bounds">): Bounds {
  const stray = Object.keys(bounds).find((name) => !Object.hasOwn(start, name));
  if (stray !== undefined) throw invalid(`${stray} has bounds but no start.`);
  const sides = Object.entries(start).map(([name, value]) => {
    const [low, high] = [bounds[name]?.[0] ?? -Infinity, bounds[name]?.[1] ?? Infinity];
    if (!(low < high)) throw invalid(`The lower bound of ${name} must be below its upper bound.`);
    if (value < low || value > high) throw invalid(`${name} starts at ${value}, outside its bounds.`);
    return [low, high];
  });
  return { lower: sides.map(([low]) => low), upper: sides.map(([, high]) => high) };
}
