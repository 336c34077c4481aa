import { InputError } from "../../base/errors.ts";
import { Quantity } from "../../parameters/expressions.ts";
import type { Declaration, Parameter, Parameters } from "../../parameters/parameters.ts";
import { resolveParameters } from "../../parameters/settings.ts";
import type { CurveJob } from "../job.ts";
import { assignPriors, type Priors, priorPenalties } from "../priors/assign.ts";
import type { Penalty } from "../problem/penalty.ts";
import { computedQuantities, penaltiesOf } from "../problem/quantities.ts";
import type { Link, NoiseKind, NoiseParameter } from "./kinds.ts";

/**
 * The noise of a problem. Its parameters are resolved together with the curve's, so that a formula may use both.
 * A joint point is the values of all the free ones, the curve's and the noise's.
 */
export interface NoiseModel {
  readonly kind: NoiseKind;
  readonly parameters: Parameters;
  /** The position in a joint point of each of the curve's free parameters. */
  readonly curveColumns: readonly number[];
  /** The free parameters that the curve does not have, and the coordinate of each. */
  readonly free: readonly Parameter[];
  readonly links: readonly Link[];
  /** For each dataset, the law's parameters in order, and their values. */
  readonly locals: readonly (readonly Parameter[])[];
  readonly quantities: readonly (readonly Quantity[])[];
  readonly computed: ReadonlyMap<Parameter, Quantity>;
  readonly penalties: readonly Penalty[];
  /** Of the joint parameters. Those of the noise are among the penalties too. */
  readonly priors?: Priors;
}

export function buildNoiseModel(
  job: CurveJob,
  declared: readonly NoiseParameter[],
  curve: { readonly declarations: readonly Declaration[]; readonly free: readonly Parameter[] },
  penaltySources: readonly string[],
): NoiseModel {
  const parameters = resolveParameters(
    curve.declarations.map(({ names, bounds, derived, experiment }) => ({
      experiment,
      ofDataset: declared.map(({ name }) => name),
      derived,
      names: [...names, ...declared.map(({ name }) => name)],
      bounds: new Map([...(bounds ?? []), ...declared.map(({ name, bounds }) => [name, bounds] as const)]),
    })),
    job,
  );
  const joint = new Map(parameters.all.map((parameter) => [parameter.name, parameter]));
  const curveColumns = curve.free.map(({ name }) => (joint.get(name) as Parameter).index);
  const ofCurve = new Set(curveColumns);
  const free = parameters.all.filter(({ index }) => index >= 0 && !ofCurve.has(index));
  const locals = parameters.locals.map((local) => declared.map(({ name }) => local.get(name) as Parameter));
  const links = new Map<Parameter, Link>();
  for (const local of locals) {
    for (const [position, parameter] of local.entries()) {
      keepWithin(parameter, declared[position]);
      links.set(parameter, declared[position].link);
    }
  }
  const priors = assignPriors(parameters, job);
  const ofNoise = [...(priors ?? [])].filter(([{ index }]) => !ofCurve.has(index));
  const penalties = [...penaltiesOf(parameters, penaltySources), ...priorPenalties(ofNoise)];
  if (penalties.some(({ columns }) => columns.some((column) => ofCurve.has(column))))
    throw new InputError(
      "invalid",
      "A penalty may use the parameters of the curve or of the noise, not both.",
    );
  return {
    kind: job.noise as NoiseKind,
    parameters,
    curveColumns,
    free,
    links: free.map((parameter) => links.get(parameter) ?? "identity"),
    locals,
    quantities: locals.map((local) =>
      local.map((parameter) => new Quantity(parameters, (binder) => binder.node(parameter))),
    ),
    computed: computedQuantities(parameters),
    penalties,
    priors,
  };
}

/** A curve's own bounds give way to the user's, but outside these a noise has no meaning. */
function keepWithin(parameter: Parameter, { bounds: [lower, upper], link }: NoiseParameter): void {
  if (link === "identity" || parameter.role === "tied") return;
  const { name, role } = parameter;
  // A start is of no use to the noise, so it is not held against it.
  const value = role === "fixed" ? parameter.value : undefined;
  const extremes = [value, parameter.upper].filter((extreme) => extreme !== undefined);
  const isTooLow = extremes.some((extreme) => extreme < lower || (link === "log" && extreme === 0));
  if (isTooLow || Math.max(value ?? lower, parameter.lower) > upper) {
    const range = upper < Infinity ? `between ${lower} and ${upper}` : "above 0";
    throw new InputError("invalid", `${name} describes the noise, so it must be ${range}.`, {
      parameter: name,
    });
  }
  parameter.lower = Math.max(parameter.lower, lower);
  parameter.upper = Math.min(parameter.upper, upper);
}

/** `values` are those of the noise's free parameters. */
export function jointPoint(noise: NoiseModel, point: readonly number[], values: readonly number[]): number[] {
  const joint = new Array<number>(point.length + values.length);
  for (const [at, column] of noise.curveColumns.entries()) joint[column] = point[at];
  for (const [at, { index }] of noise.free.entries()) joint[index] = values[at];
  return joint;
}

/** The values of the law's parameters in one dataset. */
export function lawValues(noise: NoiseModel, dataset: number, joint: readonly number[]): number[] {
  return noise.quantities[dataset].map((quantity) => quantity.value(joint));
}
