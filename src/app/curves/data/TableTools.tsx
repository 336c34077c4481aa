import { type ReactElement, useMemo } from "react";
import type { TableHost } from "../../tables/host.ts";
import { TableButtons } from "../../tables/TableButtons.tsx";
import { edit, editWithUndo, toggleRows, updateDataset, useDocument, useSelectedDataset } from "../store.ts";
import { isInRange } from "../views/fit/scene.ts";
import { withTableChange } from "./table-edits.ts";

/** The grid and the preview of the selected dataset's table. */
export function TableTools(): ReactElement {
  const { tables, datasets } = useDocument();
  const { id, name, table: index, x, y, exclude, excludeRanges } = useSelectedDataset();
  const table = tables[index];
  const excluded = useMemo(() => new Set(exclude), [exclude]);
  const nameFor = (column: number): string =>
    name === table.columns[y].name ? table.columns[column].name : name;
  const host: TableHost = {
    table,
    usedColumns: datasets.flatMap((one) =>
      one.table === index ? [...one.x, one.y, one.sigma ?? one.y] : [],
    ),
    onChange: (change) => edit((document) => withTableChange(document, index, change)),
    onReread: (change) =>
      editWithUndo(`${table.name} was read again.`, (document) => withTableChange(document, index, change)),
    isExcluded: (row) =>
      excluded.has(row) || excludeRanges.some((range) => isInRange(table.columns[x[0]].values[row], range)),
    onExclude: (rows) => toggleRows(id, rows),
    roles: [
      { label: "x", assign: (column) => updateDataset(id, { x: x.with(0, column) }) },
      { label: "y", assign: (column) => updateDataset(id, { y: column, name: nameFor(column) }) },
      { label: "sigma", assign: (sigma) => updateDataset(id, { sigma }) },
    ],
  };
  return <TableButtons host={host} />;
}
