/** Makes tables of the named arrays in a MATLAB, HDF5, .npz or JSON file. */
import { fileError, type Warning } from "../../base/errors.ts";
import { listed } from "../../base/words.ts";
import { sizeOf } from "../../formula/shape.ts";
import { type Candidate, chooseSheet } from "../sources/choose.ts";
import { checkCells, MOST_CELLS } from "../sources/limits.ts";
import type { NamedOptions } from "../sources/text.ts";
import type { Column, Table } from "../table.ts";
import { uniqueNames } from "../text/header.ts";
import { axisFirst, isAxisName, isErrorName } from "./axis.ts";
import { numberColumn, tableOfColumns } from "./columns.ts";

export interface StoredArray {
  /** The path of the struct, group or object that holds it. It is empty at the top of the file. */
  readonly group: string;
  readonly name: string;
  readonly shape: readonly number[];
  /** Records are a table as they stand, with the shape [rows, fields]. */
  readonly holds: "numbers" | "text" | "records";
  readonly isColumnMajor?: boolean;
  /** All the values as one column, or as two if they are complex. Records give a column for each field. */
  readonly load: () => Column[];
}

export interface Contents {
  readonly arrays: StoredArray[];
  /** What may be data and cannot be read, each with the reason in brackets. */
  readonly unread: string[];
}

export const MOST_ARRAYS = 20_000;
export const DEEPEST_GROUP = 32;

export const pathOf = (group: string, name: string): string =>
  group && name ? `${group}/${name}` : group || name;

export function addArray({ arrays }: Contents, array: StoredArray, file: string): void {
  if (arrays.push(array) > MOST_ARRAYS) throw fileError("limit", file, "is past the limit of 20,000 arrays.");
}

/** Vectors of one length, and perhaps a matrix whose `axis` has that length too. */
interface Plan {
  readonly rows: number;
  readonly vectors: readonly StoredArray[];
  readonly matrix?: StoredArray;
  readonly axis?: number;
  /** Text with a name for each of the matrix's columns. */
  readonly headings?: StoredArray;
}

/** A shorter vector that matches a side of a matrix is more likely a list of settings than an axis. */
const SHORTEST_AXIS = 5;
/** A matrix with more columns and no axis is more likely a picture. */
const WIDEST_TABLE = 32;

function groupedBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  }
  return groups;
}

const hasNumbers = (arrays: readonly StoredArray[]): boolean =>
  arrays.some(({ holds }) => holds === "numbers");

function matrixPlan(
  matrix: StoredArray,
  byLength: ReadonlyMap<number, StoredArray[]>,
  transpose?: boolean,
): Plan {
  const { shape } = matrix;
  const beside = (axis: number): StoredArray[] => byLength.get(shape[axis]) ?? [];
  const longer = shape[1] > shape[0] ? 1 : 0;
  const hasAxis = (axis: number): boolean =>
    hasNumbers(beside(axis)) && (axis === longer || shape[axis] >= SHORTEST_AXIS);
  const isWide = shape[0] <= 3 ? shape[1] > 3 : shape[0] <= WIDEST_TABLE && shape[1] >= 8 * shape[0];
  const axis = Number(transpose ?? [longer, 1 - longer].find(hasAxis) ?? isWide);
  const headings = shape[0] === shape[1] ? undefined : beside(1 - axis).find(({ holds }) => holds === "text");
  return { rows: shape[axis], vectors: hasAxis(axis) ? beside(axis) : [], matrix, axis, headings };
}

function plansFor(arrays: readonly StoredArray[], transpose?: boolean): Plan[] {
  const byLength = groupedBy(
    arrays.filter(({ shape }) => shape.length === 1),
    ({ shape }) => shape[0],
  );
  const matrices = arrays
    .filter(({ shape, holds }) => shape.length === 2 && holds === "numbers")
    .map((matrix) => matrixPlan(matrix, byLength, transpose));
  const isOnlyAnAxis = (vectors: readonly StoredArray[]): boolean =>
    vectors.length === 1 && matrices.some((plan) => plan.vectors === vectors);
  const sideBySide = [...byLength]
    .filter(([, vectors]) => hasNumbers(vectors) && !isOnlyAnAxis(vectors))
    .map(([rows, vectors]) => ({ rows, vectors }));
  return [...sideBySide, ...matrices];
}

function matrixColumns({ shape, isColumnMajor, load }: StoredArray, { axis = 0, headings }: Plan): Column[] {
  const [rows, width] = [shape[axis], shape[1 - axis]];
  const strides = isColumnMajor ? [1, shape[0]] : [shape[1], 1];
  const labels = headings?.load()[0].labels;
  const parts = load();
  return Array.from({ length: width }, (_, at) =>
    parts.map((part) => ({
      ...part,
      name: (parts.length === 1 && labels?.[at]) || `${part.name || "Column"} ${at + 1}`,
      values: new Float64Array(rows).map(
        (_, row) => part.values[row * strides[axis] + at * strides[1 - axis]],
      ),
    })),
  ).flat();
}

const widthOf = ({ vectors, matrix, axis = 0 }: Plan): number =>
  vectors.length + (matrix?.shape[1 - axis] ?? 0);

/** One vector, perhaps with its errors. Beside an axis, a vector named "error" is itself the measurement. */
function lacksAxis(vectors: readonly StoredArray[]): boolean {
  const names = vectors.filter(({ holds }) => holds === "numbers").map(({ name }) => name);
  return (
    names.length === 1 || (names.filter((name) => !isErrorName(name)).length === 1 && !names.some(isAxisName))
  );
}

function readPlan(plan: Plan, { name: file, transpose }: NamedOptions): Table {
  const { rows, vectors, matrix, axis } = plan;
  checkCells(rows, widthOf(plan), file);
  const warnings: Warning[] = [];
  let columns = [...vectors.flatMap(({ load }) => load()), ...(matrix ? matrixColumns(matrix, plan) : [])];
  if (axis === 1 && transpose === undefined && vectors.length === 0) {
    const message = `The array has only ${matrix?.shape[0]} rows, so they were read as columns.`;
    warnings.push({ code: "transposed", message });
  }
  if (!matrix && lacksAxis(vectors)) {
    warnings.push({
      code: "index-added",
      message: "The array has one dimension. Its index, from 0, serves as x.",
    });
    const index = new Float64Array(rows).map((_, row) => row);
    const named = columns.map((column) => ({ ...column, name: column.name.replace(/^x?$/i, "y") }));
    columns = axisFirst([numberColumn("x", index), ...named]);
  } else if (vectors.length > 0) {
    columns = axisFirst(columns);
  }
  return tableOfColumns(file, columns, warnings);
}

/** Long tables count most, and those with a named axis more. Lone vectors and pictures count little. */
function weightOf(rows: number, width: number, names: readonly string[]): number {
  if (rows * width > MOST_CELLS) return 0;
  const isDoubtful = width === 1 || (width > WIDEST_TABLE && names.length === 1);
  return rows * Math.min(width, 3) * (isDoubtful ? 0.01 : 1) * (names.some(isAxisName) ? 4 : 1);
}

function planCandidate(plan: Plan, options: NamedOptions): Candidate {
  const members = plan.matrix ? [plan.matrix] : plan.vectors;
  const [{ group }] = members;
  const names = members.map(({ name }) => name);
  const list = names.length > 4 ? `${names.slice(0, 3).join(", ")}, …` : names.join(", ");
  const all = [...plan.vectors, ...(plan.matrix ? [plan.matrix] : [])].map(({ name }) => name);
  return {
    name: names.length === 1 || group === "" ? pathOf(group, list) : `${group}: ${list}`,
    aliases: [group, ...names, ...names.map((name) => pathOf(group, name))],
    weight: weightOf(plan.rows, widthOf(plan), all),
    read: () => readPlan(plan, options),
  };
}

function recordsCandidate({ group, name, shape, load }: StoredArray, file: string): Candidate {
  const read = (): Table => {
    checkCells(shape[0], shape[1], file);
    return tableOfColumns(file, load());
  };
  // Fields that were stored together weigh as much as loose vectors with a named axis.
  return {
    name: pathOf(group, name),
    aliases: [group, name],
    weight: 4 * weightOf(shape[0], shape[1], []),
    read,
  };
}

/** The chosen table, or the likeliest. Vectors of one length in one group stand side by side. */
export function tableOfArrays({ arrays, unread }: Contents, options: NamedOptions): Table {
  const file = options.name;
  const squeezed = arrays
    .filter(({ holds, shape }) => holds !== "records" && sizeOf(shape) > 1)
    .map((array) => ({ ...array, shape: array.shape.filter((size) => size > 1) }));
  const candidates = [
    ...arrays
      .filter(({ holds, shape }) => holds === "records" && sizeOf(shape) > 0)
      .map((records) => recordsCandidate(records, file)),
    ...[...groupedBy(squeezed, ({ group }) => group).values()]
      .flatMap((siblings) => plansFor(siblings, options.transpose))
      .map((plan) => planCandidate(plan, options)),
  ];
  const cubes = squeezed
    .filter(({ shape }) => shape.length > 2)
    .map(({ group, name, shape }) => `${pathOf(group, name) || "an array"} (${shape.length} dimensions)`);
  const leftOut = [...unread, ...cubes];
  const message = leftOut.length > 0 ? `Left out: ${listed(leftOut)}.` : "";
  if (candidates.length === 0)
    throw fileError(
      "no-numbers",
      file,
      `holds no vector, matrix or records of numbers. ${message}`.trimEnd(),
    );
  const names = uniqueNames(
    candidates.map(({ name }) => name || "data"),
    candidates.length,
  );
  const table = chooseSheet(
    candidates.map((candidate, at) => ({ ...candidate, name: names[at] })),
    options,
  );
  return message ? { ...table, warnings: [...table.warnings, { code: "arrays-ignored", message }] } : table;
}
