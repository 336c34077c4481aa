/** The sheets of an OpenDocument spreadsheet (OpenDocument 1.3, part 3: 9.1 and 19.389). */
import { fileError } from "../../base/errors.ts";
import { clockText } from "../editing/cell-text.ts";
import { checkCells, checkSize, MOST_CELLS } from "../sources/limits.ts";
import { childrenOf, parseXml, textOf, type XmlElement } from "../xml.ts";
import type { Sheet, SheetCell } from "./sheet.ts";

const MOST_MEGABYTES = 500;
const DURATION = /^(-?)P(?:0+Y)?(?:0+M)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?)?$/;

function durationOf(text: string): string {
  const match = DURATION.exec(text);
  if (match === null) return text;
  const [days, hours, minutes, seconds] = match.slice(2).map((part) => Number(part ?? 0));
  return clockText((match[1] ? -1 : 1) * (((days * 24 + hours) * 60 + minutes) * 60 + seconds));
}

function cellOf(cell: XmlElement): SheetCell {
  const { value, "value-type": type, "date-value": date, "time-value": time } = cell.attributes;
  const shown = childrenOf(cell, "p").map(textOf).join(" ");
  // LibreOffice gives a formula that failed the value 0.
  if (/^(#[A-Z/0]+[!?]?|Err:\d+)$/.test(shown)) return "#N/A";
  if (type === "float" || type === "percentage" || type === "currency") return Number(value);
  if (type === "date") return new Date(/T[\d:.]+$/.test(date) ? `${date}Z` : date);
  if (type === "time") return durationOf(time);
  if (type === "boolean") return cell.attributes["boolean-value"] === "true";
  return (cell.attributes["string-value"] ?? shown) || null;
}

function repeats({ attributes }: XmlElement, what: "rows" | "columns"): number {
  const count = Number(attributes[`number-${what}-repeated`] ?? 1);
  if (!Number.isInteger(count) || count < 1) throw new Error(`it repeats ${what} a faulty number of times`);
  return count;
}

/** Empty cells are filled in only before one that holds something, since rows end with thousands of them. */
function rowOf(row: XmlElement, file: string): SheetCell[] {
  const cells: SheetCell[] = [];
  let width = 0;
  for (const element of childrenOf(row, "table-cell", "covered-table-cell")) {
    const [cell, start] = [cellOf(element), width];
    width += repeats(element, "columns");
    if (cell === null) continue;
    checkCells(1, width, file);
    while (cells.length < width) cells.push(cells.length < start ? null : cell);
  }
  return cells;
}

export function odsSheets(content: Uint8Array, file: string): Sheet[] {
  checkSize(content.length, MOST_MEGABYTES, `Unpacked, ${file}`);
  const sheets: Sheet[] = [];
  let rows: SheetCell[][] = [];
  let [height, cellCount] = [0, 0];
  const addRow = (element: XmlElement): void => {
    const [cells, start] = [rowOf(element, file), height];
    height += repeats(element, "rows");
    if (cells.length === 0) return;
    cellCount += (height - start) * cells.length + start - rows.length;
    if (height > 2 ** 20 || cellCount > MOST_CELLS)
      throw fileError("limit", file, "is past the limit of 1,048,576 rows and 50 million cells.");
    while (rows.length < height) rows.push(rows.length < start ? [] : cells);
  };
  const endSheet = ({ attributes }: XmlElement): void => {
    const width = rows.reduce((most, row) => Math.max(most, row.length), 0);
    checkCells(rows.length, width, file);
    const padded = rows.map((row) => row.concat(new Array(width - row.length).fill(null)));
    sheets.push({ name: attributes.name ?? `Sheet${sheets.length + 1}`, rows: padded });
    [rows, height] = [[], 0];
  };
  parseXml(new TextDecoder().decode(content), (element) => {
    if (element.name === "table-row") addRow(element);
    else if (element.name === "table") endSheet(element);
    return element.name === "table-row";
  });
  return sheets;
}
