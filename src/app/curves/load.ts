import type { Control } from "../../base/control.ts";
import { defaultColumns } from "../../formats/columns.ts";
import type { FileOptions } from "../../formats/read-options.ts";
import type { Source } from "../../formats/stream/source.ts";
import type { Table } from "../../formats/table.ts";
import { OPEN_TOPIC, reportFailure, runOpening } from "../files/opening.ts";
import { inNameOrder } from "../files/order.ts";
import { messageOf } from "../notices/Message.tsx";
import { nameOfFiles } from "../notices/reading.ts";
import { dismiss } from "../notices/store.ts";
import { prepareRows } from "../plot/thin.ts";
import { warmUpPlotly } from "../plot/warm-up.ts";
import { previewActions } from "../tables/preview-actions.ts";
import { readAsking } from "../tables/read.ts";
import { readWithinBudget } from "./large/read.ts";

const MOST_FAULTS_SHOWN = 3;
/** A file of this size leaves the page idle while it is read. */
const SLOW_BYTES = 2 ** 23;

let opening = new AbortController();

export function abandonLoading(): void {
  opening.abort();
}

/** Calls `apply` only if `prepare` succeeds and nothing newer has been opened meanwhile. */
export function load<Loaded>(
  name: string,
  prepare: (control: Required<Control>) => Promise<Loaded>,
  apply: (loaded: Loaded) => void,
): Promise<void> {
  abandonLoading();
  opening = new AbortController();
  const read = async (control: Required<Control>): Promise<void> => {
    const loaded = await prepare(control);
    control.signal.throwIfAborted();
    dismiss(OPEN_TOPIC);
    apply(loaded);
  };
  return runOpening(name, read, { controller: opening });
}

/** In the order of their names, with run2 before run10. A file that is refused does not stop the others. */
async function readAll(
  sources: readonly Source[],
  control: Required<Control>,
): Promise<{ tables: Table[]; faults: unknown[] }> {
  const { signal } = control;
  const tables: Table[] = [];
  const faults: unknown[] = [];
  const answers: FileOptions[] | undefined = sources.length > 1 ? [] : undefined;
  const options = { deferDoubts: true, needsX: true };
  for (const source of inNameOrder(sources)) {
    signal.throwIfAborted();
    // Whatever fails here will fail again in the real plot, which says so.
    if (source.content instanceof Blob && source.content.size > SLOW_BYTES)
      warmUpPlotly().catch(() => undefined);
    try {
      const table = await readAsking(source, control, { options, answers, read: readWithinBudget });
      const { x, y } = defaultColumns(table);
      await prepareRows(table.columns[x[0]].values, table.columns[y].values, signal);
      tables.push(table);
    } catch (error) {
      faults.push(error);
    }
  }
  return { tables, faults };
}

type Use = (tables: readonly Table[]) => void;

/** Gives `use`, which may still be loading, the tables that could be read, and reports the files that could not. */
export async function loadTables(sources: readonly Source[], use: Use | Promise<Use>): Promise<void> {
  if (sources.length === 0) return;
  const name = nameOfFiles(sources);
  await load(
    name,
    (control) => Promise.all([readAll(sources, control), use]),
    ([{ tables, faults }, apply]) => {
      if (tables.length > 0) apply(tables);
      if (faults.length === 0) return;
      const tally = sources.length > 1 ? [`${faults.length} of ${name} could not be opened.`] : [];
      const text = [...tally, ...faults.slice(0, MOST_FAULTS_SHOWN).map(messageOf)].join(" ");
      const actions =
        sources.length > 1 ? [] : previewActions(faults[0], sources[0], (table) => apply([table]));
      reportFailure(text, actions);
    },
  );
}
