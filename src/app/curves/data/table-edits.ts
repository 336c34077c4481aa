import { defaultColumns } from "../../../formats/columns.ts";
import type { TableChange } from "../../../formats/editing/edit-table.ts";
import type { CurveDocument, DatasetChoice, Level } from "../../../session/document.ts";
import { removeDataset } from "../../../session/edit-datasets.ts";
import { portableModel } from "../../../session/edit-model.ts";
import { withExtraColumns } from "../../../session/extra-columns.ts";
import { withMovedPoints, yColumnsOf } from "../../../session/points.ts";

const same = (index: number): number => index;

/** A model may call its input by the column's name. When that name goes, the model gets `x` in its place. */
function withPortableModels(document: CurveDocument, index: number, change: TableChange): CurveDocument {
  const { table, moveColumn = same } = change;
  const losesName = ({ table: own, x: [x] }: DatasetChoice): boolean =>
    own === index && table.columns[moveColumn(x)]?.name !== document.tables[index].columns[x].name;
  const common = document.datasets.find((dataset) => dataset.model === null && losesName(dataset));
  const datasets = document.datasets.map((dataset) =>
    dataset.model !== null && losesName(dataset)
      ? { ...dataset, model: portableModel(document, dataset) }
      : dataset,
  );
  return { ...document, datasets, model: common ? portableModel(document, common) : document.model };
}

/** Blanks and controls are chosen by name. */
function withLevelsRenamed(document: CurveDocument, index: number, change: TableChange): CurveDocument {
  const { table, moveColumn = same } = change;
  const follow = (level: Level | undefined): Level | undefined => {
    if (level === undefined || !("name" in level)) return level;
    if (table.columns.some(({ name, group }) => name === level.name || group === level.name)) return level;
    const former = document.tables[index].columns.findIndex(({ name }) => name === level.name);
    return former < 0 ? level : { ...level, name: table.columns[moveColumn(former)]?.name ?? level.name };
  };
  if (document.normalise === undefined) return document;
  const levels = Object.entries(document.normalise).map(([key, level]) => [key, follow(level)]);
  return { ...document, normalise: Object.fromEntries(levels) };
}

/**
 * Puts a changed table in its place. Datasets follow their columns and excluded rows. Those whose columns are gone
 * are removed, except that a table keeps one, on its default columns.
 */
export function withTableChange(given: CurveDocument, index: number, change: TableChange): CurveDocument {
  const document = withLevelsRenamed(withPortableModels(given, index, change), index, change);
  const { table, moveRow = same, moveColumn = same } = change;
  const before = document.tables[index];
  const renamed = (dataset: DatasetChoice, y: number): string =>
    dataset.name === before.columns[dataset.y].name ? table.columns[y].name : dataset.name;
  const follow = (dataset: DatasetChoice): DatasetChoice | undefined => {
    if (dataset.table !== index) return dataset;
    const moved = withMovedPoints(dataset, moveRow, moveColumn);
    const x = dataset.x.map(moveColumn);
    if (!moved || x.includes(-1) || (x.includes(moved.y) && !dataset.x.includes(dataset.y))) return undefined;
    const sigma = dataset.sigma === null ? -1 : moveColumn(dataset.sigma);
    const exclude = moved.exclude.filter((point) => point < table.rowCount * yColumnsOf(moved).length);
    const { replicates, ...single } = {
      ...withExtraColumns(moved, dataset, (column) => moveColumn(column)),
      name: renamed(dataset, moved.y),
      x,
      exclude,
    };
    return { ...single, ...(replicates?.length && { replicates }), sigma: sigma < 0 ? null : sigma };
  };
  const followed = document.datasets.map(follow);
  if (!followed.some((dataset) => dataset?.table === index)) {
    const first = followed.indexOf(undefined);
    // The blank sheet's names say nothing about what was pasted under them.
    const columns = table.columns.map((column) =>
      before.rowCount === 0 && /^[xy]$/.test(column.name) ? { ...column, name: "" } : column,
    );
    const { x, y } = defaultColumns({ ...table, columns });
    const { replicates: _replicates, ...dataset } = withExtraColumns(document.datasets[first], {}, same);
    followed[first] = { ...dataset, name: renamed(dataset, y), x, y, sigma: null, exclude: [] };
  }
  const datasets = followed.map((dataset, at) => dataset ?? document.datasets[at]);
  return followed.reduceRight<CurveDocument>(
    (rest, dataset, at) => (dataset === undefined ? removeDataset(rest, at) : rest),
    { ...document, tables: document.tables.with(index, table), datasets },
  );
}
