import type { Model } from "../../../../curves/model.ts";
import type { Expression, Link } from "../../../../formula/syntax.ts";
import { BINDING, GREEK, SIGNS } from "../../../formula/mathml.ts";
import { escapeLabel } from "../../../plot/escape.ts";
import { richNumber } from "../../../plot/markup.ts";

/** Plotly's markup, and how tightly it holds together. */
interface Piece {
  readonly text: string;
  readonly binding: number;
}

type Namer = (name: string) => Piece;

/** In characters: about what one column of a journal holds. */
const LINE_LENGTH = 44;

/** `tau1` and `k_off` get subscripts, as in the model's own equation. */
export function richName(name: string): string {
  const [, stem = name, suffix] = /^([^_]+)_(.+)$/.exec(name) ?? /^(\D+)(\d+)$/.exec(name) ?? [];
  const base = GREEK.get(stem) ?? escapeLabel(stem);
  return suffix === undefined ? base : `${base}<sub>${escapeLabel(suffix)}</sub>`;
}

const atom = (text: string): Piece => ({ text, binding: BINDING.atom });
const atLeast = (binding: number, piece: Piece): string =>
  piece.binding < binding ? `(${piece.text})` : piece.text;

function numberPiece(written: string): Piece {
  const unsigned = written.includes("e") ? BINDING.product : BINDING.atom;
  return { text: richNumber(written), binding: written.startsWith("-") ? BINDING.sign : unsigned };
}

/** A term with its sign before it. Two minus signs make a plus. */
function signed(operator: string, term: Piece): string {
  if (term.binding !== BINDING.sign)
    return `${SIGNS[operator] ?? operator} ${atLeast(BINDING.product, term)}`;
  return `${operator === "-" ? "+" : "−"} ${term.text.slice(1)}`;
}

function product(first: Piece, links: readonly Link[], namer: Namer): Piece {
  const sign = first.binding === BINDING.sign ? "−" : "";
  let text = atLeast(BINDING.sign, first).slice(sign.length);
  links.forEach(({ operator, operand }, at) => {
    const factor = write(operand, namer);
    if (operator === "/") text += `/${atLeast(BINDING.power, factor)}`;
    else text = `${links[at - 1]?.operator === "/" ? `(${text})` : text}·${atLeast(BINDING.product, factor)}`;
  });
  return { text: sign + text, binding: sign ? BINDING.sign : BINDING.product };
}

function chain(first: Piece, links: readonly Link[], namer: Namer): Piece {
  const [{ operator }] = links;
  if ("*/@".includes(operator)) return product(first, links, namer);
  const isSum = "+-".includes(operator);
  const rest = links.map(({ operator, operand }) =>
    isSum
      ? signed(operator, write(operand, namer))
      : `${escapeLabel(SIGNS[operator] ?? operator)} ${atLeast(BINDING.sum, write(operand, namer))}`,
  );
  return {
    text: [atLeast(BINDING.sum, first), ...rest].join(" "),
    binding: isSum ? BINDING.sum : BINDING.comparison,
  };
}

function write(expression: Expression, namer: Namer): Piece {
  const text = (part?: Expression): string => (part ? write(part, namer).text : "");
  switch (expression.type) {
    case "number":
      if (!expression.isImaginary) return numberPiece(String(expression.value));
      return expression.value === 1
        ? atom("i")
        : { text: `${richNumber(String(expression.value))}i`, binding: BINDING.product };
    case "name":
      return namer(expression.name);
    case "negate": {
      const operand = write(expression.operand, namer);
      if (operand.binding === BINDING.sign) return { text: operand.text.slice(1), binding: BINDING.product };
      return { text: `−${atLeast(BINDING.product, operand)}`, binding: BINDING.sign };
    }
    case "power": {
      const base = atLeast(BINDING.atom, write(expression.base, namer));
      return { text: `${base}<sup>${text(expression.exponent)}</sup>`, binding: BINDING.power };
    }
    case "call":
      return atom(
        `${expression.name === "log" ? "ln" : expression.name}(${expression.args.map(text).join(", ")})`,
      );
    case "list":
      return atom(`[${expression.items.map(text).join(", ")}]`);
    case "index": {
      const places = expression.subscripts.map((one) =>
        one.type === "at" ? text(one.position) : `${text(one.from)}:${text(one.to)}`,
      );
      return atom(`${atLeast(BINDING.atom, write(expression.target, namer))}[${places.join(", ")}]`);
    }
    case "chain":
      return chain(write(expression.first, namer), expression.links, namer);
  }
}

function termsOf(expression: Expression): Pick<Link, "operator" | "operand">[] {
  const isSum = expression.type === "chain" && "+-".includes(expression.links[0].operator);
  return isSum
    ? [{ operator: "+", operand: expression.first }, ...expression.links]
    : [{ operator: "+", operand: expression }];
}

export const lengthOf = (markup: string): number => markup.replace(/<[^>]*>/g, "").length;

/**
 * A model's lines in plotly's markup, broken between terms. `written` gives the number to put in for a parameter, or
 * nothing to keep its name.
 */
export function equationLines(
  { components }: Model,
  written: (parameter: string) => string | undefined,
): string[] {
  const definitions: string[] = [];
  const terms = components.flatMap(({ formula, names }, component) => {
    const isShared = (name: string): boolean =>
      components.filter((other) => other.formula.definitions.some((line) => line.name === name)).length > 1;
    const namer: Namer = (name) => {
      const parameter = names.get(name);
      if (parameter === undefined) return atom(richName(isShared(name) ? `${name}_${component + 1}` : name));
      const number = written(parameter);
      return number === undefined ? atom(richName(parameter)) : numberPiece(number);
    };
    for (const { name, value } of formula.definitions)
      definitions.push(`${namer(name).text} = ${write(value, namer).text}`);
    return termsOf(formula.result).map(({ operator, operand }) => ({
      operator,
      piece: write(operand, namer),
    }));
  });
  const lines = [`y = ${atLeast(BINDING.sum, terms[0].piece)}`];
  for (const { operator, piece } of terms.slice(1)) {
    const term = signed(operator, piece);
    if (lengthOf(lines[lines.length - 1] + term) < LINE_LENGTH) lines[lines.length - 1] += ` ${term}`;
    else lines.push(`   ${term}`);
  }
  return [...lines, ...definitions];
}
