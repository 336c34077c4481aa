import { counted } from "../../base/words.ts";
import { insertColumns, removeColumns, spliceRows } from "../../formats/editing/edit-table.ts";
import type { Bounds } from "../../formats/editing/write-cells.ts";
import type { TableHost } from "./host.ts";
import { insideOf, run } from "./selection.ts";
import type { SheetEdits } from "./use-sheet.ts";

export interface Command {
  /** Enough beside the name of its group. */
  readonly short: string;
  readonly label: string;
  /** Undefined where it does not apply. */
  readonly run: (() => void) | undefined;
}

/** What can be done to the selected rows and columns. */
export function commandsFor(
  { table, onExclude }: TableHost,
  selected: Bounds,
  { change }: SheetEdits,
): Record<"Rows" | "Columns", Command[]> {
  const { top, left, height, width } = insideOf(selected, table);
  const rows = height > 1 ? counted(height, "row") : "row";
  const columns = width > 1 ? counted(width, "column") : "column";
  const command = (short: string, label: string, size: number, act: () => void): Command => ({
    short,
    label,
    run: size > 0 ? act : undefined,
  });
  const exclude = (): void => onExclude?.(run(top, height), run(left, width));
  return {
    Rows: [
      command("Insert", `Insert ${rows} above`, height, () =>
        change(() => spliceRows(table, top, 0, height)),
      ),
      command("Delete", `Delete ${rows}`, height, () => change(() => spliceRows(table, top, height, 0))),
      ...(onExclude ? [command("Exclude", `Exclude or restore ${rows}`, height, exclude)] : []),
    ],
    Columns: [
      command("Insert", `Insert ${columns} to the left`, width, () =>
        change(() => insertColumns(table, left, width)),
      ),
      command("Delete", `Delete ${columns}`, width, () => change(() => removeColumns(table, left, width))),
    ],
  };
}
