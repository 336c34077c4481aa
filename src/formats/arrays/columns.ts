import type { Warning } from "../../base/errors.ts";
import type { Column, Table } from "../table.ts";
import { uniqueNames } from "../text/header.ts";
import { isMissing, parseNumber } from "../text/numbers.ts";
import { parseDate } from "../text/times.ts";

export function numberColumn(name: string, values: Float64Array): Column {
  return {
    name,
    kind: "number",
    values: values.map((value) => (Number.isFinite(value) ? value : Number.NaN)),
  };
}

export function textColumn(name: string, labels: readonly string[]): Column {
  return { name, kind: "text", values: new Float64Array(labels.length).fill(Number.NaN), labels };
}

export function complexColumns(name: string, real: Float64Array, imaginary: Float64Array): Column[] {
  return [numberColumn(`${name} real`, real), numberColumn(`${name} imag`, imaginary)];
}

const NOT_A_TIME = -(2 ** 63);
const LONG_TICKS: Readonly<Record<string, number>> = { D: 86_400, h: 3600, m: 60 };

/** NumPy's datetime64 and timedelta64, from their ticks of `unit`. */
export function timeColumn(
  name: string,
  kind: "date" | "duration",
  ticks: Float64Array,
  unit: string,
): Column {
  const perSecond = 1000 ** ["s", "ms", "us", "ns"].indexOf(unit);
  const seconds = (tick: number): number => (unit in LONG_TICKS ? tick * LONG_TICKS[unit] : tick / perSecond);
  return { name, kind, values: ticks.map((tick) => (tick === NOT_A_TIME ? Number.NaN : seconds(tick))) };
}

/** pandas stores dates and durations as ticks, and names their type elsewhere. */
export function pandasTimes(column: Column, type: unknown): Column {
  const [, kind, unit = "ns"] = /^(datetime|timedelta)64(?:\[([mun]?s))?/.exec(String(type)) ?? [];
  return kind === undefined
    ? column
    : timeColumn(column.name, kind === "datetime" ? "date" : "duration", column.values, unit);
}

export const isIsoDate = (text: string): boolean => /^\d{4}-\d\d-\d\d/.test(text);

function numberIn(cell: unknown): number {
  if (typeof cell === "string") return parseNumber(cell.trim(), ".");
  return cell === null || typeof cell === "object" ? Number.NaN : Number(cell);
}

/** Cells of any type. They are numbers, or else ISO dates, if most of those that are not missing can be. */
export function cellsColumn(name: string, cells: readonly unknown[]): Column {
  const isPresent = (cell: unknown): boolean =>
    typeof cell === "string"
      ? !isMissing(cell.trim())
      : cell !== null && cell !== undefined && !Number.isNaN(cell);
  const present = cells.reduce<number>((count, cell) => count + Number(isPresent(cell)), 0);
  const readAs = (read: (cell: unknown) => number): Float64Array | undefined => {
    const values = new Float64Array(cells.length).map((_, row) => read(cells[row]));
    const readable = values.reduce((count, value) => count + Number(!Number.isNaN(value)), 0);
    return readable > present / 2 || present === 0 ? values : undefined;
  };
  // A comma may mark decimals or thousands, so such a cell is never taken for a number.
  const numbers = readAs((cell) =>
    typeof cell === "string" && cell.includes(",") ? Number.NaN : numberIn(cell),
  );
  if (numbers) return numberColumn(name, numbers);
  const dates = readAs((cell) =>
    typeof cell === "string" && isIsoDate(cell) ? parseDate(cell, "ymd") : Number.NaN,
  );
  if (dates) return { name, kind: "date", values: dates };
  return textColumn(
    name,
    Array.from(cells, (cell) => (cell === null || cell === undefined ? "" : String(cell))),
  );
}

/** An index of whole numbers only counts the rows, and must not become x where other columns can be. */
export function withIndex(index: Column, columns: readonly Column[]): Column[] {
  const hasEnough = columns.filter(({ kind }) => kind !== "text").length > 1;
  // Larger whole numbers are Unix times.
  const counts =
    index.kind === "number" && index.values.every((value) => Number.isInteger(value) && value < 1e9);
  if (!hasEnough || !counts) return [index, ...columns];
  return index.values.every((value, row) => value === row) ? [...columns] : [...columns, index];
}

/** Columns of one length as a table, with their names made unique. */
export function tableOfColumns(
  file: string,
  columns: readonly Column[],
  warnings: readonly Warning[] = [],
): Table {
  const names = uniqueNames(
    columns.map(({ name }) => name),
    columns.length,
  );
  const rowCount = columns[0]?.values.length ?? 0;
  return {
    name: file,
    columns: columns.map((column, at) => ({ ...column, name: names[at] })),
    rowCount,
    lines: new Int32Array(rowCount).map((_, row) => row + 1),
    warnings,
  };
}
