/** Reads the calls and constants of other tools as Residua's own, and asks where the tools disagree. */

import type { InputError } from "../../base/errors.ts";
import { FUNCTIONS } from "../functions.ts";
import { ambiguity, edited, textOf, withRepairs } from "../repair.ts";
import { nestingOf } from "../statements.ts";
import { type Call, type Expression, Writer } from "../syntax.ts";
import { formulaError, type Span, type Token, tokenise } from "../tokens.ts";
import { type Dialect, isFromPython, withoutModule } from "./dialect.ts";
import { FORMS, keyOf, ORDERS, SYNONYMS } from "./function-names.ts";

const VARIADIC = ["min", "max", "and", "or"];

/** `np.pi` and `Math.E` are constants. Only R has dots in the names of variables. */
export function translateName(source: string, token: Token, dialect: Dialect): Expression {
  const w = new Writer(token);
  const { text } = token;
  if (dialect !== "plain" && /^(?:TRUE|True|FALSE|False)$/.test(text)) return w.of(Number(text[0] === "T"));
  if (!/[.:]/.test(text)) return w.name(text);
  const isQualified = withoutModule(text) !== text;
  if (isQualified && keyOf(text) === "pi") return w.name("pi");
  if (isQualified && keyOf(text) === "e") return w.call("exp", 1);
  if (dialect === "r" && !isQualified) return w.name(text);
  const [, whole, part] = /^([^.:]+)\.(real|imag)$/.exec(text) ?? [];
  if (!isQualified && part !== undefined) return w.call(part, w.name(whole));
  const advice = isQualified ? " Write its value." : " A name has no dots. To multiply, write a *.";
  throw formulaError(source, token, `Unknown name "${text}"`, advice);
}

/** A call to a function that nobody is known to have is left as it is. */
export function translateCall(source: string, call: Call, dialect: Dialect): Expression {
  const { name: written, args } = call;
  const isOwn = dialect === "plain" && FUNCTIONS.get(written)?.arity === args.length;
  if (isOwn) return call;
  const doubt = doubtAbout(source, call, dialect);
  if (doubt !== undefined) throw doubt;
  const w = new Writer(call);
  const key = keyOf(written);
  if (written === "I" && dialect === "r" && args.length === 1) return args[0];
  if (written === "Mod" && args.length === 1) return w.call("abs", args[0]);
  if (key === "sinc" && isFromPython(written) && args.length === 1)
    return w.call("sinc", w.join(w.name("pi"), "*", args[0]));
  if (args.length === 2 && ORDERS.has(key)) return ofOrder(source, call);
  const form = FORMS.get(key)?.find(({ length }) => length === args.length + 1);
  if (form !== undefined) return form(w, ...args);
  const name = SYNONYMS.get(key) ?? key;
  if (VARIADIC.includes(name) && args.length > 2) return w.fold(name, args);
  if (name === "sum" && args.length > 1)
    return w.call(name, { type: "list", items: args, start: call.start, end: call.end });
  if (FUNCTIONS.has(name)) return { ...call, name, pastedAs: written };
  const counts = FORMS.get(key)?.map(({ length }) => length - 1) ?? (ORDERS.has(key) ? [2] : undefined);
  if (counts === undefined) return call;
  const takes = `${counts.join(" or ")} argument${counts.at(-1) === 1 ? "" : "s"}`;
  throw formulaError(source, nameOf(call), `${written} takes ${takes} but has ${args.length}`);
}

const nameOf = ({ name, start }: Call): Span => ({ start, end: start + name.length });

/** MATLAB, SciPy and gnuplot put the order first, R and Excel last. Prism's names are Excel's, its order MATLAB's. */
function ofOrder(source: string, call: Call): Expression {
  const { name: written, args } = call;
  const spelling = withoutModule(written);
  const isFirst = spelling === spelling.toLowerCase() && spelling !== "lambertw";
  const isLast = /^bessel[JIK]$/.test(spelling);
  const places = (isFirst ? [0] : isLast ? [1] : [1, 0]).filter((at) => args[at].type === "number");
  const order = places.length === 1 ? args[places[0]] : undefined;
  const names = ORDERS.get(keyOf(written)) ?? [];
  const name = order?.type === "number" ? names[order.value] : undefined;
  if (name !== undefined) return new Writer(call).call(name, args[1 - places[0]]);
  const known = names.filter((one) => one !== undefined).map((one) => `${one}(a)`);
  const advice = ` Residua has ${known.join(" and ")}.`;
  throw formulaError(
    source,
    nameOf(call),
    `${written} with an order or branch that is not available`,
    advice,
  );
}

/** Asks which logarithm is meant, for all the calls at once. */
export function unclearLogarithm(source: string, call: Call, reason: string): InputError {
  const alike = tokenise(source).filter(
    (token, at, all) => token.text === call.name && hasOneArgument(all, at),
  );
  const as = (text: string): string =>
    edited(
      source,
      alike.map(({ start, end }) => ({ start, end, text })),
    );
  return withRepairs(ambiguity(source, nameOf(call), reason, ["log10", "ln"]), [
    { label: "Base 10: log10", formula: as("log10") },
    { label: "Natural: ln", formula: as("ln") },
  ]);
}

function hasOneArgument(tokens: readonly Token[], name: number): boolean {
  if (nestingOf(tokens[name + 1]) <= 0) return false;
  for (let at = name + 2, open = 1; open > 0 && at < tokens.length; at++) {
    if (open === 1 && [",", ";"].includes(tokens[at].text)) return false;
    open += nestingOf(tokens[at]);
  }
  return true;
}

const isSum = (expression: Expression): boolean =>
  expression.type === "chain" && "+-".includes(expression.links[0].operator);

function doubtAbout(source: string, call: Call, dialect: Dialect): InputError | undefined {
  const { name, args } = call;
  const key = name.toLowerCase();
  const bracket = textOf(source, { start: nameOf(call).end, end: call.end }).trim();
  const ask = (reason: string, ...readings: string[]): InputError =>
    ambiguity(source, call, reason, readings);
  if (args.length === 2 && key === "atan2" && (name !== key || dialect === "excel")) {
    const reason = "Excel takes x before y, and other tools y before x.";
    return ask(reason, `arctan2${swapped(bracket)}`, `arctan2${bracket}`);
  }
  if (args.length !== 1) return undefined;
  if (key === "log" && (name !== key || dialect === "excel"))
    return unclearLogarithm(
      source,
      call,
      "It has base 10 in Excel and Prism, and is natural in other tools.",
    );
  if (key === "sqr" && name !== key)
    return ask("It squares in Prism, and is a root in Visual Basic.", `square${bracket}`, `sqrt${bracket}`);
  if (key === "int")
    return ask("Excel rounds down, and other tools towards 0.", `floor${bracket}`, `trunc${bracket}`);
  if (key === "sinc" && (dialect === "matlab" || dialect === "python")) {
    const reason = "NumPy and MATLAB scale its argument by pi, and Residua does not.";
    return ask(reason, `np.sinc${bracket}`, `np.sinc(${bracket}/pi)`);
  }
  // An amplitude before a bracket, as in I0(1 - exp(-x)), is as common as the function of that name.
  if (/^(?:[IJK][01]|E[1i])$/.test(name) && isSum(args[0]))
    return ask(
      `${name} may be a function or a factor.`,
      `${SYNONYMS.get(key)}${bracket}`,
      `${name}*${bracket}`,
    );
  return undefined;
}

/** "(a, b)" as "(b, a)". */
function swapped(bracket: string): string {
  const tokens = tokenise(bracket);
  const separator = tokens.some(({ text }) => text === ";") ? ";" : ",";
  let open = 0;
  const { start } = tokens.find((token) => {
    open += nestingOf(token);
    return open === 1 && token.text === separator;
  }) ?? { start: 1 };
  return `(${bracket.slice(start + 1, -1).trim()}${separator} ${bracket.slice(1, start).trim()})`;
}
