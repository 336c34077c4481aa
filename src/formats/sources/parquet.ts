import {
  type Compressors,
  type FileMetaData,
  parquetMetadata,
  parquetRead,
  parquetSchema,
  type SchemaElement,
} from "hyparquet";
import { compressors as allCodecs } from "hyparquet-compressors";
import { fileError } from "../../base/errors.ts";
import { listed } from "../../base/words.ts";
import { cellsColumn, numberColumn, pandasTimes, tableOfColumns } from "../arrays/columns.ts";
import { checkPages } from "../parquet/check-pages.ts";
import type { Column, Table } from "../table.ts";
import { checkCells, checkSize, reportingDamage } from "./limits.ts";
import type { NamedOptions } from "./text.ts";

interface PandasNote {
  readonly index_columns?: readonly unknown[];
  readonly columns?: readonly { readonly field_name: string; readonly numpy_type: string }[];
}

const MOST_MEGABYTES = 2000;

/** hyparquet's own Snappy checks its bounds, and the faster one does not. The LZ4 decoder fails on an empty page. */
const compressors: Compressors = Object.fromEntries(
  Object.entries(allCodecs)
    .filter(([codec]) => codec !== "SNAPPY")
    .map(([codec, unpack]) => [
      codec,
      (bytes: Uint8Array, size: number) => (size === 0 ? new Uint8Array(0) : unpack(bytes, size)),
    ]),
);

/** In seconds. The library's dates would drop all below a millisecond. */
const parsers = {
  timestampFromMilliseconds: (ticks: bigint): number => Number(ticks) / 1e3,
  timestampFromMicroseconds: (ticks: bigint): number => Number(ticks) / 1e6,
  timestampFromNanoseconds: (ticks: bigint): number => Number(ticks) / 1e9,
  dateFromDays: (days: number): number => days * 86_400,
};

function columnOf(
  { name, type, converted_type, logical_type }: SchemaElement,
  cells: readonly unknown[],
): Column {
  const column = cellsColumn(name, cells);
  const meaning = `${converted_type} ${logical_type?.type} ${(logical_type as { unit?: string })?.unit}`;
  if (type === "INT96" || /DATE|TIMESTAMP/.test(meaning)) return { ...column, kind: "date" };
  if (!/TIME/.test(meaning)) return column;
  const perSecond = 1000 ** (1 + ["MILLIS", "MICROS", "NANOS"].findIndex((unit) => meaning.includes(unit)));
  const seconds = column.values.map((ticks) => ticks / perSecond);
  return { ...numberColumn(name, seconds), kind: "duration" };
}

/**
 * Only pandas' own note says which integers are durations. It stores the index last, though an index with a name or
 * with times is what the rest was measured against.
 */
function asInPandas(
  columns: readonly Column[],
  { key_value_metadata: notes }: FileMetaData,
): readonly Column[] {
  const note = notes?.find(({ key }) => key === "pandas")?.value;
  if (note === undefined) return columns;
  const { index_columns: index = [], columns: described = [] }: PandasNote = JSON.parse(note);
  const types = new Map(described.map(({ field_name: name, numpy_type: type }) => [name, type]));
  const isAxis = ({ name, kind, values }: Column): boolean =>
    index.includes(name) &&
    (!name.startsWith("__index_level_") || kind !== "number" || !values.every(Number.isInteger));
  return columns
    .map((column) => (column.kind === "number" ? pandasTimes(column, types.get(column.name)) : column))
    .sort((one, other) => Number(isAxis(other)) - Number(isAxis(one)));
}

function checkChunks(
  bytes: Uint8Array,
  metadata: FileMetaData,
  fields: readonly SchemaElement[],
  file: string,
): void {
  let [rows, unpacked] = [0, 0];
  for (const group of metadata.row_groups) {
    rows += Number(group.num_rows);
    if (group.num_rows < 0 || rows > metadata.num_rows) break;
    const chunks = new Map(
      group.columns.map(({ meta_data: chunk }) => [chunk?.path_in_schema.join("\0"), chunk]),
    );
    for (const field of fields) {
      const chunk = chunks.get(field.name);
      if (chunk === undefined || chunk.type !== field.type)
        throw new Error(`it lacks the column "${field.name}"`);
      unpacked += Number(chunk.total_uncompressed_size);
      checkSize(unpacked, MOST_MEGABYTES, `Unpacked, ${file}`);
      checkPages(bytes, chunk, field, Number(group.num_rows), compressors);
    }
  }
  if (rows !== Number(metadata.num_rows)) throw new Error("its row groups do not add up to its rows");
}

async function readParquet(bytes: Uint8Array, name: string): Promise<Table> {
  const file = new Uint8Array(bytes).buffer;
  const metadata = parquetMetadata(file);
  const all = parquetSchema(metadata).children;
  const fields = all
    .filter(({ children, element }) => children.length === 0 && element.repetition_type !== "REPEATED")
    .map(({ element }) => element);
  const nested = all
    .filter(({ element }) => !fields.includes(element))
    .map(({ element }) => `"${element.name}"`);
  const message = `Left out for holding lists or structures: ${listed(nested)}.`;
  const rows = Number(metadata.num_rows);
  if (fields.length === 0) throw fileError("no-numbers", name, `has no plain columns. ${message}`);
  if (rows === 0) throw fileError("empty-file", name, "has no rows.");
  checkCells(rows, fields.length, name);
  checkChunks(bytes, metadata, fields, name);
  const columns: Column[] = [];
  for (const field of fields) {
    const cells: unknown[] = new Array(rows);
    let filled = 0;
    await parquetRead({
      ...{ file, metadata, compressors, parsers, columns: [field.name] },
      onChunk: ({ columnData, rowStart }) => {
        for (let row = 0; row < columnData.length; row++) cells[rowStart + row] = columnData[row];
        filled += columnData.length;
      },
    });
    if (filled !== rows) throw new Error(`"${field.name}" has ${filled} of ${rows} rows`);
    columns.push(columnOf(field, cells));
  }
  const warnings = nested.length > 0 ? [{ code: "column-unread", message }] : [];
  return tableOfColumns(name, asInPandas(columns, metadata), warnings);
}

export function read(bytes: Uint8Array, { name }: NamedOptions): Promise<Table> {
  return reportingDamage("parquet", "Parquet file", name, () => readParquet(bytes, name));
}
