/** Two rows of headings: the names of groups, and under each the numbers of its replicates. */
import type { Column } from "../table.ts";
import type { Block } from "./block.ts";

const REPLICATE =
  /^(?:(?:rep(?:licate|eat|l)?|trial|run|well|exp|[rny#])[\s_.#]*\d{1,2}|\d{1,2}|[a-h]|i{1,3}|iv)$/i;
const WELL = /^[A-P]\d{1,2}$/;
/** A longer file may be read in pieces, which must agree on its rows. */
const MOST_ROWS = 20_000;

export interface GroupHeader {
  /** For each column, where it is a replicate. */
  readonly groups: readonly (string | undefined)[];
  /** The two headings over x. */
  readonly corner: readonly string[];
}

/** Where the labels start anew, a name may stand anywhere over its group. Otherwise it stands at the left. */
function groupsOver(
  upper: readonly string[],
  lower: readonly string[],
  first: number,
): (string | undefined)[] {
  const starts = [...lower.keys()].filter((at) => at >= first && lower[at] === lower[first]);
  const spans = starts.map((start, at) =>
    [...new Set(upper.slice(start, starts[at + 1] ?? lower.length))].filter(Boolean),
  );
  if (spans.every((names) => names.length === 1))
    return lower.map((_, column) => spans[starts.findLastIndex((start) => start <= column)]?.[0]);
  return lower.map((_, column) => upper.slice(first, column + 1).findLast(Boolean));
}

function read(upper: readonly string[], cells: readonly string[], width: number): GroupHeader | undefined {
  const lower = Array.from({ length: width }, (_, column) => cells[column] ?? "");
  const isLabel = (cell: string): boolean => REPLICATE.test(cell) || WELL.test(cell);
  const first = lower.findIndex((cell, column) => column > 0 && isLabel(cell));
  if (first < 0) return undefined;
  const groups = groupsOver(upper, lower, first).map((name, column) =>
    isLabel(lower[column]) ? name : undefined,
  );
  const named = groups.filter((name) => name !== undefined);
  if (new Set(named).size === named.length) return undefined;
  return { groups, corner: [upper[0] ?? "", lower[0]].filter(Boolean) };
}

/** The first row has no x, and counts from 1 under each name. */
function countsReplicates({ first, notes }: Block, { groups }: GroupHeader): boolean {
  const counts = (column: number): boolean =>
    Number(first.cells[column]) === column - groups.indexOf(groups[column]) + 1;
  const hasNoX = first.kinds[0] === "text" ? notes[0].counts.text === 1 : first.kinds[0] === "missing";
  return (
    hasNoX &&
    groups.every(
      (group, column) => column === 0 || (group === undefined ? !first.cells[column] : counts(column)),
    )
  );
}

function dropFirstRow({ store, notes, first }: Block): void {
  for (const values of [...store.columns, store.lines]) values.copyWithin(0, 1, store.count);
  store.count--;
  for (const [column, { counts, words }] of notes.entries()) {
    counts[first.kinds[column] ?? "missing"]--;
    words.shift();
  }
}

/** Finds such headings. Numbers of replicates that were taken for the first row are removed from the block. */
export function takeGroupHeader(block: Block): GroupHeader | undefined {
  const { header, above, first, width, store, dialect } = block;
  if (header === undefined || dialect.separator === " " || store.count > MOST_ROWS) return undefined;
  const over = above.find(({ number }) => number === header.line.number - 1);
  const stacked = over && over.role !== "comment" ? read(over.cells, header.names, width) : undefined;
  // One name alone over the table is its title.
  if (stacked && new Set(stacked.groups.filter(Boolean)).size > 1) return stacked;
  // Wells such as A4 look like units.
  const ofWells = header.units.filter((cell) => WELL.test(cell)).length > width / 2;
  if (ofWells) return read(header.names, header.units, width);
  const numbered = store.count > 1 ? read(header.names, first.cells, width) : undefined;
  if (numbered === undefined || !countsReplicates(block, numbered)) return undefined;
  dropFirstRow(block);
  return numbered;
}

export function withGroups(columns: Column[], header: GroupHeader | undefined): Column[] {
  if (header === undefined) return columns;
  const [name, under] = header.corner;
  return columns.map((column, at) => {
    const group = header.groups[at];
    if (group !== undefined)
      return { ...column, group, unit: WELL.test(column.unit ?? "") ? undefined : column.unit };
    if (at > 0 || name === undefined) return column;
    if (column.name === "Column 1") return { ...column, name, unit: undefined };
    const unit = column.name === under ? undefined : under?.replace(/^[([](.*)[)\]]$/, "$1");
    return { ...column, unit: column.unit ?? unit };
  });
}
