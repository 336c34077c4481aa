import { InputError, type Place } from "../base/errors.ts";
import type { DecimalMark, Separator } from "./table.ts";

export type DateOrder = "dmy" | "mdy" | "ymd";
export type ClockFormat = "h:mm" | "m:ss";

/** Whatever is left out is worked out from the file. */
export interface ReadOptions {
  /** Used in messages. */
  readonly name?: string;
  readonly separator?: Separator;
  readonly decimal?: DecimalMark;
  /** For dates that do not begin with a four-digit year. */
  readonly dateOrder?: DateOrder;
  /** What a time of two parts, such as 12:30, means. */
  readonly clock?: ClockFormat;
  /** A label of the WHATWG Encoding Standard, such as "shift_jis". */
  readonly encoding?: string;
  /** The line that holds the column names, counted from 1. */
  readonly header?: number | "none";
  /** Which of several tables, counted from 1. */
  readonly table?: number;
  /** A column with two readings becomes text with a `doubt`, so that it stops only those who need it. */
  readonly deferDoubts?: boolean;
}

/** For a file of any kind. */
export interface FileOptions extends ReadOptions {
  /** The name of a workbook's sheet, or its number from 1. */
  readonly sheet?: string;
  /** Each row of the file is a column of the table. */
  readonly transpose?: boolean;
  /** Which of the runs of rows that empty lines divide, counted from 1. */
  readonly part?: number;
  /** Either adds a last column, x, which begins at `xStart` (or 0) and grows by `xStep` (or 1) in each row. */
  readonly xStart?: number;
  readonly xStep?: number;
  /** A lone column of numbers gets the number of the row as its x. */
  readonly needsX?: boolean;
}

export interface Choice {
  /** What the cell means under this choice. */
  readonly label: string;
  /** The command-line flag that makes it. */
  readonly flag: string;
  /** To be merged into the options of the next attempt. */
  readonly options: ReadOptions;
}

/** A cell with several readings, between which nothing in the file decides. */
export class AmbiguityError extends InputError {
  readonly value: string;
  readonly choices: readonly Choice[];

  constructor(value: string, place: Place, choices: readonly Choice[]) {
    const readings = choices.map(({ label, flag }) => `${label} (${flag})`).join(" or ");
    super("ambiguous", `${place.file}, line ${place.line}: "${value}" could be ${readings}.`, place);
    this.value = value;
    this.choices = choices;
  }
}
