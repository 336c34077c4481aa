import { InputError } from "../../base/errors.ts";
import type { Column, DecimalMark, Table } from "../table.ts";
import { classify, isValue } from "../text/cells.ts";
import { evidentMark, readingsOf } from "./cell-text.ts";
import { type Block, headingRows } from "./clipboard.ts";
import { insertColumns, isEmpty, renameColumns, setUnit, spliceRows, withColumns } from "./edit-table.ts";

/** A rectangle of cells. It may reach beyond the table. */
export interface Bounds {
  readonly top: number;
  readonly left: number;
  readonly height: number;
  readonly width: number;
}

export interface Writing {
  /** What a comma is where the cells themselves do not show it, as in 1,234. */
  readonly mark?: DecimalMark;
  /** Columns that must go on holding numbers. */
  readonly numeric?: readonly number[];
}

/** They are read on the thread that draws the page. */
const MOST_CELLS = 1_000_000;

const widthOf = (block: Block): number => block.reduce((most, cells) => Math.max(most, cells.length), 0);

function withRoom(table: Table, rowCount: number, columnCount: number): Table {
  const [rows, columns] = [rowCount - table.rowCount, columnCount - table.columns.length];
  const wide = columns > 0 ? insertColumns(table, table.columns.length, columns).table : table;
  return rows > 0 ? spliceRows(wide, table.rowCount, 0, rows).table : wide;
}

/** An empty column takes the kind of most of what is first put in it. */
function readyFor(column: Column, texts: readonly string[], mustBeNumeric: boolean): Column {
  if (column.formula !== undefined)
    throw new InputError("invalid", `Column "${column.name}" is computed. Change its formula instead.`);
  if (!isEmpty(column)) return column;
  const kinds = texts.slice(0, 1000).map(classify);
  // "1.2.3" and "5o" are mistyped numbers, and "5-FU" is a name.
  const isWord = (text: string, at: number): boolean => kinds[at] === "text" && !/^[-+\d.,]+.?$/.test(text);
  const words = texts.slice(0, 1000).filter(isWord).length;
  const values = kinds.filter(isValue);
  const kind = !mustBeNumeric && words > values.length ? "text" : (values[0] as Column["kind"] | undefined);
  if (kind === undefined || kind === column.kind) return column;
  const { labels: _labels, doubt: _doubt, ...rest } = column;
  if (kind === "text") return { ...rest, kind, labels: Array(column.values.length).fill("") };
  return { ...rest, kind, ...(kind !== "number" && { unit: "s" }) };
}

function onlyReading(text: string, column: Column, row: number, mark: DecimalMark | undefined): number {
  const readings = readingsOf(text, column.kind, mark);
  if (readings.length === 1) return readings[0];
  const example = { date: "2026-03-14", duration: "1:02:03", number: "1234.5", text: "" }[column.kind];
  const cell = `Row ${row + 1} of "${column.name}": "${text.slice(0, 40)}"`;
  const place = { row: row + 1 };
  if (readings.length > 1 && column.kind === "number")
    throw new InputError("ambiguous", `${cell} has two readings: ${readings.join(" and ")}.`, place);
  const fault = readings.length === 0 ? `is no ${column.kind}` : "has two readings";
  const advice = row === 0 && isEmpty(column) ? " A name goes in the heading." : "";
  throw new InputError("invalid", `${cell} ${fault}. Write it like ${example}.${advice}`, place);
}

/** Writes a block of cells from this corner, adding rows and columns as needed. One bad cell refuses all of them. */
export function setCells(
  table: Table,
  top: number,
  left: number,
  block: Block,
  writing: Writing = {},
): Table {
  const width = widthOf(block);
  if (width * block.length > MOST_CELLS)
    throw new InputError("limit", "The sheet takes at most 1,000,000 cells at once. Open more as a file.");
  const grown = withRoom(table, top + block.length, left + width);
  const evident = evidentMark(block.flat());
  const columns = grown.columns.map((former, at) => {
    if (at < left || at >= left + width) return former;
    const texts = block.map((cells) => cells[at - left]?.trim());
    const given = texts.filter((text) => text !== undefined);
    const column = readyFor(former, given, writing.numeric?.includes(at) ?? false);
    const [values, labels] = [column.values.slice(), column.labels?.slice()];
    for (const [index, text] of texts.entries()) {
      if (text === undefined) continue;
      const mark = evident ?? (text.includes(",") ? writing.mark : undefined);
      if (labels === undefined) values[top + index] = onlyReading(text, column, top + index, mark);
      else labels[top + index] = text;
    }
    return { ...column, values, ...(labels && { labels }) };
  });
  return withColumns(grown, columns);
}

/** Names from `left` on and, in a second row, units. An empty cell changes nothing. */
export function setHeadings(table: Table, left: number, [names, units = []]: Block): Table {
  const wide = withRoom(table, 0, left + Math.max(names.length, units.length));
  return units.reduce(
    (named, unit, at) => (unit === "" ? named : setUnit(named, left + at, unit)),
    renameColumns(wide, left, names),
  );
}

/** Like `setCells`, but at the top of the table, words above the numbers become names and units. */
export function pasteCells(table: Table, top: number, left: number, block: Block, writing?: Writing): Table {
  const rows = top === 0 ? headingRows(block) : 0;
  const named = rows > 0 ? setHeadings(table, left, block.slice(0, rows)) : table;
  return setCells(named, top, left, block.slice(rows), writing);
}

/** Computed cells are left to their formulas. Rows at the end that this leaves empty are dropped. */
export function clearCells(table: Table, { top, left, height, width }: Bounds): Table {
  const columns = table.columns.map((column, at) => {
    if (at < left || at >= left + width || column.formula !== undefined) return column;
    const labels = column.labels?.slice().fill("", top, top + height);
    const values = column.values.slice().fill(Number.NaN, top, top + height);
    return { ...column, values, ...(labels && { labels }) };
  });
  const holdsNothing = (row: number): boolean =>
    columns.every(
      ({ formula, labels, values }) => formula || (labels ? !labels[row] : Number.isNaN(values[row])),
    );
  let end = table.rowCount;
  if (top + height >= end) while (end > 0 && holdsNothing(end - 1)) end--;
  if (end === table.rowCount) return withColumns(table, columns);
  return spliceRows({ ...table, columns }, end, table.rowCount - end, 0).table;
}
