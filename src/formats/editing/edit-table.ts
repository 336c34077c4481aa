import { InputError } from "../../base/errors.ts";
import type { Column, Table } from "../table.ts";
import { MAX_COLUMNS } from "../text/cells.ts";
import { uniqueNames } from "../text/header.ts";
import { planColumn } from "./column-plan.ts";
import { recompute } from "./computed.ts";
import { renameInFormula } from "./references.ts";

/** A new table, and where the rows and columns of the old one went: -1 for those that are gone. */
export interface TableChange {
  readonly table: Table;
  readonly moveRow?: (row: number) => number;
  readonly moveColumn?: (column: number) => number;
}

/** Removes rows, or inserts empty ones, which have line 0. */
export function spliceRows(table: Table, at: number, removed: number, added: number): TableChange {
  const rowCount = table.rowCount - removed + added;
  const splice = <Cells extends Float64Array | Int32Array>(cells: Cells, spliced: Cells): Cells => {
    spliced.set(cells.subarray(0, at));
    spliced.set(cells.subarray(at + removed), at + added);
    return spliced;
  };
  const columns = table.columns.map(({ labels, ...column }) => ({
    ...column,
    values: splice(column.values, new Float64Array(rowCount).fill(Number.NaN)),
    ...(labels && { labels: labels.slice(0, at).concat(Array(added).fill(""), labels.slice(at + removed)) }),
  }));
  return {
    table: recompute({ ...table, columns, rowCount, lines: splice(table.lines, new Int32Array(rowCount)) }),
    moveRow: (row) => (row < at ? row : row < at + removed ? -1 : row - removed + added),
  };
}

export const isEmpty = ({ values, labels }: Column): boolean =>
  labels ? !labels.some(Boolean) : values.every(Number.isNaN);

export const emptyColumn = (name: string, rowCount: number): Column => ({
  name,
  kind: "number",
  values: new Float64Array(rowCount).fill(Number.NaN),
});

/** Computes again whatever depends on the columns that are new. */
export const withColumns = (table: Table, columns: readonly Column[]): Table =>
  recompute({ ...table, columns }, table);

const lettersOf = (index: number): string =>
  (index < 26 ? "" : lettersOf(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));

/** For new columns: a spreadsheet's letters, which need no quotes in a formula. */
export function freeNames({ columns }: Table, count: number): string[] {
  const taken = new Set(columns.map(({ name }) => name));
  const names: string[] = [];
  for (let index = columns.length; names.length < count; index++) {
    if (!taken.has(lettersOf(index))) names.push(lettersOf(index));
  }
  return names;
}

function checkRoom({ columns }: Table, added: number): void {
  if (columns.length + added > MAX_COLUMNS)
    throw new InputError("limit", `A table has at most ${MAX_COLUMNS.toLocaleString("en")} columns.`);
}

export function insertColumns(table: Table, at: number, count: number): TableChange {
  checkRoom(table, count);
  const added = freeNames(table, count).map((name) => emptyColumn(name, table.rowCount));
  return {
    table: { ...table, columns: table.columns.toSpliced(at, 0, ...added) },
    moveColumn: (column) => (column < at ? column : column + count),
  };
}

function checkName({ columns }: Table, index: number, name: string): void {
  if (name === "") throw new InputError("invalid", "A column needs a name.");
  if (columns.some((column, at) => at !== index && column.name === name))
    throw new InputError("invalid", `There is already a column called "${name}".`);
}

/** Formulas follow the new name. */
export function renameColumn(table: Table, index: number, name: string): Table {
  checkName(table, index, name);
  const former = table.columns[index].name;
  const columns = table.columns.map((column, at) => {
    if (at === index) return { ...column, name };
    if (at < index || column.formula === undefined) return column;
    return { ...column, formula: renameInFormula(column.formula, table.columns.slice(0, at), former, name) };
  });
  return { ...table, columns };
}

/** Names from `left` on. An empty one changes nothing, and one that repeats is numbered. */
export function renameColumns(table: Table, left: number, names: readonly string[]): Table {
  const renamed = names.flatMap((name, at) => (name === "" ? [] : [left + at]));
  const kept = table.columns.filter((_, at) => !names[at - left]).map(({ name }) => name);
  const wanted = uniqueNames([...kept, ...names.filter(Boolean)], table.columns.length).slice(kept.length);
  // By way of names that nothing has, since two columns may trade theirs.
  const freed = renamed.reduce((rest, column) => renameColumn(rest, column, `\t${column}`), table);
  return renamed.reduce((rest, column, at) => renameColumn(rest, column, wanted[at]), freed);
}

export function setUnit(table: Table, index: number, unit: string): Table {
  const { unit: _unit, ...column } = table.columns[index];
  return { ...table, columns: table.columns.with(index, unit === "" ? column : { ...column, unit }) };
}

export function addComputedColumn(table: Table, name: string, formula: string): Table {
  checkName(table, -1, name);
  checkRoom(table, 1);
  return withColumns(table, [...table.columns, { ...emptyColumn(name, table.rowCount), formula }]);
}

/** With an empty formula the column keeps its numbers, which can then be edited. */
export function setFormula(table: Table, index: number, formula: string): Table {
  const { formula: _formula, labels: _labels, ...column } = table.columns[index];
  const changed: Column = formula === "" ? column : { ...column, kind: "number", formula };
  return withColumns(table, table.columns.with(index, changed));
}

export function removeColumns(table: Table, at: number, count: number = 1): TableChange {
  const { columns } = table;
  const removed = columns.slice(at, at + count);
  for (const [index, { name, formula }] of columns.entries()) {
    if (index < at + count || formula === undefined) continue;
    const { inputs } = planColumn(formula, { ...table, columns: columns.slice(0, index) });
    const needed = inputs.find((input) => removed.includes(input));
    if (needed) throw new InputError("invalid", `The formula of "${name}" needs "${needed.name}".`);
  }
  return {
    table: { ...table, columns: columns.toSpliced(at, count) },
    moveColumn: (column) => (column < at ? column : column < at + count ? -1 : column - count),
  };
}

/** By bisection: the lines of a table that was just read ascend. */
function rowOnLine({ lines }: Table, line: number): number {
  let [low, high] = [0, lines.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (lines[middle] < line) low = middle + 1;
    else high = middle;
  }
  return lines[low] === line ? low : -1;
}

/** For a file that was read again: columns are followed by name or else position, and rows by their line. */
export function rereading(before: Table, read: Table): TableChange {
  let table = read;
  for (const { name, formula } of before.columns) {
    try {
      if (formula !== undefined) table = addComputedColumn(table, name, formula);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const message = `The computed column "${name}" = ${formula} was left out. ${error.message}`;
      table = { ...table, warnings: [...table.warnings, { code: "columns-ignored", message }] };
    }
  }
  const moveColumn = (column: number): number => {
    const named = table.columns.findIndex(({ name }) => name === before.columns[column].name);
    const found = named < 0 && table.columns.length === before.columns.length ? column : named;
    return table.columns[found]?.kind === "text" ? -1 : found;
  };
  const moveRow = (row: number): number =>
    before.sheet === table.sheet ? rowOnLine(table, before.lines[row]) : -1;
  return { table, moveColumn, moveRow };
}
