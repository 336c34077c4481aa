import { InputError } from "../../base/errors.ts";
import type { Values } from "./declaration.ts";
import type { DeerFunction, TypedFormula } from "./formulas.ts";

/** Calls `read` for each name that is looked up. */
const watched = (read: (name: string) => number): Values =>
  new Proxy({}, { get: (_, name) => (typeof name === "string" ? read(name) : undefined) });

function namesReadBy(model: DeerFunction): string[] {
  const names = new Set<string>();
  const ones = watched((name) => {
    names.add(name);
    return 1;
  });
  try {
    model(1, ones);
  } catch {
    // It may refuse these made-up values. A real fault comes up again when it is evaluated.
  }
  return [...names];
}

/**
 * A function as a formula: its parameters are the names that it reads. `start` cannot say which they are, as it does
 * for a curve, because it serves the distribution, the background and the pathways at once.
 */
export function asFormula(model: DeerFunction, owner: string): TypedFormula {
  const parameters = namesReadBy(model);
  const refuse = (fault: string): never => {
    throw new InputError("invalid", `The function for ${owner} ${fault}.`);
  };
  const evaluate = (at: Float64Array, values: Values): Float64Array => {
    const own = watched((name) =>
      parameters.includes(name)
        ? values[name]
        : refuse(
            `reads ${name} only on some calls. Name every parameter at its start, as in (x, { ${name} })`,
          ),
    );
    return at.map((place) => {
      const value: unknown = model(place, own);
      return typeof value === "number"
        ? value
        : refuse(`returned ${typeof value}, not a number. It is called for one point at a time`);
    });
  };
  return { parameters, usesVariable: true, evaluate };
}
