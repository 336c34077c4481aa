import { useState } from "react";
import { InputError } from "../../base/errors.ts";
import { evidentMark } from "../../formats/editing/cell-text.ts";
import { type Block, blockOf, isText } from "../../formats/editing/clipboard.ts";
import type { TableChange } from "../../formats/editing/edit-table.ts";
import {
  type Bounds,
  clearCells,
  pasteCells,
  setCells,
  type Writing,
} from "../../formats/editing/write-cells.ts";
import type { DecimalMark, Table } from "../../formats/table.ts";
import { messageOf } from "../notices/Message.tsx";
import type { TableHost } from "./host.ts";
import { origins } from "./origin.ts";
import { insideOf } from "./selection.ts";
import type { Cell } from "./use-window.ts";

export interface Fault {
  readonly message: string;
  /** Where the fault is a comma with two readings, writes the cells with one of them. */
  readonly retry?: (mark: DecimalMark) => void;
}

/** Each edit returns whether it was made, and otherwise leaves a fault. */
export interface SheetEdits {
  readonly fault: Fault | undefined;
  readonly dismiss: () => void;
  readonly attempt: (act: () => void) => boolean;
  readonly change: (make: () => Table | TableChange) => boolean;
  readonly write: (top: number, left: number, block: Block, onto?: () => Table) => boolean;
  readonly type: (cell: Cell, text: string) => boolean;
  readonly paste: (bounds: Bounds, text: string) => boolean;
  readonly clear: (bounds: Bounds) => boolean;
}

/** The decimal mark that the user last typed or chose, or else a comma where the browser's language has one. */
let habit: DecimalMark | undefined = (0.5).toLocaleString().includes(",") ? "," : undefined;

export function useSheetEdits({ table, roles, onChange, onPasteTable }: TableHost): SheetEdits {
  const [fault, setFault] = useState<Fault & { readonly table: Table }>();

  function attempt(act: () => void, retry?: Fault["retry"]): boolean {
    try {
      act();
      setFault(undefined);
      return true;
    } catch (error) {
      const isAmbiguous = error instanceof InputError && error.code === "ambiguous";
      setFault({ table, message: messageOf(error), retry: isAmbiguous ? retry : undefined });
      return false;
    }
  }

  function apply(made: Table | TableChange): void {
    const next = "table" in made ? made : { table: made };
    const origin = origins.get(table);
    if (origin !== undefined) origins.set(next.table, { ...origin, isEdited: true });
    onChange(next);
  }

  function withMark(mark: DecimalMark | undefined, make: (writing: Writing) => Table): boolean {
    const retry = (chosen: DecimalMark): void => {
      habit = chosen;
      withMark(chosen, make);
    };
    return attempt(() => apply(make({ mark })), retry);
  }

  function clear(bounds: Bounds): boolean {
    const inside = insideOf(bounds, table);
    return inside.height * inside.width === 0 || attempt(() => apply(clearCells(table, inside)));
  }

  function type({ row, column }: Cell, text: string): boolean {
    if (text.trim() === "") return clear({ top: row, left: column, height: 1, width: 1 });
    habit = evidentMark([text.trim()]) ?? habit;
    // A point says little about commas: people who write 0,5 by hand often type 0.5.
    const mark = habit === "," ? habit : undefined;
    const numeric = roles.of(column) === "" ? [] : [column];
    return withMark(mark, (writing) => setCells(table, row, column, [[text]], { ...writing, numeric }));
  }

  /** Copied text has its own habits, so a doubtful comma in it is always asked about. One cell fills the selection. */
  function paste({ top, left, height, width }: Bounds, text: string): boolean {
    const block = blockOf(text);
    // More than x, y and errors under a heading may be replicates or a plate, which the reader of files knows.
    const isWholeTable = block.length > 2 && block.some(({ length }) => length > 3) && block[0].some(isText);
    if (onPasteTable && isWholeTable && table.rowCount + top + left === 0)
      return attempt(() => onPasteTable(text));
    const isOneCell = block.length === 1 && block[0].length === 1;
    const cells = isOneCell ? Array(height).fill(Array(width).fill(block[0][0])) : block;
    return withMark(undefined, (writing) => pasteCells(table, top, left, cells, writing));
  }

  return {
    // After an Undo it would speak of, and write to, a table that is gone.
    fault: fault?.table === table ? fault : undefined,
    dismiss: () => setFault(undefined),
    attempt,
    change: (make) => attempt(() => apply(make())),
    write: (top, left, block, onto = () => table) =>
      withMark(undefined, (writing) => setCells(onto(), top, left, block, writing)),
    type,
    paste,
    clear,
  };
}
