/** What the readers of instruments' files share: limits, text, and the choice among several scans. */
import { InputError, fileError, type Warning } from "../../base/errors.ts";
import { counted, listed } from "../../base/words.ts";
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

function indexOfScan(names: readonly string[], wanted: string, file: string): number {
  const named = names.findIndex((name) => name.toLowerCase() === wanted.toLowerCase());
  const index = named >= 0 ? named : Number(wanted) - 1;
  if (names[index] !== undefined) return index;
  const quoted = names.map((name) => `"${name}"`);
  throw fileError("unknown-sheet", file, `has no scan "${wanted}". It has ${listed(quoted, 30)}.`);
}

/** The scan that was asked for, else all that share an axis, else the `preferred` one. They are offered as sheets. */
export function tableOfScans(found: readonly Scan[], options: NamedOptions, preferred: number = 0): Table {
  const file = options.name;
  if (found.length === 0) throw fileError("no-numbers", file, "holds no data points.");
  const all = sideBySide(found);
  const scans = all ? [...found, all] : found;
  const sheets = uniqueNames(
    scans.map(({ name }) => name),
    scans.length,
  );
  const wanted = options.sheet ?? options.table?.toString();
  const usual = all ? found.length : preferred;
  const index = wanted === undefined ? usual : indexOfScan(sheets, wanted, file);
  const scan = scans[index];
  const warnings = [...(scan.warnings ?? [])];
  if (wanted === undefined && all === undefined && scans.length > 1) {
    const held = `${counted(scans.length, "scan")} (${listed(sheets.map((name) => `"${name}"`))})`;
    const message = `The file holds ${held}, and "${sheets[index]}" was read. Choose another with --sheet.`;
    warnings.unshift({ code: "several-sheets", message });
  }
  const names = uniqueNames(
    scan.columns.map(({ name }) => name),
    scan.columns.length,
  );
  const columns = scan.columns.map((column, at) => ({ ...column, name: names[at] }));
  const rowCount = columns[0].values.length;
  const lines = scan.lines ?? new Int32Array(rowCount).map((_, row) => row + 1);
  const choice = scans.length > 1 && { sheets, sheet: sheets[index] };
  return { name: file, columns, rowCount, lines, warnings, ...choice };
}
