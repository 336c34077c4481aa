import type { TableChange } from "../../formats/editing/edit-table.ts";
import type { Table } from "../../formats/table.ts";
import type { Option } from "../controls/Select.tsx";

/** What the columns of a table are used as. */
export interface Roles {
  readonly options: readonly Option<string>[];
  /** The empty text for a column that is not used. */
  readonly of: (column: number) => string;
  readonly assign: (column: number, role: string) => void;
}

/** What a workspace provides for one of its tables to be edited. Its functions may throw an InputError. */
export interface TableHost {
  readonly table: Table;
  /** Refuses to remove a column that the workspace cannot do without. */
  readonly onChange: (change: TableChange) => void;
  /** Takes the same file, read in another way. */
  readonly onReread: (change: TableChange) => void;
  /** Reads pasted text as it would a file, in place of a table that is still blank. */
  readonly onPasteTable?: (text: string) => void;
  readonly roles: Roles;
  readonly isExcluded?: (row: number, column: number) => boolean;
  /** Is given the selected columns too, since each replicate is a point of its own. */
  readonly onExclude?: (rows: readonly number[], columns: readonly number[]) => void;
  /** Something to know about the row that the cursor is in. */
  readonly remarkOn?: (row: number) => string | undefined;
}
