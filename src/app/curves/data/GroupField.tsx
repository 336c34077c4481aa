import type { ReactElement } from "react";
import type { Table } from "../../../formats/table.ts";
import { splitByGroup } from "../../../session/split-groups.ts";
import { QuietButton } from "../../controls/buttons.tsx";
import { Field } from "../../controls/layout.tsx";
import { Select } from "../../controls/Select.tsx";
import { messageOf } from "../../notices/Message.tsx";
import { notify } from "../../notices/store.ts";
import { columnLabel } from "../columns.ts";
import { showDialog } from "../Dialogs.tsx";
import { editWithUndo, useSelectedDataset } from "../store.ts";

/** Splits a lone dataset by a column, which needs two more beside it, or offers to fit it as a batch. */
export function GroupField({ table: { name, columns } }: { readonly table: Table }): ReactElement {
  const { replicates } = useSelectedDataset();
  const batch = (
    <QuietButton
      title="One fit for each of very many groups, columns or files"
      onClick={() => showDialog("batch")}
    >
      Batch…
    </QuietButton>
  );
  if (columns.length - (replicates?.length ?? 0) < 3) return <Field title="Many fits">{batch}</Field>;
  function split(column: number | null): void {
    if (column === null) return;
    try {
      editWithUndo(`${name} is now a dataset for each ${columns[column].name}.`, (document) =>
        splitByGroup(document, column),
      );
    } catch (error) {
      notify("groups", { tone: "error", text: messageOf(error) });
    }
  }
  const options = columns.map((column, value) => ({ value, label: columnLabel(column) }));
  return (
    <Field title="Split by">
      <Select
        label="Split by a group column"
        options={[{ value: null, label: "No groups" }, ...options]}
        value={null}
        onChange={split}
      />
      {batch}
    </Field>
  );
}
