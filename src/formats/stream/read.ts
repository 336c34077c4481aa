import type { Control } from "../../base/control.ts";
import { withAxis } from "../axis.ts";
import { holdsPlate } from "../plate/read.ts";
import { readTableFile, tableFormatOf } from "../read-file.ts";
import type { FileOptions } from "../read-options.ts";
import { tableOf } from "../read-table.ts";
import { countingHeader } from "../sources/counting-header.ts";
import { choosePart } from "../sources/parts.ts";
import type { Table } from "../table.ts";
import { SAMPLE_BYTES } from "../text/decode.ts";
import { Scanner } from "../text/scanner.ts";
import { type ByteSource, joinBytes, PIECE_BYTES } from "./source.ts";
import { openText, textPieces } from "./text-pieces.ts";

/** As `readTableFile`, but text is never held whole, unless it is transposed or a plate. */
export async function readInPieces(
  source: ByteSource,
  given: FileOptions = {},
  { signal, onProgress }: Control = {},
  pieceBytes: number = PIECE_BYTES,
): Promise<Table> {
  const options = { ...given, name: given.name ?? "The table" };
  const head = await source.read(0, SAMPLE_BYTES);
  if (
    options.transpose ||
    tableFormatOf(head, options.name) !== "text" ||
    holdsPlate(head, source.size, options)
  )
    return readTableFile(await source.read(0, source.size), options);
  const file = await openText(source, head, options, pieceBytes);
  const scanner = new Scanner(file.dialect, options.name, options.header);
  let rest: Uint8Array = new Uint8Array(0);
  for await (const { bytes, fraction } of textPieces(file, signal)) {
    rest = scanner.push(joinBytes(rest, bytes), fraction === 1);
    const store = scanner.blocks.at(-1)?.store;
    // Room for all the rows to come, once the next piece would not fit, saves copying the columns again and again.
    const growth = Math.min(1, fraction + pieceBytes / source.size) / fraction;
    if (store && store.count * growth > store.lines.length) store.grow(store.count, 1 / fraction - 1);
    onProgress?.({ stage: `Reading ${options.name}`, fraction });
  }
  const table = tableOf(scanner, file, options);
  const header = countingHeader(table, options);
  if (header !== undefined)
    return readInPieces(source, { ...given, header }, { signal, onProgress }, pieceBytes);
  return withAxis(choosePart(table, options.part), options);
}
