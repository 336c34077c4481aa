/** The text around a pasted model. It is overwritten with spaces, so that every place keeps its offset. */

import { formulaError, tokenise } from "../tokens.ts";
import { type Dialect, dialectOf } from "./dialect.ts";

/** The head of a function: `def f(x, a):`, `@(p, t)`, `f(u) =`. */
export interface Heading {
  readonly dialect: Dialect;
  readonly arguments: readonly string[];
  /** The variable that a MATLAB function returns. */
  readonly output?: string;
}

const NAME = String.raw`[\p{L}_][\p{L}\p{M}\p{N}_.]*`;
const ARGUMENTS = String.raw`\((?<names>(?:[^()]|\([^()]*\))*)\)`;
const ASSIGNED = String.raw`(?:(?:const|let|var) +)?(?:${NAME}\s*(?:=|<-)\s*)?`;

const headed = (pattern: string): RegExp => new RegExp(`^\\s*${pattern}`, "u");

/** Every heading has one of these. A pattern with all the letters of Unicode takes a millisecond to compile. */
const HEADING_SIGN = /lambda |def |@|function|\\|=>/;

const HEADINGS: readonly (readonly [Dialect, string])[] = [
  ["python", String.raw`${ASSIGNED}lambda +(?<names>[\p{L}_][^:]*):`],
  ["python", String.raw`def +${NAME}\s*${ARGUMENTS}\s*(?:->[^:]*)?:`],
  ["matlab", String.raw`${ASSIGNED}@\s*${ARGUMENTS}`],
  ["matlab", String.raw`function +\[?(?<output>${NAME})\]? *= *${NAME} *${ARGUMENTS}`],
  ["r", String.raw`${ASSIGNED}(?:function|\\) *${ARGUMENTS}`],
  ["function", String.raw`function +${NAME}\s*${ARGUMENTS}`],
  ["function", String.raw`${ASSIGNED}${ARGUMENTS}\s*=>`],
  ["function", String.raw`${ASSIGNED}(?<names>${NAME})\s*=>`],
];

const NOTES = [
  /"""[\s\S]*?"""|'''[\s\S]*?'''/g,
  /#[^\r\n]*/g,
  /(?<=^|;)[ \t]*(?:%|\/\/).*/gm,
  /^[ \t]*(?:import +[a-z]|from +[\w.]+ +import |library\().*/gm,
  /^@[\w.]+.*(?=\r?\ndef )/gm,
];

/** A whole formula in quotes, as it stands in a program. */
const QUOTED = /^(\s*)["']([^"']*)["'](\s*)$/;

const spaces = (text: string): string => text.replace(/[^\r\n]/g, " ");

function argumentsOf(names: string): string[] {
  // A default value or a type may have commas of its own.
  const entries = names.replace(/\([^()]*\)|\[[^[\]]*\]/g, "").split(",");
  return entries.flatMap((entry) => new RegExp(NAME, "u").exec(entry)?.[0] ?? []);
}

function withoutBlock(body: string): string {
  const [first, last] = [body.search(/\S/), body.trimEnd().replace(/;$/, "").length - 1];
  const isBraced = body[first] === "{" && body[last] === "}";
  if (isBraced) return `${body.slice(0, first)} ${body.slice(first + 1, last)} ${body.slice(last + 1)}`;
  return body.replace(/(?<=[\n;][ \t]{0,40})end(?:function)?(?=;?\s*$)/, spaces);
}

/** `p["a"]`, lmfit's `p["a"].value` and R's `p$a`. */
const MEMBER = /(?<![\w$])([A-Za-z_]\w*)(?:\[{1,2}["'](\w+)["']\]{1,2}(?:\.value)?|\$([A-Za-z][\w.]*))/g;

/** The text with each member by its own name, and the names of what holds them. */
function withoutHolders(text: string): { text: string; holders: ReadonlySet<string> } {
  const holders = new Set(["self"]);
  const plain = text.replace(MEMBER, (whole: string, holder: string, key?: string, field?: string) => {
    holders.add(holder);
    return (key ?? field ?? "").padStart(whole.length);
  });
  return { text: plain, holders };
}

const RETURNING_BRANCH =
  /(?<=^[ \t]{1,40})((?:el)?if)\b(.{1,2000}):(\s*return)\b(.+)(\r?\n\s*(?:else[ \t]*:\s*return\b|return\b|(?=(?:el)?if\b)))/gm;

/** Python's `if test: return a`, and whatever is returned otherwise, as `test ? a : b`. */
function withConditionals(body: string): string {
  return body.replace(
    RETURNING_BRANCH,
    (_, word: string, test: string, returns: string, value: string, otherwise: string) =>
      `${spaces(word)}${test}?${spaces(returns)}${value}:${spaces(otherwise.slice(1))}`,
  );
}

/** The formula without its comments, imports and heading, and the heading if there is one. */
export function unwrap(source: string): { body: string; heading?: Heading } {
  const uncommented = NOTES.reduce((rest, pattern) => rest.replace(pattern, spaces), source);
  const { text, holders } = withoutHolders(uncommented.replace(QUOTED, "$1 $2 $3"));
  const withoutMatlabComments = (code: string): string => code.replace(/%.*/g, spaces);
  for (const [dialect, pattern] of HEADING_SIGN.test(text) ? HEADINGS : []) {
    const match = headed(pattern).exec(text);
    if (match === null) continue;
    const { names, output } = match.groups ?? {};
    const { length } = match[0];
    const rest = text.slice(length);
    const code =
      dialect === "matlab"
        ? withoutMatlabComments(rest)
        : dialect === "python"
          ? withConditionals(rest)
          : rest;
    const body = withoutBlock(code);
    if (body.trim() === "")
      throw formulaError(source, { start: length, end: length }, "The function's body is missing");
    const args = argumentsOf(names).filter((name) => !holders.has(name));
    return { body: spaces(match[0]) + body, heading: { dialect, arguments: args, output } };
  }
  const isMatlab = text.includes("%") && dialectOf(text, tokenise(text)) === "matlab";
  return { body: isMatlab ? withoutMatlabComments(text) : text };
}

/**
 * The text without what Prism takes for comments: from a semicolon to the end of its line. Up to the line for Y, one
 * that stands between two definitions still separates them.
 */
export function withoutPrismComments(text: string): string {
  let hasResult = false;
  return text.replace(/.+/g, (line) => {
    let open = 0;
    for (let at = 0, statement = 0; at < line.length; at++) {
      open += Number(line[at] === "(") - Number(line[at] === ")");
      if (line[at] !== ";" || open > 0) continue;
      const [before, after] = [line.slice(statement, at), line.slice(at + 1).split(";", 1)[0]];
      hasResult ||= RESULT.test(before);
      const separates = hasResult ? USES_RESULT.test(after) : before.trim() !== "" && DEFINES.test(after);
      if (!separates) return line.slice(0, at) + spaces(line.slice(at));
      statement = at + 1;
    }
    hasResult ||= RESULT.test(line);
    return line;
  });
}

const RESULT = /^\s*y\s*=/i;
const DEFINES = headed(String.raw`${NAME}\s*=`);
const USES_RESULT = /(?<![\p{L}\d_])y\s*[-+*/^)]|[-+*/^(]\s*y(?![\p{L}\d_])/iu;
