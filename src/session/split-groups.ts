import { InputError } from "../base/errors.ts";
import { completeColumns } from "../formats/columns.ts";
import { rowsByValue } from "../formats/groups.ts";
import type { Table } from "../formats/table.ts";
import type { CurveDocument, DatasetChoice } from "./document.ts";
import { append } from "./edit-datasets.ts";
import { withMovedPoints } from "./points.ts";

/** A column with more values than this is a measurement, not a label. */
const MOST_GROUPS = 10_000;

export function tableOfRows(table: Table, name: string, rows: readonly number[]): Table {
  const columns = table.columns.map(({ values, labels, ...column }) => ({
    ...column,
    values: new Float64Array(rows.map((row) => values[row])),
    labels: labels && rows.map((row) => labels[row]),
  }));
  const lines = new Int32Array(rows.map((row) => table.lines[row]));
  return { name, columns, rowCount: rows.length, lines, warnings: table.warnings };
}

/** If the column of groups was an input or y, the default columns among the others take over. */
function columnsBeside(
  table: Table,
  { x, y, sigma }: DatasetChoice,
  column: number,
): Pick<DatasetChoice, "x" | "y"> {
  if (y !== column && !x.includes(column)) return { x, y };
  const columns = table.columns.with(column, { ...table.columns[column], name: "", kind: "text" });
  return completeColumns({ ...table, columns }, { sigma: sigma ?? undefined });
}

/** Turns a document's one dataset into one for each value of a column. */
export function splitByGroup(document: CurveDocument, column: number): CurveDocument {
  const [source] = document.datasets;
  const table = document.tables[source.table];
  const heading = table.columns[column].name;
  if (table.sampleOf !== undefined)
    throw new InputError(
      "limit",
      `${table.name} is over the memory budget, so it cannot be split into groups.`,
    );
  const { groups, warnings } = rowsByValue(table, column);
  if (groups.size > MOST_GROUPS)
    throw new InputError(
      "limit",
      `Column "${heading}" has more than 10,000 values, which is the limit for datasets. Batch… fits any number of groups.`,
    );
  const whole = { ...table, warnings: [...table.warnings, ...warnings] };
  const chosen = columnsBeside(table, source, column);
  const parts = Array.from(groups, ([value, rows]) => ({ name: `${heading} = ${value}`, value, rows }));
  const tables = parts.map(({ name, rows }) => tableOfRows(whole, `${table.name} [${name}]`, rows));
  const datasets = parts.map(({ name, value, rows }, at) => {
    const positions = new Map(rows.map((row, position) => [row, position]));
    const moved = withMovedPoints(
      source,
      (row) => positions.get(row) ?? -1,
      (same) => same,
    );
    // A word names its group by itself, and a number does not.
    return { ...source, ...moved, ...chosen, name: Number.isNaN(Number(value)) ? value : name, table: at };
  });
  return append({ ...document, tables, datasets: [], comparisons: [] }, datasets);
}
