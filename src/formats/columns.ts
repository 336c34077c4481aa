import { InputError, type Warning } from "../base/errors.ts";
import { didYouMean } from "../base/suggest.ts";
import type { Column, Table } from "./table.ts";

const LISTED_NAMES = 30;
const LISTED_REASONS = 5;

const fold = (name: string): string => name.normalize("NFKC").trim().toLowerCase();
const withoutUnit = (name: string): string => name.replace(/\s*[([][^()[\]]*[)\]]$/, "");

/** The columns that match most strictly: as typed, then in any case, then without a unit in brackets. */
function columnsNamed(table: Table, name: string): number[] {
  const folded = fold(name);
  const tests = [
    (other: string): boolean => other === name,
    (other: string): boolean => fold(other) === folded,
    (other: string): boolean => withoutUnit(fold(other)) === folded,
  ];
  for (const test of tests) {
    const found = table.columns.flatMap(({ name: own, heading = own }, index) =>
      test(own) || test(heading) ? [index] : [],
    );
    if (found.length > 0) return found;
  }
  return [];
}

function listNames(columns: readonly Column[]): string {
  const names = columns.slice(0, LISTED_NAMES).map((column) => `"${column.name}"`);
  const more = columns.length - names.length;
  return names.join(", ") + (more > 0 ? ` and ${more} more` : "");
}

/** What the reader left out or doubted is often why a column or a fit fails. */
export function withReasons(message: string, warnings: readonly Warning[]): string {
  const reasons = [...new Set(warnings.map((warning) => warning.message))].filter(
    (reason) => !message.includes(reason),
  );
  return reasons.length === 0
    ? message
    : `${message} From reading the file: ${reasons.slice(0, LISTED_REASONS).join(" ")}`;
}

/** The index, from 0, of the column with this name (in any case) or number (from 1). A name comes first. */
export function findColumn(table: Table, nameOrNumber: string): number {
  const wanted = nameOrNumber.trim();
  const place = { file: table.name };
  const found = columnsNamed(table, wanted);
  if (found.length === 1) return found[0];
  if (found.length > 1) {
    const names = listNames(found.map((index) => table.columns[index]));
    throw new InputError("unknown-column", `"${wanted}" matches ${names} in ${table.name}. Name one.`, place);
  }
  const number = /^\d+$/.test(wanted) ? Number(wanted) : 0;
  if (number >= 1 && number <= table.columns.length) return number - 1;
  const suggestion = didYouMean(
    wanted,
    table.columns.map((column) => column.name),
  );
  const message = `${table.name} has no column "${wanted}".${suggestion} Its columns are ${listNames(table.columns)}.`;
  throw new InputError("unknown-column", withReasons(message, table.warnings), place);
}

export function isNumeric(column: Column): boolean {
  return column.kind !== "text" && column.values.some((value) => !Number.isNaN(value));
}

/** Returns `index`, or throws if that column cannot be fitted. */
export function requireNumeric(table: Table, index: number): number {
  const column = table.columns[index];
  if (isNumeric(column)) return index;
  if (column.doubt !== undefined)
    throw new InputError("ambiguous", column.doubt, { file: table.name, column: index + 1 });
  const row = column.labels?.findIndex((label) => label !== "") ?? -1;
  const example = row < 0 ? "" : `: line ${table.lines[row]} has "${column.labels?.[row].slice(0, 40)}"`;
  const message = `Column "${column.name}" of ${table.name} does not hold numbers${example}.`;
  throw new InputError("not-numeric", withReasons(message, table.warnings), {
    file: table.name,
    column: index + 1,
  });
}

/** An unreadable column named y is an error: falling back to its neighbour would fit the wrong data. */
function numericNamed(table: Table, name: string): number | undefined {
  const [index] = columnsNamed(table, name);
  return index === undefined ? undefined : requireNumeric(table, index);
}

function namedInputs(table: Table): number[] {
  const single = numericNamed(table, "x");
  if (single !== undefined) return [single];
  const inputs: number[] = [];
  for (let next = numericNamed(table, "x1"); next !== undefined; ) {
    inputs.push(next);
    next = numericNamed(table, `x${inputs.length + 1}`);
  }
  return inputs;
}

/** Keeps the columns already chosen, and fills the other roles as the format says, else by name, else with the first free numeric columns. */
export function completeColumns(
  table: Table,
  chosen: { x?: number[]; y?: number; sigma?: number },
): { x: number[]; y: number } {
  const taken = new Set([...(chosen.x ?? []), chosen.y, chosen.sigma]);
  const take = (index: number | undefined): number | undefined => {
    if (index === undefined || taken.has(index)) return undefined;
    taken.add(index);
    return index;
  };
  const takeNext = (): number => {
    const index = table.columns.findIndex(
      (column, at) => !taken.has(at) && (isNumeric(column) || column.doubt !== undefined),
    );
    if (index >= 0) return requireNumeric(table, take(index) ?? index);
    const message = `${table.name} has too few numeric columns: a fit needs one for x and one for y.`;
    throw new InputError(
      "too-few-columns",
      withReasons(`${message} Its columns are ${listNames(table.columns)}.`, table.warnings),
      {
        file: table.name,
      },
    );
  };
  const inRole = (role: Column["role"]): number[] =>
    table.columns.flatMap((column, index) => (column.role === role && isNumeric(column) ? [index] : []));
  const inputs = (): number[] => (inRole("x").length > 0 ? inRole("x") : namedInputs(table));
  const y = chosen.y ?? take(inRole("y")[0] ?? numericNamed(table, "y"));
  const x = chosen.x ?? inputs().filter((index) => take(index) !== undefined);
  return { x: x.length > 0 ? x : [takeNext()], y: y ?? takeNext() };
}

/** The columns named x (or x1, x2, …) and y, else the first two numeric ones. */
export function defaultColumns(table: Table): { x: number[]; y: number } {
  return completeColumns(table, {});
}
