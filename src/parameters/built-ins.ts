import { InputError } from "../base/errors.ts";
import { listed } from "../base/words.ts";
import type { ParameterSettings } from "./job.ts";
import type { BuiltIn, Parameter } from "./parameter.ts";
import type { Declaration, Parameters } from "./parameters.ts";

/** Quantities that a model reports without being asked, such as a peak's area. */

const isSame = (a: BuiltIn, b: BuiltIn): boolean =>
  a.formula === b.formula && a.values.every((parameter, at) => parameter === b.values[at]);

/**
 * Adds each dataset's, or one for all datasets where it depends on shared parameters alone. A name that the user has
 * given to a derived quantity, a group or a tie's new parameter stays the user's.
 */
export function addBuiltIns(
  parameters: Parameters,
  declarations: readonly Declaration[],
  derive: NonNullable<ParameterSettings["derive"]>,
): void {
  const byName = new Map<string, (BuiltIn & { readonly dataset: number })[]>();
  declarations.forEach(({ derived = [] }, dataset) => {
    const local = parameters.locals[dataset];
    for (const { name, formula, uses } of derived) {
      if (!byName.has(name)) byName.set(name, []);
      byName.get(name)?.push({ formula, values: uses.map((used) => local.get(used) as Parameter), dataset });
    }
  });
  for (const [name, all] of byName) {
    const isInModel = parameters.locals.some((local) => local.has(name));
    if (Object.hasOwn(derive, name) || (!isInModel && parameters.find(name) !== undefined)) continue;
    const isShared = ({ scope }: Parameter): boolean => scope === undefined;
    const isCommon = !isInModel && all[0].values.every(isShared) && all.every((one) => isSame(one, all[0]));
    for (const builtIn of isCommon ? [all[0]] : all) {
      const { dataset } = builtIn;
      const quantity = isCommon
        ? parameters.add(name)
        : parameters.add(parameters.qualify(name, dataset), dataset);
      quantity.role = "derived";
      quantity.builtIn = builtIn;
    }
  }
}

/**
 * The values of a result may be given back whole, as starts, bounds or fixed values, so a built-in quantity is passed
 * over where the parameters behind it are `given` too. By itself it cannot be set.
 */
export function checkRedundant(
  { name, builtIn }: Parameter,
  given: ReadonlySet<Parameter>,
  use: string,
): void {
  const { values } = builtIn as BuiltIn;
  const isGiven = (parameter: Parameter): boolean => given.has(parameter) || parameter.role === "tied";
  if (use === "to start" ? values.some(isGiven) : use !== "to tie" && values.every(isGiven)) return;
  const sources = listed([...new Set(values.map((parameter) => parameter.name))]);
  const advice = "Choose a model that has it as a parameter, or tie one of those to a new parameter.";
  const message = `There is no parameter "${name}" ${use}: it is computed from ${sources}. ${advice}`;
  throw new InputError("unknown-parameter", message, { parameter: name });
}
