import { type RefObject, useLayoutEffect, useRef, useState } from "react";
import { clamp } from "../../numerics/vector.ts";

export const ROW_HEIGHT = 24;
export const COLUMN_WIDTH = 116;
export const MARGIN_WIDTH = 72;
/** Browsers cap the height of an element, so beyond this a pixel of scrolling stands for more than a pixel of rows. */
const TALLEST = 8_000_000;

export interface Cell {
  readonly row: number;
  readonly column: number;
}

export interface GridWindow {
  readonly scroller: RefObject<HTMLDivElement | null>;
  /** The first cell in view. */
  readonly first: Cell;
  /** Whole columns in view. */
  readonly columns: number;
  readonly width: number;
  /** How far the view can be scrolled. */
  readonly travel: { readonly x: number; readonly y: number };
  readonly onScroll: () => void;
  readonly reveal: (cell: Cell) => void;
}

/** Which cells of a table of any size are in a view of `rows` rows. */
export function useWindow(rowCount: number, columnCount: number, rows: number): GridWindow {
  const scroller = useRef<HTMLDivElement>(null);
  const [wanted, setWanted] = useState<Cell>({ row: 0, column: 0 });
  const [width, setWidth] = useState(0);
  /** Where `reveal` scrolled to, which in a tall table is too coarse to give the row back. */
  const revealedTop = useRef(-1);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ target }]) => setWidth(target.clientWidth));
    if (scroller.current) observer.observe(scroller.current);
    return () => observer.disconnect();
  }, []);

  const columns = Math.max(1, Math.floor((width - MARGIN_WIDTH) / COLUMN_WIDTH));
  const last = { row: Math.max(0, rowCount - rows), column: Math.max(0, columnCount - columns) };
  const first = { row: Math.min(wanted.row, last.row), column: Math.min(wanted.column, last.column) };
  const travel = { x: last.column * COLUMN_WIDTH, y: Math.min(last.row * ROW_HEIGHT, TALLEST) };

  function onScroll(): void {
    if (scroller.current === null) return;
    const { scrollTop, scrollLeft } = scroller.current;
    const row = clamp(Math.round((scrollTop / (travel.y || 1)) * last.row), 0, last.row);
    const column = Math.max(0, Math.round(scrollLeft / COLUMN_WIDTH));
    const isRevealed = scrollTop === revealedTop.current;
    if (!isRevealed) revealedTop.current = -1;
    setWanted((before) => ({ row: isRevealed ? before.row : row, column }));
  }

  function reveal(cell: Cell): void {
    const row = clamp(clamp(first.row, cell.row - rows + 1, cell.row), 0, last.row);
    const column = clamp(first.column, cell.column - columns + 1, cell.column);
    setWanted({ row, column });
    scroller.current?.scrollTo(column * COLUMN_WIDTH, (row / (last.row || 1)) * travel.y);
    revealedTop.current = scroller.current?.scrollTop ?? -1;
  }

  return { scroller, first, columns, width, travel, onScroll, reveal };
}
