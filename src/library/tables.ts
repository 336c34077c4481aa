import * as z from "zod/mini";
import type { Control } from "../base/control.ts";
import { InputError } from "../base/errors.ts";
import { count } from "../base/schemas.ts";
import { validate } from "../base/validate.ts";
import { findColumn, requireNumeric } from "../formats/columns.ts";
import type { FileOptions } from "../formats/read-options.ts";
import { type ByteSource, blobSource, bytesSource } from "../formats/stream/source.ts";
import type { Table } from "../formats/table.ts";

export type ReadTableOptions = FileOptions & Control;

const position = count(1, Number.MAX_SAFE_INTEGER);

function checkOptions(options: FileOptions): void {
  const fields = {
    name: z.string(),
    separator: z.enum([",", ";", "\t", "|", " ", "none"]),
    decimal: z.enum([".", ","]),
    dateOrder: z.enum(["dmy", "mdy", "ymd"]),
    clock: z.enum(["h:mm", "m:ss"]),
    encoding: z.string(),
    header: z.union([position, z.literal("none")], 'expected the number of a line, or "none"'),
    table: position,
    part: position,
    sheet: z.string(),
    transpose: z.boolean(),
    deferDoubts: z.boolean(),
    xStart: z.number(),
    xStep: z.number(),
    needsX: z.boolean(),
  } satisfies Record<keyof FileOptions, unknown>;
  validate(z.partial(z.strictObject(fields)), options);
}

function sourceOf(file: Uint8Array | ArrayBuffer | Blob): ByteSource {
  if (file instanceof Blob) return blobSource(file);
  if (file instanceof Uint8Array) return bytesSource(file);
  if (file instanceof ArrayBuffer) return bytesSource(new Uint8Array(file));
  throw new InputError(
    "invalid",
    "Give the contents of the file: a Uint8Array, an ArrayBuffer, a Blob or text.",
  );
}

/**
 * Reads the table in any data file from its contents, as the app and the command line do. A blob of text is read
 * piece by piece. A cell with two readings rejects with an `AmbiguityError`.
 */
export async function readTable(
  file: Uint8Array | ArrayBuffer | Blob | string,
  { signal, onProgress, ...given }: ReadTableOptions = {},
): Promise<Table> {
  checkOptions(given);
  signal?.throwIfAborted();
  const options = { ...given, name: given.name ?? (file as { name?: string })?.name };
  if (typeof file !== "string") {
    const source = sourceOf(file);
    return (await import("../formats/stream/read.ts")).readInPieces(source, options, { signal, onProgress });
  }
  if (/^[^\r\n]*\.[a-z]{3,4}$/i.test(file))
    throw new InputError("invalid", `"${file}" looks like the name of a file. Give its contents.`);
  return (await import("../formats/read-file.ts")).readTableFile(file, options);
}

/** The numbers of the column with this name, in any case, or this number from 1. */
export function columnOf(table: Table, column: string | number): Float64Array {
  if (!Array.isArray(table?.columns)) throw new InputError("invalid", "Give a table from readTable.");
  // A number is a position even where a column has it as its name.
  const index =
    typeof column === "number" && table.columns[column - 1] ? column - 1 : findColumn(table, `${column}`);
  return table.columns[requireNumeric(table, index)].values;
}
