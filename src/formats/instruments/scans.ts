/** What the readers of instruments' files share: limits, text, and the choice among several scans. */
import { fileError, InputError, type Warning } from "../../base/errors.ts";
import { chooseSheet } from "../sources/choose.ts";
import type { NamedOptions } from "../sources/text.ts";
import type { Column, Table } from "../table.ts";
import { MAX_COLUMNS } from "../text/cells.ts";
import { decode } from "../text/decode.ts";
import { uniqueNames } from "../text/header.ts";

/** One spectrum, pattern or curve of a file. */
export interface Scan {
  readonly name: string;
  readonly columns: readonly Column[];
  /** Where each row has a line of its own. Otherwise the rows are numbered from 1. */
  readonly lines?: Int32Array;
  readonly warnings?: readonly Warning[];
}

const MOST_BYTES = 500_000_000;
export const MOST_NUMBERS = 50_000_000;
const MOST_SCANS = 100_000;
const ALL = "All";

export function checkSize({ length }: Uint8Array, file: string): void {
  if (length > MOST_BYTES) throw fileError("limit", file, "is over 500 MB, the limit for its format.");
}

export function checkCounts(file: string, numbers: number, scans: number = 1): void {
  if (numbers > MOST_NUMBERS) throw fileError("limit", file, "has over 50 million numbers, the limit.");
  if (scans > MOST_SCANS) throw fileError("limit", file, "has over 100,000 scans, the limit.");
}

export function damaged(file: string, cause: string, line?: number): InputError {
  const place = line === undefined ? "" : ` on line ${line}`;
  return new InputError("damaged-file", `${file} is damaged${place}: ${cause}.`, { file, line });
}

export function textOf(bytes: Uint8Array, { name, encoding }: NamedOptions): string {
  checkSize(bytes, name);
  return new TextDecoder().decode(decode(bytes, name, encoding).bytes);
}

export const linesOf = (bytes: Uint8Array, options: NamedOptions): string[] =>
  textOf(bytes, options).split(/\r*\n|\r/);

export function numberColumn(name: string, values: ArrayLike<number>, unit?: string): Column {
  const finite = Float64Array.from(values).map((value) => (Number.isFinite(value) ? value : Number.NaN));
  return { name, ...(unit && { unit }), kind: "number", values: finite };
}

/** Fifteen digits drop the rounding error of the steps, so that 30.11 is not 30.110000000000003. */
export function evenSteps(first: number, last: number, count: number): Float64Array {
  const step = count > 1 ? (last - first) / (count - 1) : 0;
  return new Float64Array(count).map((_, index) => Number((first + index * step).toPrecision(15)));
}

function areEqual(a: Float64Array, b: Float64Array): boolean {
  return a.length === b.length && a.every((value, index) => value === b[index]);
}

/** Spectra on one axis make one table, which can be fitted globally or column by column. */
function sideBySide(scans: readonly Scan[]): Scan | undefined {
  const [x] = scans[0].columns;
  const sharesAxis = ({ columns }: Scan): boolean =>
    columns.length === 2 && columns[0].name === x.name && areEqual(columns[0].values, x.values);
  if (scans.length < 2 || scans.length >= MAX_COLUMNS || !scans.every(sharesAxis)) return undefined;
  const spectra = scans.map(({ name, columns }) => ({ ...columns[1], name }));
  const warnings = new Map(scans.flatMap((scan) => scan.warnings ?? []).map((one) => [one.code, one]));
  return { name: ALL, columns: [x, ...spectra], warnings: [...warnings.values()] };
}

function tableOf(scan: Scan, file: string): Table {
  const names = uniqueNames(
    scan.columns.map(({ name }) => name),
    scan.columns.length,
  );
  const columns = scan.columns.map((column, at) => ({ ...column, name: names[at] }));
  const rowCount = columns[0].values.length;
  const lines = scan.lines ?? new Int32Array(rowCount).map((_, row) => row + 1);
  return { name: file, columns, rowCount, lines, warnings: scan.warnings ?? [] };
}

/** The scan that was asked for, else all that share an axis, else the `preferred` one. They are offered as sheets. */
export function tableOfScans(found: readonly Scan[], options: NamedOptions, preferred: number = 0): Table {
  const file = options.name;
  if (found.length === 0) throw fileError("no-numbers", file, "holds no data points.");
  const wanted = options.sheet ?? options.table?.toString();
  if (found.length === 1 && wanted === undefined) return tableOf(found[0], file);
  const all = sideBySide(found);
  const scans = all ? [...found, all] : found;
  const names = uniqueNames(
    scans.map(({ name }) => name),
    scans.length,
  );
  const candidates = scans.map((scan, index) => ({
    name: names[index],
    weight: Number(index === preferred),
    read: (): Table => tableOf(scan, file),
  }));
  return chooseSheet(candidates, { ...options, sheet: wanted ?? (all && names[found.length]) }, "scan");
}
