import { open, readFile, stat, writeFile } from "node:fs/promises";
import { type Command, Option } from "commander";
import type { Control } from "../base/control.ts";
import { InputError } from "../base/errors.ts";
import { findColumn } from "../formats/columns.ts";
import type { FileOptions } from "../formats/read-options.ts";
import { readInPieces } from "../formats/stream/read.ts";
import { type ByteSource, bytesSource } from "../formats/stream/source.ts";
import type { Table } from "../formats/table.ts";
import { oneOf, splitList, wholeNumber } from "./arguments.ts";

export type ReaderFlags = Omit<FileOptions, "name">;

const SEPARATORS = { comma: ",", semicolon: ";", tab: "\t", bar: "|", space: " ", none: "none" } as const;

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

const reasonOf = (error: NodeJS.ErrnoException): string => REASONS[error.code ?? ""] ?? error.message;

/** For going on past bad input. Any other error is thrown again. */
export function inputErrorOf(error: unknown): InputError {
  if (error instanceof InputError) return error;
  throw error;
}

export function addReaderOptions(command: Command): Command {
  const header = (text: string): number | "none" => (text === "none" ? text : wholeNumber(1)(text));
  return command
    .optionsGroup("Reading the file (worked out from it unless given):")
    .option("--separator <name>", Object.keys(SEPARATORS).join(", "), oneOf(SEPARATORS))
    .option("--decimal <mark>", "point or comma", oneOf({ point: ".", comma: "," }))
    .addOption(
      new Option("--date-order <order>", "for dates such as 03/04/2026").choices(["dmy", "mdy", "ymd"]),
    )
    .addOption(new Option("--clock <format>", "for times such as 12:30").choices(["h:mm", "m:ss"]))
    .option("--encoding <name>", "such as windows-1251 or shift_jis")
    .option("--header <line>", "the line with the column names, or none", header)
    .option("--table <number>", "which of several tables in the file", wholeNumber(1))
    .option("--part <number>", "which of the runs of rows that empty lines divide", wholeNumber(1))
    .option("--sheet <name>", "which sheet of a workbook, by name or number")
    .option("--transpose", "the data run along the rows")
    .option("--no-transpose", "the data run down the columns, even in an array of two or three rows");
}

const unreadable =
  (file: string) =>
  (error: NodeJS.ErrnoException): never => {
    throw new InputError("unreadable-file", `Cannot read ${file}: ${reasonOf(error)}.`, { file });
  };

export function loadBytes(file: string, signal?: AbortSignal): Promise<Uint8Array> {
  return readFile(file, { signal }).catch(unreadable(file));
}

/** A pipe can be read only once, so it is held whole. */
export async function openSource(file: string, signal?: AbortSignal): Promise<ByteSource> {
  const status = await stat(file).catch(unreadable(file));
  if (!status.isFile() || status.size === 0) return bytesSource(await loadBytes(file, signal));
  const read = async (start: number, end: number): Promise<Uint8Array> => {
    const bytes = new Uint8Array(Math.min(end, status.size) - start);
    const handle = await open(file);
    try {
      for (let at = 0; at < bytes.length; ) {
        const { bytesRead } = await handle.read(bytes, at, Math.min(2 ** 30, bytes.length - at), start + at);
        if (bytesRead === 0) throw new Error("it became shorter while it was read");
        at += bytesRead;
      }
      return bytes;
    } finally {
      await handle.close();
    }
  };
  return { size: status.size, read: (start, end) => read(start, end).catch(unreadable(file)) };
}

export function readOptionsOf(flags: ReaderFlags): FileOptions {
  const { separator, decimal, dateOrder, clock, encoding, header, table, part, sheet, transpose } = flags;
  return { separator, decimal, dateOrder, clock, encoding, header, table, part, sheet, transpose };
}

export async function loadTable(
  file: string,
  flags: ReaderFlags,
  signal?: AbortSignal,
  onProgress?: Control["onProgress"],
): Promise<Table> {
  const options = { ...readOptionsOf(flags), name: file, deferDoubts: flags.deferDoubts };
  return readInPieces(await openSource(file, signal), options, { signal, onProgress });
}

/**
 * The columns that the values of a flag name: a list, in which `FIRST:LAST` is a run of columns. A comma or a
 * colon inside a column's name does not split it.
 */
export function namedColumns(table: Table, values: readonly string[] = []): number[] {
  const isName = (text: string): boolean =>
    table.columns.some(({ name }) => name.toLowerCase() === text.toLowerCase());
  const expand = (item: string): number[] => {
    const ends = item.split(":");
    if (ends.length !== 2 || isName(item)) return [findColumn(table, item)];
    const [first, last] = ends.map((end) => findColumn(table, end));
    if (last < first) throw new InputError("usage", `The columns ${item} run backwards in ${table.name}.`);
    return Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
  };
  return values.flatMap((value) => (isName(value) ? [value] : splitList(value))).flatMap(expand);
}

/** Writes a file of results, but never over one that was read. */
export async function saveFile(
  file: string,
  content: string | Uint8Array,
  inputs: readonly string[],
): Promise<void> {
  const [target, ...sources] = await Promise.all(
    [file, ...inputs].map((path) => stat(path, { bigint: true }).catch(() => undefined)),
  );
  if (target && sources.some((source) => source?.ino === target.ino && source.dev === target.dev)) {
    throw new InputError("usage", `${file} holds the data, so it is not overwritten.`, { file });
  }
  await writeFile(file, content).catch((error: NodeJS.ErrnoException) => {
    const reason = error.code === "ENOENT" ? "there is no such folder" : reasonOf(error);
    throw new InputError("unwritable-file", `Cannot write ${file}: ${reason}.`, { file });
  });
}
