/** Finds the arrays in parsed JSON: records, columns, rows, and each of the `orient`s of pandas. */
import { checkCells } from "../sources/limits.ts";
import type { Column } from "../table.ts";
import { cellsColumn, isIsoDate, withIndex } from "./columns.ts";
import { addArray, type Contents, DEEPEST_GROUP, pathOf } from "./tables.ts";

type Fields = Readonly<Record<string, unknown>>;

interface Place {
  readonly contents: Contents;
  readonly file: string;
  readonly group: string;
  readonly name: string;
  readonly depth: number;
}

const isScalar = (value: unknown): boolean => value === null || typeof value !== "object";
const isFields = (value: unknown): value is Fields => !isScalar(value) && !Array.isArray(value);
const isRow = (value: unknown): value is unknown[] => Array.isArray(value) && value.every(isScalar);
const isFlat = (value: unknown): value is Fields => isFields(value) && Object.values(value).every(isScalar);
const isIndex = (keys: readonly string[]): boolean =>
  keys.every((key) => Number.isFinite(Number.parseFloat(key) - Number(key)) || isIsoDate(key));
const longest = (rows: readonly unknown[][]): number =>
  rows.reduce((most, row) => Math.max(most, row.length), 0);

/** An array as long as this makes the object that holds it a series, and not one record among others. */
const SHORTEST_SERIES = 3;

function addRecords({ contents, file, group, name }: Place, shape: number[], load: () => Column[]): void {
  addArray(contents, { group, name, shape, holds: "records", load }, file);
}

/** Nested objects give names such as "sensor.gain". */
function flattened(record: Fields, prefix: string = "", depth: number = 0): [string, unknown][] {
  return Object.entries(record).flatMap(([key, value]): [string, unknown][] =>
    isScalar(value) || depth > DEEPEST_GROUP
      ? [[prefix + key, isScalar(value) ? value : null]]
      : flattened(value as Fields, `${prefix}${key}.`, depth + 1),
  );
}

function recordColumns(records: readonly Fields[], file: string): Column[] {
  const cells = new Map<string, unknown[]>();
  records.forEach((record, row) => {
    for (const [key, value] of flattened(record)) {
      if (!cells.has(key)) {
        checkCells(records.length, cells.size + 1, file);
        cells.set(key, new Array(records.length).fill(null));
      }
      (cells.get(key) as unknown[])[row] = value;
    }
  });
  return Array.from(cells, ([name, values]) => cellsColumn(name, values));
}

function rowColumns(rows: readonly unknown[][], names: readonly unknown[]): Column[] {
  return Array.from({ length: Math.max(longest(rows), names.length) }, (_, at) =>
    cellsColumn(
      String(names[at] ?? ""),
      rows.map((row) => row[at]),
    ),
  );
}

function addRows(rows: readonly unknown[][], place: Place): void {
  const { contents, file, group, name } = place;
  const width = longest(rows);
  const isWord = (cell: unknown): boolean => typeof cell === "string" && Number.isNaN(Number(cell));
  if (rows.some((row) => row.some(isWord))) {
    const hasHeader = rows[0].every(isWord);
    const body = rows.slice(Number(hasHeader));
    addRecords(place, [body.length, width], () => rowColumns(body, hasHeader ? rows[0] : []));
    return;
  }
  const padded = (row: readonly unknown[]): unknown[] => Array.from({ length: width }, (_, at) => row[at]);
  const load = (): Column[] => [cellsColumn(name, rows.flatMap(padded))];
  addArray(contents, { group, name, shape: [rows.length, width], holds: "numbers", load }, file);
}

function holdsSeries(value: unknown, depth: number = 0): boolean {
  if (isScalar(value) || depth > DEEPEST_GROUP) return false;
  if (
    Array.isArray(value) &&
    value.length >= SHORTEST_SERIES &&
    !value.every((cell) => typeof cell === "string")
  )
    return true;
  return Object.values(value as Fields).some((inner) => holdsSeries(inner, depth + 1));
}

function walkList(list: readonly unknown[], place: Place): void {
  const { contents, file, group, name, depth } = place;
  if (list.every(isScalar)) {
    const column = cellsColumn(name, list);
    const holds = column.kind === "text" ? "text" : "numbers";
    addArray(contents, { group, name, shape: [list.length], holds, load: () => [column] }, file);
    return;
  }
  if (list.includes(null)) {
    const missing = list.some(Array.isArray) ? [] : {};
    walkList(
      list.map((item) => item ?? missing),
      place,
    );
    return;
  }
  if (list.every(isRow)) {
    addRows(list, place);
    return;
  }
  const areRecords = list.every(isFields);
  if (areRecords && list.length > 1)
    addRecords(place, [list.length, Object.keys(list[0]).length], () => recordColumns(list, file));
  // Among thousands of records, an array in each is a field of the table.
  if (areRecords && list.length > 1000) return;
  list.forEach((item, at) => {
    if (!holdsSeries(item) && !isRow(item)) return;
    const title = isFields(item) && typeof item.name === "string" ? item.name : String(at + 1);
    walk(item, { ...place, group: pathOf(group, name), name: title, depth: depth + 1 });
  });
}

/** The orients "split" and "table". False for any other object. */
function addFrame({ columns, index, data, schema }: Fields, place: Place): boolean {
  if (!Array.isArray(data)) return false;
  if (isRow(columns) && data.every(isRow)) {
    addRecords(place, [data.length, columns.length], () => {
      const body = rowColumns(data, columns);
      return isRow(index) && index.length === data.length
        ? withIndex(cellsColumn("index", index), body)
        : body;
    });
    return true;
  }
  if (!isFields(schema) || !Array.isArray(schema.fields) || !data.every(isFields)) return false;
  addRecords(place, [data.length, schema.fields.length], () => {
    const [first, ...rest] = recordColumns(data, place.file);
    return first.name === "index" ? withIndex(first, rest) : [first, ...rest];
  });
  return true;
}

/** The orients "columns" and "index": an object of objects, with the rows' labels as the inner or the outer keys. */
function addKeyed(object: Fields, place: Place): boolean {
  const [outer, values] = [Object.keys(object), Object.values(object)];
  if (outer.length > 1 && values.every(isScalar) && isIndex(outer)) {
    addRecords(place, [outer.length, 2], () => [
      cellsColumn("index", outer),
      cellsColumn(place.name || "y", values),
    ]);
    return true;
  }
  if (outer.length === 0 || !values.every(isFlat)) return false;
  const inner = [...new Set(values.flatMap((fields) => Object.keys(fields)))];
  if (values.some((fields) => Object.keys(fields).length <= inner.length / 2)) return false;
  const innerAreRows = isIndex(inner) === isIndex(outer) ? inner.length > outer.length : isIndex(inner);
  const [labels, names] = innerAreRows ? [inner, outer] : [outer, inner];
  const cell = (row: number, at: number): unknown =>
    innerAreRows ? values[at][inner[row]] : values[row][inner[at]];
  const column = (name: string, at: number): Column =>
    cellsColumn(
      name,
      labels.map((_, row) => cell(row, at)),
    );
  addRecords(place, [labels.length, names.length + 1], () =>
    withIndex(cellsColumn("index", labels), names.map(column)),
  );
  return true;
}

function walk(value: unknown, place: Place): void {
  if (place.depth > DEEPEST_GROUP) place.contents.unread.push(`${place.name} (nested too deeply)`);
  else if (Array.isArray(value)) walkList(value, place);
  else if (isFields(value) && !addFrame(value, place) && !addKeyed(value, place)) {
    const group = pathOf(place.group, place.name);
    for (const [name, inner] of Object.entries(value))
      walk(inner, { ...place, group, name, depth: place.depth + 1 });
  }
}

export function jsonContents(value: unknown, file: string): Contents {
  const contents: Contents = { arrays: [], unread: [] };
  walk(value, { contents, file, group: "", name: "", depth: 0 });
  return contents;
}
