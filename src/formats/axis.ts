/** An x for data that have none: the number of the row, or even steps from a start. */
import { InputError, type Warning } from "../base/errors.ts";
import { brief } from "../base/words.ts";
import { isNumeric } from "./columns.ts";
import type { FileOptions } from "./read-options.ts";
import type { Column, Table } from "./table.ts";
import { uniqueNames } from "./text/header.ts";

export interface Axis {
  readonly start: number;
  readonly step: number;
}

export const AXIS_ADDED = "index-added";

const SAMPLED_LABELS = 100;

/** A column that is named but empty, or whose cells are almost numbers, may be the x or y that was meant. */
function mayLackNumbers(column: Column): boolean {
  if (isNumeric(column)) return false;
  const labels = column.labels?.slice(0, SAMPLED_LABELS).filter((label) => label !== "") ?? [];
  if (labels.length === 0) return !/^Column \d+$/.test(column.name);
  return labels.filter((label) => /^[-+(<]?[\d.]/.test(label)).length > labels.length / 2;
}

/** Undefined for a table that has an x of its own, unless the options give another. */
export function axisFor(
  { columns, warnings }: Table,
  { xStart, xStep, needsX }: FileOptions,
): Axis | undefined {
  if (xStart !== undefined || xStep !== undefined) {
    const axis = { start: xStart ?? 0, step: xStep ?? 1 };
    if (axis.step !== 0 && Number.isFinite(axis.start + axis.step)) return axis;
    throw new InputError("invalid", "The start and the step of x must be numbers, and the step cannot be 0.");
  }
  const isAlone = columns.filter((column) => isNumeric(column) || column.doubt !== undefined).length === 1;
  const isSound = !columns.some(mayLackNumbers) && !warnings.some(({ code }) => code === "ragged-row");
  return needsX && isAlone && isSound ? { start: 1, step: 1 } : undefined;
}

export function axisValues({ start, step }: Axis, firstRow: number, count: number): Float64Array {
  return new Float64Array(count).map((_, row) => start + (firstRow + row) * step);
}

/** An empty line in a lone column may be a missing value, which would shift all that follow. */
function gapWarnings({ lines }: Table): Warning[] {
  const row = lines.findIndex((line, at) => at > 0 && line - lines[at - 1] !== lines[1] - lines[0]);
  if (row < 0) return [];
  const message = `Lines without a value, as above line ${lines[row]}, take no step of x. If they are missing values, write NaN on them.`;
  return [{ code: "lines-ignored", message }];
}

/** It is only pointed out, since a value may be the same by chance. */
function countWarnings({ columns, rowCount, lines }: Table): Warning[] {
  if (columns.length > 1 || rowCount < 5 || columns[0].values[0] !== rowCount - 1) return [];
  const message = `Line ${lines[0]} equals the number of values below it. If it is a count, set --header to that line.`;
  return [{ code: "leading-count", message }];
}

/** The axis comes last, so that the file's columns keep their numbers. It replaces the index of a plain array. */
export function withAxis(table: Table, options: FileOptions): Table {
  const axis = axisFor(table, options);
  if (axis === undefined) return table;
  const values = axisValues(axis, 0, table.rowCount);
  const warnings = table.warnings.filter(({ code }) => code !== AXIS_ADDED);
  if (warnings.length < table.warnings.length)
    return { ...table, warnings, columns: table.columns.with(0, { ...table.columns[0], values }) };
  const isGiven = options.xStart !== undefined || options.xStep !== undefined;
  const names = [...table.columns.map(({ name }) => name), isGiven ? "x" : "Row"];
  const name = uniqueNames(names, names.length)[names.length - 1];
  const others = table.columns.map(({ role: _role, ...column }) => column);
  const message =
    "The file has one column of numbers, so x is the number of the row, from 1. For another axis, set --x-start and --x-step.";
  return {
    ...table,
    columns: [...others, { name, kind: "number", role: "x", values }],
    warnings: [
      ...warnings,
      ...(isGiven ? [] : [{ code: AXIS_ADDED, message }]),
      ...gapWarnings(table),
      ...countWarnings(table),
    ],
  };
}

/** A format that says which column is x says so of y too. */
const addedAxisOf = ({ columns }: Table): Column | undefined =>
  columns.some(({ role }) => role === "y") ? undefined : columns.find(({ role }) => role === "x");

/** For an analysis that is applied to new data. They get the axis that `saved` was given, or none if it had its own. */
export function withAxisOf(saved: Table | undefined, read: Table): Table {
  if (saved === undefined) return withAxis(read, { needsX: true });
  const [before, now] = [saved, read].map(addedAxisOf);
  const warnings = read.warnings.filter(({ code }) => code !== AXIS_ADDED);
  const isNumbered = warnings.length < read.warnings.length;
  if (now !== undefined && !isNumbered) return read;
  const bare = now ? { ...read, warnings, columns: read.columns.filter((column) => column !== now) } : read;
  if (before === undefined || bare.columns.some(({ name }) => name === before.name)) return bare;
  const [start, next] = before.values;
  const axis = { start, step: next - start };
  const message = `As in the saved analysis, x begins at ${brief(start, 7)} and has steps of ${brief(axis.step, 7)}.`;
  return {
    ...bare,
    columns: [...bare.columns, { ...before, values: axisValues(axis, 0, read.rowCount) }],
    warnings: [...warnings, { code: "axis-assumed", message }, ...gapWarnings(read)],
  };
}
