/** One HDF5 dataset as an array, by the conventions of h5py, netCDF and MATLAB. */
import type { Dataset, Group } from "h5wasm";
import { fileError } from "../../base/errors.ts";
import { cellsColumn, complexColumns, numberColumn } from "../arrays/columns.ts";
import type { StoredArray } from "../arrays/tables.ts";
import { checkSize } from "../sources/limits.ts";
import type { Column } from "../table.ts";

type Metadata = Dataset["metadata"];

export const TYPE = { integer: 0, float: 1, string: 3, compound: 6, reference: 7, enumeration: 8, array: 10 };
/** Deflate, shuffle, Fletcher32, szip, n-bit and scale-offset. Others are plug-ins. */
const LAST_BUILT_IN_FILTER = 6;
const MOST_MEGABYTES = 1000;

const isNumber = ({ type, size }: Metadata): boolean =>
  type === TYPE.integer || type === TYPE.enumeration || (type === TYPE.float && (size === 4 || size === 8));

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

function compoundArray(
  dataset: Dataset,
  name: string,
  file: string,
): Omit<StoredArray, "group" | "name"> | undefined {
  const shape = dataset.shape ?? [];
  const members = dataset.metadata.compound_type?.members ?? [];
  const rows = (): unknown[][] => valuesOf(dataset, file) as unknown[][];
  // The library gives each field of a record as a list if the field has a shape, and bare otherwise.
  const field = (records: unknown[][], at: number, within: number = 0): unknown[] =>
    records.map(({ [at]: cell }) => (typeof cell === "object" ? (cell as unknown[])[within] : cell));
  if (/^(r,i|real,imag)$/i.test(members.map((member) => member.name).join())) {
    const load = (): Column[] => {
      const records = rows();
      return complexColumns(name, numbersIn(field(records, 0)), numbersIn(field(records, 1)));
    };
    return { shape, holds: "numbers", load };
  }
  const isPlain = (member: Metadata): boolean => isNumber(member) || member.type === TYPE.string;
  if (shape.filter((size) => size > 1).length > 1 || !members.every(isPlain)) return undefined;
  const load = (): Column[] => {
    const records = rows();
    return members.map((member, at) => cellsColumn(member.name, field(records, at)));
  };
  return { shape: [dataset.metadata.total_size, members.length], holds: "records", load };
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
