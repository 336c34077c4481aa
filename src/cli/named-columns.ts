import { InputError } from "../base/errors.ts";
import { findColumn } from "../formats/columns.ts";
import type { Table } from "../formats/table.ts";
import { splitList } from "./arguments.ts";

/**
 * The columns that the values of a flag name: a list, in which `FIRST:LAST` is a run of columns. A comma or a
 * colon inside a column's name does not split it.
 */
export function namedColumns(table: Table, values: readonly string[] = []): number[] {
  const isName = (text: string): boolean =>
    table.columns.some(({ name }) => name.toLowerCase() === text.toLowerCase());
  const expand = (item: string): number[] => {
    const ends = item.split(":");
    if (ends.length !== 2 || isName(item)) return [findColumn(table, item)];
    const [first, last] = ends.map((end) => findColumn(table, end));
    if (last < first) throw new InputError("usage", `The columns ${item} run backwards in ${table.name}.`);
    return Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
  };
  return values.flatMap((value) => (isName(value) ? [value] : splitList(value))).flatMap(expand);
}
