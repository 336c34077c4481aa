import { create } from "zustand";
import type { Column } from "../../formats/table.ts";
import { type CurveDocument, DATASET_DEFAULTS, EMPTY_DOCUMENT } from "../../session/document.ts";
import { replaceDocument, useDocument } from "./store.ts";

interface SheetState {
  readonly isOpen: boolean;
  /** The focus is in the sheet. */
  readonly isInUse: boolean;
  /** The sheet was asked for by a button, and is yet to take the focus. */
  readonly wantsFocus: boolean;
}

const CLOSED: SheetState = { isOpen: false, isInUse: false, wantsFocus: false };

export const useSheet = create<SheetState>(() => CLOSED);

useDocument.subscribe(({ datasets }) => datasets.length === 0 && useSheet.setState(CLOSED));

export const openSheet = (): void => useSheet.setState({ isOpen: true, wantsFocus: true });

/** The third column becomes the errors of y with its first number. */
export function blankDocument(): CurveDocument {
  const name = "Typed data";
  const columns = ["x", "y", "error"].map(
    (heading): Column => ({ name: heading, kind: "number", values: new Float64Array() }),
  );
  return {
    ...EMPTY_DOCUMENT,
    tables: [{ name, columns, rowCount: 0, lines: new Int32Array(), warnings: [] }],
    datasets: [{ ...DATASET_DEFAULTS, id: "1", name, table: 0, x: [0], y: 1 }],
  };
}

export function startBlankSheet(): void {
  replaceDocument(blankDocument());
  openSheet();
}
