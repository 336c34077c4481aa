import type { KeyboardEvent } from "react";
import { cellText } from "../../formats/editing/cell-text.ts";
import { tabbedText } from "../../formats/export/cells.ts";
import type { Table } from "../../formats/table.ts";
import { clamp } from "../../numerics/vector.ts";
import type { Cell } from "./use-window.ts";

/** The rectangle between two cells. Keys move the cursor. */
export interface Selection {
  readonly anchor: Cell;
  readonly cursor: Cell;
}

export interface Bounds {
  readonly top: number;
  readonly left: number;
  readonly height: number;
  readonly width: number;
}

export const only = (cell: Cell): Selection => ({ anchor: cell, cursor: cell });

export const within = ({ row, column }: Cell, table: Table): Cell => ({
  row: clamp(row, 0, table.rowCount - 1),
  column: clamp(column, 0, table.columns.length - 1),
});

export const boundsOf = ({ anchor, cursor }: Selection): Bounds => ({
  top: Math.min(anchor.row, cursor.row),
  left: Math.min(anchor.column, cursor.column),
  height: Math.abs(anchor.row - cursor.row) + 1,
  width: Math.abs(anchor.column - cursor.column) + 1,
});

export const run = (from: number, length: number): number[] => Array.from({ length }, (_, at) => from + at);

/** Where a key takes the cursor, as in a spreadsheet. It may be outside the table. */
export function destination(
  { key, ctrlKey, metaKey }: KeyboardEvent,
  { row, column }: Cell,
  page: number,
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
  return key in moves ? { row: row + moves[key][0], column: column + moves[key][1] } : undefined;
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
