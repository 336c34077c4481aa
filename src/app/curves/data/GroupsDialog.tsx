import { type ReactElement, useState } from "react";
import { counted } from "../../../base/words.ts";
import { isNumeric } from "../../../formats/columns.ts";
import { regroup } from "../../../session/edit-datasets.ts";
import { yColumnsOf } from "../../../session/points.ts";
import { Button } from "../../controls/buttons.tsx";
import { Dialog } from "../../controls/Dialog.tsx";
import { Field } from "../../controls/layout.tsx";
import { NumberField } from "../../controls/NumberField.tsx";
import { columnLabel } from "../columns.ts";
import { editWithUndo, selectedIndex, useDocument, useSelectedDataset } from "../store.ts";

const MOST_COLUMNS = 400;

/** Each column is given the name of its dataset. Columns with one name are replicates. */
export function GroupsDialog({ onClose }: { readonly onClose: () => void }): ReactElement {
  const { tables, datasets } = useDocument();
  const selected = useSelectedDataset();
  const { columns } = tables[selected.table];
  const own = datasets.filter(({ table }) => table === selected.table);
  const taken = new Set(own.flatMap(({ x, sigma, sigmaX, response }) => [...x, sigma, sigmaX, response]));
  const ys = [...columns.keys()].filter((at) => !taken.has(at) && isNumeric(columns[at]));
  const [names, setNames] = useState(() =>
    ys.map((y) => own.find((one) => yColumnsOf(one).includes(y))?.name ?? ""),
  );
  const [size, setSize] = useState<number | null>(null);
  const groups = [...new Set(names.map((name) => name.trim()))]
    .filter((name) => name !== "")
    .map((name) => ({ name, columns: ys.filter((_, at) => names[at].trim() === name) }));

  function groupBy(count: number | null): void {
    setSize(count);
    if (count !== null && Number.isInteger(count) && count > 0)
      setNames(ys.map((_, at) => columns[ys[at - (at % count)]].name));
  }
  function apply(): void {
    editWithUndo(`The columns now make ${counted(groups.length, "dataset")}.`, (document) =>
      regroup(document, selectedIndex(), groups),
    );
    onClose();
  }
  return (
    <Dialog title="Groups of replicates" className="groups" onClose={onClose}>
      <div className="dialog-body">
        <p className="hint">
          Columns with the same name are replicates in one dataset. One without a name is not fitted.
        </p>
        <Field title="Groups of">
          <NumberField
            label="Columns in each group"
            placeholder="so many columns side by side"
            value={size}
            onChange={groupBy}
          />
        </Field>
        <div className="group-names">
          {ys.slice(0, MOST_COLUMNS).map((y, at) => (
            <Field key={y} title={columnLabel(columns[y])}>
              <input
                type="text"
                className="input input-text"
                aria-label={`Group of ${columns[y].name}`}
                value={names[at]}
                onChange={({ target }) => setNames(names.with(at, target.value))}
              />
            </Field>
          ))}
        </div>
        {ys.length > MOST_COLUMNS && (
          <p className="hint">Only the first {MOST_COLUMNS} columns are listed.</p>
        )}
        <div className="dialog-actions">
          <Button disabled={groups.length === 0} onClick={apply}>
            Make {counted(groups.length, "dataset")}
          </Button>
        </div>
      </div>
    </Dialog>
  );
}
