import { type Control, checkpoint } from "../../../base/control.ts";
import type { BatchSummary } from "../../../formats/batch-summary.ts";
import { isNumeric } from "../../../formats/columns.ts";
import type { Source } from "../../../formats/stream/source.ts";
import type { Table } from "../../../formats/table.ts";
import type { TableBatch } from "../../../formats/table-batch.ts";
import type { CurveDocument, DatasetChoice } from "../../../session/document.ts";
import type { FileBatch } from "../../../workers/file-batch.ts";
import type { Option } from "../../controls/Select.tsx";
import { engine } from "../../jobs/engine.ts";
import { createRunner } from "../../jobs/runner.ts";
import { origins } from "../../tables/origin.ts";
import { columnLabel } from "../columns.ts";
import { budgetOf } from "../large/budget.ts";

/** What each fit of a batch is given: a part of the table on screen, or a file. */
export type Division = TableBatch["parts"] | "files";

async function fitFiles(batch: FileBatch, control: Control): Promise<BatchSummary> {
  // Chromium asks the disk for a file's size when it is first needed. Posting thousands would do so in one long step.
  for (const { content } of batch.files) {
    if (content instanceof Blob) void content.size;
    await checkpoint(control.signal);
  }
  return engine.run("fitFileBatch", batch, control);
}

export const runner = createRunner<TableBatch | FileBatch, BatchSummary>((batch, control) =>
  "files" in batch ? fitFiles(batch, control) : engine.run("fitTableBatch", batch, control),
);

/** More columns than this are measurements side by side, and only text among them can name groups. */
const MOST_NARROW = 12;

/** The likeliest first. */
export function divisionsOf(
  { columns }: Table,
  { x, y, sigma, sigmaX, response, replicates }: DatasetChoice,
): Option<Division>[] {
  const byFile = { value: "files", label: "each of many files" } as const;
  // The points of replicates are not the rows of their table.
  if (replicates?.length) return [byFile];
  const others = columns.filter((_, index) => ![...x, sigma, sigmaX, response].includes(index));
  const ys = others.filter(isNumeric);
  const isWide = ys.length > MOST_NARROW;
  const byGroup = others
    .filter((column) => column !== columns[y] && !(isWide && isNumeric(column)))
    .map((groups) => ({ value: { groups }, label: `each value of ${columnLabel(groups)}` }));
  const byColumn =
    ys.length > 1
      ? [{ value: { columns: ys }, label: `each of ${ys.length.toLocaleString("en")} columns as y` }]
      : [];
  return isWide ? [...byColumn, ...byGroup, byFile] : [...byGroup, ...byColumn, byFile];
}

/** The files are read as the dataset's own was. Its rows stay behind, since only its columns are matched. */
export function fileBatchOf(
  document: CurveDocument,
  dataset: DatasetChoice,
  files: readonly Source[],
): FileBatch {
  const table = document.tables[dataset.table];
  const columns = table.columns.map(({ labels, ...column }) => ({ ...column, values: new Float64Array(0) }));
  const empty = { name: table.name, columns, rowCount: 0, lines: new Int32Array(0), warnings: [] };
  const datasets = [{ ...dataset, table: 0, exclude: [] }];
  return {
    document: { ...document, tables: [empty], datasets, comparisons: [] },
    files,
    options: { ...origins.get(table)?.options, deferDoubts: true },
    budget: budgetOf(),
  };
}
