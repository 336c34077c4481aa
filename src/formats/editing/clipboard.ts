import { classify, isValue, splitCells } from "../text/cells.ts";

export type Block = readonly (readonly string[])[];

const hasValue = (cells: readonly string[]): boolean => cells.some((cell) => isValue(classify(cell)));

/** So many lines decide how the text is split. */
const SAMPLE_LINES = 50;

/** Tabs, as spreadsheets write them, or else whatever cuts every line into as many cells, with numbers among them. */
function separatorOf(lines: readonly string[]): "\t" | ";" | "," | " " {
  if (lines.some((line) => line.includes("\t"))) return "\t";
  const sample = lines.filter((line) => line.trim() !== "").slice(0, SAMPLE_LINES);
  const body = sample.slice(Number(sample.length > 1));
  const found = ([";", ",", " "] as const).find((separator) => {
    // "1,5" is one number. "10 200" may be one too, but a spreadsheet groups digits with another kind of space.
    if (separator === "," && hasValue(body) && !splitCells(sample[0], ",").every(isText)) return false;
    const rows = body.map((line) => splitCells(line, separator));
    const isAlike = rows.every((cells) => cells.length > 1 && cells.length === rows[0].length);
    if (separator === "," && splitCells(sample[0] ?? "", ",").length !== rows[0]?.length) return false;
    return isAlike && rows.every((cells) => (separator === " " ? !cells.some(isText) : hasValue(cells)));
  });
  return found ?? "\t";
}

export const isText = (cell: string): boolean => classify(cell) === "text";

/** The cells of copied text. */
export function blockOf(text: string): string[][] {
  const lines = text.replace(/(?:\r\n?|\n)$/, "").split(/\r\n?|\n/);
  const separator = separatorOf(lines);
  return lines.map((line) => splitCells(line, separator));
}

/** How many of the first rows are names and units: words alone, above rows with numbers. */
export function headingRows(block: Block): number {
  const first = block.slice(0, 3).findIndex(hasValue);
  return first > 0 && block[0].some(isText) ? first : 0;
}
