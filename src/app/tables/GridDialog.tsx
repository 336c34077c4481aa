import "./tables.css";
import { type ReactElement, useEffect, useMemo, useRef, useState } from "react";
import { counted } from "../../base/words.ts";
import {
  addComputedColumn,
  removeColumn,
  renameColumn,
  setCells,
  setFormula,
  spliceRows,
  type TableChange,
} from "../../formats/editing/edit-table.ts";
import type { Table } from "../../formats/table.ts";
import { Button, QuietButton } from "../controls/buttons.tsx";
import { Dialog } from "../controls/Dialog.tsx";
import { TextField } from "../controls/TextField.tsx";
import { FormulaField } from "../formula/FormulaField.tsx";
import { Message, messageOf } from "../notices/Message.tsx";
import { ComputedForm } from "./ComputedForm.tsx";
import { columnFault, columnWords } from "./column-formula.ts";
import { Grid } from "./Grid.tsx";
import type { TableHost } from "./host.ts";
import { origins } from "./origin.ts";
import { boundsOf, only, run, within } from "./selection.ts";
import { describeTable } from "./summary.ts";

interface Props {
  readonly host: TableHost;
  readonly onClose: () => void;
}

export function GridDialog({ host, onClose }: Props): ReactElement {
  const { table, isExcluded, onExclude } = host;
  const [chosen, select] = useState(only({ row: 0, column: 0 }));
  const [fault, setFault] = useState<string>();
  const [isAdding, setAdding] = useState(false);
  const selection = { anchor: within(chosen.anchor, table), cursor: within(chosen.cursor, table) };
  const { top, height } = boundsOf(selection);
  const index = selection.cursor.column;
  const column = table.columns[index];
  const summary = useMemo(() => describeTable(table), [table]);
  const body = useRef<HTMLDivElement>(null);
  useEffect(() => body.current?.querySelector<HTMLElement>("[role=grid]")?.focus(), []);

  function change(make: () => Table | TableChange): boolean {
    try {
      const made = make();
      const next = "table" in made ? made : { table: made };
      const origin = origins.get(table);
      if (origin !== undefined) origins.set(next.table, { ...origin, isEdited: true });
      host.onChange(next);
      setFault(undefined);
      return true;
    } catch (error) {
      setFault(messageOf(error));
      return false;
    }
  }

  function addColumn(name: string, formula: string): void {
    if (!change(() => addComputedColumn(table, name, formula))) return;
    setAdding(false);
    select(only({ row: selection.cursor.row, column: table.columns.length }));
  }

  function addRow(): void {
    if (change(() => spliceRows(table, top + height, 0, 1)))
      select(only({ row: top + height, column: index }));
  }

  function deleteRows(): void {
    if (change(() => spliceRows(table, top, height, 0))) select(only({ row: top, column: index }));
  }

  const rows = height === 1 ? "row" : counted(height, "row");
  return (
    <Dialog title={table.name} className="table-dialog" onClose={onClose}>
      <div ref={body} className="dialog-body">
        {isAdding ? (
          <ComputedForm table={table} onAdd={addColumn} onCancel={() => setAdding(false)} />
        ) : (
          <div className="table-bar" key={index}>
            <span className="hint">Column {index + 1}</span>
            <TextField
              label="Column name"
              value={column.name}
              onCommit={(name) => change(() => renameColumn(table, index, name))}
            />
            {column.formula !== undefined && (
              <>
                =
                <FormulaField
                  placeholder="formula"
                  words={columnWords(table, index)}
                  faultOf={(text) => columnFault(table, index, text)}
                  label="Column expression"
                  value={column.formula}
                  onCommit={(formula) =>
                    (formula === "" || columnFault(table, index, formula) === null) &&
                    change(() => setFormula(table, index, formula))
                  }
                />
              </>
            )}
            {column.kind !== "text" &&
              host.roles?.map(({ label, assign }) => (
                <QuietButton key={label} onClick={() => assign(index)}>
                  Use as {label}
                </QuietButton>
              ))}
            <QuietButton
              disabled={host.usedColumns.includes(index)}
              title={host.usedColumns.includes(index) ? "This column is in use" : undefined}
              onClick={() => change(() => removeColumn(table, index))}
            >
              Delete column
            </QuietButton>
            <button type="button" className="button table-push" onClick={() => setAdding(true)}>
              Computed column…
            </button>
          </div>
        )}
        <Grid
          label="Cells"
          table={table}
          rows={16}
          selection={selection}
          onSelect={select}
          isExcluded={isExcluded}
          onWrite={(row, left, block) => change(() => setCells(table, row, left, block))}
        />
        {fault !== undefined && <Message tone="error" text={fault} />}
        <div className="table-bar">
          <QuietButton onClick={addRow}>Add a row below</QuietButton>
          <QuietButton onClick={deleteRows}>Delete {rows}</QuietButton>
          {onExclude && (
            <QuietButton onClick={() => onExclude(run(top, height))}>Exclude or restore {rows}</QuietButton>
          )}
          <span className="hint table-push">
            {isAdding
              ? 'Put names with spaces or signs in quotes: "Time (s)" / 60. row is the number of the row.'
              : "Type to edit. Shift and the arrows select. Blocks can be copied and pasted."}
          </span>
        </div>
      </div>
      <footer className="dialog-actions">
        <span className="hint">{summary}</span>
        <Button data-primary="true" onClick={onClose}>
          Done
        </Button>
      </footer>
    </Dialog>
  );
}
