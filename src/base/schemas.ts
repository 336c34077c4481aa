/** The pieces that the schemas of all jobs share. */
import * as z from "zod/mini";
import { isPlainObject } from "./objects.ts";

const optional = z.optional;
export const positive = z.number().check(z.positive());
export const count = (least: number, most: number): z.ZodMiniNumber<number> =>
  z.int().check(z.gte(least), z.lte(most));
const side = z.nullable(z.union([z.number(), z.literal([Infinity, -Infinity])], "expected a number or null"));
export const interval = z.tuple([side, side]);
export const names = z.array(z.string());
export const callable = z.custom((value) => typeof value === "function", "expected a function");
export const isColumn = (value: unknown): boolean =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
/** The elements are checked as they are read, in one pass. */
export const column = z.custom(isColumn, "expected an array of numbers");

/** A quick test that passes only what `values` passes. */
export function areValues(given: unknown): boolean {
  if (!isPlainObject(given)) return false;
  for (const key in given) if (!Number.isFinite(given[key])) return false;
  return true;
}

const values = optional(z.record(z.string(), z.number()));
const formulas = optional(z.record(z.string(), z.string()));
const tolerance = optional(z.number().check(z.gte(0), z.lt(1)));

export const PARAMETER_SETTINGS = {
  start: values,
  fix: values,
  bounds: optional(z.record(z.string(), interval)),
  tie: formulas,
  share: optional(names),
  link: optional(z.record(z.string(), names)),
  derive: formulas,
};

export const SOLVER_SETTINGS = {
  starts: optional(count(0, 100_000)),
  seed: optional(z.int()),
  bootstrap: optional(count(0, 1_000_000)),
  level: optional(z.number().check(z.gt(0), z.lt(1))),
  xtol: tolerance,
  ftol: tolerance,
  gtol: tolerance,
  maxEvaluations: optional(count(1, 1e9)),
};
