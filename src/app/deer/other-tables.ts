import { formatOf } from "../../formats/deer/measurement-files.ts";
import type { TraceReading } from "../../formats/deer/read-traces.ts";
import { traceOfTable } from "../../formats/deer/table-trace.ts";
import type { FileOptions } from "../../formats/read-options.ts";
import type { Source } from "../../formats/stream/source.ts";
import { messageOf } from "../notices/Message.tsx";
import { readAsking } from "../tables/read.ts";

/** Tries the files that were refused again, as tables: workbooks, arrays, and text about which the user is asked. */
export async function withOtherTables(
  reading: TraceReading,
  sources: readonly Source[],
  signal: AbortSignal,
): Promise<TraceReading> {
  const traces = [...reading.traces];
  const failures: TraceReading["failures"] = [];
  const answers: FileOptions[] | undefined = reading.failures.length > 1 ? [] : undefined;
  for (const failure of reading.failures) {
    const source = sources.find(({ name }) => name === failure.name && !formatOf(name));
    if (source === undefined) {
      failures.push(failure);
      continue;
    }
    try {
      traces.push(traceOfTable(await readAsking(source, { signal }, { answers })));
    } catch (error) {
      signal.throwIfAborted();
      failures.push({ name: source.name, message: messageOf(error) });
    }
  }
  return { ...reading, traces, failures };
}
