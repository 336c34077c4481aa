import { InputError } from "../../base/errors.ts";
import { listed } from "../../base/words.ts";
import { isNumeric } from "../../formats/columns.ts";
import type { Column, Table } from "../../formats/table.ts";

export function numericColumns({ columns }: Table): number[] {
  return columns.flatMap((column, index) => (isNumeric(column) ? [index] : []));
}

/** By name alone, as written or else in any case, and −1 for none. A position would match the wrong data. */
export function columnNamed({ columns }: Table, name: string): number {
  const exact = columns.findIndex((column) => column.name === name);
  return exact >= 0 ? exact : columns.findIndex((column) => column.name.toLowerCase() === name.toLowerCase());
}

export function hasColumns(table: Table, names: readonly string[]): boolean {
  return names.every((name) => columnNamed(table, name) >= 0);
}

export function requireColumns(table: Table, names: readonly string[]): number[] {
  const found = names.map((name) => columnNamed(table, name));
  const missing = names.filter((_, index) => found[index] < 0).map((name) => `"${name}"`);
  if (missing.length === 0) return found;
  const present = listed(table.columns.map(({ name }) => `"${name}"`));
  throw new InputError("unknown-column", `${table.name} lacks ${listed(missing)}. It has ${present}.`, {
    file: table.name,
  });
}

/** Text, or just two different numbers. */
export function holdsClasses({ kind, values }: Column): boolean {
  if (kind === "text") return true;
  const seen = new Set<number>();
  for (const value of values) if (!Number.isNaN(value) && seen.add(value).size > 2) return false;
  return seen.size === 2;
}

export const namesLabels = ({ name }: Column): boolean => /^(?:label|class)$/i.test(name);
