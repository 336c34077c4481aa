import { isNumeric } from "../../formats/columns.ts";
import {
  PLATE_SIZES,
  type Plate,
  type PlateRead,
  plateHolding,
  rowNumber,
  wellPlace,
} from "../../formats/plate/plate.ts";
import type { Column, Table } from "../../formats/table.ts";
import { plateColumns } from "./columns.ts";

type Place = readonly [row: number, column: number];

const MOST_WELLS = 1536;
const FEWEST_LISTED = 6;
const MOST_LISTED_READS = 50;
/** A block of numbers smaller than this that has a plate's shape has it by chance. */
const FEWEST_BARE = 96;

/** `valueAt` takes a well's position among `places`. */
function readOf(
  name: string,
  places: readonly Place[],
  valueAt: (at: number, frame: number) => number,
  axis?: PlateRead["axis"],
): PlateRead[] {
  const reach = (side: 0 | 1): number => places.reduce((most, place) => Math.max(most, place[side] + 1), 0);
  const size = plateHolding(reach(0), reach(1));
  if (size === undefined) return [];
  const [wells, frames] = [size.rows * size.columns, axis?.values.length ?? 1];
  const values = new Float64Array(wells * frames).fill(NaN);
  for (const [at, [row, column]] of places.entries())
    for (let frame = 0; frame < frames; frame++)
      values[frame * wells + row * size.columns + column] = valueAt(at, frame);
  return [{ name, ...size, values, ...(axis && { axis }) }];
}

function readsOfRun({ columns }: Table, x: Column): PlateRead[] {
  const wells = columns.filter((column) => wellPlace(column.name) !== undefined && isNumeric(column));
  const axis = { name: x.name, unit: x.unit ?? (x.kind === "duration" ? "s" : undefined), values: x.values };
  const places = wells.map(({ name }) => wellPlace(name) as Place);
  return readOf(
    "Read",
    places,
    (at, frame) => wells[at].values[frame],
    x.values.length > 1 ? axis : undefined,
  );
}

/** A row for each well, and a column for each read. */
function readsOfList({ columns, rowCount }: Table): PlateRead[] {
  const names = columns.find(
    ({ labels }) =>
      labels?.every((label) => wellPlace(label) !== undefined) && new Set(labels).size === rowCount,
  );
  if (names?.labels === undefined || rowCount < FEWEST_LISTED) return [];
  const places = names.labels.map((label) => wellPlace(label) as Place);
  const numeric = columns.filter(isNumeric).slice(0, MOST_LISTED_READS);
  return numeric.flatMap(({ name, values }) => readOf(name, places, (at) => values[at]));
}

function readsOfGrid(
  rows: readonly number[],
  columns: readonly Column[],
  numbers: readonly number[],
): PlateRead[] {
  const places = numbers.flatMap((number) => rows.map((row): Place => [row, number - 1]));
  return readOf("Read", places, (at) => columns[Math.floor(at / rows.length)].values[at % rows.length]);
}

/** The read that a plate's own table shows, with whatever was edited in it. */
function editedRead(table: Table, { axis }: PlateRead): PlateRead | undefined {
  const { columns } = table;
  if (axis !== undefined) return readsOfRun(table, columns[0])[0];
  const rows = columns[0].labels?.map(rowNumber) ?? [-1];
  const numbered = columns.filter(({ name }) => /^[1-9]\d?$/.test(name));
  const numbers = numbered.map(({ name }) => Number(name));
  return rows.includes(-1) ? undefined : readsOfGrid(rows, numbered, numbers)[0];
}

function readsOfTable(table: Table): PlateRead[] {
  const { columns, rowCount } = table;
  const run = plateColumns(table);
  if (run !== undefined) return readsOfRun(table, columns[run.x]);
  if (rowCount > MOST_WELLS) return [];
  const hasShape = PLATE_SIZES.some((size) => size.rows === rowCount && size.columns === columns.length);
  const isBare = hasShape && rowCount * columns.length >= FEWEST_BARE && table.layout?.headerLine === null;
  if (!isBare) return readsOfList(table);
  return readsOfGrid(
    [...columns[0].values.keys()],
    columns,
    columns.map((_, at) => at + 1),
  );
}

/** The plate that a table came from, or that it can be taken for: a column or a row for each well, or a bare block. */
export function plateOf(table: Table): Plate | undefined {
  const { plate, name } = table;
  if (plate?.part !== undefined) return plate;
  if (plate !== undefined) {
    const shown = plate.reads[plate.map.read];
    const edited = editedRead(table, shown);
    if (edited?.columns !== shown.columns || edited.values.length !== shown.values.length) return plate;
    return { ...plate, reads: plate.reads.with(plate.map.read, { ...edited, name: shown.name }) };
  }
  const reads = table.sampleOf === undefined ? readsOfTable(table) : [];
  return reads.length > 0 ? { name, reads, layouts: [], map: { wells: {}, read: 0 } } : undefined;
}
