/** Null, undefined and numbers that are not finite are blank. */
export type Cell = string | number | null | undefined;
export type Rows = readonly (readonly Cell[])[];

/** They would break a row, or reorder the text around them. */
export const CONTROLS = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;
/** The last four are the full-width forms, which some spreadsheets read as the others. */
const FORMULA_START = /^\s*[=+\-@＝＋－＠]/;

export function oneLine(text: string): string {
  return text.replace(CONTROLS, (control) => (/\s/.test(control) ? " " : "\ufffd"));
}

/** With an apostrophe before what a spreadsheet would run as a formula. Quotes alone do not stop it. */
function inertText(text: string): string {
  return oneLine(text).replace(FORMULA_START, "'$&");
}

function writeCell(cell: Cell, needsQuotes: RegExp): string {
  if (typeof cell !== "string") return Number.isFinite(cell) ? String(cell) : "";

  const text = inertText(cell);
  return needsQuotes.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Numbers keep every digit. */
export function csvText(rows: Rows): string {
  return rows.map((cells) => `${cells.map((cell) => writeCell(cell, /\W/)).join(",")}\n`).join("");
}

/** A class such as "-1" is written as the number, which needs no apostrophe. */
function asNumberIfOne(cell: Cell): Cell {
  return typeof cell === "string" && Number.isFinite(Number(cell)) && String(Number(cell)) === cell
    ? Number(cell)
    : cell;
}

/** The same for columns of equal length, each under its name. */
export function csvOfColumns(columns: readonly (readonly [name: string, values: ArrayLike<Cell>])[]): string {
  const rows = Array.from(columns[0][1], (_, row) => columns.map(([, values]) => asNumberIfOne(values[row])));
  return csvText([columns.map(([name]) => name), ...rows]);
}

/** For pasting into a spreadsheet, which may be set to split at commas and semicolons as well as tabs. */
export function tabbedText(rows: Rows): string {
  return rows.map((cells) => cells.map((cell) => writeCell(cell, /[",;]/)).join("\t")).join("\n");
}
