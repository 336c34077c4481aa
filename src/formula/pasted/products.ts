/** Products that are written without a sign. */

import type { InputError } from "../../base/errors.ts";
import { ambiguity, type Edit, edited, textOf, withRepairs } from "../repair.ts";
import type { Statement } from "../statements.ts";
import { formulaError, type Span, superscriptValue, type Token } from "../tokens.ts";
import { isFunctionName } from "./function-names.ts";

const COMMANDS = ["if", "elif", "elseif", "for", "while", "fit", "plot", "set", "print"];

const isWordOperator = ({ text }: Token): boolean => /^(?:if|else|and|or)$/i.test(text);
const beginsFactor = (token: Token): boolean =>
  token.type === "name" ? !isWordOperator(token) : token.text === "(" || token.text === "√";

/**
 * `2x`, `2 (x + 1)`, `(a + b)x` and `x²y` are products. A space after anything but a number may as well stand for a
 * forgotten `+`, so that is left to `missingProduct`.
 */
export function isJuxtaposed(left: Token, right: Token): boolean {
  if (!beginsFactor(right)) return false;
  if (left.type === "number") return true;
  const isClosed = left.text === ")" || superscriptValue(left) !== undefined;
  return isClosed && left.end === right.start;
}

/** Refuses what other languages read as one number: `1_000`, `1d-3`. */
export function checkCoefficient(source: string, number: Token, name: Token): void {
  if (number.type !== "number" || number.end !== name.start) return;
  const span = { start: number.start, end: name.end };
  if (!/^(?:_|[dD][-+]?\d)/.test(source.slice(name.start, name.start + 3))) return;
  const advice = ` For a product, write ${number.text}*${name.text}.`;
  throw formulaError(source, span, "A number in an unknown notation", advice);
}

/** `1/2x` and `e^2x`. The `group` follows the division or power sign, and has a product in each of the `gaps`. */
export function unclearProduct(
  source: string,
  group: Span,
  gaps: readonly Span[],
  isExponent: boolean,
): InputError {
  const [sign] = /(?:\.?[/^]|\*\*|.)$/s.exec(source.slice(0, group.start)) ?? [""];
  const stars = gaps.map(({ start, end }) => ({
    start: start - group.start,
    end: end - group.start,
    text: "*",
  }));
  const product = edited(textOf(source, group), stars).trim();
  const reason = `The factors may or may not all be ${isExponent ? `under the ${sign}` : "in the divisor"}.`;
  const span = { start: group.start - sign.length, end: group.end };
  return ambiguity(source, span, reason, [`${sign}(${product})`, sign + product]);
}

function starBetween(left: Token, right: Token): Edit[] {
  const endsFactor =
    left.type === "name" ? !isWordOperator(left) : left.type === "number" || left.text === ")";
  const isCall = left.type === "name" && isFunctionName(left.text) && right.text === "(";
  const isGap = endsFactor && !isCall && (beginsFactor(right) || right.type === "number");
  return isGap && left.end < right.start ? [{ start: left.end, end: right.start, text: "*" }] : [];
}

/** The error for two values side by side. Its repair multiplies wherever the statement has only a space. */
export function missingProduct(source: string, statement: Statement, position: number): InputError {
  const [left, right] = [statement[position - 1], statement[position]];
  const cause = `Unexpected "${right.text}"`;
  if (position === 1 && COMMANDS.includes(left.text)) {
    const advice = " A formula has only definitions and a result. For a choice, write where(test, a, b).";
    return formulaError(source, left, `The command "${left.text}" cannot be read`, advice);
  }
  if (left.type === "name" && !/^\w\d$/.test(left.text) && isFunctionName(left.text))
    return formulaError(source, right, cause, ` Put the argument of ${left.text} in brackets.`);
  const error = formulaError(source, right, cause, " To multiply, put a * before it.");
  if (starBetween(left, right).length === 0) return error;
  const stars = statement.slice(1).flatMap((token, at) => starBetween(statement[at], token));
  return withRepairs(error, [{ label: "Multiply at the spaces", formula: edited(source, stars) }]);
}
