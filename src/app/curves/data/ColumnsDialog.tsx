import { type ReactElement, useState } from "react";
import { spareColumns } from "../../../session/edit-datasets.ts";
import { Button } from "../../controls/buttons.tsx";
import { Dialog } from "../../controls/Dialog.tsx";
import { Toggle } from "../../controls/Toggle.tsx";
import { columnLabel } from "../columns.ts";
import { useDocument, useSelectedDataset } from "../store.ts";
import { addAsDatasets, addAsReplicates } from "./add-columns.ts";
import { GroupsDialog } from "./GroupsDialog.tsx";

export function ColumnsDialog({ onClose }: { readonly onClose: () => void }): ReactElement {
  const document = useDocument();
  const dataset = useSelectedDataset();
  const spare = spareColumns(document, dataset);
  const [ticked, setTicked] = useState<readonly number[]>([]);
  const [isGrouping, setGrouping] = useState(false);
  if (isGrouping) return <GroupsDialog onClose={onClose} />;
  const chosen = spare.filter((column) => ticked.includes(column));
  const button = (label: string, apply: (columns: readonly number[]) => void): ReactElement => (
    <Button
      disabled={chosen.length === 0}
      onClick={() => {
        apply(chosen);
        onClose();
      }}
    >
      {label}
    </Button>
  );
  return (
    <Dialog title="More y columns" onClose={onClose}>
      <div className="dialog-body">
        <Toggle
          label="All columns"
          checked={chosen.length === spare.length}
          onChange={(all) => setTicked(all ? spare : [])}
        />
        <div className="column-choices">
          {spare.map((column) => (
            <Toggle
              key={column}
              label={columnLabel(document.tables[dataset.table].columns[column])}
              checked={chosen.includes(column)}
              onChange={(on) =>
                setTicked(on ? [...chosen, column] : chosen.filter((other) => other !== column))
              }
            />
          ))}
        </div>
        <div className="dialog-actions">
          <Button onClick={() => setGrouping(true)}>Groups of replicates…</Button>
          {button("Add as replicates", addAsReplicates)}
          {button("Add as datasets", addAsDatasets)}
        </div>
      </div>
    </Dialog>
  );
}
