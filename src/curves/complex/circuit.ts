import { InputError } from "../../base/errors.ts";
import { checkLength } from "../../formula/statements.ts";
import { formulaError, type Token, tokenise } from "../../formula/tokens.ts";
import { type ElementSymbol, kindOf } from "./elements.ts";

export const MAX_ELEMENTS = 100;

export interface Element {
  readonly type: "element";
  readonly symbol: ElementSymbol;
  readonly name: string;
}

/** It has at least two members, and none of its own type. */
export interface Network {
  readonly type: "series" | "parallel";
  readonly members: readonly Circuit[];
}

export type Circuit = Element | Network;

const SYMBOL = /^(?:CPE|Wo|Ws|[WRCLQ])/;
const NUMBERED = String.raw`(?:CPE|Wo|Ws|[WRCLQ])(?:\d+|_\w+)`;
const SERIES = new RegExp(String.raw`^\s*${NUMBERED}(?:\s*[-−–]\s*${NUMBERED})+\s*$`);
const PARALLEL = /(?<![\p{L}\d_.])p\s*\(\s*(?:[RCLWQ]|\p{L}\w*\s*[-,])/u;

/** `R0-C1` is also a difference of two numbers. That is what it means for real data. */
export const isPlainSeries = (text: string): boolean => SERIES.test(text);

/** Also one with a mistake in it. A formula with a `p` of its own has an x or an equals sign. */
export function isCircuit(text: string): boolean {
  const code = text.replace(/#.*/g, "");
  return (PARALLEL.test(code) && !/=|\bx\d*\b/.test(code)) || isPlainSeries(text);
}

export const elementsOf = (circuit: Circuit): Element[] =>
  circuit.type === "element" ? [circuit] : circuit.members.flatMap(elementsOf);

export const parametersOf = (circuit: Circuit): string[] =>
  elementsOf(circuit).flatMap((element) =>
    Object.keys(kindOf(element).parameters).map((suffix) => element.name + suffix),
  );

function joined(type: Network["type"], parts: readonly Circuit[]): Circuit {
  const members = parts.flatMap((part) => (part.type === type ? part.members : [part]));
  return members.length === 1 ? members[0] : { type, members };
}

const KNOWN = " An element is R, C, L, CPE, W, Wo or Ws with a number or a name, as in R1 or Cdl.";
const JOINS = " Join elements in series with -, and in parallel with p(R1,C1).";

/** Reads `R0-p(R1,C1)`: a dash joins in series, and `p(…)` in parallel. */
export function parseCircuit(source: string): Circuit {
  checkLength(source);
  const tokens = tokenise(source).filter(({ type }) => type !== "newline" && type !== "comment");
  const taken = new Set<string>();
  let [at, count] = [0, 0];

  function accept(text: string): boolean {
    if (tokens[at].text !== text) return false;
    at++;
    return true;
  }

  function separated(separator: string, read: () => Circuit): Circuit[] {
    const parts = [read()];
    while (accept(separator)) parts.push(read());
    return parts;
  }

  const unexpected = (): InputError =>
    formulaError(source, tokens[at], `Unexpected "${tokens[at].text}" in a circuit`, JOINS);

  function element(token: Token): Element {
    const { type, text: name } = token;
    if (type !== "name") throw formulaError(source, token, "A circuit element is missing", KNOWN);
    // Other programs have an element La, which is not an inductor.
    const letters = /^\w+$/.test(name) && !/^La\d/.test(name) ? SYMBOL.exec(name)?.[0] : undefined;
    if (letters === undefined) throw formulaError(source, token, `Unknown circuit element "${name}"`, KNOWN);
    const read: Element = {
      type: "element",
      name,
      symbol: letters === "Q" ? "CPE" : (letters as ElementSymbol),
    };
    for (const parameter of parametersOf(read)) {
      if (taken.has(parameter)) {
        const advice = " Give each element its own name. A tie makes two of them equal.";
        throw formulaError(source, token, `A second "${name}" in the circuit`, advice);
      }
      taken.add(parameter);
    }
    if (++count > MAX_ELEMENTS) throw tooLarge();
    return read;
  }

  function member(depth: number): Circuit {
    if (depth > MAX_ELEMENTS) throw tooLarge();
    const isParallel = tokens[at].text === "p" && tokens[at + 1].text === "(";
    if (isParallel) at++;
    const opening = tokens[at];
    if (!accept("(")) return element(tokens[at++]);
    const inner = isParallel
      ? joined(
          "parallel",
          separated(",", () => series(depth + 1)),
        )
      : series(depth + 1);
    if (accept(")")) return inner;
    throw tokens[at].type === "end"
      ? formulaError(source, opening, "A bracket that is never closed")
      : unexpected();
  }

  const series = (depth: number): Circuit =>
    joined(
      "series",
      separated("-", () => member(depth)),
    );

  const circuit = series(0);
  if (tokens[at].type !== "end") throw unexpected();
  return circuit;
}

const tooLarge = (): InputError =>
  new InputError(
    "limit",
    `A circuit may have at most ${MAX_ELEMENTS} elements, and as many levels of brackets.`,
  );
