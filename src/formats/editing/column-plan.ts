/** Takes each aggregate out of a column's formula as a column of its own. What is left works row by row. */

import { InputError } from "../../base/errors.ts";
import { didYouMean } from "../../base/suggest.ts";
import { listed } from "../../base/words.ts";
import { build } from "../../formula/build.ts";
import { CONSTANTS } from "../../formula/functions.ts";
import { Graph, reachable } from "../../formula/graph.ts";
import { parseTokens } from "../../formula/parser.ts";
import { compile } from "../../formula/program.ts";
import { textOf } from "../../formula/repair.ts";
import { scalarise } from "../../formula/scalarise.ts";
import { checkLength } from "../../formula/statements.ts";
import { type Call, type Definition, type Expression, mapParts, Writer } from "../../formula/syntax.ts";
import { formulaError, type Span } from "../../formula/tokens.ts";
import type { Column, Table } from "../table.ts";
import { AGGREGATES, type Aggregate, acrossColumns, downColumns } from "./aggregates.ts";
import {
  type Clause,
  type ColumnTokens,
  endsValue,
  type Match,
  readTokens,
  referenceTo,
} from "./references.ts";
import { runProgram } from "./run-program.ts";

const ROW = "row";

/** Computes a number for each row when it is called. */
type Cells = () => Float64Array;

export interface ColumnPlan {
  readonly inputs: readonly Column[];
  readonly compute: Cells;
  /** How each aggregate was understood, in words. */
  readonly readings: readonly string[];
  /** Throws for what is probably a slip, given today's cells. It is for a formula that is being written. */
  readonly checkCells: () => void;
}

/** Reads no cells. Throws an InputError for a formula that is wrong. */
export function planColumn(formula: string, table: Pick<Table, "columns" | "rowCount">): ColumnPlan {
  checkLength(formula);
  return new Planner(formula, table.columns, table.rowCount).plan();
}

/** Equal labels get equal numbers. */
function codesOf(labels: readonly string[]): Float64Array {
  const codes = new Map([["", Number.NaN]]);
  return Float64Array.from(labels, (label) => {
    if (!codes.has(label)) codes.set(label, codes.size);
    return codes.get(label) as number;
  });
}

/** Whether most values occur more than once, as doses do and measurements do not. */
function repeats({ values }: Column): boolean {
  const head = values.subarray(0, 1000).filter((value) => !Number.isNaN(value));
  return head.length >= 4 && 2 * new Set(head).size <= head.length;
}

class Planner {
  private readonly source: string;
  private readonly columns: readonly Column[];
  private readonly rowCount: number;
  private readonly read: ColumnTokens;
  private readonly definitions: Definition[] = [];
  /** What was taken out of the formula, by the name that stands in its place. */
  private readonly lifted = new Map<string, Cells>();
  private readonly inputs = new Set<Column>();
  private readonly readings: string[] = [];
  private readonly checks: (() => void)[] = [];

  constructor(source: string, columns: readonly Column[], rowCount: number) {
    this.source = source;
    this.columns = columns;
    this.rowCount = rowCount;
    this.read = readTokens(source, columns);
  }

  plan(): ColumnPlan {
    const { tokens } = this.read;
    const clash = tokens.find(({ text }) => CONSTANTS.has(text) && this.columnNamed(text));
    if (clash)
      throw new InputError("formula", `${clash.text} is a constant. Write "${clash.text}" for the column.`);
    const stray = tokens.find(
      ({ text }, at) => /^(?:where|by)$/.test(text) && at > 0 && endsValue(tokens[at - 1]),
    );
    if (stray) {
      const advice = "Write mean(y where x > 0 by group), or where(x > 0, y, 0) to choose in each row.";
      throw this.error(stray, `"${stray.text}" outside the brackets of an aggregate`, advice);
    }
    const { definitions, result } = parseTokens(this.source, tokens);
    for (const line of definitions) this.definitions.push({ ...line, value: this.lift(line.value) });
    const outputs = this.cellsOf(this.lift(result), this.lifted.size === 0);
    if (outputs.length !== 1)
      throw new InputError("formula", "The formula must give one number for each row.");
    const checkCells = (): void => {
      for (const check of this.checks) check();
    };
    return { inputs: [...this.inputs], compute: outputs[0], readings: this.readings, checkCells };
  }

  private error(span: Span, cause: string, advice: string): InputError {
    return formulaError(this.source, span, cause, ` ${advice}`);
  }

  private columnNamed(written: string): Column | undefined {
    const name = this.read.nameOf(written);
    return this.columns.find((column) => column.name === name);
  }

  private definitionOf(part: Expression): Expression | undefined {
    return part.type === "name" ? this.definitions.find(({ name }) => name === part.name)?.value : undefined;
  }

  /** The column that this part names, and does nothing else. */
  private columnOf(part: Expression): Column | undefined {
    return part.type === "name" && !this.definitionOf(part) ? this.columnNamed(part.name) : undefined;
  }

  private resolve(written: string): Cells {
    const lifted = this.lifted.get(written);
    if (lifted !== undefined) return lifted;
    const name = this.read.nameOf(written);
    const column = this.columnNamed(written);
    if (column?.kind === "text") {
      const example = `${referenceTo(name)} == "${column.labels?.find(Boolean)?.slice(0, 40) ?? "A"}"`;
      throw new InputError("formula", `The column "${name}" holds text. Compare it, as in ${example}.`);
    }
    if (column !== undefined) {
      this.inputs.add(column);
      return () => column.values;
    }
    if (name === ROW) return () => new Float64Array(this.rowCount).map((_, row) => row + 1);
    const names = this.columns.map((other) => other.name);
    const longer = names.find((other) => other.toLowerCase().startsWith(`${name.toLowerCase()} `));
    const suggestion = longer ? ` Did you mean ${referenceTo(longer)}?` : didYouMean(name, names);
    throw new InputError("formula", `No earlier column is called "${name}".${suggestion}`);
  }

  /** One for each element of an expression without aggregates. A gap in any of its inputs is a gap in it. */
  private cellsOf(result: Expression, countsUnusedLines: boolean = false): Cells[] {
    const { source, definitions, rowCount } = this;
    const graph = new Graph();
    const named = new Map<string, Cells>();
    const root = build(graph, { source, definitions, result }, (name) => {
      named.set(name, this.resolve(name));
      return graph.input(name);
    });
    return scalarise(graph, root).map((output) => {
      const used = new Set([...reachable([output])].map((node) => node.kind === "input" && node.name));
      const inputs = new Map([...named].filter(([name]) => countsUnusedLines || used.has(name)));
      const program = compile([output], [], [...inputs.keys()]);
      return () => runProgram(program, Array.from(inputs.values(), computed), rowCount);
    });
  }

  private standIn(span: Span, cells: Cells, name: string = `lifted ${this.lifted.size}`): Expression {
    let values: Float64Array | undefined;
    this.lifted.set(name, () => (values ??= cells()));
    return new Writer(span).name(name);
  }

  private lift(part: Expression): Expression {
    if (this.read.isRowByRow) return part;
    const match = part.type === "name" ? this.read.matches.get(part.name) : undefined;
    if (part.type === "name" && match) return this.standIn(part, this.matching(match), part.name);
    const aggregate = part.type === "call" ? this.read.aggregates.get(part.name) : undefined;
    if (part.type === "call" && aggregate) return this.aggregating(part, aggregate);
    const lifted = mapParts(part, (inner) => this.lift(inner));
    this.refuseRowAsColumn(lifted);
    return lifted;
  }

  /** In other tools these see the whole column. Here they would quietly see one cell. */
  private refuseRowAsColumn(part: Expression): void {
    if (part.type === "index" && this.cellsOf(part.target).length === 1) {
      const name = textOf(this.source, part.target);
      const advice = `For another row's value write first(${name}), last(${name}), previous(${name}) or mean(${name} where row == 3).`;
      throw this.error(part, "An index on a column", advice);
    }
    if (part.type !== "call" || part.args.length === 0) return;
    const span = { start: part.start, end: part.start + (part.pastedAs ?? part.name).length };
    if (/^(?:average|mean|sum|count|min|max)ifs?$/i.test(part.name))
      throw this.error(span, `Unknown function "${part.name}"`, "Write it like mean(y where x < 5).");
    if (/^(?:norm|dot)$/.test(part.name) && this.cellsOf(part.args[0]).length === 1)
      throw this.error(
        span,
        `${part.name} of a column`,
        "Write it with a sum, like sqrt(sum(y^2)) or sum(x*y).",
      );
  }

  private matching({ column, label, isNegated }: Match): Cells {
    const labels = column.labels ?? [];
    const wanted = this.read.nameOf(label.text);
    this.inputs.add(column);
    this.checks.push(() => {
      if (labels.includes(wanted)) return;
      const known = [...new Set(labels.slice(0, 1000))].filter(Boolean).map((one) => `"${one}"`);
      throw this.error(label, `No row of "${column.name}" says "${wanted}"`, `It has ${listed(known)}.`);
    });
    return () =>
      Float64Array.from(labels, (one) => (one === "" ? NaN : Number((one === wanted) !== isNegated)));
  }

  private isCondition(part: Expression): boolean {
    if (part.type === "chain") return /[<>=]/.test(part.links[0].operator);
    if (part.type === "call") return /^(?:and|or|not)$/.test(part.name);
    if (part.type === "name" && this.read.matches.has(part.name)) return true;
    const defined = this.definitionOf(part);
    // A line cannot define a name as itself, but that is only found when it is built.
    return defined !== undefined && defined.type !== "name" && this.isCondition(defined);
  }

  /** Without a keyword, a later argument that is a comparison is a condition, and a text column gives groups. */
  private partsOf(call: Call): Record<Clause | "values", Expression[]> {
    const parts: Record<Clause | "values", Expression[]> = { values: [], where: [], by: [] };
    for (const [at, arg] of call.args.entries()) {
      const stated = this.read.clauses.findLast((one) => one.call === call.start && one.start < arg.start);
      const [subscript] = arg.type === "index" ? arg.subscripts : [];
      if (stated) parts[stated.clause].push(arg);
      else if (at > 0 && this.isCondition(arg) && !this.isCondition(call.args[0])) parts.where.push(arg);
      else if (at > 0 && (parts.by.length > 0 || this.columnOf(arg)?.kind === "text")) parts.by.push(arg);
      else if (at > 0 && parts.where.length > 0) parts.where.push(arg);
      else if (
        at === 0 &&
        arg.type === "index" &&
        subscript.type === "at" &&
        this.isCondition(subscript.position)
      ) {
        parts.values.push(arg.target);
        parts.where.push(subscript.position);
      } else parts.values.push(arg);
    }
    const [first] = parts.values;
    const areTests = first !== undefined && this.isCondition(first);
    for (const part of [...parts.where, ...(areTests ? parts.values : [])]) this.requireComparison(part);
    const constant = parts.by.find(({ type }) => type === "number");
    if (constant) throw this.error(constant, "A number as a group", "Name a column after by.");
    return parts;
  }

  /** `x == 0 or 1`, and the 5 of `x < 0,5`, would always be true. */
  private requireComparison(part: Expression): void {
    if (!this.isCondition(part)) {
      const advice = "Write it like mean(y where x == 0 or x > 1.5).";
      throw this.error(part, "A condition that compares nothing", advice);
    }
    if (part.type === "call") for (const operand of part.args) this.requireComparison(operand);
  }

  /** For keys and counts, text will do. */
  private cellsOrCodes(part: Expression): Cells[] {
    const column = this.columnOf(part);
    if (column?.kind !== "text") return this.cellsOf(this.lift(part));
    this.inputs.add(column);
    return [() => codesOf(column.labels ?? [])];
  }

  private valuesOf(name: string, part: Expression): Cells[] {
    if (name !== "count") return this.cellsOf(this.lift(part));
    if (!this.isCondition(part)) return this.cellsOrCodes(part);
    // count(x > 5) counts the rows where that is true.
    return this.cellsOrCodes(part).map((cells) => () => cells().map((isMet) => isMet || Number.NaN));
  }

  private aggregating(call: Call, name: string): Expression {
    const aggregate = AGGREGATES.get(name) as Aggregate;
    const { values, where, by } = this.partsOf(call);
    const hasClauses = where.length + by.length > 0;
    const writer = new Writer(call);
    const [own, other] = values.map((part) => textOf(this.source, part));
    if (values.length === 2 && !hasClauses) this.checkNotGroups(call, name, own, values[1]);
    const numbers = values.filter(({ type }) => type === "number");
    if (values.length > 2 && numbers.length > 1)
      throw this.error(numbers[1], `A second number in ${name}`, "Decimals take a point, as in 1.5.");
    if ((name === "min" || name === "max") && values.length > 1 && !hasClauses)
      return writer.fold(
        name,
        values.map((part) => this.lift(part)),
      );
    if (values.length === 0 && name !== "count")
      throw this.error(call, `${name} of nothing`, `Name a column, as in ${name}(y).`);
    const constant = values.find(({ type }, at) => type === "number" && at > 0);
    if (constant)
      throw this.error(
        constant,
        `A number among the columns of ${name}`,
        "Only columns, where and by go here.",
      );

    const columns = (values.length > 0 ? values : [writer.of(1)]).flatMap((part) =>
      this.valuesOf(name, part),
    );
    if (aggregate.isRunning && columns.length > 1)
      throw this.error(call, `${name} of several columns`, `For groups, write ${name}(${own} by ${other}).`);
    const conditions = where.flatMap((part) => this.cellsOf(this.lift(part)));
    const keys = by.flatMap((part) => this.cellsOrCodes(part));
    const isAcross = columns.length > 1 && !hasClauses;
    const texts = (parts: Expression[]): string => parts.map((part) => this.textOf(part)).join(" and ");
    this.readings.push(
      [
        `the ${aggregate.about} of ${texts(values) || "rows"}`,
        isAcross ? " across each row" : hasClauses ? "" : " down all rows",
        where.length > 0 ? ` in the rows where ${texts(where)}` : "",
        by.length > 0 ? `, for each ${texts(by)}` : "",
      ].join(""),
    );
    return this.standIn(call, () =>
      isAcross
        ? acrossColumns(aggregate, columns.map(computed))
        : downColumns(aggregate, columns.map(computed), conditions.map(computed), keys.map(computed)),
    );
  }

  /** With all of a comparison with a label, whose token spans the column's name alone. */
  private textOf({ start, end }: Span): string {
    for (const [text, { label }] of this.read.matches) {
      const token = this.read.tokens.find((one) => one.text === text);
      if (token?.start === start) start = Math.min(start, label.start);
      if (token?.end === end) end = Math.max(end, label.end);
    }
    return this.source.slice(start, end);
  }

  private checkNotGroups(call: Call, name: string, own: string, second: Expression): void {
    const column = this.columnOf(second);
    this.checks.push(() => {
      if (column === undefined || !repeats(column)) return;
      const other = referenceTo(column.name);
      const advice = `Write ${name}(${own} by ${other}) for each group, or ${name}([${own}, ${other}]) across each row.`;
      throw this.error(call, "Two readings", advice);
    });
  }
}

const computed = (cells: Cells): Float64Array => cells();
