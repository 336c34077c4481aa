import { InputError } from "../../base/errors.ts";
import { type Prior, readPrior } from "../../inference/priors.ts";
import type { Parameter, Parameters } from "../../parameters/parameters.ts";
import type { CurveJob } from "../job.ts";
import type { Penalty } from "../problem/penalty.ts";

/** The priors of free parameters. */
export type Priors = ReadonlyMap<Parameter, Prior>;

/** Finds the parameters that a job's priors mean, and narrows their bounds to where the priors allow them. */
export function assignPriors(parameters: Parameters, { priors: given }: CurveJob): Priors | undefined {
  if (given === undefined) return undefined;
  const priors = new Map<Parameter, Prior>();
  // Plain keys come first, so that a key with a dataset's number overrides them.
  for (const key of Object.keys(given).sort((a, b) => Number(a.includes("@")) - Number(b.includes("@")))) {
    const matching = parameters.matching(key);
    if (matching.length === 0) {
      const advice = /^noise(@|$)/.test(key) ? " The noise is a parameter only with a noise model." : "";
      throw parameters.unknown(key, "to give a prior", advice);
    }
    if (matching.every(({ role }) => role === "tied" || role === "derived")) {
      const message = `${key} is ${matching[0].role}, so it cannot have a prior. Give priors to the parameters that it comes from.`;
      throw new InputError("invalid", message, { parameter: key });
    }
    const prior = readPrior(given[key], key);
    for (const parameter of matching) if (parameter.role === "free") priors.set(parameter, prior);
  }
  for (const [parameter, prior] of priors) narrow(parameter, prior);
  return priors.size > 0 ? priors : undefined;
}

function narrow(parameter: Parameter, prior: Prior): void {
  const { name, value } = parameter;
  const [lower, upper] = [Math.max(parameter.lower, prior.lower), Math.min(parameter.upper, prior.upper)];
  if (!(lower < upper)) {
    const message = `The prior of ${name}, ${prior.text}, allows nothing between its bounds, ${parameter.lower} and ${parameter.upper}.`;
    throw new InputError("invalid", message, { parameter: name });
  }
  // A start that the prior rules out gives way, as it is only a hint.
  const isRuledOut =
    value !== undefined &&
    (value < lower || value > upper || !Number.isFinite(prior.residual?.value(value) ?? 0));
  Object.assign(parameter, { lower, upper, value: isRuledOut ? undefined : value });
}

/** The priors as rows beside those of the data, whose weighted residuals have the deviation `scatter`. */
export function priorPenalties(
  priors: Iterable<readonly [Parameter, Prior]>,
  scatter: number = 1,
): Penalty[] {
  return [...priors].flatMap(([{ index }, { residual }]): Penalty[] => {
    if (residual === undefined) return [];
    const value = (point: readonly number[]): number => scatter * residual.value(point[index]);
    const row = (point: readonly number[]): number[] => [
      scatter * residual.slope(point[index]),
      value(point),
    ];
    return [{ columns: [index], value, row, isPrior: true }];
  });
}

/** Those that the user wrote as formulas. */
export const ownPenalties = ({ penalties }: { readonly penalties: readonly Penalty[] }): Penalty[] =>
  penalties.filter(({ isPrior }) => !isPrior);
