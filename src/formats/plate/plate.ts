/** The rows and columns of the plates that are made, from 6 to 1,536 wells. */
export const PLATE_SIZES: readonly PlateSize[] = [
  { rows: 2, columns: 3 },
  { rows: 3, columns: 4 },
  { rows: 4, columns: 6 },
  { rows: 6, columns: 8 },
  { rows: 8, columns: 12 },
  { rows: 16, columns: 24 },
  { rows: 32, columns: 48 },
];

export interface PlateSize {
  readonly rows: number;
  readonly columns: number;
}

/** One measurement of a plate: a wavelength, a label, or one plate of several. */
export interface PlateRead extends PlateSize {
  readonly name: string;
  /** Row by row, and in a run one whole plate after another. NaN where a well has no number. */
  readonly values: Float64Array;
  /** The times or wavelengths of a run. An endpoint has none. */
  readonly axis?: { readonly name: string; readonly unit?: string; readonly values: Float64Array };
}

export const WELL_ROLES = ["standard", "unknown", "series", "blank", "low", "high"] as const;
/** "low" and "high" are the controls for 0% and 100%. */
export type WellRole = (typeof WELL_ROLES)[number];

export interface WellMark {
  readonly role: WellRole;
  /** Of an unknown or a series. */
  readonly name?: string;
  /** The concentration in a standard or a series, or the factor by which an unknown was diluted. */
  readonly amount?: number;
}

export const RUN_SUMMARIES = ["course", "slope", "mean", "last"] as const;

/** What is in the wells and how to read them. It holds no reading, so it fits the next plate too. */
export interface PlateMap {
  /** By names such as "A1". */
  readonly wells: Readonly<Record<string, WellMark>>;
  /** Of the concentrations. */
  readonly unit?: string;
  /** The position of the read in use, and of one to subtract from it. */
  readonly read: number;
  readonly reference?: number;
  /** What stands for a well in a run. By default it is the whole course. */
  readonly summary?: (typeof RUN_SUMMARIES)[number];
}

/** A map that the file itself states. */
export interface PlateLayout extends Pick<PlateMap, "wells" | "unit"> {
  readonly name: string;
}

export interface Plate {
  /** Of the file. */
  readonly name: string;
  readonly reads: readonly PlateRead[];
  readonly layouts: readonly PlateLayout[];
  readonly map: PlateMap;
  /** In a table that the map made: which of its wells the table holds. */
  readonly part?: Pick<WellMark, "role" | "name">;
}

/** A to Z, then AA to AF. Rows are counted from 0. */
export const rowName = (row: number): string => (row < 26 ? "" : "A") + String.fromCharCode(65 + (row % 26));

export const wellName = (well: number, { columns }: PlateSize): string =>
  `${rowName(Math.floor(well / columns))}${(well % columns) + 1}`;

/** The reverse of `rowName`, in either case, or -1. */
export function rowNumber(name: string): number {
  if (!/^(?:[A-Z]|A[A-F])$/i.test(name)) return -1;
  return 26 * (name.length - 1) + name.toUpperCase().charCodeAt(name.length - 1) - 65;
}

/** The row and column, from 0, of a name such as "B7" or "B07". */
export function wellPlace(name: string): readonly [row: number, column: number] | undefined {
  const match = /^([A-Z]|A[A-F])(0?[1-9]|[1-3]\d|4[0-8])$/.exec(name);
  return match === null ? undefined : [rowNumber(match[1]), Number(match[2]) - 1];
}

/** The smallest plate that has so many rows and columns. */
export const plateHolding = (rows: number, columns: number): PlateSize | undefined =>
  PLATE_SIZES.find((size) => size.rows >= rows && size.columns >= columns);
