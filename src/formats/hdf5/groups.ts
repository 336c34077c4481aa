/** Walks the groups of an HDF5 file, which may be MATLAB's version 7.3 or a store of pandas. */
import { Dataset, Group, type Reference } from "h5wasm";
import { fileError } from "../../base/errors.ts";
import { cellsColumn, numberColumn, pandasTimes, withIndex } from "../arrays/columns.ts";
import { addArray, type Contents, DEEPEST_GROUP, MOST_ARRAYS, pathOf } from "../arrays/tables.ts";
import { objectNote } from "../matlab/variables.ts";
import type { Column } from "../table.ts";
import { arrayOf, attribute, isNumber, TYPE, valuesOf } from "./datasets.ts";

interface Walk {
  readonly contents: Contents;
  readonly file: string;
  /** Links may form a circle, so the objects that were met are counted. */
  visited: number;
}

/** Each reference costs a search of the file. */
const MOST_REFERENCES = 500;
const MATLAB_NUMBERS = /^(double|single|logical|u?int\d+)$/;

/** A DataFrame in pandas' fixed format: blocks of columns of one type, each with their names, and the index. */
function addFrame(frame: Group, group: string, name: string, { contents, file }: Walk): void {
  const part = (key: string): Dataset => frame.get(key) as Dataset;
  const cells = (key: string): unknown[] => Array.from(valuesOf(part(key), file) as unknown[]);
  const [rows, width] = ["axis1", "axis0"].map((key) => part(key).metadata.total_size);
  const blockColumns = (key: string): Column[] => {
    const [names, block] = [cells(key.replace("values", "items")), part(key)];
    // Columns of Python objects are pickled.
    if (!isNumber(block.metadata)) return [];
    const values = valuesOf(block, file) as ArrayLike<number>;
    return names.map((title, at) => {
      const column = new Float64Array(rows).map((_, row) => Number(values[row * names.length + at]));
      return pandasTimes(numberColumn(String(title), column), attribute(block, "value_type"));
    });
  };
  const load = (): Column[] => {
    const order = cells("axis0").map(String);
    const columns = frame
      .keys()
      .filter((key) => /^block\d+_values$/.test(key))
      .flatMap(blockColumns)
      .sort((one, other) => order.indexOf(one.name) - order.indexOf(other.name));
    const index = pandasTimes(cellsColumn("index", cells("axis1")), attribute(part("axis1"), "kind"));
    return withIndex(index, columns);
  };
  addArray(contents, { group, name, shape: [rows, width + 1], holds: "records", load }, file);
}

/** MATLAB's cells, and the fields of its struct arrays, which have no class, are references to datasets elsewhere. */
function addReferences(dataset: Dataset, group: string, name: string, walk: Walk, depth: number): void {
  const { contents, file } = walk;
  const path = pathOf(group, name);
  if (dataset.metadata.total_size > MOST_REFERENCES) {
    contents.unread.push(`${path} (more than ${MOST_REFERENCES} cells)`);
    return;
  }
  const targets = (valuesOf(dataset, file) as Reference[]).map((reference) => dataset.dereference(reference));
  const isSingle = (target: unknown): target is Dataset =>
    target instanceof Dataset &&
    target.metadata.total_size === 1 &&
    target.metadata.type <= TYPE.float &&
    MATLAB_NUMBERS.test(String(attribute(target, "MATLAB_class")));
  if (targets.every(isSingle)) {
    const values = Float64Array.from(targets, (target) => Number((target.value as ArrayLike<number>)[0]));
    const shape = (dataset.shape ?? []).toReversed();
    const load = (): Column[] => [numberColumn(name, values)];
    addArray(contents, { group, name, shape, holds: "numbers", isColumnMajor: true, load }, file);
    return;
  }
  const isCell = attribute(dataset, "MATLAB_class") === "cell";
  targets.forEach((target, at) => {
    if (isCell) addNode(target, path, `${name}{${at + 1}}`, walk, depth + 1);
    else addNode(target, `${group}(${at + 1})`, name, walk, depth + 1);
  });
}

function addDataset(dataset: Dataset, group: string, name: string, walk: Walk, depth: number): void {
  const { contents, file } = walk;
  const path = pathOf(group, name);
  const matlabClass = attribute(dataset, "MATLAB_class");
  const isPlaceholder = /not a netCDF variable/.test(String(attribute(dataset, "NAME")));
  if (matlabClass === "char" || "MATLAB_empty" in dataset.attrs || isPlaceholder) return;
  if (dataset.metadata.ref_type === "object" && dataset.shape?.length === 2) {
    addReferences(dataset, group, name, walk, depth);
  } else if (matlabClass !== undefined && !MATLAB_NUMBERS.test(String(matlabClass))) {
    contents.unread.push(objectNote(path, String(matlabClass)));
  } else if (dataset.metadata.total_size > 1) {
    const array = arrayOf(dataset, name, file);
    // MATLAB stores its columns as HDF5's rows.
    const order = array &&
      matlabClass !== undefined && { shape: array.shape.toReversed(), isColumnMajor: true };
    if (array) addArray(contents, { group, name, ...array, ...order }, file);
    else contents.unread.push(`${path} (neither plain numbers nor text)`);
  }
}

function addNode(node: unknown, group: string, name: string, walk: Walk, depth: number): void {
  const { contents, file } = walk;
  if (++walk.visited > MOST_ARRAYS)
    throw fileError("limit", file, "is past the limit of 20,000 groups and arrays.");
  const path = pathOf(group, name);
  if (node instanceof Dataset) addDataset(node, group, name, walk, depth);
  else if (!(node instanceof Group)) return;
  else if (depth > DEEPEST_GROUP) contents.unread.push(`${name} (nested too deeply)`);
  else if ("MATLAB_sparse" in node.attrs) contents.unread.push(`${path} (a sparse matrix)`);
  else if (attribute(node, "pandas_type") === "frame" && node.keys().includes("axis1"))
    addFrame(node, group, name, walk);
  else {
    for (const key of node.keys()) {
      // The innards of MATLAB's files, and the search indexes of PyTables.
      if (/^(#refs#$|#subsystem#$|_i_)/.test(key)) continue;
      const link = node.get_external_link(`${node.path}/${key}`);
      if (link?.filename) contents.unread.push(`${pathOf(path, key)} (a link to ${link.filename})`);
      else addNode(node.get(key), path, key, walk, depth + 1);
    }
  }
}

export function hdf5Contents(root: Group, file: string): Contents {
  const walk: Walk = { contents: { arrays: [], unread: [] }, file, visited: 0 };
  addNode(root, "", "", walk, 0);
  return walk.contents;
}
