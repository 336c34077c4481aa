import { InputError } from "../base/errors.ts";
import { responseOnRows } from "../curves/calculus/response.ts";
import type { Dataset } from "../curves/job.ts";
import { defaultColumns, isNumeric } from "../formats/columns.ts";
import type { Table } from "../formats/table.ts";
import type { CurveDocument, DatasetChoice } from "./document.ts";
import { removeDataset } from "./edit-datasets.ts";

export type MeasuredResponse = Pick<Dataset, "response" | "responseX">;

/** The table with a last column that holds a response on its rows. Throws if that is on another grid. */
export function withResponseColumn(
  table: Table,
  x: number,
  measured: MeasuredResponse,
  heading: string,
): Table {
  const { name, columns, lines } = table;
  const values = responseOnRows({ ...measured, name, lines, x: [columns[x].values] });
  let free = heading;
  for (let count = 2; columns.some((column) => column.name === free); count++) free = `${heading} ${count}`;
  return { ...table, columns: [...columns, { name: free, kind: "number", values }] };
}

function withMeasured(
  document: CurveDocument,
  takers: readonly DatasetChoice[],
  measured: MeasuredResponse,
): CurveDocument {
  const tables = document.tables.map((table, index) => {
    const taker = takers.find((dataset) => dataset.table === index);
    return taker ? withResponseColumn(table, taker.x[0], measured, "Response") : table;
  });
  const datasets = document.datasets.map((dataset) =>
    takers.includes(dataset) ? { ...dataset, response: tables[dataset.table].columns.length - 1 } : dataset,
  );
  return { ...document, tables, datasets };
}

/** A response is given to one dataset, and to those with its model that have none yet. */
const takersOf = ({ datasets }: CurveDocument, chosen: DatasetChoice): DatasetChoice[] =>
  datasets.filter(
    (other) => other.id === chosen.id || (other.response === undefined && other.model === chosen.model),
  );

export function withResponseFile(document: CurveDocument, chosen: DatasetChoice, file: Table): CurveDocument {
  if (file.sampleOf !== undefined)
    throw new InputError("limit", `${file.name} is too large for a response.`, { file: file.name });
  const { x, y } = defaultColumns(file);
  const measured = { response: file.columns[y].values, responseX: file.columns[x[0]].values };
  return withMeasured(document, takersOf(document, chosen), measured);
}

/** A decay and its response are often dropped together, which makes a dataset of each. */
export function withDatasetAsResponse(
  document: CurveDocument,
  chosen: DatasetChoice,
  source: DatasetChoice,
): CurveDocument {
  const { columns } = document.tables[source.table];
  const measured = { response: columns[source.y].values, responseX: columns[source.x[0]].values };
  const rest = removeDataset(
    document,
    document.datasets.findIndex(({ id }) => id === source.id),
  );
  return withMeasured(rest, takersOf(rest, chosen), measured);
}

/** A column that is the response is fitted no longer. */
export function withColumnAsResponse(
  document: CurveDocument,
  chosen: DatasetChoice,
  response: number | undefined,
): CurveDocument {
  const takers = takersOf(document, chosen).filter(({ table }) => table === chosen.table);
  const datasets = document.datasets.map((dataset) =>
    takers.includes(dataset) ? { ...dataset, response } : dataset,
  );
  const fitted = datasets.findIndex(
    ({ id, table, y }) => id !== chosen.id && table === chosen.table && y === response,
  );
  return fitted < 0 ? { ...document, datasets } : removeDataset({ ...document, datasets }, fitted);
}

export const responseColumnsOf = ({ columns }: Table, { x, y }: DatasetChoice): number[] =>
  [...columns.keys()].filter((column) => isNumeric(columns[column]) && column !== y && !x.includes(column));
