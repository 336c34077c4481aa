import { InputError } from "../base/errors.ts";
import type { FileOptions } from "./read-options.ts";
import { readArray } from "./sources/array.ts";
import { type NamedOptions, readText } from "./sources/text.ts";
import { transposeText } from "./sources/transpose.ts";
import type { Table } from "./table.ts";
import { decode } from "./text/decode.ts";

const SIGNATURES = {
  workbook: [0x50, 0x4b, 3, 4],
  oldWorkbook: [0xd0, 0xcf, 0x11, 0xe0],
  array: [0x93, 0x4e, 0x55, 0x4d, 0x50, 0x59],
};

export type FileKind = "text" | "workbook" | "array";

/** A file as it was before it was understood. */
export interface RawFile {
  readonly kind: FileKind;
  readonly lines: readonly string[];
  readonly sheets?: readonly string[];
}

export const RAW_BYTES = 1 << 18;
const RAW_LINES = 300;
const RAW_WIDTH = 400;

/** By the first bytes, since instruments give text files the names of workbooks. */
export function kindOf(bytes: Uint8Array, file: string): FileKind {
  const begins = (signature: readonly number[]): boolean => signature.every((byte, at) => bytes[at] === byte);
  if (begins(SIGNATURES.oldWorkbook)) {
    const message = `${file} is an old Excel workbook (.xls), or one with a password. Save it as .xlsx or CSV, without a password.`;
    throw new InputError("binary-file", message, { file });
  }
  if (begins(SIGNATURES.workbook)) return "workbook";
  return begins(SIGNATURES.array) ? "array" : "text";
}

/** Reads the kinds of file that need no waiting: text and NumPy arrays. */
export function readTextOrArray(bytes: Uint8Array, options: NamedOptions): Table {
  return kindOf(bytes, options.name) === "array" ? readArray(bytes, options) : readText(bytes, options);
}

/** Reads text, an .xlsx workbook or a NumPy array. Throws as `readTable` does. */
export async function readTableFile(source: Uint8Array | string, options: FileOptions = {}): Promise<Table> {
  const named = { ...options, name: options.name ?? "The table" };
  if (typeof source === "string") return readText(source, named);
  if (kindOf(source, named.name) !== "workbook") return readTextOrArray(source, named);
  return (await import("./sources/workbook.ts")).readWorkbook(source, named);
}

function firstLines(text: string): string[] {
  return text
    .trimEnd()
    .split(/\r\n?|\n/, RAW_LINES)
    .map((line) => line.slice(0, RAW_WIDTH));
}

/** The first lines, numbered as in the table that `options` give. */
export async function readRawFile(bytes: Uint8Array, options: FileOptions): Promise<RawFile> {
  const name = options.name ?? "The table";
  const kind = kindOf(bytes, name);
  if (kind === "array") return { kind, lines: [] };
  if (kind === "workbook") {
    const { text, sheets } = await (await import("./sources/workbook.ts")).showSheet(bytes, {
      ...options,
      name,
    });
    const shown = options.transpose ? transposeText(text, { name, separator: "\t" }).text : text;
    return { kind, lines: firstLines(shown), sheets };
  }
  if (options.transpose) return { kind, lines: firstLines(transposeText(bytes, { ...options, name }).text) };
  const start = decode(bytes, name, options.encoding).bytes.subarray(0, RAW_BYTES);
  return { kind, lines: firstLines(new TextDecoder().decode(start)) };
}
