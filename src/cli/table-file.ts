import type { Control } from "../base/control.ts";
import { readInPieces } from "../formats/stream/read.ts";
import type { Table } from "../formats/table.ts";

import { openSource } from "./disk.ts";
import type { Host } from "./host.ts";
import { withProgress } from "./progress.ts";
import { type ReaderFlags, readOptionsOf } from "./reader-flags.ts";

export async function loadTable(
  file: string,
  flags: ReaderFlags,
  signal?: AbortSignal,
  onProgress?: Control["onProgress"],
): Promise<Table> {
  const options = { ...readOptionsOf(flags), name: file, deferDoubts: flags.deferDoubts };
  return readInPieces(await openSource(file, signal), options, { signal, onProgress });
}

/** With a line of progress of its own, which is gone when the table has been read. */
export function loadWithProgress(file: string, flags: ReaderFlags, host: Host): Promise<Table> {
  return withProgress(host, (onProgress) => loadTable(file, flags, host.signal, onProgress));
}
