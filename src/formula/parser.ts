import { parseExpression } from "./expression-parser.ts";
import { type Dialect, dialectOf } from "./pasted/dialect.ts";
import { beginsWithArrow, checkLength, type Statement, splitStatements } from "./statements.ts";
import type { Definition, Expression, Formula } from "./syntax.ts";
import { formulaError, type Token, tokenise } from "./tokens.ts";

/** One statement: an expression, perhaps given a name. */
export interface Line {
  readonly name?: Pick<Token, "text" | "start" | "end">;
  readonly value: Expression;
}

/** Reads a formula of any kind. A curve's model may have more around it: see `parseModel`. */
export function parse(source: string): Formula {
  checkLength(source);
  return parseTokens(source, tokenise(source));
}

export function parseTokens(source: string, tokens: readonly Token[]): Formula {
  const dialect = dialectOf(source, tokens);
  const lines = splitStatements(tokens).map((statement, at, all) =>
    parseLine(source, statement, dialect, at < all.length - 1),
  );
  return toFormula(source, lines);
}

export function parseLine(
  source: string,
  statement: Statement,
  dialect: Dialect,
  arrowAssigns: boolean,
): Line {
  const [first, second] = statement;
  const valueFrom = (position: number): Expression =>
    parseExpression(source, statement.slice(position), dialect);
  if (first.text === "=") return { value: valueFrom(1) };
  if (first.type === "name" && second.text === "=") return { name: first, value: valueFrom(2) };
  if (arrowAssigns && beginsWithArrow(statement)) return { name: first, value: valueFrom(3) };
  return { value: valueFrom(0) };
}

export function toFormula(source: string, lines: readonly Line[]): Formula {
  const definitions = lines.slice(0, -1).map(({ name, value }): Definition => {
    if (name !== undefined) return { name: name.text, value, start: name.start, end: name.end };
    const advice = " Give it a name, as in u = x - x0, or join it to the next line with an operator.";
    throw formulaError(source, value, "Unused expression", advice);
  });
  return { source, definitions, result: lines[lines.length - 1].value };
}
