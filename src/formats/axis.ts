/** An x for data that have none: the number of the row, or even steps from a start. */
import { InputError, type Warning } from "../base/errors.ts";
import { isNumeric } from "./columns.ts";
import type { FileOptions } from "./read-options.ts";
import type { Column, Table } from "./table.ts";
import { uniqueNames } from "./text/header.ts";

export interface Axis {
  readonly start: number;
  readonly step: number;
}

export const AXIS_ADDED = "index-added";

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
  // Where cells or rows were left unread, the x may be among them.
  const isAlone = columns.filter((column) => isNumeric(column) || column.doubt !== undefined).length === 1;
  const mayHoldX = ({ labels = [] }: Column): boolean =>
    labels.slice(0, 100).filter((label) => /^[-+(<]?[\d.]/.test(label)).length >
    Math.min(labels.length, 100) / 2;
  const isSound = !columns.some(mayHoldX) && !warnings.some(({ code }) => code === "ragged-row");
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
