import type { ReactElement } from "react";
import { InputError } from "../../../base/errors.ts";
import type { TableChange } from "../../../formats/editing/edit-table.ts";
import type { Table } from "../../../formats/table.ts";
import type { LearnDocument } from "../../../session/learn/document.ts";
import { withTable, withTarget } from "../../../session/learn/edit.ts";
import type { TableHost } from "../../tables/host.ts";
import { TableButtons } from "../../tables/TableButtons.tsx";
import { edit, editWithUndo, useLearnDocument } from "../store.ts";

const ROLES = [
  { value: "input", label: "input" },
  { value: "target", label: "target" },
  { value: "", label: "unused" },
];

function withRole(document: LearnDocument, column: number, role: string): LearnDocument {
  if (role === "target") return withTarget(document, column);
  if (column === document.target) throw new InputError("invalid", "Make another column the target first.");
  const others = document.features.filter((feature) => feature !== column);
  if (role === "" && others.length === 0)
    throw new InputError("invalid", "Make another column an input first.");
  return { ...document, features: role === "" ? others : [...others, column].sort((a, b) => a - b) };
}

function withChange(
  document: LearnDocument,
  { table, moveColumn = (column) => column }: TableChange,
): LearnDocument {
  if ([...document.features, document.target].some((column) => moveColumn(column) < 0))
    throw new InputError("invalid", "A column that is in use cannot be deleted. Change its role first.");
  if (table.rowCount === 0) throw new InputError("invalid", "A table to learn from keeps at least one row.");
  return {
    ...document,
    table,
    features: document.features.map(moveColumn),
    target: moveColumn(document.target),
  };
}

export function TableTools({ table }: { readonly table: Table }): ReactElement {
  const { features, target } = useLearnDocument();
  const host: TableHost = {
    table,
    onChange: (change) => edit((document) => withChange(document, change)),
    onReread: (change) =>
      editWithUndo(`${table.name} was read again.`, (document) => withTable(document, change.table)),
    roles: {
      options: ROLES,
      of: (column) => (column === target ? "target" : features.includes(column) ? "input" : ""),
      assign: (column, role) => edit((document) => withRole(document, column, role)),
    },
  };
  return <TableButtons host={host} />;
}
