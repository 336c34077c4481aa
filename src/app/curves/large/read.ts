import type { Control } from "../../../base/control.ts";
import { InputError } from "../../../base/errors.ts";
import { defaultColumns, isNumeric } from "../../../formats/columns.ts";
import { AmbiguityError, type FileOptions } from "../../../formats/read-options.ts";
import type { FileSummary } from "../../../formats/stream/tasks.ts";
import type { Column, Table } from "../../../formats/table.ts";
import { engine } from "../../jobs/engine.ts";
import type { Origin } from "../../tables/origin.ts";
import { readAs } from "../../tables/read.ts";
import { budgetOf } from "./budget.ts";

export interface LargeFile {
  readonly source: Blob;
  readonly options: FileOptions;
}

/** The file behind each sample. A handle cannot be saved, so a restored sample has none and is never fitted. */
export const largeFiles = new WeakMap<Table, LargeFile>();

/** The estimate of memory is at most this many times a file's size, for an array of single bytes. */
const MOST_GROWTH = 24;
const MOST_SAMPLED_COLUMNS = 64;

async function inspectHead(file: LargeFile, { signal }: Control): Promise<FileSummary | null> {
  try {
    return await engine.run("inspectFile", file, { signal });
  } catch (error) {
    // The ordinary reader takes some layouts that cannot be streamed.
    const mayBeWhole = error instanceof InputError && !(error instanceof AmbiguityError);
    if (mayBeWhole && file.source.size <= budgetOf()) return null;
    throw error;
  }
}

/** Columns keep their positions in the file. Those that were not sampled are blank text, which cannot be chosen. */
async function readSample(file: LargeFile, head: Table, control: Control): Promise<Table> {
  const { x, y } = defaultColumns(head);
  const numeric = head.columns.flatMap((column, index) => (isNumeric(column) ? [index] : []));
  const chosen = [...new Set([...x, y, ...numeric.slice(0, MOST_SAMPLED_COLUMNS)])];
  const found = await engine.run("inspectFile", { ...file, sample: chosen }, control);
  if (found?.sample === undefined) throw new Error(`${head.name} changed while it was being read.`);
  const { sample, rows } = found;
  const rowCount = sample[0].length;
  const blank = new Float64Array(rowCount).fill(NaN);
  const columns = head.columns.map(({ name, unit, kind }, index): Column => {
    const values = sample[chosen.indexOf(index)];
    return values ? { name, unit, kind, values } : { name, unit, kind: "text", values: blank };
  });
  const lines = new Int32Array(rowCount).map((_, row) => row + 1);
  const table = { name: head.name, columns, rowCount, lines, warnings: [], sampleOf: rows };
  largeFiles.set(table, file);
  return table;
}

/** The whole table or, if a fit of that would be over the memory budget, a sample that stands for the file. */
export async function readWithinBudget(origin: Origin, control: Control): Promise<Table> {
  const { name, content } = origin.source;
  if (typeof content !== "string" && content.size * MOST_GROWTH > budgetOf()) {
    const file = { source: content, options: { ...origin.options, name } };
    const summary = await inspectHead(file, control);
    if (summary !== null && summary.memory > budgetOf()) {
      // Later passes cannot stop to ask, so every doubt is settled now.
      return readSample({ ...file, options: { ...file.options, deferDoubts: false } }, summary.head, control);
    }
  }
  return readAs(origin, control);
}
