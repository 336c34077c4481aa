import type { Warning } from "./errors.ts";
import { counted, listed } from "./words.ts";

export interface Warned {
  readonly name: string;
  readonly warnings: readonly Warning[];
}

/** A warning, in the words that it has for the first of the datasets that have it. */
export interface RepeatedWarning extends Warning {
  readonly names: readonly string[];
}

/** Warnings are the same if they differ only in their numbers and their dataset's name. */
export function groupWarnings(datasets: readonly Warned[]): RepeatedWarning[] {
  const groups = new Map<string, Warning & { names: string[] }>();
  for (const { name, warnings } of datasets) {
    for (const { code, message } of warnings) {
      const key = `${code} ${message.replaceAll(name, "").replace(/-?\d[\d.,]*(e[-+]?\d+)?/g, "")}`;
      const group = groups.get(key) ?? { code, message, names: [] };
      groups.set(key, group);
      if (group.names.at(-1) !== name) group.names.push(name);
    }
  }
  return [...groups.values()];
}

/** "a.csv", or "3 datasets: a.csv, b.csv and c.csv". */
export function subjectOf({ names }: RepeatedWarning): string {
  return names.length === 1 ? names[0] : `${counted(names.length, "dataset")}: ${listed(names, 4)}`;
}

/** The result with earlier warnings, such as those of reading its file, before its own. */
export function warned<Result extends { readonly warnings: readonly Warning[] }>(
  result: Result,
  earlier: readonly Warning[],
): Result {
  return { ...result, warnings: [...earlier, ...result.warnings] };
}
