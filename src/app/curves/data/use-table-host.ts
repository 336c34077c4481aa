import { useMemo } from "react";
import { listed } from "../../../base/words.ts";
import { replaceTables } from "../../../session/edit-datasets.ts";
import { yColumnsOf } from "../../../session/points.ts";
import { pastedSource } from "../../files/sources.ts";
import type { TableHost } from "../../tables/host.ts";
import { loadTables } from "../load.ts";
import { edit, editWithUndo, toggleRows, useDocument, useSelectedDataset } from "../store.ts";
import { isInRange } from "../views/fit/scene.ts";
import { ROLES, type Role, roleOf, withRole } from "./roles.ts";
import { withSheetChange } from "./sheet-edits.ts";
import { withTableChange } from "./table-edits.ts";

/** The selected dataset's table, for the sheet and the preview. */
export function useTableHost(): TableHost {
  const document = useDocument();
  const selected = useSelectedDataset();
  const index = selected.table;
  const table = document.tables[index];
  const { datasets } = document;
  // The selected one comes first, and speaks for the columns that are no dataset's y.
  const siblings = useMemo(
    () =>
      [selected, ...datasets.filter((one) => one !== selected && one.table === index)].map((dataset) => ({
        dataset,
        ys: yColumnsOf(dataset),
        excluded: new Set(dataset.exclude),
      })),
    [datasets, selected, index],
  );

  function isExcluded(row: number, column: number): boolean {
    const { dataset, ys, excluded } = siblings.find((one) => one.ys.includes(column)) ?? siblings[0];
    const x = table.columns[dataset.x[0]].values[row];
    const isOut = (y: number): boolean => excluded.has(row * ys.length + ys.indexOf(y));
    const isPicked = ys.includes(column) ? isOut(column) : ys.every(isOut);
    return isPicked || dataset.excludeRanges.some((range) => isInRange(x, range));
  }

  /** The selected values of y or, where none is selected, all of those rows in the selected dataset. */
  function onExclude(rows: readonly number[], columns: readonly number[]): void {
    const touched = siblings.filter(({ ys }) => ys.some((y) => columns.includes(y)));
    for (const { dataset, ys } of touched.length > 0 ? touched : siblings.slice(0, 1)) {
      const picked = [...ys.keys()].filter((at) => touched.length === 0 || columns.includes(ys[at]));
      toggleRows(
        dataset.id,
        rows.flatMap((row) => picked.map((at) => row * ys.length + at)),
      );
    }
  }

  function remarkOn(row: number): string | undefined {
    if (table.plate?.part)
      return "These rows come from the plate. A change to its map takes back edits here.";
    const { x, y, replicates, sigma, sigmaX } = selected;
    const needed = [
      ...x,
      ...(replicates?.length ? [] : [y]),
      ...[sigma, sigmaX].flatMap((column) => column ?? []),
    ];
    const lacking = needed.map((at) => table.columns[at]).filter(({ values }) => Number.isNaN(values[row]));
    if (lacking.length === 0) return undefined;
    return `Row ${row + 1} is fitted once it has ${listed(lacking.map(({ name }) => name))}.`;
  }

  return {
    table,
    onChange: (change) => edit((current) => withSheetChange(current, selected, change)),
    onReread: (change) =>
      editWithUndo(`${table.name} was read again.`, (current) => withTableChange(current, index, change)),
    onPasteTable:
      document.tables.length === 1
        ? (text) =>
            void loadTables([pastedSource(text)], (read) => edit((current) => replaceTables(current, read)))
        : undefined,
    roles: {
      options: ROLES,
      of: (column) => roleOf(document, index, column),
      assign: (column, role) => edit((current) => withRole(current, selected, column, role as Role)),
    },
    isExcluded,
    onExclude,
    remarkOn,
  };
}
