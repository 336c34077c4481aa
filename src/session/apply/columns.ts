import { InputError, type Warning } from "../../base/errors.ts";
import { addComputedColumn, renameColumn, setFormula } from "../../formats/editing/edit-table.ts";
import type { Table } from "../../formats/table.ts";
import { columnNamed } from "../learn/columns.ts";
import { orInputError } from "../refusal.ts";

/** A saved document on other data. What was chosen for particular rows of the old data is left behind. */
export interface Applied<Document> {
  readonly document: Document;
  readonly warnings: readonly Warning[];
}

export function firstOnly(what: string): Warning {
  return {
    code: "first-only",
    message: `The session has several ${what}. The first one's settings were used.`,
  };
}

export function byPosition(table: Table, name: string, column: number): Warning {
  const used = `column ${column + 1}, "${table.columns[column].name}"`;
  return {
    code: "column-by-position",
    message: `${table.name} has no column "${name}", so ${used}, was used.`,
  };
}

/** The formula of a saved column, in terms of the columns that `table` has with those names or else positions. */
function translated(saved: Table, computed: number, table: Table, warnings: Warning[]): string {
  let renamed = saved;
  for (const [at, { name, formula }] of saved.columns.slice(0, computed).entries()) {
    const named = columnNamed(table, name);
    const other = table.columns[named < 0 ? at : named];
    if (other === undefined || formula !== undefined || other.formula !== undefined) continue;
    if (renamed.columns.some((column) => column.name === other.name)) continue;
    const before = renamed.columns[computed].formula;
    renamed = renameColumn(renamed, at, other.name);
    if (named < 0 && renamed.columns[computed].formula !== before) warnings.push(byPosition(table, name, at));
  }
  return renamed.columns[computed].formula as string;
}

/** A column that cannot be computed from this table is left out, with a warning. */
export function withComputed(saved: Table, read: Table, warnings: Warning[]): Table {
  // A sample stands for a file, which has no other columns than its own.
  if (read.sampleOf !== undefined) return read;
  return saved.columns.reduce((table, { name, unit, formula }, at) => {
    const present = columnNamed(table, name);
    if (formula === undefined || (present >= 0 && table.columns[present].formula === undefined)) return table;
    const extended = orInputError(() => {
      const text = translated(saved, at, table, warnings);
      if (present >= 0)
        return text === table.columns[present].formula ? table : setFormula(table, present, text);
      const added = addComputedColumn(table, name, text);
      return { ...added, columns: added.columns.with(-1, { ...added.columns[table.columns.length], unit }) };
    });
    if (!(extended instanceof InputError)) return extended;
    const message = `The computed column "${name}" was left out. ${extended.message}`;
    warnings.push({ code: "columns-ignored", message });
    return table;
  }, read);
}

export function compareUnits(
  saved: Table,
  from: number,
  table: Table,
  to: number,
  warnings: Warning[],
): void {
  const [old, fresh] = [saved.columns[from], table.columns[to]];
  if (!old.unit || !fresh.unit || old.unit === fresh.unit) return;
  const message = `"${fresh.name}" is in ${fresh.unit}, but the saved settings were made for ${old.unit}.`;
  warnings.push({ code: "other-unit", message });
}

/** From each used column of `saved` to that of `table` with its name or, failing that, in its position. */
export function matchColumns(
  saved: Table,
  table: Table,
  used: readonly number[],
  warnings: Warning[],
): (column: number) => number {
  const matches = new Map(used.map((column) => [column, columnNamed(table, saved.columns[column].name)]));
  const taken = new Set(matches.values());
  for (const [column, match] of matches) {
    if (match >= 0) continue;
    const { name, formula } = saved.columns[column];
    // A computed column's position says nothing about a file.
    const isComputed = (formula ?? table.columns[column]?.formula) !== undefined;
    if (column >= table.columns.length || taken.has(column) || isComputed) {
      const message = `${table.name} has no column "${name}", and none to stand in for it.`;
      throw new InputError("unknown-column", message, { file: table.name });
    }
    matches.set(column, column);
    warnings.push(byPosition(table, name, column));
  }
  for (const [column, match] of matches) compareUnits(saved, column, table, match, warnings);
  return (column: number): number => matches.get(column) as number;
}

/** Each group of a file finds the same fault. */
export const withoutRepeats = (warnings: readonly Warning[]): Warning[] => [
  ...new Map(warnings.map((warning) => [warning.message, warning])).values(),
];
