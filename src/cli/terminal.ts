import type { InputError, Refusal, Warning } from "../base/errors.ts";
import { CONTROLS, oneLine } from "../formats/export/cells.ts";
import { plainArrays } from "../formats/export/json.ts";

const WIDE =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}！-｠]/gu;
/** Characters shown on either side of the fault in a long formula. */
const CONTEXT = 50;

/** Users' text made safe to print on one line. */
export const printable: (text: string) => string = oneLine;

export function printableLines(text: string): string {
  return text.split("\n").map(printable).join("\n");
}

/** JSON itself escapes only the controls below a space. With an indent of 0 the text is one line. */
export function printableJson(value: unknown, indent: number = 2): string {
  const escaped = (control: string): string =>
    control === "\n" ? control : `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value, plainArrays, indent).replace(CONTROLS, escaped);
}

function displayWidth(text: string): number {
  return [...text.replace(/\p{Mark}/gu, "").replace(WIDE, "  ")].length;
}

/** Pads the cells into columns. */
export function alignColumns(rows: readonly (readonly string[])[]): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of cells) {
    for (const [column, cell] of row.entries())
      widths[column] = Math.max(widths[column] ?? 0, displayWidth(cell));
  }
  const pad = (cell: string, column: number): string =>
    cell + " ".repeat(widths[column] - displayWidth(cell));
  return cells.map((row) => row.map(pad).join("  ").trimEnd());
}

/** Groups of lines, with an empty line between them. */
export function joinSections(sections: readonly (readonly string[])[]): string {
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n");
}

export function warningLines(warnings: readonly Warning[], subject?: string): string[] {
  const about = subject === undefined ? "" : ` (${subject})`;
  return warnings.map(({ message }) => printable(`Warning${about}: ${message}`));
}

export const warningCodes = (warnings: readonly Warning[]): string =>
  [...new Set(warnings.map(({ code }) => code))].join(", ");

/** The end of a fit's line in a table of several. */
export const warningsCell = (warnings: readonly Warning[]): string =>
  warnings.length > 0 ? `[${warningCodes(warnings)}]` : "";

/** Why one of several datasets has no fit. */
export const refusalLine = (dataset: string, { error }: Refusal): string =>
  `${printable(`error (${dataset}): ${error.message}`)}\n`;

/** The line of `source` that holds the fault, and under it carets that point at the fault. */
function pointAt(source: string, start: number, end: number): string {
  const before = source.slice(0, start).split("\n").at(-1) ?? "";
  const [after] = source.slice(start).split("\n");
  const left = printable(before.length > CONTEXT ? `…${before.slice(-CONTEXT)}` : before);
  const right = printable(after.length > CONTEXT ? `${after.slice(0, CONTEXT)}…` : after);
  const carets = "^".repeat(Math.max(1, displayWidth(right.slice(0, end - start))));
  return `  ${left}${right}\n  ${" ".repeat(displayWidth(left))}${carets}\n`;
}

export function describeError({ message, place: { source, start, end } }: InputError): string {
  const pointer = source === undefined || start === undefined ? "" : pointAt(source, start, end ?? start);
  return `error: ${printable(message)}\n${pointer}`;
}
