import { Cursor } from "./cursor.ts";
import { translateCall, translateName } from "./pasted/calls.ts";
import type { Dialect } from "./pasted/dialect.ts";
import { checkPowerOrder, checkSignedPower, withCommas } from "./pasted/operators.ts";
import { checkCoefficient, isJuxtaposed, unclearProduct } from "./pasted/products.ts";
import { nestingOf, type Statement } from "./statements.ts";
import { type Expression, type Link, type Operator, type Subscript, Writer } from "./syntax.ts";
import { formulaError, type Span, superscriptValue, type Token } from "./tokens.ts";

const COMPARISONS = ["<", "<=", ">", ">=", "==", "!="];
const SUMS = ["+", "-"];
const PRODUCTS = ["*", "/", "@"];
/** The arguments that R users give by name, and in their usual place. */
const KEYWORD_ARGUMENTS = ["base", "nu"];

/** Functions that are printed with their power before the bracket. */
const RAISED_FUNCTION = /^(?:(?:sin|cos|tan|cot|sec|csc)h?|sinc|ln|log)$/;

export function parseExpression(source: string, statement: Statement, dialect: Dialect): Expression {
  return new Parser(source, withCommas(source, statement), dialect).whole();
}

/** Recursive descent, with a method for each precedence from the loosest to the tightest. */
class Parser extends Cursor {
  private readonly dialect: Dialect;
  /** The latest exponent or radicand. A factor that follows it without a sign may be meant as part of it. */
  private exponent?: Span;

  constructor(source: string, statement: Statement, dialect: Dialect) {
    super(source, statement);
    this.dialect = dialect;
  }

  whole(): Expression {
    const value = this.conditional();
    if (this.next.type !== "end") throw this.unexpected();
    return value;
  }

  private writer(start: number): Writer {
    return new Writer(this.from(start));
  }

  private nested(read: () => Expression): Expression {
    const outer = this.depth;
    this.descend();
    const result = read();
    this.depth = outer;
    return result;
  }

  /** `test ? a : b`, and Python's `a if test else b`. */
  private conditional(): Expression {
    const { start } = this.next;
    const branch = (): Expression => this.nested(() => this.conditional());
    const first = this.logical("or");
    if (this.accept("?")) {
      const ifTrue = branch();
      this.expect(":");
      const ifFalse = branch();
      return this.writer(start).call("where", first, ifTrue, ifFalse);
    }
    if (!this.accept("if")) return first;
    const test = this.logical("or");
    this.expect("else");
    const ifFalse = branch();
    return this.writer(start).call("where", test, first, ifFalse);
  }

  private logical(word: "or" | "and"): Expression {
    const { start } = this.next;
    const operands: Expression[] = [];
    do operands.push(word === "or" ? this.logical("and") : this.negation());
    while (this.accept(word === "or" ? "|" : "&") || this.acceptWord(word));
    return this.writer(start).fold(word, operands);
  }

  private negation(): Expression {
    const { start } = this.next;
    const isNegated = ["name", "number"].includes(this.peek(1).type) && this.acceptWord("not");
    const comparison = this.chain(COMPARISONS, () => this.sum());
    return isNegated ? this.writer(start).call("not", comparison) : comparison;
  }

  private sum(): Expression {
    return this.chain(SUMS, () => this.product());
  }

  private chain(operators: readonly string[], operand: () => Expression): Expression {
    const { start } = this.next;
    const first = operand();
    const links: Link[] = [];
    while (operators.includes(this.next.text)) links.push(this.link(operand));
    return this.chained(start, first, links);
  }

  private link(operand: () => Expression): Link {
    const { text, start, end } = this.take();
    return { operator: text as Operator, operand: operand(), start, end };
  }

  private chained(start: number, first: Expression, links: readonly Link[]): Expression {
    return links.length === 0 ? first : { type: "chain", first, links, ...this.from(start) };
  }

  private product(): Expression {
    const outer = this.depth;
    const { start } = this.next;
    let first = this.factor();
    let links: Link[] = [];
    for (;;) {
      if (PRODUCTS.includes(this.next.text)) links.push(this.link(() => this.factor()));
      else if (isJuxtaposed(this.previous, this.next)) links.push(this.juxtaposed(links.at(-1)));
      else if (this.dialect === "python" && this.next.text === "%") {
        first = this.remainder(start, this.chained(start, first, links));
        links = [];
      } else break;
    }
    this.depth = outer;
    return this.chained(start, first, links);
  }

  /** The `x` of `2x`. After a division or a power, people disagree on where it belongs. */
  private juxtaposed(before: Link | undefined): Link {
    const { start } = this.next;
    const isAfterExponent = this.exponent?.end === this.previous.end;
    const group = isAfterExponent ? this.exponent?.start : before?.operator === "/" ? before.end : undefined;
    checkCoefficient(this.source, this.previous, this.next);
    if (group === undefined) return { operator: "*", operand: this.factor(), start, end: start };
    const gaps: Span[] = [];
    while (isJuxtaposed(this.previous, this.next)) {
      gaps.push({ start: this.previous.end, end: this.next.start });
      this.factor();
    }
    throw unclearProduct(this.source, this.from(group), gaps, isAfterExponent);
  }

  /** R's `%%` binds tighter than a product, unlike Python's `%`. */
  private factor(): Expression {
    const outer = this.depth;
    const { start } = this.next;
    let result = this.unary();
    while (this.next.text === "%%") result = this.remainder(start, result);
    this.depth = outer;
    return result;
  }

  private remainder(start: number, dividend: Expression): Expression {
    this.take();
    this.descend();
    const divisor = this.unary();
    return this.writer(start).call("mod", dividend, divisor);
  }

  /** A sign binds looser than a power on its right, so -x^2 is -(x^2), and 2^-x is allowed. */
  private unary(): Expression {
    return this.nested(() => {
      const { start } = this.next;
      if (this.accept("+")) return this.unary();
      if (this.peek(1).text === "(" && (this.accept("!") || this.accept("~"))) {
        const operand = this.unary();
        return this.writer(start).call("not", operand);
      }
      if (!this.accept("-")) return this.power();
      const operand = this.unary();
      if (operand.type === "power" && operand.end === this.previous.end)
        checkSignedPower(this.source, this.from(start), operand.exponent, this.exponent, this.dialect);
      return this.writer(start).negate(operand);
    });
  }

  private power(): Expression {
    const { start } = this.next;
    const base = this.postfix();
    if (!this.accept("^")) return base;
    const caret = this.previous;
    const exponent = this.unary();
    if (this.exponent?.end === this.previous.end)
      checkPowerOrder(this.source, this.from(start), caret, this.exponent, this.dialect);
    this.exponent = this.from(caret.end);
    return this.writer(start).power(base, exponent);
  }

  private postfix(): Expression {
    const { start } = this.next;
    let target = this.primary();
    for (; ; this.descend()) {
      const token = this.next;
      const raised = superscriptValue(token);
      if (this.accept("[")) {
        const subscripts = this.separated(token, "]", () => this.subscript());
        target = { type: "index", target, subscripts, ...this.from(start) };
      } else if (raised !== undefined) {
        const exponent = new Writer(this.take()).of(raised);
        target = this.writer(start).power(target, exponent);
      } else if (this.accept(".real") || this.accept(".imag"))
        target = this.writer(start).call(token.text.slice(1), target);
      else return target;
    }
  }

  private primary(): Expression {
    const token = this.next;
    if (token.type === "number") {
      const value = Number.parseFloat(this.take().text);
      if (!Number.isFinite(value)) throw formulaError(this.source, token, "A number too large to represent");
      if (!/[ij]$/.test(token.text)) return new Writer(token).of(value);
      return { type: "number", value, isImaginary: true, start: token.start, end: token.end };
    }
    if (token.type === "name") {
      this.take();
      const raised = RAISED_FUNCTION.test(token.text) ? this.raisedCall(token) : undefined;
      if (raised !== undefined) return raised;
      return this.next.text === "(" ? this.call(token) : translateName(this.source, token, this.dialect);
    }
    if (this.accept("[")) {
      const items = this.separated(token, "]", () => this.conditional());
      return { type: "list", items, ...this.from(token.start) };
    }
    if (this.accept("√")) {
      const radicand = this.nested(() => this.postfix());
      if (this.previous.text !== ")") this.exponent = this.from(token.end);
      return this.writer(token.start).call("sqrt", radicand);
    }
    if (this.accept("|")) {
      const inner = this.sum();
      this.close(token, "|");
      return this.writer(token.start).call("abs", inner);
    }
    if (!this.accept("(") && !this.accept("{")) throw this.missingValue();
    const inner = this.conditional();
    this.close(token, token.text === "(" ? ")" : "}");
    return inner;
  }

  private call(name: Token): Expression {
    const bracket = this.take();
    if (name.text === "if" && this.isCondition()) return this.branches(name, bracket);
    if (this.next.text === ":") return this.matlabColumn(name, bracket);
    const args = this.accept(")") ? [] : this.separated(bracket, ")", () => this.argument());
    const call = { type: "call", name: name.text, args, ...this.from(name.start) } as const;
    return translateCall(this.source, call, this.dialect);
  }

  /** `sin²(x)` and `sin^2(x)`. */
  private raisedCall(name: Token): Expression | undefined {
    const length = this.next.text === "^" ? 2 : 1;
    const exponent = length === 2 ? Number(this.peek(1).text) : superscriptValue(this.next);
    if (exponent === undefined || Number.isNaN(exponent) || this.peek(length).text !== "(") return undefined;
    if (exponent < 0)
      throw formulaError(
        this.source,
        name,
        "A function with a negative power",
        " Write its inverse by name, as in asin(x).",
      );
    for (let taken = 0; taken < length; taken++) this.take();
    const call = this.call(name);
    return this.writer(name.start).power(call, exponent);
  }

  private argument(): Expression {
    if (KEYWORD_ARGUMENTS.includes(this.next.text) && this.peek(1).text === "=") {
      this.take();
      this.take();
    }
    return this.conditional();
  }

  /** Whether the open bracket holds one expression, and so is no list of arguments. */
  private isCondition(): boolean {
    for (let ahead = 0, open = 1; open > 0 && this.peek(ahead).type !== "end"; ahead++) {
      const token = this.peek(ahead);
      if (open === 1 && token.text === ",") return false;
      open += nestingOf(token);
    }
    return true;
  }

  /** R's `if (test) a else b`. */
  private branches(name: Token, bracket: Token): Expression {
    const test = this.conditional();
    this.close(bracket, ")");
    const ifTrue = this.logical("or");
    this.expect("else");
    const ifFalse = this.conditional();
    return this.writer(name.start).call("where", test, ifTrue, ifFalse);
  }

  /** `X(:, 1)` is the first input. */
  private matlabColumn(name: Token, bracket: Token): Expression {
    this.take();
    this.expect(",");
    if (!/^[1-9]\d*$/.test(this.next.text)) throw this.missingValue();
    const column = Number(this.take().text) - 1;
    this.close(bracket, ")");
    const writer = this.writer(name.start);
    const subscripts: Subscript[] = [{ type: "slice" }, { type: "at", position: writer.of(column) }];
    return { type: "index", target: new Writer(name).name(name.text), subscripts, ...this.from(name.start) };
  }

  private subscript(): Subscript {
    const from = this.next.text === ":" ? undefined : this.conditional();
    if (!this.accept(":") && from !== undefined) return { type: "at", position: from };
    const ends = this.next.text === "," || this.next.text === "]";
    return { type: "slice", from, to: ends ? undefined : this.conditional() };
  }

  private separated<Item>(opening: Token, closing: string, item: () => Item): Item[] {
    const items = [item()];
    while (this.accept(",")) items.push(item());
    this.close(opening, closing);
    return items;
  }
}
