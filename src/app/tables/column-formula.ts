import { InputError } from "../../base/errors.ts";
import { AGGREGATES } from "../../formats/editing/aggregates.ts";
import { type ColumnPlan, planColumn } from "../../formats/editing/column-plan.ts";
import { addComputedColumn, isEmpty, renameColumn, setFormula } from "../../formats/editing/edit-table.ts";
import { ROW_BY_ROW, referenceTo } from "../../formats/editing/references.ts";
import type { Table } from "../../formats/table.ts";
import { orInputError } from "../../session/refusal.ts";
import type { Word } from "../formula/vocabulary.ts";

/** The names that the column at this position may use. */
export function columnWords({ columns }: Table, position: number): Word[] {
  const earlier = columns.slice(0, position);
  return [
    ...earlier.map(({ name }): Word => ({ name: referenceTo(name), kind: "input", about: name })),
    { name: "row", kind: "input", about: "number of the row" },
    ...Array.from(
      AGGREGATES,
      ([name, { about }]): Word => ({ name, kind: "function", about, args: ["column"] }),
    ),
    { name: "where", kind: "keyword", about: "only the rows that meet a condition" },
    { name: "by", kind: "keyword", about: "for each group" },
  ];
}

/** Without its quotes, a name such as `Abs (600)` could pass for a formula. */
function checkQuotes({ columns }: Table, formula: string): void {
  const bare = formula.replace(/"[^"]*"|'[^']*'|#.*/g, (text) => " ".repeat(text.length));
  for (const { name } of columns) {
    const start = bare.indexOf(name);
    if (start < 0 || !/\p{L}/u.test(name) || /^[\p{L}_][\p{L}\d_]*$/u.test(name)) continue;
    const end = start + name.length;
    if (/[\p{L}\d_]/u.test(bare.charAt(start - 1) + bare.charAt(end))) continue;
    const message = `Put the column's name in quotes: ${referenceTo(name)}. If you do not mean that column, change the spacing.`;
    throw new InputError("formula", message, { start, end, source: formula });
  }
}

/** Computes nothing, so that it can be asked at every key. */
export function readColumnFormula(table: Table, position: number, formula: string): ColumnPlan | InputError {
  const earlier = { ...table, columns: table.columns.slice(0, position) };
  return orInputError(() => {
    checkQuotes(earlier, formula);
    const read = planColumn(formula, earlier);
    read.checkCells();
    return read;
  });
}

/** How a formula was understood, wherever another tool might understand it otherwise. */
export function describeReading({ readings }: ColumnPlan, formula: string): string | undefined {
  const remarks = [
    readings.length > 0 && `Uses ${[...new Set(readings)].join("; ")}.`,
    formula.trimEnd().endsWith(ROW_BY_ROW) &&
      `With ${ROW_BY_ROW}, mean and sum see only the row's own cells.`,
    /\blog\(/.test(formula) && "log is natural, and log10 has base 10.",
  ];
  return remarks.filter(Boolean).join(" ") || undefined;
}

/** At a position just after the table, the column is new. */
export function withComputedAt(table: Table, index: number, name: string, formula: string): Table {
  const computed =
    index === table.columns.length
      ? addComputedColumn(table, name, formula)
      : setFormula(renameColumn(table, index, name), index, formula);
  const plan =
    formula === "" ? undefined : planColumn(formula, { ...table, columns: table.columns.slice(0, index) });
  if (plan && table.rowCount > 0 && !plan.inputs.some(isEmpty) && isEmpty(computed.columns[index])) {
    const advice = "Check that some row meets its condition, and that it does not divide by 0.";
    throw new InputError("formula", `The formula gives a number in no row. ${advice}`);
  }
  return computed;
}
