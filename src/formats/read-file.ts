import { fileError, InputError } from "../base/errors.ts";
import { withAxis } from "./axis.ts";
import { portsByName } from "./instruments/formats.ts";
import { readWrapped } from "./instruments/wrapped.ts";
import { readPlateText } from "./plate/read.ts";
import { PROGRAM_READERS } from "./program-readers.ts";
import type { FileOptions } from "./read-options.ts";
import { FORMATS, type FormatYielding, formatBySignature } from "./registry.ts";
import { readArray } from "./sources/array.ts";
import { type NamedOptions, type RawFile, readText, showText } from "./sources/text.ts";
import type { Table } from "./table.ts";

type TableFormat = FormatYielding<"table">;

interface TableReader<Result = Table | Promise<Table>> {
  readonly read: (bytes: Uint8Array, options: NamedOptions) => Result;
  /** For the preview of a format that has lines. */
  readonly show?: (bytes: Uint8Array, options: NamedOptions) => RawFile | Promise<RawFile>;
}

/** A function fetches its reader on demand. The others serve callers that cannot wait, too. */
const READERS: Readonly<Record<TableFormat, TableReader<Table> | (() => Promise<TableReader>)>> = {
  text: {
    read: (bytes, options) => readPlateText(bytes, options) ?? readText(bytes, options),
    show: showText,
  },
  npy: { read: readArray },
  jcamp: () => import("./instruments/jcamp/read.ts"),
  spc: () => import("./instruments/spc.ts"),
  xrdml: () => import("./instruments/xrdml.ts"),
  gamry: () => import("./instruments/gamry.ts"),
  biologic: () => import("./instruments/biologic.ts"),
  zplot: () => import("./instruments/zplot.ts"),
  touchstone: () => import("./instruments/touchstone.ts"),
  wrapped: { read: readWrapped, show: showText },
  ...PROGRAM_READERS,
  xlsx: () => import("./sources/workbook.ts"),
};

/** By the first bytes, since instruments give text files the names of workbooks. */
export function tableFormatOf(start: Uint8Array, file: string): TableFormat {
  const id = formatBySignature(start) ?? (portsByName(file) ? "touchstone" : "text");
  const { noun, yields, advice } = FORMATS[id];
  if (yields === "refusal") throw fileError("binary-file", file, `is ${noun}, ${advice}`);
  return id as TableFormat;
}

export async function loadReader(format: TableFormat): Promise<TableReader> {
  const reader = READERS[format];
  return typeof reader === "function" ? reader() : reader;
}

/** For `readTraces`, which answers at once. */
export function readTableNow(bytes: Uint8Array, options: NamedOptions): Table {
  const format = tableFormatOf(bytes, options.name);
  const reader = READERS[format];
  if (typeof reader !== "function") return reader.read(bytes, options);
  const message = `${options.name} is ${FORMATS[format].noun}, which loadTraces reads and readTraces cannot.`;
  throw new InputError("workbook", message);
}

/** Reads a table in any format. Throws as `readTable` does. */
export async function readTableFile(source: Uint8Array | string, given: FileOptions = {}): Promise<Table> {
  const options = { ...given, name: given.name ?? "The table" };
  if (typeof source === "string")
    return readTableFile(new TextEncoder().encode(source), { ...options, encoding: "utf-8" });
  const reader = await loadReader(tableFormatOf(source, options.name));
  return withAxis(await reader.read(source, options), options);
}
