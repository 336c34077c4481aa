import { type ComponentProps, type KeyboardEvent, useEffect, useRef, useState } from "react";
import { cellText } from "../../formats/editing/cell-text.ts";
import type { Bounds } from "../../formats/editing/write-cells.ts";
import type { Table } from "../../formats/table.ts";
import {
  boundsOf,
  destination,
  extentOf,
  insideOf,
  type Selection,
  selectedText,
  within,
} from "./selection.ts";
import type { Cell, GridWindow } from "./use-window.ts";

export interface Editing {
  /** Returns whether the text was taken. If not, the cell stays open. */
  readonly onType: (cell: Cell, text: string) => boolean;
  readonly onPaste: (bounds: Bounds, text: string) => void;
  readonly onClear: (bounds: Bounds) => void;
  /** A cell was begun with "=", or is a computed one. */
  readonly onFormula: (column: number) => void;
  /** Escape dropped what was being typed. */
  readonly onAbandon: () => void;
}

export interface GridKeys {
  /** The text of the cell that is being edited. */
  readonly draft: string | null;
  readonly editor: ComponentProps<"input">;
  readonly onKeyDown: (event: KeyboardEvent) => void;
  readonly move: (cell: Cell, extend: boolean) => void;
  readonly start: () => void;
  /** Keeps any draft and focuses the grid. False if the draft was refused. */
  readonly finish: () => boolean;
}

interface Draft {
  readonly cell: Cell;
  readonly text: string;
  /** Begun by typing over the cell, so that the left and right arrows leave it. */
  readonly isFresh: boolean;
}

/** The keyboard and the clipboard of a spreadsheet. */
export function useGridKeys(
  table: Table,
  view: GridWindow,
  selection: Selection,
  onSelect: (selection: Selection) => void,
  editing: Editing | undefined,
): GridKeys {
  const { scroller, extent } = view;
  const { cursor } = selection;
  const bounds = boundsOf(selection);
  const [draft, setDraft] = useState<Draft | null>(null);
  /** Set once a draft is dealt with, since the editor then loses the focus, which would commit it again. */
  const isClosing = useRef(false);
  /** Where a run of Tabs began, to which Enter returns in the next row. */
  const homeColumn = useRef<number | null>(null);

  const textAt = ({ row, column }: Cell): string =>
    row < table.rowCount && column < table.columns.length ? cellText(table.columns[column], row) : "";

  // On the window, ahead of the page's own listener, which would open the text as a new file.
  useEffect(() => {
    const onClipboard = (event: ClipboardEvent): void => {
      const text = event.clipboardData?.getData("text/plain") ?? "";
      const isBlockIntoCell = draft !== null && event.type === "paste" && /[\t\n]/.test(text.trim());
      if (document.activeElement !== scroller.current && !isBlockIntoCell) return;
      event.preventDefault();
      event.stopPropagation();
      if (isBlockIntoCell) close();
      if (event.type !== "paste")
        event.clipboardData?.setData("text/plain", selectedText(table, insideOf(bounds, table)));
      else if (text !== "") editing?.onPaste(bounds, text);
      if (event.type === "cut") editing?.onClear(bounds);
    };
    const listeners = new AbortController();
    for (const type of ["copy", "cut", "paste"] as const)
      window.addEventListener(type, onClipboard, { capture: true, signal: listeners.signal });
    return () => listeners.abort();
  });

  // A cell that is scrolled out of sight loses its field without a blur.
  const { first } = view;
  const isHidden =
    draft !== null &&
    (draft.cell.row < first.row ||
      draft.cell.row >= first.row + view.rows ||
      draft.cell.column < first.column ||
      draft.cell.column >= first.column + view.columns);
  useEffect(() => {
    if (isHidden && !finish()) view.reveal(cursor);
  });

  function move(cell: Cell, extend: boolean): void {
    homeColumn.current = null;
    // A cell that was just written may have made room for one more.
    const reached = within(cell, draft ? { rows: extent.rows + 1, columns: extent.columns + 1 } : extent);
    onSelect({ anchor: extend ? selection.anchor : reached, cursor: reached });
  }

  function advance({ key, shiftKey }: KeyboardEvent): void {
    const step = shiftKey ? -1 : 1;
    const home = homeColumn.current ?? cursor.column;
    if (key === "Enter") move({ row: cursor.row + step, column: home }, false);
    else {
      move({ row: cursor.row, column: cursor.column + step }, false);
      homeColumn.current = Math.min(home, Math.max(0, cursor.column + step));
    }
  }

  function start(typed?: string): void {
    if (editing === undefined) return;
    if (typed === "=" || (typed === undefined && table.columns.at(cursor.column)?.formula !== undefined)) {
      editing.onFormula(cursor.column);
      return;
    }
    view.reveal(cursor);
    isClosing.current = false;
    setDraft({ cell: cursor, text: typed ?? textAt(cursor), isFresh: typed !== undefined });
  }

  function close(): void {
    isClosing.current = true;
    setDraft(null);
    scroller.current?.focus({ preventScroll: true });
  }

  const commit = (): boolean =>
    draft === null ||
    draft.text.trim() === textAt(draft.cell) ||
    editing?.onType(draft.cell, draft.text) === true;

  function finish(): boolean {
    const isTaken = commit();
    if (isTaken) close();
    return isTaken;
  }

  function onEditorKey(event: KeyboardEvent): void {
    event.stopPropagation();
    const { key } = event;
    const isArrow = /^Arrow(?:Up|Down)$/.test(key) || (key.startsWith("Arrow") && draft?.isFresh === true);
    if (event.nativeEvent.isComposing || !(isArrow || ["Enter", "Tab", "Escape"].includes(key))) return;
    event.preventDefault();
    if (key === "Escape") {
      close();
      editing?.onAbandon();
    } else if (!finish()) return;
    else if (isArrow) move(destination(event, cursor, 0, extentOf(table)) ?? cursor, false);
    else advance(event);
  }

  /** At either end of the row Tab leaves the grid, so that the keyboard is never trapped. */
  const canTab = ({ shiftKey }: KeyboardEvent): boolean =>
    editing !== undefined && (shiftKey ? cursor.column > 0 : cursor.column < table.columns.length);

  function onKeyDown(event: KeyboardEvent): void {
    if (event.target !== scroller.current) return;
    const { key } = event;
    const isCommand = (event.ctrlKey && !event.altKey) || event.metaKey;
    const target = destination(event, cursor, view.rows - 1, extentOf(table));
    const last = within({ row: Infinity, column: Infinity }, extentOf(table));
    if (target !== undefined) move(target, event.shiftKey);
    else if (key === "a" && isCommand) onSelect({ anchor: last, cursor: { row: 0, column: 0 } });
    else if (key === " " && event.ctrlKey)
      onSelect({ anchor: { ...selection.anchor, row: last.row }, cursor: { ...cursor, row: 0 } });
    else if (key === "Enter" || (key === "Tab" && canTab(event))) advance(event);
    else if (key === "F2") start();
    else if (key === "Delete" || key === "Backspace") editing?.onClear(bounds);
    else if (key.length === 1 && !isCommand) start(key);
    else {
      // An accent or an input method needs a field to compose its character in.
      if (key === "Dead" || key === "Process") start("");
      return;
    }
    event.preventDefault();
  }

  const editor: ComponentProps<"input"> = {
    onChange: ({ target }) => setDraft(draft && { ...draft, text: target.value }),
    onKeyDown: onEditorKey,
    onBlur: () => {
      if (!isClosing.current) commit();
      isClosing.current = true;
      setDraft(null);
    },
  };
  return { draft: draft?.text ?? null, editor, onKeyDown, move, start: () => start(), finish };
}
