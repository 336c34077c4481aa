import { defaultColumns, isNumeric } from "../formats/columns.ts";
import type { Column, Table } from "../formats/table.ts";
import { type CurveDocument, DATASET_DEFAULTS, type DatasetChoice } from "./document.ts";
import { renameInFormulas } from "./edit-parameters.ts";
import { plateColumns } from "./plate.ts";

/** So many datasets are more often a plate or a batch than a global fit. */
const MANY = 9;

export function append(document: CurveDocument, added: readonly Omit<DatasetChoice, "id">[]): CurveDocument {
  const last = document.datasets.reduce((most, { id }) => Math.max(most, Number(id) || 0), 0);
  const datasets = added.map((dataset, at) => ({ ...dataset, id: String(last + at + 1) }));
  const isBatch =
    document.datasets.length <= 1 &&
    document.datasets.length + added.length >= MANY &&
    document.shared.length === 0;
  return {
    ...document,
    mode: isBatch ? "each" : document.mode,
    datasets: [...document.datasets, ...datasets],
  };
}

/** Columns go by their names, which need the table's beside them once there are several tables. */
function columnName(table: Table, column: number, tableCount: number): string {
  const { name } = table.columns[column];
  return tableCount > 1 ? `${name} (${table.name})` : name;
}

/** A dataset for each table, on its default columns, or for each well of a plate. Throws if a table has none. */
export function addTables(document: CurveDocument, added: readonly Table[]): CurveDocument {
  const tables = [...document.tables, ...added];
  const datasets = added.flatMap((table, at) => {
    const common = { ...DATASET_DEFAULTS, table: document.tables.length + at };
    // A file over the memory budget can only be fitted as one dataset.
    const most = table.sampleOf === undefined ? Infinity : 1;
    const plate = plateColumns(table);
    if (plate === undefined) return [{ ...common, name: table.name, ...defaultColumns(table) }];
    return plate.wells
      .slice(0, most)
      .map((y) => ({ ...common, name: columnName(table, y, tables.length), x: [plate.x], y }));
  });
  return append({ ...document, tables }, datasets);
}

/** Other data under the same model and settings. */
export function replaceTables(document: CurveDocument, tables: readonly Table[]): CurveDocument {
  const analysis = { ...document.analysis, range: null };
  // A title or a unit written for the old data must not reach a figure of the new.
  const { labels: _, ...view } = document.view;
  return addTables({ ...document, tables: [], datasets: [], comparisons: [], analysis, view }, tables);
}

/** The numeric columns of a dataset's table that no dataset uses. */
export function spareColumns({ tables, datasets }: CurveDocument, { table }: DatasetChoice): number[] {
  const used = new Set(
    datasets.flatMap((other) => (other.table === table ? [...other.x, other.y, other.sigma] : [])),
  );
  return tables[table].columns.flatMap((values, column) =>
    !isNumeric(values) || used.has(column) ? [] : [column],
  );
}

/** More y columns of a dataset's table, against the same x. Each goes by its column's name. */
export function addColumns(
  document: CurveDocument,
  dataset: number,
  columns: readonly number[],
): CurveDocument {
  const source = document.datasets[dataset];
  const table = document.tables[source.table];
  const nameOf = (column: number): string => columnName(table, column, document.tables.length);
  const name = source.name === table.name ? nameOf(source.y) : source.name;
  const { x, model, weighting, excludeRanges } = source;
  return append(
    { ...document, datasets: document.datasets.with(dataset, { ...source, name }) },
    columns.map((y) => ({
      ...DATASET_DEFAULTS,
      name: nameOf(y),
      table: source.table,
      x,
      y,
      model,
      weighting,
      excludeRanges,
    })),
  );
}

/** Formulas keep pointing at the same datasets. One that pointed at the removed one gets `@0`, which is refused. */
export function removeDataset(document: CurveDocument, dataset: number): CurveDocument {
  const renumbered = renameInFormulas(document, (text) => {
    const [name, number] = text.split("@");
    if (number === undefined || Number(number) <= dataset) return text;
    return `${name}@${Number(number) === dataset + 1 ? 0 : Number(number) - 1}`;
  });
  const datasets = renumbered.datasets.toSpliced(dataset, 1);
  return dropIfUnused({ ...renumbered, datasets }, document.datasets[dataset].table);
}

/** Turns a dataset into one that holds its y and the other columns end to end, as repeated measurements. */
export function stackReplicates(
  document: CurveDocument,
  dataset: number,
  columns: readonly number[],
): CurveDocument {
  const source = document.datasets[dataset];
  const table = document.tables[source.table];
  const { rowCount } = table;
  const ys = [source.y, ...columns];
  const stack = (pick: (y: number) => number): Column => {
    const values = new Float64Array(rowCount * ys.length);
    for (const [at, y] of ys.entries()) values.set(table.columns[pick(y)].values, at * rowCount);
    // A formula holds for one replicate only, and the next edit of a cell would apply it to all.
    const { formula: _formula, ...column } = table.columns[pick(source.y)];
    return { ...column, values };
  };
  const stacked: Table = {
    name: table.name,
    columns: [
      ...source.x.map((x) => stack(() => x)),
      {
        ...stack((y) => y),
        name: `${table.columns[source.y].name} to ${table.columns[ys[ys.length - 1]].name}`,
      },
    ],
    rowCount: rowCount * ys.length,
    lines: Int32Array.from({ length: rowCount * ys.length }, (_, row) => table.lines[row % rowCount]),
    warnings: table.warnings,
    sampleOf: table.sampleOf,
  };
  const choice = {
    ...source,
    table: document.tables.length,
    x: [...source.x.keys()],
    y: source.x.length,
    sigma: null,
  };
  const datasets = document.datasets.with(dataset, choice);
  return dropIfUnused({ ...document, tables: [...document.tables, stacked], datasets }, source.table);
}

/** Gives all datasets one's weighting and excluded ranges and, in other tables, its columns where the names match. */
export function applyToAll(document: CurveDocument, dataset: number): CurveDocument {
  const { tables } = document;
  const source = document.datasets[dataset];
  const { weighting, excludeRanges } = source;
  const datasets = document.datasets.map((other) => {
    const twin = (column: number): number =>
      tables[other.table].columns.findIndex(
        ({ name, kind }) => kind !== "text" && name === tables[source.table].columns[column].name,
      );
    const x = source.x.map(twin);
    const sigma = source.sigma === null ? null : twin(source.sigma);
    const isAlone = document.datasets.every((third) => third === other || third.table !== other.table);
    const y = isAlone ? twin(source.y) : -1;
    return {
      ...other,
      weighting,
      excludeRanges,
      x: x.includes(-1) ? other.x : x,
      y: y < 0 ? other.y : y,
      sigma: sigma === -1 ? other.sigma : sigma,
    };
  });
  return { ...document, datasets };
}

function dropIfUnused(document: CurveDocument, table: number): CurveDocument {
  if (document.datasets.some((dataset) => dataset.table === table)) return document;
  return {
    ...document,
    tables: document.tables.toSpliced(table, 1),
    datasets: document.datasets.map((other) =>
      other.table > table ? { ...other, table: other.table - 1 } : other,
    ),
  };
}
