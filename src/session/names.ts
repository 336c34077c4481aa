import { InputError } from "../base/errors.ts";
import { Graph } from "../formula/graph.ts";
import { buildNumber } from "../formula/number.ts";
import { parse } from "../formula/parser.ts";
import { tokenise } from "../formula/tokens.ts";
import { orInputError } from "./refusal.ts";

/** The parameters that a tie, a derived quantity or a penalty uses, or why it cannot be read. */
export function readNames(source: string): string[] | InputError {
  const names = new Set<string>();
  const graph = new Graph();
  const built = orInputError(() =>
    buildNumber(graph, parse(source), (name) => {
      names.add(name);
      return graph.parameter(name);
    }),
  );
  return built instanceof InputError ? built : [...names];
}

/** The same, but none while it cannot be read. */
export function namesIn(source: string): string[] {
  const names = readNames(source);
  return names instanceof InputError ? [] : names;
}

/** The formula with each name, other than a function's, replaced. */
export function renameIn(source: string, rename: (name: string) => string): string {
  const tokens = tokenise(source);
  return tokens.reduceRight(
    (text, token, at) =>
      token.type === "name" && tokens[at + 1]?.text !== "("
        ? text.slice(0, token.start) + rename(token.text) + text.slice(token.end)
        : text,
    source,
  );
}
