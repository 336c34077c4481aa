import type { Column, Table } from "../table.ts";
import { planColumn } from "./column-plan.ts";

/**
 * Brings the computed columns up to date, except those that have the formula and the inputs that they had `before`.
 * Each sees only the columns to its left, so there are no cycles. Throws an InputError for a formula that is wrong.
 */
export function recompute(table: Table, before?: Table): Table {
  const unchanged = new Set(before?.columns);
  const columns: Column[] = [];
  for (const column of table.columns) {
    const plan = column.formula !== undefined && planColumn(column.formula, { ...table, columns });
    const isCurrent = !plan || [column, ...plan.inputs].every((one) => unchanged.has(one));
    columns.push(isCurrent ? column : { ...column, values: plan.compute() });
  }
  return { ...table, columns };
}
