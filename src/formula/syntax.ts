import type { Span } from "./tokens.ts";

export type Operator = "+" | "-" | "*" | "/" | "@" | "<" | "<=" | ">" | ">=" | "==" | "!=";

export interface Link extends Span {
  readonly operator: Operator;
  readonly operand: Expression;
}

export type Subscript =
  | { readonly type: "at"; readonly position: Expression }
  | { readonly type: "slice"; readonly from?: Expression; readonly to?: Expression };

export interface Call extends Span {
  readonly type: "call";
  readonly name: string;
  readonly args: readonly Expression[];
  /** The name as it stands in the text, if the text comes from another tool. */
  readonly pastedAs?: string;
}

export type Expression = Span &
  (
    | { readonly type: "number"; readonly value: number; readonly isImaginary?: true }
    | { readonly type: "name"; readonly name: string }
    | { readonly type: "negate"; readonly operand: Expression }
    | { readonly type: "power"; readonly base: Expression; readonly exponent: Expression }
    /** Operators of one precedence, left to right. A list, so that a long sum is not a deep tree. */
    | { readonly type: "chain"; readonly first: Expression; readonly links: readonly Link[] }
    | Call
    | { readonly type: "list"; readonly items: readonly Expression[] }
    | { readonly type: "index"; readonly target: Expression; readonly subscripts: readonly Subscript[] }
  );

export interface Definition extends Span {
  readonly name: string;
  readonly value: Expression;
}

export interface Formula {
  readonly source: string;
  readonly definitions: readonly Definition[];
  readonly result: Expression;
  /** Its reader takes the parts of a complex result. Any other formula must give a real one. */
  readonly mayBeComplex?: true;
}

type Change = (expression: Expression) => Expression;

function mapSubscript(subscript: Subscript, change: Change): Subscript {
  if (subscript.type === "at") return { type: "at", position: change(subscript.position) };
  const { from, to } = subscript;
  return { type: "slice", from: from && change(from), to: to && change(to) };
}

/** The expression with each of its immediate parts changed, in the order that they are written. */
export function mapParts(expression: Expression, change: Change): Expression {
  switch (expression.type) {
    case "number":
    case "name":
      return expression;
    case "negate":
      return { ...expression, operand: change(expression.operand) };
    case "power":
      return { ...expression, base: change(expression.base), exponent: change(expression.exponent) };
    case "chain": {
      const first = change(expression.first);
      const links = expression.links.map((link) => ({ ...link, operand: change(link.operand) }));
      return { ...expression, first, links };
    }
    case "call":
      return { ...expression, args: expression.args.map((arg) => change(arg)) };
    case "list":
      return { ...expression, items: expression.items.map((item) => change(item)) };
    case "index": {
      const target = change(expression.target);
      const subscripts = expression.subscripts.map((subscript) => mapSubscript(subscript, change));
      return { ...expression, target, subscripts };
    }
  }
}

/** Replaces each outermost part for which `replacement` has an answer. */
export function rewrite(
  expression: Expression,
  replacement: (part: Expression) => Expression | undefined,
): Expression {
  return replacement(expression) ?? mapParts(expression, (part) => rewrite(part, replacement));
}

export function rewriteFormula(
  formula: Formula,
  replacement: (part: Expression) => Expression | undefined,
): Formula {
  return {
    source: formula.source,
    definitions: formula.definitions.map((line) => ({ ...line, value: rewrite(line.value, replacement) })),
    result: rewrite(formula.result, replacement),
  };
}

/** Every part of the formula's lines, each before its own parts. */
export function partsOf(formula: Formula): Expression[] {
  const parts: Expression[] = [];
  rewriteFormula(formula, (part) => void parts.push(part));
  return parts;
}

/** `np.e` is read as exp(1), with a 1 that has no text of its own. */
function isEulersNumber(base: Expression): boolean {
  const [argument] = base.type === "call" && base.name === "exp" ? base.args : [];
  return argument?.type === "number" && argument.value === 1 && argument.start === base.start;
}

/** Builds the expressions that stand for a piece of text, all with its span. Numbers become literals. */
export class Writer {
  private readonly span: Span;

  constructor({ start, end }: Span) {
    this.span = { start, end };
  }

  of(term: Expression | number): Expression {
    return typeof term === "number" ? { type: "number", value: term, ...this.span } : term;
  }

  name(name: string): Expression {
    return { type: "name", name, ...this.span };
  }

  call(name: string, ...args: (Expression | number)[]): Expression {
    return { type: "call", name, args: args.map((arg) => this.of(arg)), ...this.span };
  }

  negate(operand: Expression): Expression {
    return { type: "negate", operand, ...this.span };
  }

  power(base: Expression | number, exponent: Expression | number): Expression {
    if (isEulersNumber(this.of(base))) return this.call("exp", exponent);
    return { type: "power", base: this.of(base), exponent: this.of(exponent), ...this.span };
  }

  join(left: Expression | number, operator: Operator, right: Expression | number): Expression {
    const links = [{ operator, operand: this.of(right), ...this.span }];
    return { type: "chain", first: this.of(left), links, ...this.span };
  }

  element(target: Expression, position: number): Expression {
    return { type: "index", target, subscripts: [{ type: "at", position: this.of(position) }], ...this.span };
  }

  /** An associative function of two arguments, applied to many. The tree is balanced, and so never deep. */
  fold(name: string, args: readonly Expression[]): Expression {
    if (args.length === 1) return args[0];
    const half = Math.ceil(args.length / 2);
    return this.call(name, this.fold(name, args.slice(0, half)), this.fold(name, args.slice(half)));
  }
}
