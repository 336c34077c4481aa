/** One HDF5 dataset as an array, by the conventions of h5py, netCDF and MATLAB. */
import { Dataset, type Group } from "h5wasm";
import { fileError } from "../../base/errors.ts";
import { cellsColumn, complexColumns, numberColumn, pandasTimes, withIndex } from "../arrays/columns.ts";
import type { StoredArray } from "../arrays/tables.ts";
import { NUMBERS } from "../numpy/npy.ts";
import { checkSize } from "../sources/limits.ts";
import type { Column } from "../table.ts";

type Metadata = Dataset["metadata"];

export const TYPE = {
  integer: 0,
  float: 1,
  string: 3,
  bits: 4,
  opaque: 5,
  compound: 6,
  enumeration: 8,
  array: 10,
};
/** Deflate, shuffle, Fletcher32, szip, n-bit and scale-offset. Others are plug-ins. */
const LAST_BUILT_IN_FILTER = 6;
const MOST_MEGABYTES = 1000;

export const isNumber = ({ type, size }: Metadata): boolean =>
  type === TYPE.integer ||
  (type === TYPE.bits && size === 1) ||
  type === TYPE.enumeration ||
  (type === TYPE.float && (size === 4 || size === 8));

const numbersIn = (values: unknown): Float64Array => Float64Array.from(values as ArrayLike<number>, Number);

/** A single number or text. */
export function attribute(node: Dataset | Group, name: string): number | string | undefined {
  const found = node.attrs[name];
  if (found?.metadata.total_size !== 1 || !(isNumber(found.metadata) || found.metadata.type === TYPE.string))
    return undefined;
  return [found.json_value].flat()[0] as number | string;
}

export function valuesOf(dataset: Dataset, file: string): unknown {
  const { size, total_size: count, chunks, virtual_sources: sources } = dataset.metadata;
  const chunk = (chunks ?? []).reduce((product, length) => product * length, 1);
  checkSize(size * Math.max(count, chunk), MOST_MEGABYTES, `${dataset.path} in ${file}`);
  const plugIn = dataset.filters.find(({ id }) => id > LAST_BUILT_IN_FILTER);
  if (plugIn !== undefined) {
    const method = plugIn.name.split(/[;:]/)[0] || `filter ${plugIn.id}`;
    throw fileError(
      "hdf5",
      file,
      `has ${dataset.path} packed with ${method}. Save it with gzip or unpacked.`,
    );
  }
  // The library would give the fill value for all that is in the other files.
  if (sources?.some((source) => source.file_name !== "."))
    throw fileError("hdf5", file, `keeps the numbers of ${dataset.path} in other files. Open those.`);
  return dataset.value;
}

/** With the packing and the marks for missing values of netCDF's CF conventions. */
function measuredColumn(dataset: Dataset, name: string, file: string): Column {
  const [scale = 1, offset = 0, ...missing] = ["scale_factor", "add_offset", "_FillValue", "missing_value"]
    .map((key) => attribute(dataset, key))
    .map((value) => (typeof value === "number" ? value : undefined));
  const values = numbersIn(valuesOf(dataset, file)).map((value) =>
    missing.includes(value) ? Number.NaN : value * scale + offset,
  );
  const unit = attribute(dataset, "units") ?? attribute(dataset, "unit");
  return { ...numberColumn(name, values), ...(typeof unit === "string" && unit !== "" && { unit }) };
}

/** The cells of each field. The library would read big-endian fields as little-endian, so it is asked for their bytes. */
function fieldsOf({ file_id: id, path }: Dataset, file: string): unknown[][] {
  const dataset = new Dataset(id, path);
  const readers = (dataset.metadata.compound_type?.members ?? []).map(
    (member): ((cell: unknown) => unknown) => {
      if (member.array_type) return (cell) => cell;
      if (member.littleEndian || member.size === 1 || !isNumber(member))
        return (cell) => (typeof cell === "object" ? (cell as unknown[])[0] : cell);
      const read = NUMBERS[`${member.type === TYPE.float ? "f" : member.signed ? "i" : "u"}${member.size}`];
      member.type = TYPE.opaque;
      return (cell) => read(new DataView((cell as Uint8Array).buffer), 0, false);
    },
  );
  const records = valuesOf(dataset, file) as unknown[][];
  return readers.map((read, at) => records.map((record) => read(record[at])));
}

/** pandas' table format keeps the names of a block of columns as a list, pickled as text. */
function pandasNames(dataset: Dataset, block: string): string[] {
  return Array.from(
    String(attribute(dataset, `${block}_kind`)).matchAll(/V(.*)\np\d+\n/g),
    ([, name]) => name,
  );
}

function compoundArray(
  dataset: Dataset,
  name: string,
  file: string,
): Omit<StoredArray, "group" | "name"> | undefined {
  const shape = dataset.shape ?? [];
  const members = dataset.metadata.compound_type?.members ?? [];
  if (/^(r,i|real,imag)$/i.test(members.map((member) => member.name).join())) {
    const load = (): Column[] => {
      const [real, imaginary] = fieldsOf(dataset, file).map(numbersIn);
      return complexColumns(name, real, imaginary);
    };
    return { shape, holds: "numbers", load };
  }
  const isPlain = (member: Metadata): boolean => isNumber(member) || member.type === TYPE.string;
  const isList = ({ array_type: list }: Metadata): boolean =>
    list?.shape?.length === 1 && isPlain(list) && (list.littleEndian || !isNumber(list));
  if (shape.filter((size) => size > 1).length > 1 || !members.every((one) => isPlain(one) || isList(one)))
    return undefined;
  const lengths = members.map(({ array_type: list }) => list?.shape?.[0] ?? 1);
  const columnsOf = (cells: unknown[], at: number): Column[] => {
    const { name: field, array_type: list } = members[at];
    if (list === undefined) return [cellsColumn(field, cells)];
    const names = pandasNames(dataset, field);
    const lists = cells.map((cell) =>
      [cell].flat(2).flatMap((item) => (item instanceof Uint8Array ? [...item] : item)),
    );
    return Array.from({ length: lengths[at] }, (_, k) => {
      const column = cellsColumn(
        names[k] ?? `${field} ${k + 1}`,
        lists.map((items) => items[k]),
      );
      return pandasTimes(column, attribute(dataset, `${field}_dtype`));
    });
  };
  const load = (): Column[] => {
    const columns = fieldsOf(dataset, file).flatMap(columnsOf);
    const kind = attribute(dataset, "index_kind");
    return kind === undefined ? columns : withIndex(pandasTimes(columns[0], kind), columns.slice(1));
  };
  const width = lengths.reduce((sum, length) => sum + length, 0);
  return { shape: [dataset.metadata.total_size, width], holds: "records", load };
}

/** Undefined if its type is none that a table can hold. */
export function arrayOf(
  dataset: Dataset,
  name: string,
  file: string,
): Omit<StoredArray, "group" | "name"> | undefined {
  const { metadata } = dataset;
  const shape = metadata.shape ?? [];
  if (isNumber(metadata))
    return { shape, holds: "numbers", load: () => [measuredColumn(dataset, name, file)] };
  if (metadata.type === TYPE.string)
    return { shape, holds: "text", load: () => [cellsColumn(name, valuesOf(dataset, file) as string[])] };
  return metadata.type === TYPE.compound ? compoundArray(dataset, name, file) : undefined;
}
