import { isMissing, parseNumber } from "../text/numbers.ts";

/** A workbook's numbers stay numbers. All else is trimmed text, and a blank is "". */
export type Cell = string | number;
export type Row = readonly Cell[];

/** What readers write for a signal that is out of range or masked, such as OVRFLW, >4.000 and *0.52*. */
const NO_READING =
  /^(?:ovr?e?r?fl\w*|over|under|out|#?sat\w*|#low|range\?|limits?[-+]?|path\?|mask(?:ed)?|invalid|err(?:or)?|missed|no ?calc|[<>].*|\*.*\*)$/i;

export const isBlank = (cell: Cell | undefined): boolean => cell === undefined || cell === "";

export function isNumber(cell: Cell): boolean {
  if (typeof cell === "number") return true;
  return !Number.isNaN(parseNumber(cell, ".")) || !Number.isNaN(parseNumber(cell, ","));
}

export const isWord = (cell: Cell): boolean =>
  typeof cell === "string" && !isNumber(cell) && !isMissing(cell) && !NO_READING.test(cell);

export function countOf(rows: readonly Row[], test: (cell: Cell) => boolean): number {
  let count = 0;
  for (const row of rows) for (const cell of row) if (test(cell)) count++;
  return count;
}

export const textOf = (row: Row): string => row.filter((cell) => cell !== "").join(" ");
