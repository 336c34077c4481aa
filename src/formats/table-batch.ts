/** One fit for each group or column of a table. */
import type { Context } from "../backends/context.ts";
import type { Warning } from "../base/errors.ts";
import type { CurveJob, Dataset } from "../curves/job.ts";
import { type BatchSummary, fitForSummary, summarise } from "./batch-summary.ts";
import { rowsByValue, withRows } from "./groups.ts";
import type { Column } from "./table.ts";

export interface TableBatch {
  /** Its one dataset has all the rows of the table. */
  readonly job: CurveJob;
  /** A column whose values name the groups, or the columns that take the place of y in turn. */
  readonly parts: { readonly groups: Column } | { readonly columns: readonly Column[] };
}

function datasetsOf({ job, parts }: TableBatch): { datasets: Dataset[]; warnings: Warning[] } {
  const [whole] = job.datasets;
  if ("columns" in parts)
    return {
      datasets: parts.columns.map(({ name, values }) => ({ ...whole, name, y: values })),
      warnings: [],
    };
  const column = parts.groups;
  const table = { name: whole.name ?? "the table", columns: [column], lines: whole.lines ?? [] };
  const { groups, warnings } = rowsByValue(table, 0);
  const excluded = new Set(whole.exclude);
  return { datasets: Array.from(groups, ([name, rows]) => withRows(whole, name, rows, excluded)), warnings };
}

export async function fitTableBatch(batch: TableBatch, context: Context = {}): Promise<BatchSummary> {
  const began = performance.now();
  context.onProgress?.({ stage: "Dividing the table" });
  const { datasets, warnings } = datasetsOf(batch);
  const outcomes = await fitForSummary(batch.job, datasets, context);
  const group = "groups" in batch.parts ? batch.parts.groups.name : undefined;
  return summarise({
    heading: group ?? "column",
    prefix: group && `${group} = `,
    labels: datasets.map(({ name }) => name as string),
    outcomes,
    warnings,
    began,
  });
}
