import type { InputError } from "../../base/errors.ts";
import { parseExpression } from "../expression-parser.ts";
import { checkLength, nestingOf, type Statement, splitStatements } from "../statements.ts";
import { type Definition, type Expression, Writer } from "../syntax.ts";
import { formulaError, type Span, type Token } from "../tokens.ts";
import type { Jump, Reaction, Species, System, Times } from "./syntax.ts";
import { derivativeOf, isArrow, systemTokens } from "./tokens.ts";

const CONSTANTS_OF = {
  "->": { count: 1, advice: "its rate constant, as in A -> B, k" },
  "<->": { count: 2, advice: "a rate constant for each way, as in A <-> B, kf, kb" },
  "<=>": { count: 1, advice: "its dissociation constant, as in P + L <=> PL, Kd" },
} as const;
const MOST_MOLECULES = 64;

/** The pieces between the separators that are outside all brackets, each ended like a statement. */
function splitAt(statement: Statement, isSeparator: (token: Token) => boolean): Statement[] {
  const pieces: Token[][] = [[]];
  let open = 0;
  for (const token of statement) {
    open += nestingOf(token);
    const separates = open === 0 && isSeparator(token);
    pieces[pieces.length - 1].push(separates ? asEnd(token) : token);
    if (separates) pieces.push([]);
  }
  return pieces;
}

const asEnd = (token: Token): Token => ({ ...token, type: "end", text: "" });
const symbol =
  (text: string) =>
  (token: Token): boolean =>
    token.text === text;
const spanOf = (statement: Statement): Span => ({
  start: statement[0].start,
  end: (statement.at(-2) ?? statement[0]).end,
});

export function parseSystem(source: string): System {
  checkLength(source);
  const parser = new SystemParser(source);
  for (const statement of splitStatements(systemTokens(source))) parser.read(statement);
  return parser;
}

class SystemParser implements System {
  readonly source: string;
  readonly definitions: Definition[] = [];
  readonly derivatives: Definition[] = [];
  readonly reactions: Reaction[] = [];
  readonly firstValues: Definition[] = [];
  readonly jumps: Jump[] = [];
  readonly totals: Definition[] = [];
  result?: Expression;

  constructor(source: string) {
    this.source = source;
  }

  read(statement: Statement): void {
    const [first, second] = statement;
    const derivative = derivativeOf(statement);
    const equals = statement.findIndex(symbol("="));
    if (derivative)
      this.readDerivative(first, derivative.name, this.expression(statement.slice(derivative.body)));
    else if (statement.some(isArrow)) this.reactions.push(this.reaction(statement));
    else if (first.type === "name" && second.text === "(" && equals > 0) this.readValueAt(statement, equals);
    else if (first.type === "name" && equals === 1 && first.text !== "y")
      this.definitions.push(this.named(first, this.expression(statement.slice(2))));
    else this.readResult(statement, equals === 1 ? 2 : 0);
  }

  private error(span: Span, cause: string, advice: string): InputError {
    return formulaError(this.source, span, cause, ` ${advice}`);
  }

  private expression(statement: Statement): Expression {
    return parseExpression(this.source, statement, "plain");
  }

  private named({ text, start, end }: Token, value: Expression): Definition {
    return { name: text, value, start, end };
  }

  private readResult(statement: Statement, from: number): void {
    const value = this.expression(statement.slice(from));
    if (this.result !== undefined)
      throw this.error(
        spanOf(statement),
        "A second line for y",
        "For several measured quantities, give each the name of its column.",
      );
    this.result = value;
  }

  private readDerivative(at: Token, primed: string, value: Expression): void {
    for (let name = primed.replace(/'+$/, ""); name !== primed; name += "'") {
      const rate = `${name}'` === primed ? value : new Writer(at).name(`${name}'`);
      this.derivatives.push(this.named({ ...at, text: name }, rate));
    }
  }

  /** `total(P) = …`, `A(0) = …` or `A(12, 24) += …` */
  private readValueAt(statement: Statement, equals: number): void {
    const [name] = statement;
    const sign = /^[-+]$/.test(statement[equals - 1].text) ? statement[equals - 1].text : "";
    const closing = equals - 1 - sign.length;
    if (statement[closing].text !== ")")
      throw this.error(
        spanOf(statement),
        "The left side is not a name",
        "Write A' = …, A(0) = … or total(A) = ….",
      );
    const inner = [...statement.slice(2, closing), asEnd(statement[closing])];
    const written = this.expression(statement.slice(equals + 1));
    const value = sign === "-" ? new Writer(written).negate(written) : written;
    if (name.text === "total" && inner.length === 2 && inner[0].type === "name")
      this.totals.push(this.named(inner[0], value));
    else if (sign === "" && inner.length === 2 && inner[0].type === "number" && Number(inner[0].text) === 0)
      this.firstValues.push(this.named(name, value));
    else {
      const times = splitAt(inner, symbol(",")).map((piece) => this.times(piece));
      this.jumps.push({ ...this.named(name, value), times, adds: sign !== "" });
    }
  }

  private times(piece: Statement): Times {
    const parts = splitAt(piece, symbol(":")).map((part) => this.expression(part));
    if (parts.length === 1) return [parts[0]];
    const [first, last, step] = parts.map((part) => (part.type === "number" ? part.value : NaN));
    if (parts.length === 3 && !(step <= 0 || step > last - first)) return [parts[0], parts[1], parts[2]];
    throw this.error(
      spanOf(piece),
      "Times that do not repeat",
      "Write first:last:step, as in A(0:72:12) += dose.",
    );
  }

  private reaction(statement: Statement): Reaction {
    const [equation, ...constants] = splitAt(statement, symbol(","));
    const arrows = statement.filter(isArrow);
    const sides = splitAt(equation, isArrow);
    if (arrows.length > 1 || sides.length !== 2)
      throw this.error(
        arrows[arrows.length - 1],
        "An arrow out of place",
        "Write each reaction on a line of its own, as in A -> B, k1.",
      );
    const arrow = arrows[0].text as Reaction["arrow"];
    const { count, advice } = CONSTANTS_OF[arrow];
    const [left, right] = sides.map((side) => this.side(side));
    if (constants.length !== count)
      throw this.error(
        spanOf(statement),
        constants.length < count ? "A constant is missing" : "Too many constants",
        `Give the reaction ${advice}.`,
      );
    return {
      arrow,
      left,
      right,
      constants: constants.map((constant) => this.expression(constant)),
      ...spanOf(statement),
    };
  }

  private side(side: Statement): Species[] {
    if (side.length === 1 || (side.length === 2 && ["0", "∅"].includes(side[0].text))) return [];
    return splitAt(side, symbol("+")).map((term) => {
      const tokens = term.slice(0, -1).filter(({ text }, at) => !(at === 1 && text === "*"));
      const name = tokens.at(-1);
      const count = tokens.length === 1 ? 1 : tokens.length === 2 ? Number(tokens[0].text) : NaN;
      if (name?.type === "name" && count > 0 && count <= MOST_MOLECULES)
        return { name: name.text, count, start: name.start, end: name.end };
      throw this.error(
        spanOf(term),
        "Not a species",
        `Write a name, or a count up to ${MOST_MOLECULES} and a name, as in 2 A. Nothing is 0.`,
      );
    });
  }
}
