import { clockText, dateText } from "../editing/cell-text.ts";
import { readPlateSheets } from "../plate/read.ts";
import type { Table } from "../table.ts";
import type { Sheet, SheetCell } from "../workbooks/sheet.ts";
import { type Candidate, chooseSheet, findCandidate } from "./choose.ts";
import { readSheets } from "./sheets.ts";
import { firstLines, type NamedOptions, type RawFile, readText } from "./text.ts";
import { quoteCell, transposeText } from "./transpose.ts";

// A sheet is written out as text, so that titles, units and footers are understood by the one reader.

const YEAR = 366 * 86_400_000;
/** Day 0 of the two calendars of workbooks. A time or a duration is stored as a date just after it. */
const EPOCHS = [Date.UTC(1899, 11, 30), Date.UTC(1904, 0, 1)];

/** 1.234 as 1234e-3: the same double with either decimal mark, and no evidence about numbers stored as text. */
function neutralNumber(value: number): string {
  if (Number.isSafeInteger(value) || !Number.isFinite(value)) return String(value);
  const [mantissa, exponent] = value.toExponential().split("e");
  const [whole, fraction = ""] = mantissa.split(".");
  return `${whole}${fraction}e${Number(exponent) - fraction.length}`;
}

/** For such numbers as end up in names and messages. */
const plainNumbers = (text: string): string =>
  text.replace(/(?<![\w.])\d+e-\d+\b/g, (found) => String(Number(found)));

function timeText(date: Date): string {
  if (Number.isNaN(date.getTime())) return "";
  // The library rounds down to the millisecond, which turns 22 s into 21.999 s.
  const time = date.getTime() + ((date.getTime() + 1) % 100 === 0 ? 1 : 0);
  const epoch = EPOCHS.find((start) => Math.abs(time - start) < YEAR);
  return epoch === undefined ? dateText(time / 1000) : clockText((time - epoch) / 1000);
}

function sheetText({ rows }: Sheet, purpose: "read" | "show"): string {
  const write = (cell: SheetCell): string => {
    if (cell instanceof Date) return timeText(cell);
    if (typeof cell === "number") return purpose === "read" ? neutralNumber(cell) : String(cell);
    if (cell === null) return "";
    return purpose === "read" ? quoteCell(String(cell)) : String(cell).replace(/\s+/g, " ");
  };
  const margin = rows.reduce((least, row) => {
    const first = row.findIndex((cell) => cell !== null);
    return first < 0 ? least : Math.min(least, first);
  }, Infinity);
  return rows.map((row) => row.slice(margin).map(write).join("\t")).join("\n");
}

function readSheet(sheet: Sheet, options: NamedOptions): Table {
  const table = readText(sheetText(sheet, "read"), { ...options, separator: "\t", encoding: undefined });
  return {
    ...table,
    columns: table.columns.map((column) => ({ ...column, name: plainNumbers(column.name) })),
    warnings: table.warnings.map(({ code, message }) => ({ code, message: plainNumbers(message) })),
  };
}

async function candidatesIn(bytes: Uint8Array, options: NamedOptions): Promise<(Sheet & Candidate)[]> {
  return (await readSheets(bytes, options.name)).map((sheet) => ({
    ...sheet,
    isEmpty: sheet.rows.length === 0,
    read: () => readSheet(sheet, options),
  }));
}

export async function read(bytes: Uint8Array, options: NamedOptions): Promise<Table> {
  const sheets = await candidatesIn(bytes, options);
  return readPlateSheets(sheets, options) ?? chooseSheet(sheets, options, "sheet");
}

export async function show(bytes: Uint8Array, options: NamedOptions): Promise<RawFile> {
  const { name, sheet, transpose } = options;
  const sheets = await candidatesIn(bytes, options);
  const chosen = sheet === undefined ? sheets[0] : findCandidate(sheets, sheet, name, "sheet");
  const text = sheetText(chosen, "show");
  const shown = transpose ? transposeText(text, { name, separator: "\t" }).text : text;
  return { lines: firstLines(shown), sheets: sheets.map((one) => one.name) };
}
