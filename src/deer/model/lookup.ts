import { InputError } from "../../base/errors.ts";
import { didYouMean } from "../../base/suggest.ts";
import { listed } from "../../base/words.ts";
import { BACKGROUNDS, type Background } from "../physics/backgrounds.ts";
import { undeclared } from "../physics/declaration.ts";
import { DISTRIBUTIONS, type Distribution } from "../physics/distributions.ts";
import { formulaOf, type ModelSource, type TypedFormula } from "../physics/formulas.ts";
import { asFormula } from "../physics/functions.ts";

export const NONPARAMETRIC = "nonparametric";

const titleOf = (source: ModelSource): string => (typeof source === "string" ? source : "A function");

function typed(source: ModelSource, variable: string, what: string, names: readonly string[]): TypedFormula {
  if (typeof source === "function") return asFormula(source, `the ${what}`);
  const isWord = /^[\w-]*$/.test(source.trim()) && source.trim() !== variable;
  const formula = isWord ? undefined : formulaOf(source, [variable], `the ${what}`);
  if (formula?.usesVariable) return formula;
  const advice =
    didYouMean(source.trim(), names) || ` Give a formula of ${variable}, or one of ${listed(names, 30)}.`;
  throw new InputError("unknown-model", `There is no ${what} "${source}".${advice}`, { source });
}

export function findBackground(source: ModelSource): Background {
  if (typeof source === "string" && Object.hasOwn(BACKGROUNDS, source)) return BACKGROUNDS[source];
  const formula = typed(source, "t", "background", Object.keys(BACKGROUNDS));
  return {
    title: titleOf(source),
    parameters: undeclared(formula.parameters.filter((name) => name !== "lam")),
    decay: (times, values, lam) => formula.evaluate(times, { ...values, lam }),
  };
}

/** Undefined for the non-parametric one. */
export function findDistribution(source: ModelSource): Distribution | undefined {
  if (source === NONPARAMETRIC || source === "non-parametric") return undefined;
  if (typeof source === "string" && Object.hasOwn(DISTRIBUTIONS, source)) return DISTRIBUTIONS[source];
  const formula = typed(source, "r", "distribution", [NONPARAMETRIC, ...Object.keys(DISTRIBUTIONS)]);
  return {
    title: titleOf(source),
    parameters: undeclared(formula.parameters),
    components: (r, values) => [formula.evaluate(r, values)],
  };
}
