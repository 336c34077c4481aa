import type { FileOptions } from "../read-options.ts";
import { readTable } from "../read-table.ts";
import type { Table } from "../table.ts";
import { decode } from "../text/decode.ts";
import { countingHeader } from "./counting-header.ts";
import { choosePart } from "./parts.ts";
import { transposeText } from "./transpose.ts";

export type NamedOptions = FileOptions & { readonly name: string };

/** A file as it was before it was understood. */
export interface RawFile {
  /** The first ones, numbered as in the table. An array has none. */
  readonly lines?: readonly string[];
  readonly sheets?: readonly string[];
}

export const RAW_BYTES = 1 << 18;
const RAW_LINES = 300;
const RAW_WIDTH = 400;

export function readText(source: Uint8Array | string, options: NamedOptions): Table {
  if (!options.transpose) {
    const table = readTable(source, options);
    const header = countingHeader(table, options);
    return header === undefined ? choosePart(table, options.part) : readText(source, { ...options, header });
  }
  const { text, separator, warnings } = transposeText(source, options);
  const table = readTable(text, { ...options, separator });
  return choosePart({ ...table, warnings: [...warnings, ...table.warnings] }, options.part);
}

export function firstLines(text: string): string[] {
  return text
    .trimEnd()
    .split(/\r\n?|\n/, RAW_LINES)
    .map((line) => line.slice(0, RAW_WIDTH));
}

export function showText(bytes: Uint8Array, options: NamedOptions): RawFile {
  if (options.transpose) return { lines: firstLines(transposeText(bytes, options).text) };
  const start = decode(bytes, options.name, options.encoding).bytes.subarray(0, RAW_BYTES);
  return { lines: firstLines(new TextDecoder().decode(start)) };
}
