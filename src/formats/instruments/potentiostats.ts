/** What the text files of potentiostats share. Columns keep their places, and those of an impedance get common names. */
import type { Warning } from "../../base/errors.ts";
import { readTable } from "../read-table.ts";
import type { NamedOptions } from "../sources/text.ts";
import type { Column, Separator } from "../table.ts";
import { splitCells } from "../text/cells.ts";
import { checkCounts, damaged, type Scan } from "./scans.ts";

export const IMPEDANCE = {
  frequency: { name: "Frequency", unit: "Hz" },
  real: { name: "Re(Z)", unit: "Ω" },
  imaginary: { name: "Im(Z)", unit: "Ω" },
  modulus: { name: "|Z|", unit: "Ω" },
  phase: { name: "Phase(Z)", unit: "°" },
} as const;

export type Heading = Pick<Column, "name" | "unit" | "heading">;

/** The name that the file gave stays a way to ask for the column. */
export const renamed = (heading: string, common: Heading): Heading =>
  heading === common.name ? common : { ...common, heading };

export interface Rows {
  readonly texts: readonly string[];
  /** From 1. */
  readonly firstLine: number;
  readonly separator: Separator;
  readonly headings: readonly Heading[];
}

/** A file that was still being written ends in part of a row, whose last number may lack digits. */
function wholeRows({ texts, firstLine, separator, headings }: Rows, file: string): [string[], Warning[]] {
  const rows = texts.slice(0, texts.findLastIndex((text) => text.trim() !== "") + 1);
  const widthOf = (text: string): number => splitCells(text.trimEnd(), separator).length;
  const width = widthOf(rows[0] ?? "");
  if (width > headings.length || (rows.length === 1 && width < headings.length))
    throw damaged(file, `the row has ${width} cells for ${headings.length} columns`, firstLine);
  if (rows.length < 2 || widthOf(rows[rows.length - 1]) >= width) return [rows, []];
  const message = `Line ${firstLine + rows.length - 1} is cut short, and was left out.`;
  return [rows.slice(0, -1), [{ code: "lines-ignored", message }]];
}

/** These programs write the decimal mark of the computer's country, and never group thousands. */
export function readRows(rows: Rows, options: NamedOptions): Omit<Scan, "name"> {
  const { firstLine, separator, headings } = rows;
  const [texts, cut] = wholeRows(rows, options.name);
  checkCounts(options.name, texts.length * headings.length);
  const hasCommas = separator !== "," && texts.slice(0, 100).some((text) => /\d,\d/.test(text));
  const names = headings.map((_, index) => `c${index}`).join(separator);
  const table = readTable(`${"\n".repeat(firstLine - 2)}${names}\n${texts.join("\n")}`, {
    ...options,
    separator,
    decimal: options.decimal ?? (hasCommas ? "," : "."),
    header: firstLine - 1,
    table: undefined,
  });
  const named = (message: string): string =>
    message.replace(/"c(\d+)"/g, (whole, index) => (headings[index] ? `"${headings[index].name}"` : whole));
  return {
    columns: table.columns.map((column, index) => ({ ...column, ...headings[index] })),
    lines: table.lines,
    warnings: [...table.warnings.map(({ code, message }) => ({ code, message: named(message) })), ...cut],
  };
}

/** Marks the first pair of names that the columns have as the x and y to begin with. */
export function withRoles(
  columns: readonly Column[],
  pairs: readonly (readonly [string, string])[],
): Column[] {
  const has = (wanted: string): boolean => columns.some(({ name }) => name === wanted);
  const [x, y] =
    [[IMPEDANCE.frequency.name, IMPEDANCE.real.name], ...pairs].find((pair) => pair.every(has)) ?? [];
  return columns.map((column) =>
    column.name === x || column.name === y ? { ...column, role: column.name === x ? "x" : "y" } : column,
  );
}
