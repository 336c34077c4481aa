/** The ways to normalise that are offered in one step, and their words. */

import { brief } from "../base/words.ts";
import { isNumeric } from "../formats/columns.ts";
import { replicateGroups } from "../formats/replicates.ts";
import type { CurveDocument, DatasetChoice, Level, Normalisation } from "./document.ts";
import { extraColumnsOf } from "./extra-columns.ts";
import { yColumnsOf } from "./points.ts";

const BLANK = /^(?:blank|background|bkg|buffer|medi(?:um|a)|baseline|min\b)/i;
const CONTROL = /^(?:dmso|vehicle|untreated|max\b)|control|ctrl/i;
const MOST_LISTED = 50;

/** The groups and single columns of a dataset's table that are fitted nowhere, and so may be blanks or controls. */
export function referenceNames({ tables, datasets }: CurveDocument, { table }: DatasetChoice): string[] {
  const groups = replicateGroups(tables[table]);
  const own = datasets.filter((other) => other.table === table);
  const used = new Set(
    own.flatMap((other) => [...other.x, ...yColumnsOf(other), other.sigma, ...extraColumnsOf(other)]),
  );
  const grouped = new Set(groups.flatMap(({ columns }) => columns));
  return [
    ...groups.filter(({ columns }) => !columns.some((at) => used.has(at))),
    ...tables[table].columns.filter((column, at) => !used.has(at) && !grouped.has(at) && isNumeric(column)),
  ]
    .map(({ name }) => name)
    .slice(0, MOST_LISTED);
}

export function normalisationsFor(document: CurveDocument, dataset: DatasetChoice): Normalisation[] {
  const names = referenceNames(document, dataset);
  const blanks = names.filter((name) => BLANK.test(name));
  const controls = names.filter((name) => CONTROL.test(name) && !BLANK.test(name));
  const [lowest, highest]: Level[] = [{ from: "lowest-x" }, { from: "highest-x" }];
  const meanOf = (name: string): Level => ({ from: "column", name });
  const fulls = [lowest, ...controls.map(meanOf)];
  return [
    ...fulls.map((full) => ({ full })),
    ...blanks.flatMap((name): Normalisation[] => [
      ...fulls.map((full) => ({ zero: meanOf(name), full })),
      { zero: meanOf(name) },
      { zero: { from: "rows", name } },
    ]),
    { zero: highest, full: lowest },
    { zero: lowest, full: highest },
    { zero: lowest },
  ];
}

export function describeLevel(level: Level): string {
  if (level.from === "value") return brief(level.value, 12);
  if (level.from === "lowest-x") return "control (lowest x)";
  if (level.from === "highest-x") return "highest x";
  return level.from === "rows" ? `${level.name}, row by row` : `mean of ${level.name}`;
}

export function describeNormalisation({ zero, full }: Normalisation): string {
  if (full === undefined) return zero === undefined ? "Unchanged" : `Minus ${describeLevel(zero)}`;
  if (zero === undefined) return `% of ${describeLevel(full)}`;
  return `0% at ${describeLevel(zero)}, 100% at ${describeLevel(full)}`;
}

/** For the methods of a paper. */
export function normalisationMethod({ zero, full }: Normalisation): string {
  const inFull = (level: Level): string => {
    if (level.from === "lowest-x" || level.from === "highest-x")
      return `each dataset's mean at its ${level.from.replace("-", " ")}`;
    return `${level.from === "column" ? "the " : ""}${describeLevel(level)}`;
  };
  if (full === undefined) return zero === undefined ? "" : `Before fitting, ${inFull(zero)} was subtracted.`;
  return `Before fitting, the values were scaled so that ${zero ? `${inFull(zero)} is 0% and ` : ""}${inFull(full)} is 100%.`;
}
