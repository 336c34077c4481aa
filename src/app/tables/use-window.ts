import { type RefObject, useLayoutEffect, useRef, useState } from "react";
import { clamp } from "../../numerics/vector.ts";

export const ROW_HEIGHT = 24;
export const MARGIN_WIDTH = 62;
/** Browsers cap the height of an element, so beyond this a pixel of scrolling stands for more than a pixel of rows. */
const TALLEST = 8_000_000;

export interface Cell {
  readonly row: number;
  readonly column: number;
}

export interface Extent {
  readonly rows: number;
  readonly columns: number;
}

export interface GridWindow {
  readonly scroller: RefObject<HTMLDivElement | null>;
  /** The first cell in view. */
  readonly first: Cell;
  /** Whole rows and columns in view. */
  readonly rows: number;
  readonly columns: number;
  /** The cells that can be scrolled to. */
  readonly extent: Extent;
  readonly width: number;
  /** How far the view can be scrolled. */
  readonly travel: { readonly x: number; readonly y: number };
  readonly onScroll: () => void;
  readonly reveal: (cell: Cell) => void;
}

/** Which cells of a table of any size are in view. One that can grow has empty cells beyond its data. */
export function useWindow(
  data: Extent,
  headingHeight: number,
  columnWidth: number,
  canGrow: boolean,
): GridWindow {
  const scroller = useRef<HTMLDivElement>(null);
  const [scrolled, setScrolled] = useState<Cell>({ row: 0, column: 0 });
  /** Stays in view until the user scrolls, even when the view shrinks under a cell that is being typed in. */
  const [kept, keep] = useState<Cell | null>(null);
  const [[width, height], setSize] = useState([0, 0]);
  /** Where `reveal` scrolled to, which in a tall table is too coarse to give the row back. */
  const revealedTop = useRef(-1);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ target }]) => setSize([target.clientWidth, target.clientHeight]));
    if (scroller.current) observer.observe(scroller.current);
    return () => observer.disconnect();
  }, []);

  const columns = Math.max(1, Math.floor((width - MARGIN_WIDTH) / columnWidth));
  const rows = Math.max(1, Math.floor((height - headingHeight) / ROW_HEIGHT));
  const extent = canGrow ? { rows: data.rows + rows, columns: Math.max(data.columns + 1, columns) } : data;
  const last = { row: Math.max(0, extent.rows - rows), column: Math.max(0, extent.columns - columns) };
  const showing = (cell: Cell | null, from: Cell): Cell => ({
    row: clamp(cell ? clamp(from.row, cell.row - rows + 1, cell.row) : from.row, 0, last.row),
    column: clamp(
      cell ? clamp(from.column, cell.column - columns + 1, cell.column) : from.column,
      0,
      last.column,
    ),
  });
  const first = showing(kept, scrolled);
  const travel = { x: last.column * columnWidth, y: Math.min(last.row * ROW_HEIGHT, TALLEST) };

  function onScroll(): void {
    if (scroller.current === null) return;
    const { scrollTop, scrollLeft } = scroller.current;
    const row = clamp(Math.round((scrollTop / (travel.y || 1)) * last.row), 0, last.row);
    const column = Math.max(0, Math.round(scrollLeft / columnWidth));
    const isRevealed = scrollTop === revealedTop.current;
    if (!isRevealed) revealedTop.current = -1;
    if (!isRevealed || column !== scrolled.column) keep(null);
    setScrolled((before) => ({ row: isRevealed ? before.row : row, column }));
  }

  function reveal(cell: Cell): void {
    const { row, column } = showing(cell, first);
    setScrolled({ row, column });
    keep(cell);
    scroller.current?.scrollTo(column * columnWidth, (row / (last.row || 1)) * travel.y);
    revealedTop.current = scroller.current?.scrollTop ?? -1;
  }

  return { scroller, first, rows, columns, extent, width, travel, onScroll, reveal };
}
