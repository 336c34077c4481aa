import type { KeyboardEvent } from "react";
import { cellText } from "../../formats/editing/cell-text.ts";
import type { Bounds } from "../../formats/editing/write-cells.ts";
import { tabbedText } from "../../formats/export/cells.ts";
import type { Table } from "../../formats/table.ts";
import { clamp } from "../../numerics/vector.ts";
import type { Cell, Extent } from "./use-window.ts";

/** The rectangle between two cells. Keys move the cursor. */
export interface Selection {
  readonly anchor: Cell;
  readonly cursor: Cell;
}

export const only = (cell: Cell): Selection => ({ anchor: cell, cursor: cell });

export const extentOf = (table: Table): Extent => ({ rows: table.rowCount, columns: table.columns.length });

export const within = ({ row, column }: Cell, { rows, columns }: Extent): Cell => ({
  row: clamp(row, 0, Math.max(0, rows - 1)),
  column: clamp(column, 0, Math.max(0, columns - 1)),
});

/** The part that has cells. Its height or width may be 0. */
export const insideOf = ({ top, left, height, width }: Bounds, table: Table): Bounds => ({
  top,
  left,
  height: clamp(table.rowCount - top, 0, height),
  width: clamp(table.columns.length - left, 0, width),
});

export const contains = ({ top, left, height, width }: Bounds, { row, column }: Cell): boolean =>
  row >= top && row < top + height && column >= left && column < left + width;

export const boundsOf = ({ anchor, cursor }: Selection): Bounds => ({
  top: Math.min(anchor.row, cursor.row),
  left: Math.min(anchor.column, cursor.column),
  height: Math.abs(anchor.row - cursor.row) + 1,
  width: Math.abs(anchor.column - cursor.column) + 1,
});

export const run = (from: number, length: number): number[] => Array.from({ length }, (_, at) => from + at);

/** Where a key takes the cursor, as in a spreadsheet. A far move ends at the edge of the data. */
export function destination(
  { key, ctrlKey, metaKey }: KeyboardEvent,
  { row, column }: Cell,
  page: number,
  data: Extent,
): Cell | undefined {
  const isFar = ctrlKey || metaKey;
  const step = isFar ? Infinity : 1;
  const moves: Record<string, [number, number]> = {
    ArrowUp: [-step, 0],
    ArrowDown: [step, 0],
    ArrowLeft: [0, -step],
    ArrowRight: [0, step],
    PageUp: [-page, 0],
    PageDown: [page, 0],
    Home: [isFar ? -Infinity : 0, -Infinity],
    End: [isFar ? Infinity : 0, Infinity],
  };
  if (!(key in moves)) return undefined;
  const [down, across] = moves[key];
  return {
    row: down === Infinity ? data.rows - 1 : row + down,
    column: across === Infinity ? data.columns - 1 : column + across,
  };
}

/** For the clipboard. Only text is guarded against running as a formula: a negative number or time keeps its form. */
export function selectedText(table: Table, { top, left, height, width }: Bounds): string {
  const columns = table.columns.slice(left, left + width);
  const lineOf = (row: number): string[] =>
    columns.map((column) => {
      const text = cellText(column, row);
      return column.kind === "text" ? tabbedText([[text]]) : text;
    });
  return run(top, height)
    .map((row) => lineOf(row).join("\t"))
    .join("\n");
}
