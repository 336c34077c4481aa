/** How the formula of a computed column names other columns, their labels, and the parts of an aggregate. */

import { CONSTANTS } from "../../formula/functions.ts";
import { nestingOf } from "../../formula/statements.ts";
import { type Token, tokenise } from "../../formula/tokens.ts";
import type { Column } from "../table.ts";
import { aggregateNamed } from "./aggregates.ts";

const QUOTED = /#.*|"(?:[^"]|"")+"|'[^'\n]+'|“[^”\n]+”/g;
/** The start of a long run of letters, each of which stands for one quoted name. */
const FIRST_STAND_IN = 0x4e00;

/** A formula that ends with this comment has no aggregates: `mean(a)` is `a`, as in version 1 of the format. */
export const ROW_BY_ROW = "# row by row";

/** How a formula names a column. */
export function referenceTo(name: string): string {
  const isPlain = /^\p{L}[\p{L}\d_]*$/u.test(name) && !CONSTANTS.has(name);
  return isPlain ? name : `"${name.replaceAll('"', '""')}"`;
}

/** A text column compared with a label, as in `group == "control"`. */
export interface Match {
  readonly column: Column;
  readonly label: Token;
  readonly isNegated: boolean;
}

export type Clause = "where" | "by";

/** A formula in tokens that the parser of models can read, and what they stand for. */
export interface ColumnTokens {
  readonly tokens: readonly Token[];
  readonly isRowByRow: boolean;
  /** The name that a token spells, without any quotes. */
  readonly nameOf: (text: string) => string;
  /** By the text of the token that took the comparison's place, which has the span of the column's name. */
  readonly matches: ReadonlyMap<string, Match>;
  /** The main names of aggregates, by the texts that keep the parser from taking them for its own functions. */
  readonly aggregates: ReadonlyMap<string, string>;
  /** Each `where` and `by`, now a comma, with its offset and that of its aggregate. */
  readonly clauses: readonly { readonly clause: Clause; readonly start: number; readonly call: number }[];
}

/** Quoted names become plain ones of the same length, so that errors point at the right place. */
function withStandIns(formula: string): { tokens: Token[]; nameOf: ColumnTokens["nameOf"] } {
  const names = new Map<string, string>();
  const source = formula.replace(QUOTED, (quoted) => {
    if (quoted.startsWith("#")) return quoted;
    const standIn = `_${String.fromCharCode(FIRST_STAND_IN + names.size)}`.padEnd(quoted.length, "_");
    names.set(standIn, quoted.slice(1, -1).replaceAll('""', '"'));
    return standIn;
  });
  return { tokens: tokenise(source), nameOf: (text) => names.get(text) ?? text };
}

export const endsValue = ({ type, text }: Token): boolean =>
  type === "number" || (type === "name" && !/^(?:and|or|not|if|else)$/i.test(text)) || /^[)\]]$/.test(text);

function hasElse(tokens: readonly Token[], from: number): boolean {
  for (let at = from, open = 0; open >= 0 && at < tokens.length; at++) {
    if (open === 0 && tokens[at].text === "else") return true;
    open += nestingOf(tokens[at]);
  }
  return false;
}

/** `where`, `if` and `by` are keywords only where no column of that name could stand. */
function clauseAt(tokens: readonly Token[], at: number, previous: Token): Clause | undefined {
  const word = tokens[at].text.toLowerCase();
  if (word !== "by" && word !== "where" && (word !== "if" || hasElse(tokens, at))) return undefined;
  const next = tokens[at + 1];
  const opensArgument = /^[(,]$/.test(previous.text) && (next.type === "name" || next.text === "=");
  if (!endsValue(previous) && !opensArgument) return undefined;
  return word === "by" ? "by" : "where";
}

export function readTokens(formula: string, columns: readonly Column[]): ColumnTokens {
  const { tokens: written, nameOf } = withStandIns(formula);
  const matches = new Map<string, Match>();
  const aggregates = new Map<string, string>();
  const clauses: ColumnTokens["clauses"][number][] = [];
  const isRowByRow = formula.trimEnd().endsWith(ROW_BY_ROW);
  const meanings = { isRowByRow, nameOf, matches, aggregates, clauses };
  if (isRowByRow) return { ...meanings, tokens: written };

  const textColumn = ({ type, text }: Token): Column | undefined =>
    columns.find(({ kind, name }) => kind === "text" && type === "name" && name === nameOf(text));
  const tokens: Token[] = [];
  /** For each open bracket, the aggregate that it belongs to, if any. */
  const open: (Token | undefined)[] = [];

  function readMatch(at: number): boolean {
    const [left, sign, right] = written.slice(at, at + 3);
    const compares = sign?.text === "==" || sign?.text === "!=" || (sign?.text === "=" && open.length > 0);
    if (!compares) return false;
    const [subject, label] = textColumn(left) ? [left, right] : [right, left];
    const column = textColumn(subject);
    if (column === undefined || (label.type !== "name" && label.type !== "number")) return false;
    const text = `match ${matches.size}`;
    matches.set(text, { column, label, isNegated: sign.text === "!=" });
    tokens.push({ ...subject, text });
    return true;
  }

  function readClause(at: number): boolean {
    const [call, previous] = [open.at(-1), tokens.at(-1)];
    const clause = call && previous && clauseAt(written, at, previous);
    if (!clause) return false;
    const { start, end } = written[at];
    clauses.push({ clause, start, call: call.start });
    if (previous.text !== "," && previous.text !== "(")
      tokens.push({ type: "symbol", text: ",", start, end });
    return true;
  }

  for (let at = 0; at < written.length; at++) {
    const token = written[at];
    const aggregate = written[at + 1]?.text === "(" ? aggregateNamed(token.text) : undefined;
    if (readClause(at)) at += Number(written[at + 1].text === "=");
    else if (readMatch(at)) at += 2;
    else if (aggregate !== undefined) {
      const text = `aggregate ${aggregate}`;
      aggregates.set(text, aggregate);
      tokens.push({ ...token, text });
    } else {
      const previous = tokens.at(-1);
      if (nestingOf(token) > 0) open.push(previous && aggregates.has(previous.text) ? previous : undefined);
      if (nestingOf(token) < 0) open.pop();
      tokens.push(token.text === "=" && open.some(Boolean) ? { ...token, text: "==" } : token);
    }
  }
  return { ...meanings, tokens };
}

/** `columns` are those that the formula sees, before the renaming. Labels and keywords stay as they are. */
export function renameInFormula(
  formula: string,
  columns: readonly Column[],
  from: string,
  to: string,
): string {
  const { tokens, nameOf, matches } = readTokens(formula, columns);
  const means = (text: string): boolean =>
    !CONSTANTS.has(text) && (matches.get(text)?.column.name ?? nameOf(text)) === from;
  return tokens
    .filter(({ type, text }, at) => type === "name" && means(text) && tokens[at + 1].text !== "(")
    .reduceRight((text, { start, end }) => text.slice(0, start) + referenceTo(to) + text.slice(end), formula);
}
