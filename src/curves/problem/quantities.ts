import { Quantity, scopesOf } from "../../parameters/expressions.ts";
import type { Parameter, Parameters } from "../../parameters/parameters.ts";

/** The tied and derived parameters. */
export function computedQuantities(parameters: Parameters): Map<Parameter, Quantity> {
  const computed = new Map<Parameter, Quantity>();
  for (const parameter of parameters.all) {
    if (parameter.role !== "tied" && parameter.role !== "derived") continue;
    computed.set(parameter, new Quantity(parameters, parameter));
  }
  return computed;
}

/** One for each formula, or for each dataset where its names could be any dataset's. */
export function penaltiesOf(parameters: Parameters, sources: readonly string[]): Quantity[] {
  return sources.flatMap((source, index) => {
    const owner = `penalty ${index + 1}`;
    return scopesOf(parameters, source, owner).map(
      (scope) => new Quantity(parameters, (binder) => binder.formula(source, scope, owner)),
    );
  });
}
