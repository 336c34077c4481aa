import { FUNCTIONS } from "../../formula/functions.ts";
import { keyOf, SYNONYMS } from "../../formula/pasted/function-names.ts";
import { type Span, tokenise } from "../../formula/tokens.ts";
import { SIGNATURES, type Signature } from "./signatures.ts";
import { classify, isSumOfModels, tokensOf, type Word } from "./vocabulary.ts";

export interface Suggestion extends Word {
  /** The name, with its arguments if it is a function. */
  readonly label: string;
  readonly insert: string;
}

/** What may replace a span of the formula. */
export interface Completion extends Span {
  readonly suggestions: readonly Suggestion[];
}

const MOST_SUGGESTIONS = 100;
const PI: Word = { name: "pi", kind: "constant", about: "3.14159…" };

function namesInUse(source: string, words: readonly Word[], skipAt: number): Word[] {
  return classify(source, words).flatMap(({ text: name, kind, start }): Word[] => {
    if (start === skipAt) return [];
    if (kind === "defined") return [{ name, kind, about: "defined in this formula" }];
    const isNew = kind === "parameter" && !words.some((word) => word.name === name);
    return isNew ? [{ name, kind, about: "parameter" }] : [];
  });
}

function signaturesWith(words: readonly Word[]): Signature[] {
  const own = words.flatMap(({ name, args, about }) => (args ? [{ name, args, about }] : []));
  return [...own, ...SIGNATURES.filter(({ name }) => !own.some((other) => other.name === name))];
}

function candidates(source: string, words: readonly Word[], span: Span): Suggestion[] {
  const used = namesInUse(source, words, span.start === span.end ? -1 : span.start);
  const plain = (word: Word): Suggestion => ({ ...word, label: word.name, insert: word.name });
  const hasBracket = source[span.end] === "(";
  const functions = signaturesWith(words).map(
    ({ name, args, about }): Suggestion => ({
      name,
      kind: "function",
      about,
      label: `${name}(${args.join(", ")})`,
      insert: hasBracket ? name : `${name}(`,
    }),
  );
  const isTerm = isSumOfModels(source.slice(0, span.start) + source.slice(span.end), words);
  const all = [
    ...[...words.filter(({ kind }) => kind !== "model" && kind !== "function"), ...used, PI].map(plain),
    ...functions,
    ...words.filter(({ kind }) => kind === "model" && isTerm).map(plain),
  ];
  return [...new Map(all.map((suggestion) => [suggestion.label, suggestion])).values()];
}

/**
 * For the name at the caret, or everything if there is none. An input is also found by its column's name,
 * and a function by the name that another tool has for it.
 */
export function complete(source: string, caret: number, words: readonly Word[]): Completion {
  const token = tokensOf(source).find(({ start, end }) => start < caret && caret <= end);
  const { start, end } = token?.type === "name" ? token : { start: caret, end: caret };
  if (token?.type === "comment" || token?.type === "number") return { start, end, suggestions: [] };
  const typed = source.slice(start, caret).toLowerCase();
  const begins = (text: string): boolean => text.toLowerCase().startsWith(typed);
  const isKnownElsewhere = (name: string): boolean => SYNONYMS.get(typed) === name;
  const suggestions = candidates(source, words, { start, end })
    .filter(
      ({ name, kind, about }) =>
        begins(name) ||
        (kind === "input" && begins(about)) ||
        (kind === "function" && isKnownElsewhere(name)),
    )
    .filter(({ insert }) => insert !== source.slice(start, end));
  return { start, end, suggestions: suggestions.slice(0, MOST_SUGGESTIONS) };
}

export interface Call {
  readonly signature: Signature;
  /** The argument that the caret is in, from 0. */
  readonly position: number;
}

/** The innermost call around the caret that takes several arguments, whose order is easy to forget. */
export function callAt(source: string, caret: number, words: readonly Word[] = []): Call | undefined {
  const tokens = tokenise(source.slice(0, caret));
  const open: { name: string; position: number }[] = [];
  for (const [at, { text }] of tokens.entries()) {
    if (text === "(" || text === "[") open.push({ name: tokens[at - 1]?.text ?? "", position: 0 });
    else if (text === ")" || text === "]") open.pop();
    else if (text === "," && open.length > 0) open[open.length - 1].position++;
  }
  for (const { name, position } of open.toReversed()) {
    if (words.some((word) => word.args && word.name === name)) continue;
    // An alias shares its definition with the main name.
    const builtin = FUNCTIONS.get(SYNONYMS.get(keyOf(name)) ?? keyOf(name));
    const signature = SIGNATURES.find((main) => FUNCTIONS.get(main.name) === builtin);
    if (signature && signature.args.length > 1) return { signature: { ...signature, name }, position };
  }
  return undefined;
}
