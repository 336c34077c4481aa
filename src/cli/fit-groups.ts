import type { Control } from "../base/control.ts";
import { InputError, type Warning } from "../base/errors.ts";
import { groupWarnings } from "../base/warnings.ts";
import { listed } from "../base/words.ts";
import { completeColumns, findColumn } from "../formats/columns.ts";
import { rowsByValue, withRows } from "../formats/groups.ts";
import {
  type Data,
  type DataFlags,
  type Selection,
  selectFrom,
  toData,
  withoutColumns,
  withWeights,
} from "./datasets.ts";

export interface GroupFlags extends DataFlags {
  readonly group?: string;
}

export interface Part {
  readonly selection: Selection;
  /** Throws if the columns cannot be fitted. */
  readonly data: () => Data;
}

/** The column of groups is never the default x or y. */
function withoutColumn(selections: readonly Selection[], column: number, flags: DataFlags): Selection[] {
  const [{ table, x, y, sigma, sigmaX, response }] = selections;
  const found = completeColumns(withoutColumns(table, [column, sigmaX, response]), {
    x: flags.x && [...x],
    y: flags.y && y,
    sigma,
  });
  if (
    !flags.x &&
    selections.some((one) => (flags.y && found.x.includes(one.y)) || found.x.includes(one.sigma ?? -1))
  )
    throw new InputError("usage", `Name the input column of ${table.name} with --x.`, { file: table.name });
  return selections.map((one) => ({
    ...one,
    x: one.pair && !one.x.includes(column) ? one.x : found.x,
    y: flags.y || one.pair ? one.y : found.y,
  }));
}

/** The datasets of a file: one for each y column and, with --group, for each group within it. */
export async function partsOf(file: string, flags: GroupFlags, control: Control): Promise<Part[]> {
  const selections = await selectFrom(file, flags, control);
  if (flags.group === undefined)
    return selections.map((selection) => ({ selection, data: () => toData(selection, flags) }));
  const [{ table }] = selections;
  const column = findColumn(table, flags.group);
  const { groups, warnings } = rowsByValue(table, column);
  const common = [...table.warnings, ...warnings];
  return withoutColumn(selections, column, flags).flatMap((whole) => {
    const data = toData(whole, flags);
    const excluded = new Set(data.exclude);
    return Array.from(groups, ([value, rows]): Part => {
      const name = `${whole.name} [${table.columns[column].name} = ${value}]`;
      // Reports take only the name, the headings and the lines from it.
      const shown = {
        ...table,
        name,
        lines: Int32Array.from(rows, (row) => table.lines[row]),
        warnings: common,
      };
      return {
        selection: { ...whole, name, table: shown },
        data: () => ({ ...withRows(data, name, rows, excluded), groupName: `${value}` }),
      };
    });
  });
}

/** Several files may each have a response of their own. */
export function flagsFor<Flags extends DataFlags>(files: readonly string[], at: number, flags: Flags): Flags {
  const { response } = flags;
  return files.length > 1 && response?.length === files.length
    ? { ...flags, response: [response[at]] }
    : flags;
}

export interface Loaded {
  readonly selections: readonly Selection[];
  readonly data: readonly Data[];
  /** The reader's. */
  readonly warnings: readonly Warning[];
}

/** The datasets of the first file, then those of the second, and so on. */
export async function loadData(
  files: readonly string[],
  flags: GroupFlags,
  control: Control,
): Promise<Loaded> {
  const byFile: Part[][] = [];
  for (const file of files) byFile.push(await partsOf(file, flagsFor(files, byFile.length, flags), control));
  const parts = byFile.flat();
  return {
    selections: parts.map(({ selection }) => selection),
    data: withWeights(
      byFile.flatMap((ofFile, experiment) => ofFile.map(({ data }) => ({ experiment, ...data() }))),
      flags,
    ),
    warnings: groupWarnings(
      byFile.map(([{ selection }], at) => ({ name: files[at], warnings: selection.table.warnings })),
    ).map(({ code, message, names }) => ({
      code,
      message: names.length > 1 ? `${message} So too in ${listed(names.slice(1), 4)}.` : message,
    })),
  };
}
