import type { Warning } from "../base/errors.ts";
import type { Plate } from "./plate/plate.ts";

export interface Column {
  /** Unique in its table. A column without a header is called "Column 1", "Column 2", … */
  readonly name: string;
  readonly unit?: string;
  /** What the file calls a column that was given a common name. It finds the column too. */
  readonly heading?: string;
  /** Where the format says which columns a fit should begin with. */
  readonly role?: "x" | "y";
  /** What the column is one replicate of, where the file says so. The others have the same group. */
  readonly group?: string;
  /** Durations and dates are given in seconds. */
  readonly kind: "number" | "duration" | "date" | "text";
  /** NaN where a cell is missing or is not a number. */
  readonly values: Float64Array;
  /** The cells of a text column. */
  readonly labels?: readonly string[];
  /** What a computed column is made from. Its `values` are kept up to date with it. */
  readonly formula?: string;
  /** Why a column with two readings was left as text. It is the error for whoever needs its numbers. */
  readonly doubt?: string;
}

export interface Table {
  readonly name: string;
  readonly columns: readonly Column[];
  readonly rowCount: number;
  /** The line of the file, counted from 1, that each row came from. */
  readonly lines: Int32Array;
  readonly warnings: readonly Warning[];
  /** What the reader understood, for a table that came from text. */
  readonly layout?: Layout;
  /** The sheets of the workbook that the table came from, and the one that was read. */
  readonly sheets?: readonly string[];
  readonly sheet?: string;
  /** The table is only a sample, for drawing, of a file with this many rows. It must not be fitted. */
  readonly sampleOf?: number;
  /** The microplate that the table shows, or was made from by its map. */
  readonly plate?: Plate;
}

/** " " stands for any run of spaces and tabs, and "none" for a single column. */
export type Separator = "," | ";" | "\t" | "|" | " " | "none";
export type DecimalMark = "." | ",";

export interface TableExtent {
  readonly firstLine: number;
  readonly lastLine: number;
  readonly rowCount: number;
  readonly columnCount: number;
}

export interface Layout {
  readonly encoding: string;
  readonly separator: Separator;
  readonly decimal: DecimalMark;
  readonly headerLine: number | null;
  /** The lines of the first and last rows. */
  readonly firstLine: number;
  readonly lastLine: number;
  /** Every table in the file, and which of them was read, counted from 1. */
  readonly tables: readonly TableExtent[];
  readonly table: number;
}
