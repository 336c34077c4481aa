/** The arrays in a Level 5 MAT-file, which MATLAB writes with -v6 and -v7, as do Octave and SciPy. */
import { sizeOf } from "../../formula/shape.ts";
import { cellsColumn, complexColumns, numberColumn } from "../arrays/columns.ts";
import { addArray, type Contents, DEEPEST_GROUP, pathOf, type StoredArray } from "../arrays/tables.ts";
import { checkSize } from "../sources/limits.ts";
import type { Column } from "../table.ts";
import { COMPRESSED, countOf, type Element, elementsIn, MATRIX, numbersOf, unpacked } from "./elements.ts";

interface Variable {
  readonly kind: number;
  readonly isComplex: boolean;
  readonly name: string;
  readonly shape: number[];
  /** The elements after the name. */
  readonly parts: Element[];
}

const CLASS = { cell: 1, struct: 2, object: 3, char: 4, sparse: 5, double: 6, uint64: 15, opaque: 17 };
const COMPLEX_FLAG = 0x800;
const UTF8 = 16;
const HEADER_BYTES = 128;
const MOST_MEGABYTES = 2000;

/** Tables, timetables, strings and datetimes are objects, whose layout MathWorks does not publish. */
export const objectNote = (path: string, type: string): string =>
  `${path} (a MATLAB ${type}: save its numbers as plain arrays)`;

const nameIn = (bytes: Uint8Array): string => new TextDecoder().decode(bytes).replace(/\0.*/s, "");
const isNumeric = ({ kind }: Variable): boolean => kind >= CLASS.double && kind <= CLASS.uint64;

function variableOf(element: Element): Variable {
  if (element.type !== MATRIX) throw new Error("it has something else in the place of a variable");
  if (element.data.length === 0)
    return { kind: CLASS.double, isComplex: false, name: "", shape: [0], parts: [] };
  const [flags, ...rest] = elementsIn(element);
  const [word] = numbersOf(flags);
  const kind = word & 0xff;
  const shape = kind === CLASS.opaque ? [] : [...numbersOf(rest.shift() as Element)];
  const [name, ...parts] = rest;
  const variable = { kind, isComplex: (word & COMPLEX_FLAG) !== 0, name: nameIn(name.data), shape, parts };
  const isWhole = (): boolean =>
    parts.length === (variable.isComplex ? 2 : 1) && parts.every((part) => countOf(part) === sizeOf(shape));
  if (shape.some((size) => size < 0) || (isNumeric(variable) && sizeOf(shape) > 0 && !isWhole()))
    throw new Error(`the size of ${variable.name || "an array"} does not match its numbers`);
  return variable;
}

/** The number or the one line of text that a variable holds. Null if it is empty, and undefined if it holds more. */
function scalarOf(variable: Variable): number | string | null | undefined {
  const { kind, shape, parts, isComplex } = variable;
  if (sizeOf(shape) === 0) return null;
  if (isNumeric(variable)) return sizeOf(shape) === 1 && !isComplex ? numbersOf(parts[0])[0] : undefined;
  if (kind !== CLASS.char || shape[0] !== 1) return undefined;
  if (parts[0].type === UTF8) return nameIn(parts[0].data);
  return Array.from(numbersOf(parts[0]), (code) => String.fromCharCode(code)).join("");
}

/** Cells, or one field of a struct array, as a vector if each holds a single value. */
function vectorOf(items: readonly Variable[], group: string, name: string): StoredArray | undefined {
  const cells = items.map(scalarOf);
  if (cells.length < 2 || cells.includes(undefined)) return undefined;
  const column = cellsColumn(name, cells);
  const holds = column.kind === "text" ? "text" : "numbers";
  return { group, name, shape: [cells.length], holds, load: () => [column] };
}

/** A cell array of single values, such as readcell gives, with the names in its first row if that is all text. */
function recordsOf(
  items: readonly Variable[],
  [rows, width]: number[],
  group: string,
  name: string,
): StoredArray {
  const cells = items.map(scalarOf);
  const columns = Array.from({ length: width }, (_, at) => cells.slice(at * rows, (at + 1) * rows));
  const hasHeader = columns.every(([first]) => typeof first === "string");
  const load = (): Column[] =>
    columns.map((column) => cellsColumn(hasHeader ? String(column[0]) : "", column.slice(Number(hasHeader))));
  return { group, name, shape: [rows - Number(hasHeader), width], holds: "records", load };
}

function fieldNames([length, names]: readonly Element[]): string[] {
  const [width] = numbersOf(length);
  if (!(width > 0)) return [];
  return Array.from({ length: names.data.length / width }, (_, at) =>
    nameIn(names.data.subarray(at * width, (at + 1) * width)),
  );
}

class Collector {
  readonly contents: Contents = { arrays: [], unread: [] };
  private readonly file: string;

  constructor(file: string) {
    this.file = file;
  }

  add(variable: Variable, group: string, name: string, depth: number): void {
    const { kind, shape, parts, isComplex } = variable;
    const path = pathOf(group, name);
    if (depth > DEEPEST_GROUP) this.contents.unread.push(`${name} (nested too deeply)`);
    else if (kind === CLASS.cell) this.addCells(variable, group, name, depth);
    else if (kind === CLASS.struct) this.addStruct(variable, path, depth);
    else if (kind === CLASS.sparse) this.contents.unread.push(`${path} (a sparse matrix)`);
    else if (kind === CLASS.object) this.contents.unread.push(objectNote(path, "object"));
    else if (kind === CLASS.opaque) this.contents.unread.push(objectNote(path, nameIn(parts[1].data)));
    else if (isNumeric(variable) && sizeOf(shape) > 1) {
      const load = (): Column[] => {
        const [real, imaginary] = parts.map(numbersOf);
        return isComplex ? complexColumns(name, real, imaginary) : [numberColumn(name, real)];
      };
      addArray(this.contents, { group, name, shape, holds: "numbers", isColumnMajor: true, load }, this.file);
    }
  }

  private addCells({ shape, parts }: Variable, group: string, name: string, depth: number): void {
    if (parts.length !== sizeOf(shape)) throw new Error(`${name} lacks some of its cells`);
    const items = parts.map(variableOf);
    const vector = vectorOf(items, group, name);
    const isGrid = shape.length === 2 && Math.min(...shape) > 1;
    if (vector) addArray(this.contents, isGrid ? recordsOf(items, shape, group, name) : vector, this.file);
    else
      for (const [at, item] of items.entries())
        this.add(item, pathOf(group, name), `${name}{${at + 1}}`, depth + 1);
  }

  private addStruct({ shape, parts }: Variable, path: string, depth: number): void {
    const names = fieldNames(parts);
    const items = parts.slice(2).map(variableOf);
    const count = sizeOf(shape);
    if (items.length !== count * names.length) throw new Error(`${path} lacks some of its fields`);
    names.forEach((name, field) => {
      const values = Array.from({ length: count }, (_, at) => items[at * names.length + field]);
      const vector = vectorOf(values, path, name);
      if (vector) addArray(this.contents, vector, this.file);
      else
        for (const [at, value] of values.entries())
          this.add(value, count > 1 ? `${path}(${at + 1})` : path, name, depth + 1);
    });
  }
}

export function matContents(bytes: Uint8Array, file: string): Contents {
  const order = String.fromCharCode(...bytes.subarray(HEADER_BYTES - 2, HEADER_BYTES));
  if (order !== "IM" && order !== "MI") throw new Error("its header is incomplete");
  const collector = new Collector(file);
  let total = 0;
  const reserve = (size: number): void => {
    total += size;
    checkSize(total, MOST_MEGABYTES, `Unpacked, ${file}`);
  };
  for (const element of elementsIn({ data: bytes.subarray(HEADER_BYTES), isLittleEndian: order === "IM" })) {
    const variable = variableOf(element.type === COMPRESSED ? unpacked(element, reserve) : element);
    // A variable without a name holds the innards of the file's objects.
    if (variable.name !== "") collector.add(variable, "", variable.name, 0);
  }
  return collector.contents;
}
