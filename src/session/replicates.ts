import { isNumeric } from "../formats/columns.ts";
import { type ReplicateGroup, replicateGroups } from "../formats/replicates.ts";
import type { Table } from "../formats/table.ts";
import type { DatasetChoice } from "./document.ts";

export type GroupChoice = Pick<DatasetChoice, "name" | "x" | "y" | "sigma" | "replicates">;

export const DOSE = /^(?:log\W*)?(?:doses?|conc(?:n|entrations?)?|dilutions?)(?![a-z])|^\[.+\]/i;
const CONTROL =
  /^(?:blanks?|background|bkg|buffer|medi(?:um|a)|dmso|vehicle|untreated|m(?:in|ax)|(?:(?:pos|neg|high|low)\w*\W*)?(?:controls?|ctrl)|pos|neg)\b/i;
/** A control changes by less than this share of what the liveliest group does. */
const FLAT = 0.25;

function spanOf({ columns }: Table, group: ReplicateGroup): number {
  let [low, high] = [Infinity, -Infinity];
  for (const column of group.columns) {
    for (const value of columns[column].values) {
      if (Number.isFinite(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
    }
  }
  return high - low;
}

/** A dataset for each group of replicates, other than blanks and controls that have no curve. Empty if there is none. */
export function replicateChoices(table: Table): GroupChoice[] {
  const { columns, sampleOf } = table;
  const groups = sampleOf === undefined ? replicateGroups(table) : [];
  if (groups.length === 0) return [];
  const grouped = new Set(groups.flatMap((group) => group.columns));
  const others = [...columns.keys()].filter((at) => !grouped.has(at) && isNumeric(columns[at]));
  const named = (pattern: RegExp): number | undefined => others.find((at) => pattern.test(columns[at].name));
  if (others.length === 0 || named(/^y$/i) !== undefined) return [];
  const x = named(/^x$/i) ?? named(DOSE) ?? others[0];
  // A group that is already a mean is as certain as its standard error.
  const errorsOf = (name: string): number | null =>
    ["SEM", "SD"].flatMap((kind) => others.filter((at) => columns[at].name === `${name} ${kind}`))[0] ?? null;
  const widest = Math.max(...groups.map((group) => spanOf(table, group)));
  return groups
    .filter((group) => !CONTROL.test(group.name) || spanOf(table, group) >= FLAT * widest)
    .map(({ name, columns: [y, ...replicates] }) => ({
      name: /^(?:rep\w*|trial|r|y)$/i.test(name) ? table.name : name,
      x: [x],
      y,
      sigma: replicates.length === 0 ? errorsOf(name) : null,
      replicates,
    }));
}

/** Doses that were each given several times are x, even where the responses stand before them. */
export function withDosesAsX(
  { columns }: Table,
  chosen: { x: number[]; y: number },
): { x: number[]; y: number } {
  const [first, second] = [columns[chosen.x[0]], columns[chosen.y]];
  if (chosen.x.length > 1 || !DOSE.test(second.name) || /^(?:x|t|time)\b/i.test(first.name)) return chosen;
  const distinct = (values: Float64Array): number => new Set(values.subarray(0, 2000)).size;
  return 2 * distinct(second.values) <= distinct(first.values) ? { x: [chosen.y], y: chosen.x[0] } : chosen;
}
