import { fileError, type Warning } from "../../base/errors.ts";
import { counted, listed } from "../../base/words.ts";
import type { FileOptions } from "../read-options.ts";
import type { Layout, Separator, Table, TableExtent } from "../table.ts";
import { splitCells } from "../text/cells.ts";
import { decode } from "../text/decode.ts";
import { type Cell, countOf, isNumber, type Row } from "./cells.ts";
import { findGrids, type Grid } from "./grids.ts";
import { isLayout, layoutsOf } from "./layout.ts";
import { wellPlace } from "./plate.ts";
import { decimalOf, type FoundRead, readsOf } from "./reads.ts";
import { columnsOfRead } from "./table-of-read.ts";

type Options = FileOptions & { readonly name: string };

/** The first grid must begin within these bytes, so that other files cost next to nothing. */
const HEAD_BYTES = 1 << 16;
const MOST_BYTES = 64 * 2 ** 20;
const MOST_SHEET_ROWS = 200_000;
/** Beside a table with so many times its numbers, a grid is a footnote. */
const FOOTNOTE_RATIO = 20;
const SEPARATORS: readonly Separator[] = ["\t", ";", ",", "|", " "];
/** The titles of grids that say what was put in the wells. */
const NOT_MEASURED = /\b(?:concentrations?|conc|dilutions?|layout)\b/i;
/** The letter of a row, the start of a header, or Tecan's corner. */
const SIGN = /^[\t ,;|"]*[A-P]:?["\t ,;|]|^[^\d\r\n]{0,80}\b0?1[\t ,;|"]+0?2[\t ,;|"]+0?3\b(?![.])|<>/m;

/** Those who name the header, or turn the file, want it read as a table. */
const wantsTable = ({ header, transpose, part }: Options): boolean =>
  header !== undefined || transpose === true || part !== undefined;

const rowsOf = (text: string, separator: Separator): Row[] =>
  text.split(/\r\n?|\n/).map((line) => splitCells(line, separator));

const numbersIn = (grids: readonly Grid[]): number =>
  countOf(
    grids.flatMap(({ layers }) => layers.flatMap(({ rows }) => rows.map(({ cells }) => cells))),
    isNumber,
  );

/** A run that is listed with a column or a row for each well is the measurement, and the grids beside it are results. */
function holdsGreaterTable(rows: readonly Row[], inGrids: number): boolean {
  const outside = countOf(rows, isNumber) - inGrids;
  if (outside <= inGrids) return false;
  const isWell = (cell: Cell): boolean => typeof cell === "string" && wellPlace(cell) !== undefined;
  const listsWells = rows.some(
    (row, at) => countOf([row], isWell) >= 3 && countOf([rows[at + 1] ?? []], isNumber) >= 3,
  );
  return listsWells || outside > FOOTNOTE_RATIO * inGrids;
}

/** The separator with which the start of a text shows a plate. */
function plateSeparator(start: Uint8Array, options: Options): Separator | undefined {
  if (wantsTable(options)) return undefined;
  const text = new TextDecoder().decode(
    decode(start.subarray(0, HEAD_BYTES), options.name, options.encoding).bytes,
  );
  if (!SIGN.test(text)) return undefined;
  return (options.separator ? [options.separator] : SEPARATORS).find((separator) => {
    if (!text.includes(separator)) return false;
    const rows = rowsOf(text, separator);
    const inGrids = numbersIn(findGrids(rows));
    return inGrids > 0 && !holdsGreaterTable(rows, inGrids);
  });
}

/** Whether a text that begins so must be read whole, by `readPlateText`. */
export function holdsPlate(start: Uint8Array, size: number, options: Options): boolean {
  if (plateSeparator(start, options) === undefined) return false;
  checkSize(size, options.name);
  return true;
}

function checkSize(size: number, file: string): void {
  if (size > MOST_BYTES)
    throw fileError(
      "limit",
      file,
      "holds plates and is over 64 MB, which is the limit for them. To read it as a table, set --header.",
    );
}

function extentOf({ frames, read }: FoundRead): TableExtent {
  const { rows } = frames[frames.length - 1].layer;
  return {
    firstLine: frames[0].layer.rows[0].line + 1,
    lastLine: rows[rows.length - 1].line + 1,
    rowCount: read.axis?.values.length ?? read.rows,
    columnCount: read.axis ? read.rows * read.columns : read.columns,
  };
}

function warningsAbout(found: readonly FoundRead[], chosen: number, options: Options): Warning[] {
  const { read, unread, frames } = found[chosen];
  const warnings: Warning[] = [];
  if (read.axis === undefined) {
    const message = `This is a plate of ${counted(read.rows * read.columns, "well")}, and the table's columns are the plate's. The app's plate map says what is in each well.`;
    warnings.push({ code: "plate", message });
  }
  if (found.length > 1 && options.table === undefined) {
    const names = listed(
      found.map((one, at) => `${at + 1}: ${one.read.name}`),
      3,
    );
    const message = `The file holds ${found.length} reads (${names}). Read ${chosen + 1} was taken. Choose another with --table.`;
    warnings.push({ code: "several-tables", message });
  }
  if (unread.length > 0)
    warnings.push({ code: "wells-unread", message: `No number was read in ${listed(unread)}.` });
  const [first, last] = [frames[0], frames[frames.length - 1]].map(({ layer }) =>
    countOf(
      layer.rows.map(({ cells }) => cells),
      (cell) => cell !== "",
    ),
  );
  if (last < first) {
    const message = `The last grid, from line ${frames[frames.length - 1].layer.rows[0].line + 1}, has fewer wells than the first. The file may be cut short.`;
    warnings.push({ code: "wells-unread", message });
  }
  return warnings;
}

function plateTable(
  grids: readonly Grid[],
  layouts: readonly Grid[],
  options: Options,
  format: Pick<Layout, "encoding" | "separator">,
): Table {
  const { name } = options;
  const decimal = decimalOf(grids, { ...options, ...format });
  const found = readsOf(grids, decimal, name);
  const measured = found.findIndex((one) => !NOT_MEASURED.test(one.read.name));
  const chosen = options.table === undefined ? Math.max(0, measured) : options.table - 1;
  if (found[chosen] === undefined)
    throw fileError("unknown-table", name, `has no table ${chosen + 1}: it holds ${found.length}.`);
  const { read, frames } = found[chosen];
  const { columns, rowCount } = columnsOfRead(read);
  const { rows } = frames[0].layer;
  const lineOf = (row: number): number =>
    (read.axis ? frames[row].layer.rows[0] : (rows.find((one) => one.row >= row) ?? rows[rows.length - 1]))
      .line + 1;
  const tables = found.map(extentOf);
  const { firstLine, lastLine } = tables[chosen];
  return {
    name,
    columns,
    rowCount,
    lines: Int32Array.from({ length: rowCount }, (_, row) => lineOf(row)),
    warnings: warningsAbout(found, chosen, options),
    layout: { ...format, decimal, headerLine: null, firstLine, lastLine, tables, table: chosen + 1 },
    plate: {
      name,
      reads: found.map((one) => one.read),
      layouts: layoutsOf(layouts),
      map: { wells: {}, read: chosen },
    },
    ...(frames[0].grid.sheet !== undefined && { sheet: frames[0].grid.sheet }),
  };
}

const isReading = (grid: Grid): boolean => !isLayout(grid) && numbersIn([grid]) > 0;

/** A short row is harmless unless it ends the file, or only spaces show which of its wells are empty. */
function shortRows(rows: readonly Row[], grids: readonly Grid[], separator: Separator): Warning[] {
  const short = grids
    .flatMap(({ layers }) => layers)
    .flatMap((layer) => layer.rows.filter(({ line }) => rows[line].length < rows[layer.rows[0].line].length))
    .find(({ line }) => separator === " " || line === rows.length - 1);
  if (short === undefined) return [];
  const cause = separator === " " ? "Its readings may be in the wrong wells." : "The file may be cut short.";
  return [{ code: "wells-unread", message: `Line ${short.line + 1} has too few wells. ${cause}` }];
}

/** The table of a text's plate, or undefined if it has none. */
export function readPlateText(source: Uint8Array | string, given: Options): Table | undefined {
  const bytes = typeof source === "string" ? new TextEncoder().encode(source) : source;
  const options = typeof source === "string" ? { ...given, encoding: "utf-8" } : given;
  const separator = plateSeparator(bytes, options);
  if (separator === undefined) return undefined;
  checkSize(bytes.length, options.name);
  const { bytes: decoded, encoding } = decode(bytes, options.name, options.encoding);
  const rows = rowsOf(new TextDecoder().decode(decoded), separator);
  const grids = findGrids(rows);
  const readings = grids.filter(isReading);
  if (readings.length === 0) return undefined;
  const table = plateTable(readings, grids.filter(isLayout), options, { encoding, separator });
  return { ...table, warnings: [...table.warnings, ...shortRows(rows, readings, separator)] };
}

interface Sheet {
  readonly name: string;
  readonly rows: readonly (readonly unknown[])[];
}

/** Day 0 of a workbook's two calendars. A duration is stored as a date just after it. */
const EPOCHS = [Date.UTC(1899, 11, 30), Date.UTC(1904, 0, 1)];
const LONGEST_RUN_MS = 40 * 86_400_000;

function cellOf(cell: unknown): Cell {
  if (typeof cell === "number") return Number.isFinite(cell) ? cell : "";
  if (!(cell instanceof Date)) return String(cell ?? "").trim();
  const elapsed = EPOCHS.map((epoch) => cell.getTime() - epoch).find((ms) => ms >= 0 && ms < LONGEST_RUN_MS);
  if (elapsed === undefined) return cell.toJSON() ?? "";
  const seconds = Math.round(elapsed / 1000);
  const pair = (part: number): string => String(Math.floor(part) % 60).padStart(2, "0");
  return `${Math.floor(seconds / 3600)}:${pair(seconds / 60)}:${pair(seconds)}`;
}

/** The table of a workbook's plates, or undefined if the sheet that was asked for, or the first with data, has none. */
export function readPlateSheets(sheets: readonly Sheet[], options: Options): Table | undefined {
  if (wantsTable(options)) return undefined;
  const { sheet: asked } = options;
  const wanted =
    sheets.find(({ name }) => name.toLowerCase() === asked?.toLowerCase()) ?? sheets[Number(asked) - 1];
  if (asked !== undefined && wanted === undefined) return undefined;
  const readings: Grid[] = [];
  const layouts: Grid[] = [];
  /** In the sheets before the first plate, which may be the measurement. */
  let earlier = 0;
  for (const sheet of sheets) {
    const isWanted = wanted === undefined || sheet === wanted;
    if (sheet.rows.length > MOST_SHEET_ROWS) {
      if (isWanted && readings.length === 0) return undefined;
      continue;
    }
    const rows = sheet.rows.map((row) => Array.from(row, cellOf));
    const grids = findGrids(rows, sheet.name);
    layouts.push(...grids.filter(isLayout));
    if (!isWanted) continue;
    const own = grids.filter(isReading);
    const inGrids = numbersIn(own);
    if (inGrids > 0 && !holdsGreaterTable(rows, inGrids)) {
      if (readings.length === 0 && earlier > inGrids) return undefined;
      readings.push(...own);
    } else
      earlier += countOf(
        rows.filter((row) => countOf([row], isNumber) > 1),
        isNumber,
      );
  }
  if (readings.length === 0) return undefined;
  const table = plateTable(readings, layouts, options, { encoding: "utf-8", separator: "\t" });
  return { ...table, sheets: sheets.map(({ name }) => name) };
}
