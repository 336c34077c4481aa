import { InputError } from "../../base/errors.ts";
import { namesIn } from "../../session/names.ts";

/** Whether an error points at a tie, a derived quantity or a penalty with this text. */
function blamesFormula(error: unknown, source: string): boolean {
  if (!(error instanceof InputError)) return false;
  const { parameter = "", source: blamed } = error.place;
  return blamed === source || (error.code === "unknown-parameter" && namesIn(source).includes(parameter));
}

export function blamesName(error: unknown, name: string): boolean {
  return error instanceof InputError && error.place.parameter === name;
}

export function errorInFormula(source: string, error: unknown): InputError | null {
  return error instanceof InputError && blamesFormula(error, source) ? error : null;
}

/** The error's message, if it points at a cell: by one of its names, or by its formula. */
export function cellFault(error: unknown, names: readonly string[], formula: string | null): string | null {
  const isBlamed =
    names.some((name) => blamesName(error, name)) || (formula !== null && blamesFormula(error, formula));
  return isBlamed ? (error as InputError).message : null;
}
