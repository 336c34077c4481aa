import { defaultColumns, isNumeric } from "../formats/columns.ts";
import type { ReplicateGroup } from "../formats/replicates.ts";
import type { Table } from "../formats/table.ts";
import { type CurveDocument, DATASET_DEFAULTS, type DatasetChoice, type View } from "./document.ts";
import { renameInFormulas } from "./edit-parameters.ts";
import { extraColumnsOf, withExtraColumns } from "./extra-columns.ts";
import { plateColumns } from "./plate/columns.ts";
import { yColumnsOf } from "./points.ts";
import { replicateChoices, withDosesAsX } from "./replicates.ts";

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

/** A dataset for each table, on its default columns, or for each group of replicates or well of a plate. Throws if a table has none. */
export function addTables(document: CurveDocument, added: readonly Table[]): CurveDocument {
  const tables = [...document.tables, ...added];
  const datasets = added.flatMap((table, at) => {
    const common = { ...DATASET_DEFAULTS, table: document.tables.length + at };
    // A file over the memory budget can only be fitted as one dataset.
    const most = table.sampleOf === undefined ? Infinity : 1;
    const groups = replicateChoices(table).map((group) => ({ ...common, ...group }));
    if (groups.length > 0)
      return groups.map((group) =>
        tables.length > 1 && group.name !== table.name
          ? { ...group, name: `${group.name} (${table.name})` }
          : group,
      );
    const plate = plateColumns(table);
    if (plate === undefined)
      return [{ ...common, name: table.name, ...withDosesAsX(table, defaultColumns(table)) }];
    return plate.wells
      .slice(0, most)
      .map((y) => ({ ...common, name: columnName(table, y, tables.length), x: [plate.x], y }));
  });
  const opensOnMeans = document.datasets.length === 0 && datasets.some((dataset) => "replicates" in dataset);
  const view: View = opensOnMeans ? { ...document.view, means: "sd" } : document.view;
  return append({ ...document, tables, view }, datasets);
}

/** Other data under the same model and settings. */
export function replaceTables(document: CurveDocument, tables: readonly Table[]): CurveDocument {
  const analysis = { ...document.analysis, range: null };
  // A title or a unit written for the old data must not reach a figure of the new.
  const { labels: _, ...view } = document.view;
  // Nor may new data be rescaled unasked.
  const { normalise: _normalise, ...rest } = document;
  return addTables({ ...rest, tables: [], datasets: [], comparisons: [], analysis, view }, tables);
}

/** The numeric columns of a dataset's table that no dataset uses. */
export function spareColumns({ tables, datasets }: CurveDocument, { table }: DatasetChoice): number[] {
  const used = new Set(
    datasets.flatMap((other) =>
      other.table === table ? [...other.x, ...yColumnsOf(other), other.sigma, ...extraColumnsOf(other)] : [],
    ),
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

/** The dataset with these y columns. A point that was excluded stays so if its column stays. */
function withYColumns(dataset: DatasetChoice, columns: readonly number[]): DatasetChoice {
  const before = yColumnsOf(dataset);
  const exclude = dataset.exclude.flatMap((point) => {
    const replicate = columns.indexOf(before[point % before.length]);
    return replicate < 0 ? [] : [Math.floor(point / before.length) * columns.length + replicate];
  });
  const [y, ...replicates] = columns;
  const { replicates: _replicates, ...single } = { ...dataset, y, exclude };
  return replicates.length > 0 ? { ...single, replicates } : single;
}

/** Adds columns of its table to a dataset, as repeated measurements. */
export function addReplicates(
  document: CurveDocument,
  dataset: number,
  columns: readonly number[],
): CurveDocument {
  const source = document.datasets[dataset];
  const joined = withYColumns(source, [...yColumnsOf(source), ...columns]);
  return { ...document, datasets: document.datasets.with(dataset, joined) };
}

/**
 * Gives the table of a dataset one dataset for each group in place of those that it has. One that keeps its name or
 * its first column keeps its settings.
 */
export function regroup(
  document: CurveDocument,
  dataset: number,
  groups: readonly ReplicateGroup[],
): CurveDocument {
  const source = document.datasets[dataset];
  const unclaimed = new Set(document.datasets.filter(({ table }) => table === source.table));
  const claim = (test: (old: DatasetChoice) => boolean): DatasetChoice | undefined => {
    const old = [...unclaimed].find(test);
    if (old !== undefined) unclaimed.delete(old);
    return old;
  };
  const heirs = groups
    .map(({ name }) => claim((old) => old.name === name))
    .map((heir, at) => heir ?? claim((old) => old.y === groups[at].columns[0]));
  const datasets = document.datasets.map((old) => {
    const group = groups[heirs.indexOf(old)];
    return group === undefined ? old : { ...withYColumns(old, group.columns), name: group.name };
  });
  const blank = { ...source, sigma: null, exclude: [], parameters: {} };
  const added = groups
    .filter((_, at) => heirs[at] === undefined)
    .map(({ name, columns }) => ({ ...withYColumns(blank, columns), name }));
  return document.datasets.reduceRight(
    (rest, old, at) => (unclaimed.has(old) ? removeDataset(rest, at) : rest),
    append({ ...document, datasets }, added),
  );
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
    const y = isAlone && other.replicates === undefined ? twin(source.y) : -1;
    return {
      ...withExtraColumns(other, source, (column, key) =>
        twin(column) < 0 ? (other[key] ?? -1) : twin(column),
      ),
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
