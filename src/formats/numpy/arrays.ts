/** The arrays of an .npz file as data, and whether it holds a model's weights instead. */
import { InputError } from "../../base/errors.ts";
import { sizeOf } from "../../formula/shape.ts";
import { MAX_PARAMETERS } from "../../learn/model.ts";
import { openArchive } from "../archive.ts";
import { isAxisName } from "../arrays/axis.ts";
import { cellsColumn, complexColumns, numberColumn, timeColumn } from "../arrays/columns.ts";
import { addArray, type Contents, type StoredArray } from "../arrays/tables.ts";
import { readRecords } from "../sources/records.ts";
import type { Column } from "../table.ts";
import { isText, type NpyArray, readNpy, readNpyHeader } from "./npy.ts";
import { DESCRIPTION } from "./weights.ts";

const columnOf = (name: string, values: NpyArray["values"]): Column =>
  values instanceof Float64Array ? numberColumn(name, values) : cellsColumn(name, values);

/** Complex numbers and times are pairs of floats and integers, and are read as those. */
function retyped(content: Uint8Array, name: string): Omit<StoredArray, "group"> | undefined {
  const start = new TextDecoder("latin1").decode(content.subarray(0, 128));
  const found = /(?<='descr': *'[<>])(?:c(8|16)|([Mm])8\[(D|h|m|[mun]?s)\])'/.exec(start);
  if (found === null) return undefined;
  const [type, complexWidth, kind, unit] = found;
  const copy = new Uint8Array(content);
  const plain = complexWidth ? `f${Number(complexWidth) / 2}'` : "i8'";
  copy.set(new TextEncoder().encode(plain.padEnd(type.length)), found.index);
  const { shape, offset, width, isFortran, isLittleEndian } = readNpyHeader(copy, name);
  const count = sizeOf(shape);
  const loadTimes = (): Column[] => [
    timeColumn(name, kind === "M" ? "date" : "duration", readNpy(copy, name).values as Float64Array, unit),
  ];
  if (!complexWidth) return { name, shape, holds: "numbers", load: loadTimes };
  const view = new DataView(copy.buffer, offset);
  const at = (index: number): number =>
    width === 4 ? view.getFloat32(4 * index, isLittleEndian) : view.getFloat64(8 * index, isLittleEndian);
  const part = (first: number): Float64Array => new Float64Array(count).map((_, k) => at(2 * k + first));
  const load = (): Column[] => complexColumns(name, part(0), part(1));
  return { name, shape, holds: "numbers", isColumnMajor: isFortran, load };
}

function storedArray(content: Uint8Array, name: string): Omit<StoredArray, "group"> {
  const fields = readRecords(content, name);
  if (fields !== undefined) {
    const load = (): Column[] => fields.map((field) => columnOf(field.name, field.values));
    return { name, shape: [fields[0].values.length, fields.length], holds: "records", load };
  }
  const special = retyped(content, name);
  if (special !== undefined) return special;
  const header = readNpyHeader(content, name);
  const load = (): Column[] => [columnOf(name, readNpy(content, name).values)];
  return { name, shape: header.shape, holds: isText(header) ? "text" : "numbers", load };
}

export function npzContents(bytes: Uint8Array, file: string): Contents {
  const contents: Contents = { arrays: [], unread: [] };
  for (const entry of openArchive(bytes, { code: "npz", noun: ".npz file", file })) {
    if (!entry.name.endsWith(".npy")) continue;
    const path = entry.name.slice(0, -".npy".length).split("/");
    const name = path.pop() as string;
    const content = entry.unpack();
    try {
      addArray(contents, { group: path.join("/"), ...storedArray(content, name) }, file);
    } catch (error) {
      if (!(error instanceof InputError && error.code === "npy")) throw error;
      contents.unread.push(`${name} (it${error.message.slice(name.length).split(/\.( |$)/)[0]})`);
    }
  }
  return contents;
}

const WEIGHT_NAME = /^([wb]|theta|beta)[\d_]*$|^[wb]_|weight|bias|kernel|coef|intercept|layer/i;
/** Vectors shorter than this are taken for parameters, unless one is named like an axis. */
const FEWEST_ROWS = 8;

/** Whether a dropped .npz file is a model or starting values, and not a table. `parameters` are those in use. */
export function holdsWeights(bytes: Uint8Array, parameters: readonly string[] = []): boolean {
  const entries = openArchive(bytes, { code: "npz", noun: ".npz file" });
  if (entries.some(({ name }) => name === `${DESCRIPTION}.npy`)) return true;
  // Weights are at most 16 MB of text and 100,000 numbers.
  if (entries.reduce((total, { size }) => total + size, 0) > 2 ** 25) return false;
  const numeric = npzContents(bytes, "The .npz file").arrays.filter(({ holds }) => holds !== "text");
  if (numeric.some(({ holds }) => holds === "records")) return false;
  if (numeric.reduce((total, { shape }) => total + sizeOf(shape), 0) > MAX_PARAMETERS) return false;
  if (numeric.some(({ name }) => parameters.includes(name))) return true;
  const isData = ({ name, shape }: StoredArray): boolean =>
    !WEIGHT_NAME.test(name) && Math.max(...shape) >= (isAxisName(name) ? 2 : FEWEST_ROWS);
  const data = numeric.filter(isData);
  const namedAsWeights = numeric.filter(({ name }) => WEIGHT_NAME.test(name));
  return !data.some(({ name }) => isAxisName(name)) && data.length <= namedAsWeights.length;
}
