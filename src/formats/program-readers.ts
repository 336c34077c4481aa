/** Loads the reader of each of `PROGRAM_FORMATS`. */
import type { PROGRAM_FORMATS } from "./program-formats.ts";
import type { NamedOptions } from "./sources/text.ts";
import type { Table } from "./table.ts";

interface Reader {
  readonly read: (bytes: Uint8Array, options: NamedOptions) => Table | Promise<Table>;
}

const workbook = (): Promise<Reader> => import("./sources/workbook.ts");

export const PROGRAM_READERS: Readonly<Record<keyof typeof PROGRAM_FORMATS, () => Promise<Reader>>> = {
  ods: workbook,
  xls: workbook,
  biff: workbook,
  "npz-arrays": () => import("./sources/npz.ts"),
  prism: () => import("./sources/prism.ts"),
  matlab: () => import("./sources/matlab.ts"),
  hdf5: () => import("./sources/hdf5.ts"),
  parquet: () => import("./sources/parquet.ts"),
  json: () => import("./sources/json.ts"),
};
