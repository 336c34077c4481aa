import { CONSTANTS } from "../../formula/functions.ts";
import { withoutModule } from "../../formula/pasted/dialect.ts";
import { isSystem, systemTokens } from "../../formula/system/tokens.ts";
import { type Token, tokenise } from "../../formula/tokens.ts";

type NameKind = "input" | "defined" | "parameter" | "constant" | "function" | "model" | "keyword";

/** A name that means something where the formula is used. */
export interface Word {
  readonly name: string;
  readonly kind: NameKind;
  readonly about: string;
  /** Of a function, which takes the place of any other of its name. */
  readonly args?: readonly string[];
}

export interface Classified extends Omit<Token, "type"> {
  readonly kind: NameKind | Exclude<Token["type"], "name">;
}

/** The names by which a model reads these columns. */
export function inputWords(columns: readonly string[]): Word[] {
  if (columns.length === 1) return [{ name: "x", kind: "input", about: columns[0] }];
  return [
    { name: "x", kind: "input", about: "vector of the inputs" },
    ...columns.map((about, at): Word => ({ name: `x${at + 1}`, kind: "input", about })),
  ];
}

/** Beside anything but other models, a catalogue name is a parameter. The sum may be unfinished. */
export function isSumOfModels(source: string, words: readonly Word[]): boolean {
  const terms = source.split("+").map((term) => term.trim());
  return terms.every(
    (term) => term === "" || words.some(({ name, kind }) => kind === "model" && name === term),
  );
}

/** A column's name in quotes, or the start of one. */
const QUOTED = /"(?:[^"]|"")+"|"[\p{L}\d_]*/gu;

/** The formula's tokens, in which a quoted name is one. */
export function tokensOf(source: string): Token[] {
  if (isSystem(source)) return systemTokens(source);
  return tokenise(source.replace(QUOTED, (quoted) => "_".repeat(quoted.length))).map((token) =>
    token.type === "name" ? { ...token, text: source.slice(token.start, token.end) } : token,
  );
}

/** Words of other languages. Each is also a fair name for a parameter, which no value follows directly. */
const KEYWORD = /^(?:lambda|def|function|return|import|from|as|const|let|var|if|else|and|or|not|AND|OR|NOT)$/;

/** Works on tokens alone, since a formula that is being typed seldom parses. */
export function classify(source: string, words: readonly Word[]): Classified[] {
  const tokens = tokensOf(source);
  const hasModels = isSumOfModels(source, words);
  const known = new Map(
    words.filter(({ kind }) => hasModels || kind !== "model").map(({ name, kind }) => [name, kind]),
  );
  const defined = new Set(tokens.filter((_, at) => tokens[at + 1]?.text === "=").map(({ text }) => text));
  function kindOf(name: string, next: Token): NameKind {
    if (KEYWORD.test(name) && (next.type === "name" || next.type === "number")) return "keyword";
    if (name.endsWith("'") || known.get(name) === "defined") return "defined";
    if (next.text === "(") return "function";
    if (withoutModule(name) !== name) return "constant";
    if (defined.has(name)) return "defined";
    return known.get(name) ?? (CONSTANTS.has(name) ? "constant" : "parameter");
  }
  return tokens.map(({ type, ...token }, at) => ({
    ...token,
    kind: type === "name" ? kindOf(token.text, tokens[at + 1]) : type,
  }));
}
