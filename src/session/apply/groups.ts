import type { Warning } from "../../base/errors.ts";
import { listed } from "../../base/words.ts";
import { recompute } from "../../formats/editing/computed.ts";
import type { Table } from "../../formats/table.ts";
import { DATASET_DEFAULTS, EMPTY_DOCUMENT } from "../document.ts";
import { columnNamed } from "../learn/columns.ts";
import { splitByGroup } from "../split-groups.ts";
import { byPosition } from "./columns.ts";

export interface Pair {
  /** Positions in the saved groups and in the new ones. */
  readonly saved: number;
  readonly fresh: number;
  /** An extra group takes nobody's place, and only borrows the settings of the first. */
  readonly by: "name" | "position" | "extra";
}

const quoted = (names: readonly string[]): string => listed(names.map((name) => `"${name}"`));

/** Pairs each new group with the saved one of its name, and those that are left over in their order. */
export function pairGroups(
  saved: readonly string[],
  fresh: readonly string[],
  file: string,
  warnings: Warning[],
): Pair[] {
  const positions = new Map(saved.map((name, at) => [name, at]));
  const present = new Set(fresh);
  const vacant = [...saved.keys()].filter((at) => !present.has(saved[at]));
  const pairs = fresh.map((name, at): Pair => {
    const named = positions.get(name);
    if (named !== undefined) return { saved: named, fresh: at, by: "name" };
    const place = vacant.shift();
    return { saved: place ?? 0, fresh: at, by: place === undefined ? "extra" : "position" };
  });
  const moved = pairs.filter(({ by }) => by === "position");
  if (moved.length > 0 && saved.length + fresh.length > 2) {
    const [now, before] = [moved.map((pair) => fresh[pair.fresh]), moved.map((pair) => saved[pair.saved])];
    const message = `In ${file}, ${quoted(now)} took the place and the settings of ${quoted(before)}.`;
    warnings.push({ code: "group-by-position", message });
  }
  if (vacant.length > 0) {
    const message = `${file} has no group ${quoted(vacant.map((at) => saved[at]))}.`;
    warnings.push({ code: "group-missing", message });
  }
  return pairs;
}

/** For a table that `splitByGroup` made, which it named `file [heading = value]`. */
export function groupOf({
  name,
  columns,
}: Table): { file: string; column: number; value: string } | undefined {
  if (!name.endsWith("]")) return undefined;
  for (const [column, { name: heading }] of columns.entries()) {
    const mark = ` [${heading} = `;
    const at = name.indexOf(mark);
    if (at >= 0) return { file: name.slice(0, at), column, value: name.slice(at + mark.length, -1) };
  }
  return undefined;
}

/** The column of `table` that does what made `saved` a group. Its position counts only in a table of the same build. */
export function groupColumnIn(saved: Table, table: Table, warnings: Warning[]): number | undefined {
  const column = groupOf(saved)?.column;
  if (column === undefined) return undefined;
  const { name } = saved.columns[column];
  const named = columnNamed(table, name);
  if (named >= 0) return named;
  const [before, now] = [saved, table].map(({ columns }) => `${columns.map(({ kind }) => kind)}`);
  if (before !== now || columnNamed(saved, table.columns[column].name) >= 0) return undefined;
  warnings.push(byPosition(table, name, column));
  return column;
}

/** Each with the name that its dataset would have. */
export function groupsIn(whole: Table, column: number): { name: string; value: string; table: Table }[] {
  const unchosen = { ...DATASET_DEFAULTS, id: "1", name: "", table: 0, x: [], y: -1 };
  const { tables, datasets } = splitByGroup(
    { ...EMPTY_DOCUMENT, tables: [whole], datasets: [unchosen] },
    column,
  );
  return tables.map((table, at) => ({ name: datasets[at].name, value: groupOf(table)?.value ?? "", table }));
}

/** False if a group's computed columns still hold what they were in the whole file, as a mean of all rows would. */
export function isComputedWithin(group: Table): boolean {
  return recompute(group).columns.every(({ values, formula }, at) => {
    const stored = group.columns[at].values;
    return formula === undefined || values.every((value, row) => Object.is(value, stored[row]));
  });
}
