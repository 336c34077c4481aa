import { createElement, type ReactElement, type ReactNode } from "react";
import { type Expression, type Link, rewrite, type Subscript } from "../../formula/syntax.ts";
import type { Reaction } from "../../formula/system/syntax.ts";

/** MathML as React elements, so that whatever a user typed stays text. */

const element = (tag: string, ...children: ReactNode[]): ReactElement =>
  createElement(tag, null, ...children);
const row = (...children: ReactNode[]): ReactElement => element("mrow", ...children);
const operator = (text: string): ReactElement => element("mo", text);
const thinSpace = createElement("mspace", { width: "0.17em" });
const fenced = (inner: ReactElement, open = "(", close = ")"): ReactElement =>
  row(operator(open), inner, operator(close));
const commas = (items: readonly ReactNode[]): ReactElement =>
  row(...items.flatMap((item, at) => (at === 0 ? [item] : [operator(","), item])));

const GREEK_NAMES =
  "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau phi chi psi omega Gamma Delta Theta Lambda Sigma Phi Psi Omega";
export const GREEK = new Map(
  GREEK_NAMES.split(" ").map((name, at) => [name, "αβγδεζηθικλμνξπρστφχψωΓΔΘΛΣΦΨΩ"[at]]),
);
export const SIGNS: Readonly<Record<string, string>> = {
  "-": "−",
  "<=": "≤",
  ">=": "≥",
  "==": "=",
  "!=": "≠",
  "@": "⋅",
};

/** How tightly an expression holds together, once it is typeset. */
export const BINDING = { comparison: 0, sum: 1, sign: 2, product: 3, power: 4, atom: 5 };

function bindingOf(expression: Expression): number {
  if (expression.type === "negate") return BINDING.sign;
  if (expression.type === "power") return BINDING.power;
  if (expression.type === "call" && expression.name === "integral") return BINDING.product;
  if (expression.type === "number")
    return String(expression.value).includes("e") || (expression.isImaginary && expression.value !== 1)
      ? BINDING.product
      : BINDING.atom;
  if (expression.type !== "chain") return BINDING.atom;
  const [{ operator: first }] = expression.links;
  if (["*", "/", "@"].includes(first)) return BINDING.product;
  return ["+", "-"].includes(first) ? BINDING.sum : BINDING.comparison;
}

const atLeast = (binding: number, expression: Expression): ReactElement =>
  bindingOf(expression) < binding ? fenced(typeset(expression)) : typeset(expression);

/** `tau1` and `k_off` get subscripts. */
function typesetName(name: string): ReactElement {
  const [, stem = name, suffix] = /^([^_]+)_(.+)$/.exec(name) ?? /^(\D+)(\d+)$/.exec(name) ?? [];
  const base = element("mi", GREEK.get(stem) ?? stem);
  return suffix === undefined ? base : element("msub", base, element("mtext", suffix));
}

function typesetNumber(value: number): ReactElement {
  const [mantissa, power] = String(value).split("e");
  if (power === undefined) return element("mn", mantissa);
  const scale = element("msup", element("mn", "10"), element("mn", power.replace("+", "").replace("-", "−")));
  return mantissa === "1" ? scale : row(element("mn", mantissa), operator("×"), scale);
}

/** An upright i, unlike a parameter of that name. */
const typesetImaginary = (value: number): ReactElement =>
  row(value !== 1 && typesetNumber(value), element("mtext", "i"));

/** Single letters, brackets and functions may stand side by side; words and numbers would run together. */
function needsDot(left: Expression, right: Expression): boolean {
  const isWord = (factor: Expression): boolean =>
    factor.type === "power"
      ? isWord(factor.base)
      : factor.type === "name" &&
        !GREEK.has(factor.name.replace(/_.*|\d+$/, "")) &&
        /^[^\d_]{2}/.test(factor.name);
  const isSimple =
    right.type === "name" ||
    right.type === "call" ||
    (right.type === "power" && right.base.type === "name") ||
    bindingOf(right) < BINDING.product;
  return !isSimple || isWord(left) || isWord(right);
}

function typesetFactors(factors: readonly Expression[]): ReactElement {
  return row(
    ...factors.flatMap((factor, at) =>
      at === 0
        ? [atLeast(BINDING.sign, factor)]
        : [needsDot(factors[at - 1], factor) ? operator("⋅") : thinSpace, atLeast(BINDING.product, factor)],
    ),
  );
}

/** What stands before a division goes over the bar, and what follows it stands beside the fraction. */
function typesetProduct(first: Expression, links: readonly Link[]): ReactElement {
  const last = links.findLastIndex((link) => link.operator !== "*");
  if (last < 0) return typesetFactors([first, ...links.map(({ operand }) => operand)]);
  const { operator: sign, operand } = links[last];
  const rest = links.slice(last + 1).map((link) => link.operand);
  const tail =
    rest.length === 0
      ? []
      : [
          operator("⋅"),
          ...(bindingOf(rest[0]) === BINDING.sign ? [fenced(typesetFactors(rest))] : [typesetFactors(rest)]),
        ];
  if (sign === "@")
    return row(
      typesetProduct(first, links.slice(0, last)),
      operator("⋅"),
      atLeast(BINDING.power, operand),
      ...tail,
    );
  const negated = first.type === "negate";
  const lead = negated ? first.operand : first;
  const above = last === 0 ? typeset(lead) : typesetProduct(lead, links.slice(0, last));
  return row(negated ? operator("−") : null, element("mfrac", above, typeset(operand)), ...tail);
}

function typesetIntegral([integrand, variable, ...limits]: readonly Expression[]): ReactElement {
  const ends = limits.map((limit) =>
    typeset(
      rewrite(limit, (part) =>
        part.type === "name" && /^inf(?:inity)?$/i.test(part.name) ? { ...part, name: "∞" } : undefined,
      ),
    ),
  );
  const d = createElement("mi", { mathvariant: "normal" }, "d");
  return row(
    element("msubsup", operator("∫"), ...ends),
    atLeast(BINDING.product, integrand),
    thinSpace,
    d,
    typeset(variable),
  );
}

function typesetCall(name: string, args: readonly Expression[]): ReactElement {
  const inner = commas(args.map(typeset));
  if (name === "sqrt" && args.length === 1) return element("msqrt", inner);
  if (name === "abs" && args.length === 1) return fenced(inner, "|", "|");
  if (name === "integral" && args.length === 4) return typesetIntegral(args);
  return row(element("mi", name === "log" ? "ln" : name), fenced(inner));
}

function typesetSubscript(subscript: Subscript): ReactElement {
  if (subscript.type === "at") return typeset(subscript.position);
  return row(subscript.from && typeset(subscript.from), operator(":"), subscript.to && typeset(subscript.to));
}

export function typeset(expression: Expression): ReactElement {
  switch (expression.type) {
    case "number":
      return expression.isImaginary ? typesetImaginary(expression.value) : typesetNumber(expression.value);
    case "name":
      return typesetName(expression.name);
    case "negate":
      return row(operator("−"), atLeast(BINDING.product, expression.operand));
    case "power":
      return element("msup", atLeast(BINDING.atom, expression.base), typeset(expression.exponent));
    case "call":
      return typesetCall(expression.name, expression.args);
    case "list":
      return fenced(commas(expression.items.map(typeset)), "[", "]");
    case "index":
      return row(
        atLeast(BINDING.atom, expression.target),
        fenced(commas(expression.subscripts.map(typesetSubscript)), "[", "]"),
      );
    case "chain": {
      const binding = bindingOf(expression);
      const { first, links } = expression;
      if (binding === BINDING.product) return typesetProduct(first, links);
      const terms = links.flatMap((link) => [
        operator(SIGNS[link.operator] ?? link.operator),
        atLeast(binding === BINDING.sum ? BINDING.product : BINDING.sum, link.operand),
      ]);
      return row(atLeast(binding + 1, first), ...terms);
    }
  }
}

/** dA/dt = … */
export function typesetRate(name: string, value: Expression): ReactElement {
  const d = createElement("mi", { mathvariant: "normal" }, "d");
  const derivative = element("mfrac", row(d, typesetName(name)), row(d, element("mi", "t")));
  return createElement(
    "math",
    { displaystyle: "true" },
    derivative,
    operator("="),
    atLeast(BINDING.sum, value),
  );
}

export function typesetReaction({ arrow, left, right, constants }: Reaction): ReactElement {
  const side = (species: Reaction["left"]): ReactElement =>
    species.length === 0
      ? element("mi", "∅")
      : row(
          ...species.flatMap(({ name, count }, at) => [
            at > 0 && operator("+"),
            count !== 1 && row(typesetNumber(count), thinSpace),
            typesetName(name),
          ]),
        );
  const sign = createElement("mo", { stretchy: "false" }, arrow === "->" ? "⟶" : "⇌");
  const [forward, backward] = constants.map(typeset);
  const labelled = backward
    ? element("munderover", sign, backward, forward)
    : element("mover", sign, forward);
  return createElement("math", { displaystyle: "true" }, side(left), labelled, side(right));
}

/** A(0) = …, A(12) += … or total(A) = … */
export function typesetValueAt(
  name: string,
  args: readonly (readonly Expression[])[],
  sign: string,
  value: Expression,
): ReactElement {
  const runs = args.map((run) => row(...run.flatMap((part, at) => [at > 0 && operator(":"), typeset(part)])));
  return createElement(
    "math",
    { displaystyle: "true" },
    typesetName(name),
    fenced(commas(runs)),
    operator(sign),
    atLeast(BINDING.sum, value),
  );
}

export function typesetLine(name: string, value: Expression, args: readonly string[] = []): ReactElement {
  return createElement(
    "math",
    { displaystyle: "true" },
    typesetName(name),
    args.length > 0 && fenced(commas(args.map(typesetName))),
    operator("="),
    atLeast(BINDING.sum, value),
  );
}
