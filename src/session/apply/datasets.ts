import type { Warning } from "../../base/errors.ts";
import { isNumeric, requireNumeric } from "../../formats/columns.ts";
import type { Table } from "../../formats/table.ts";
import type { DatasetChoice } from "../document.ts";
import { withExtraColumns } from "../extra-columns.ts";
import { columnNamed } from "../learn/columns.ts";
import { yColumnsOf } from "../points.ts";
import { type GroupChoice, replicateChoices } from "../replicates.ts";
import { withResponseColumn } from "../response.ts";
import { byPosition, compareUnits, matchColumns } from "./columns.ts";
import { pairGroups } from "./groups.ts";

/** A dataset on new data, and the saved one whose settings it takes. */
export interface Successor {
  readonly of: DatasetChoice;
  readonly table: Table;
  readonly choice: GroupChoice & Pick<DatasetChoice, "sigmaX" | "response">;
  /** It comes after the saved datasets, in nobody's place. */
  readonly isExtra?: boolean;
}

/** The first release stacked replicates into a table of their own, with a column called "first to last". */
function stackedColumns(saved: Table, { x, y }: DatasetChoice, table: Table): number[] | undefined {
  const { name } = saved.columns[y];
  const [first, last = -1] = name.split(" to ").map((end) => columnNamed(table, end));
  if (first < 0 || last < 0 || columnNamed(table, name) >= 0) return undefined;
  const inputs = x.map((column) => columnNamed(table, saved.columns[column].name));
  const between = [...table.columns.keys()].filter(
    (at) => at >= first && at <= last && !inputs.includes(at) && isNumeric(table.columns[at]),
  );
  return between.length === saved.lines.filter((line) => line === saved.lines[0]).length
    ? between
    : undefined;
}

function byColumns(
  saved: Table,
  own: readonly DatasetChoice[],
  table: Table,
  warnings: Warning[],
): Successor[] {
  const stacks = own.map((dataset) => stackedColumns(saved, dataset, table));
  const used = own.flatMap((dataset, at) => [
    ...dataset.x,
    ...(stacks[at] ? [] : yColumnsOf(dataset)),
    ...(dataset.sigma === null ? [] : [dataset.sigma]),
    ...(dataset.sigmaX === undefined ? [] : [dataset.sigmaX]),
  ]);
  const match = matchColumns(saved, table, used, warnings);
  const numeric = (column: number): number => requireNumeric(table, match(column));
  return own.map((dataset, at) => {
    const [y, ...replicates] = stacks[at] ?? yColumnsOf(dataset).map(numeric);
    const heading = table.columns[y].name;
    // A name that the user gave stays with its column.
    const keepsName = heading === saved.columns[dataset.y].name && !dataset.name.includes(saved.name);
    const choice = {
      name: own.length === 1 ? table.name : keepsName ? dataset.name : heading,
      x: dataset.x.map(numeric),
      y,
      sigma: dataset.sigma === null ? null : numeric(dataset.sigma),
      ...((stacks[at] ?? dataset.replicates) && { replicates }),
    };
    return { of: dataset, table, choice: withExtraColumns(choice, { sigmaX: dataset.sigmaX }, numeric) };
  });
}

/** Where the saved datasets are the groups of replicates that their file states, the new file states its own. */
function byReplicates(
  saved: Table,
  own: readonly DatasetChoice[],
  table: Table,
  warnings: Warning[],
): Successor[] | undefined {
  const stated = replicateChoices(saved);
  const groups = own.flatMap((dataset) =>
    stated.filter((group) => `${yColumnsOf(group)}` === `${yColumnsOf(dataset)}`),
  );
  if (groups.length < own.length || own.some(({ replicates }) => replicates === undefined)) return undefined;
  const removed = stated.filter((group) => !groups.includes(group)).map(({ name }) => name);
  const fresh = replicateChoices(table).filter(({ name }) => !removed.includes(name));
  if (fresh.length === 0) return undefined;
  const namesOf = (list: readonly GroupChoice[]): string[] => list.map(({ name }) => name);
  return pairGroups(namesOf(groups), namesOf(fresh), table.name, warnings).map((pair) => {
    const [dataset, before, group] = [own[pair.saved], groups[pair.saved], fresh[pair.fresh]];
    const matched = (column: number): number =>
      requireNumeric(table, matchColumns(saved, table, [column], warnings)(column));
    const { name: heading } = saved.columns[before.x[0]];
    const takesStatedX = `${dataset.x}` === `${before.x}` && columnNamed(table, heading) < 0;
    if (takesStatedX) warnings.push(byPosition(table, heading, group.x[0]));
    if (takesStatedX) compareUnits(saved, before.x[0], table, group.x[0], warnings);
    compareUnits(saved, dataset.y, table, group.y, warnings);
    const { sigma } = dataset;
    const choice = {
      ...group,
      name: pair.by === "name" && !dataset.name.includes(saved.name) ? dataset.name : group.name,
      x: takesStatedX ? group.x : dataset.x.map(matched),
      sigma: sigma === before.sigma ? group.sigma : sigma === null ? null : matched(sigma),
    };
    return {
      of: dataset,
      table,
      choice: withExtraColumns(choice, { sigmaX: dataset.sigmaX }, matched),
      isExtra: pair.by === "extra",
    };
  });
}

/** A response is the new table's column of its name. Without one it is the saved response, which may be a file's. */
function withResponses(
  saved: Table,
  given: Table,
  successors: readonly Successor[],
  warnings: Warning[],
): Successor[] {
  let table = given;
  const choices = successors.map(({ of, choice }) => {
    if (of.response === undefined) return choice;
    const { name, values } = saved.columns[of.response];
    if (columnNamed(table, name) < 0) {
      table = withResponseColumn(
        table,
        choice.x[0],
        { response: values, responseX: saved.columns[of.x[0]].values },
        name,
      );
      warnings.push({
        code: "saved-response",
        message: `${table.name} has no column "${name}", so the saved response is used.`,
      });
    }
    return { ...choice, response: requireNumeric(table, columnNamed(table, name)) };
  });
  return successors.map((successor, at) => ({ ...successor, table, choice: choices[at] }));
}

/** What the datasets of one saved table become on another table. */
export function successorsOn(
  saved: Table,
  own: readonly DatasetChoice[],
  table: Table,
  warnings: Warning[],
): Successor[] {
  const successors = byReplicates(saved, own, table, warnings) ?? byColumns(saved, own, table, warnings);
  return withResponses(saved, table, successors, warnings);
}
