/** The tables and datasets that a plate's map gives. */
import { listed } from "../../base/words.ts";
import type { Plate } from "../../formats/plate/plate.ts";
import { columnsOfRead } from "../../formats/plate/table-of-read.ts";
import type { Column, Table } from "../../formats/table.ts";
import { type CurveDocument, DATASET_DEFAULTS, type DatasetChoice } from "../document.ts";
import { addTables, append, removeDataset } from "../edit-datasets.ts";
import { groupWells, type MarkedWell, markedWells, type Responses, responsesOf } from "./responses.ts";

type Part = NonNullable<Plate["part"]>;

/** The columns of a part's table. */
const [X, Y, WELL] = [0, 1, 2];
const DOSE = "Concentration";
const STANDARD_CURVE = "dose_response";

const nameOf = ({ name }: Part): string => name ?? "Standards";

/** A point for each well and, in a run, each time. Wells without a number are left out. */
function tableOfPart(plate: Plate, responses: Responses, part: Part, wells: readonly MarkedWell[]): Table {
  const { frames, axis, name, unit } = responses;
  const points = wells.flatMap(({ well, index, amount = NaN }) =>
    frames.map((frame, at) => ({ well, x: axis?.values[at] ?? amount, y: frame[index] })),
  );
  const read = points.filter(({ y }) => Number.isFinite(y));
  const kept = read.length > 0 ? read : points;
  const unread = [...new Set(points.filter(({ y }) => !Number.isFinite(y)).map(({ well }) => well))];
  const numbers = (of: (point: (typeof points)[number]) => number): Pick<Column, "kind" | "values"> => ({
    kind: "number",
    values: Float64Array.from(kept, of),
  });
  const input = axis ?? { name: DOSE, unit: plate.map.unit };
  const message = `Left out for want of a reading, in the well or in its blanks or controls: ${listed(unread)}.`;
  return {
    name: plate.name,
    columns: [
      { name: input.name, unit: input.unit, ...numbers(({ x }) => x) },
      { name, unit, ...numbers(({ y }) => y) },
      { name: "Well", ...numbers(() => NaN), kind: "text", labels: kept.map(({ well }) => well) },
    ],
    rowCount: kept.length,
    lines: Int32Array.from(kept, (_, row) => row + 1),
    warnings: unread.length > 0 ? [{ code: "wells-unread", message }] : [],
    plate: { ...plate, part },
  };
}

/** An endpoint has a table for the standards and for each series. A run has one for each sample and concentration. */
export function tablesOfMap(plate: Plate): Table[] {
  const responses = responsesOf(plate);
  const [standards, series, unknowns] = (["standard", "series", "unknown"] as const).map((role) =>
    markedWells(plate, role),
  );
  const dosed = [...standards, ...series].filter(({ amount }) => amount !== undefined);
  const titleOf = ({ role, name, amount }: MarkedWell): string | undefined => {
    if (responses.axis === undefined) return name;
    if (role === "unknown") return amount === undefined || amount === 1 ? name : `${name}, 1:${amount}`;
    return `${name ?? "Standard"}, ${Number(amount?.toPrecision(6))} ${plate.map.unit ?? ""}`.trim();
  };
  const wells = responses.axis === undefined ? dosed : [...dosed, ...unknowns];
  return groupWells(wells, (well) => `${well.role} ${titleOf(well)}`).map((group) =>
    tableOfPart(plate, responses, { role: group[0].role, name: titleOf(group[0]) }, group),
  );
}

/** Restored sessions hold equal plates, and not the same one. */
function isSamePlate(one: Plate | undefined, other: Plate | undefined): boolean {
  if (one === undefined || other === undefined || one.name !== other.name) return false;
  const [values, others] = [one.reads[0].values, other.reads[0].values];
  return values === others || values.every((value, at) => Object.is(value, others[at]));
}

/** An excluded point stays excluded: it is known by its well and, in a run, its time. */
function excludedAgain({ exclude }: DatasetChoice, old: Table, table: Table): number[] {
  const isRun = new Set(table.columns[WELL].labels).size < table.rowCount;
  const keyOf = ({ columns }: Table, row: number): string =>
    `${columns[WELL]?.labels?.[row]} ${isRun ? columns[X].values[row] : ""}`;
  const keys = new Set(exclude.map((row) => keyOf(old, row)));
  return [...table.lines.keys()].filter((row) => keys.has(keyOf(table, row)));
}

function withoutDatasets(document: CurveDocument, ids: ReadonlySet<string>): CurveDocument {
  return document.datasets.reduceRight(
    (rest, { id }, at) => (ids.has(id) ? removeDataset(rest, at) : rest),
    document,
  );
}

/** Until the map gives a dataset, the plate is shown as it was read. */
function unmapped(
  document: CurveDocument,
  index: number,
  plate: Plate,
  old: ReadonlySet<string>,
): CurveDocument {
  const table = document.tables[index];
  const isShown = table.plate?.part === undefined && table.plate?.map.read === plate.map.read;
  if (isShown) return { ...document, tables: document.tables.with(index, { ...table, plate }) };
  const { columns, rowCount } = columnsOfRead(plate.reads[plate.map.read]);
  const lines = Int32Array.from({ length: rowCount }, (_, row) => row + 1);
  return withoutDatasets(
    addTables(document, [{ name: plate.name, columns, rowCount, lines, warnings: [], plate }]),
    old,
  );
}

const isDosed = ({ plate, columns }: Table): boolean => plate?.part !== undefined && columns[X].name === DOSE;
const holdsStandards = (table: Table): boolean => isDosed(table) && table.plate?.part?.role === "standard";

function withDoseAxis(document: CurveDocument, hasDoses: boolean): CurveDocument {
  const model = hasDoses && document.model.length === 0 ? STANDARD_CURVE : document.model;
  return { ...document, model, view: { ...document.view, logX: hasDoses } };
}

/**
 * An assay's scatter mostly grows with its signal, and taking it for constant makes the intervals of high unknowns too
 * narrow. Standards seldom reach the upper plateau, whose error is then far from symmetric.
 */
function forStandardCurve(document: CurveDocument): CurveDocument {
  const { options, analysis } = document;
  const isPlain = options.noise === undefined && (options.loss ?? "linear") === "linear";
  return {
    ...document,
    options: isPlain ? { ...options, noise: "combined" } : options,
    analysis: { ...analysis, profile: true },
  };
}

/**
 * Puts a plate, with its map, in the place of the table at `index` and of the others from the same plate. A series
 * that was there before keeps its dataset, with its model and settings.
 */
export function withPlate(
  document: CurveDocument,
  index: number,
  { part: _, ...plate }: Plate,
): CurveDocument {
  const source = document.tables[index].plate;
  const isOwn = (table: number): boolean =>
    table === index || (source?.part !== undefined && isSamePlate(document.tables[table].plate, source));
  const old = new Set(document.datasets.filter(({ table }) => isOwn(table)).map(({ id }) => id));
  const made = tablesOfMap(plate);
  if (made.length === 0) return unmapped(document, index, plate, old);

  const [tables, datasets] = [[...document.tables], [...document.datasets]];
  const added: Omit<DatasetChoice, "id">[] = [];
  for (const table of made) {
    const part = table.plate?.part as Part;
    const at = document.datasets.findIndex((dataset) => {
      const other = document.tables[dataset.table].plate?.part;
      return old.has(dataset.id) && other?.role === part.role && other.name === part.name;
    });
    const columns = { x: [X], y: Y, sigma: null, replicates: undefined };
    if (at < 0) {
      added.push({ ...DATASET_DEFAULTS, ...columns, name: nameOf(part), table: tables.push(table) - 1 });
      continue;
    }
    const dataset = datasets[at];
    datasets[at] = { ...dataset, ...columns, exclude: excludedAgain(dataset, tables[dataset.table], table) };
    tables[dataset.table] = table;
    old.delete(dataset.id);
  }
  const mapped = withoutDatasets(append({ ...document, tables, datasets }, added), old);
  const before = document.tables.filter((_, at) => isOwn(at));
  const curved =
    made.some(isDosed) === before.some(isDosed) ? mapped : withDoseAxis(mapped, made.some(isDosed));
  return made.some(holdsStandards) && !before.some(holdsStandards) ? forStandardCurve(curved) : curved;
}
