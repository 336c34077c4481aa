/** The distributions and backgrounds by themselves, without a trace. */
import * as z from "zod/mini";
import { InputError } from "../base/errors.ts";
import { didYouMean } from "../base/suggest.ts";
import { validate } from "../base/validate.ts";
import { listed } from "../base/words.ts";
import { combineRows } from "../numerics/matrix.ts";
import type { Distances } from "./job.ts";
import { gridOf } from "./model/grid.ts";
import { findDistribution } from "./model/lookup.ts";
import { shapesOf } from "./model/pairs.ts";
import { BACKGROUNDS } from "./physics/backgrounds.ts";
import type { Declared, Values } from "./physics/declaration.ts";
import { DISTRIBUTIONS, type Distribution } from "./physics/distributions.ts";
import type { ModelSource } from "./physics/formulas.ts";
import { normalised } from "./report/moments.ts";
import { distances, source } from "./schema.ts";

export interface DeerModelDescription {
  readonly name: string;
  readonly title: string;
  readonly parameters: Readonly<Record<string, Omit<Declared, "guess" | "typical">>>;
  /** The linear amplitudes of a sum's components. */
  readonly amplitudes: readonly string[];
}

function describe(
  models: Readonly<Record<string, Omit<Distribution, "components">>>,
): DeerModelDescription[] {
  return Object.entries(models).map(([name, { title, parameters, amplitudes = [] }]) => ({
    name,
    title,
    parameters: Object.fromEntries(
      Object.entries(parameters).map(([key, { guess: _guess, typical: _typical, ...declared }]) => [
        key,
        declared,
      ]),
    ),
    amplitudes: [...amplitudes],
  }));
}

/** The named models of DEER, with each parameter's meaning, unit, default and bounds. */
export function deerModels(): Record<"distributions" | "backgrounds", DeerModelDescription[]> {
  return { distributions: describe(DISTRIBUTIONS), backgrounds: describe(BACKGROUNDS) };
}

export interface DistributionOptions {
  readonly distribution: ModelSource;
  readonly r?: Distances;
  /** A value for each, except that components weigh 1. */
  readonly parameters: Values;
}

const SCHEMA = z.strictObject({
  distribution: source,
  r: z.optional(distances),
  parameters: z.record(z.string(), z.number()),
});

function checkNames({ parameters, amplitudes = [] }: Distribution, values: Values): void {
  const known = [...Object.keys(parameters), ...amplitudes];
  const unknown = Object.keys(values).find((name) => !known.includes(name));
  if (unknown !== undefined) {
    const message = `There is no parameter "${unknown}".${didYouMean(unknown, known)}`;
    throw new InputError("unknown-parameter", message, { parameter: unknown });
  }
  const missing = Object.keys(parameters).filter((name) => !Object.hasOwn(values, name));
  if (missing.length > 0) throw new InputError("invalid", `Give a value for ${listed(missing, 20)}.`);
}

/**
 * A parametric distance distribution on a grid, with unit area. Every parameter needs a value, except that
 * components weigh 1.
 */
export function distanceDistribution(options: DistributionOptions): { r: Float64Array; P: Float64Array } {
  validate(SCHEMA, options);
  const { parameters } = options;
  const model = findDistribution(options.distribution);
  if (model === undefined) throw new InputError("invalid", "Give a parametric distribution.");
  checkNames(model, parameters);
  const grid = gridOf(options.r);
  const amplitudes = Float64Array.from(model.amplitudes?.map((name) => parameters[name] ?? 1) ?? [1]);
  const P = normalised(grid, combineRows(shapesOf(model, grid, "", false)(parameters), amplitudes));
  if (P.every(Number.isFinite)) return { r: grid.r, P };
  throw new InputError("not-finite", "The distribution is zero or not finite on the grid r.");
}
