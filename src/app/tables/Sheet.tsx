import "./sheet.css";
import { type ReactElement, useRef, useState } from "react";
import { blockOf, headingRows } from "../../formats/editing/clipboard.ts";
import { isEmpty, renameColumn, setUnit } from "../../formats/editing/edit-table.ts";
import { setHeadings } from "../../formats/editing/write-cells.ts";
import { classify, isValue } from "../../formats/text/cells.ts";
import { Button, QuietButton } from "../controls/buttons.tsx";
import { Message } from "../notices/Message.tsx";
import { ComputedForm } from "./ComputedForm.tsx";
import { withComputedAt } from "./column-formula.ts";
import { Grid } from "./Grid.tsx";
import { Heading } from "./Heading.tsx";
import type { TableHost } from "./host.ts";
import { SheetMenu } from "./SheetMenu.tsx";
import { boundsOf, only } from "./selection.ts";
import { type Command, commandsFor } from "./sheet-commands.ts";
import { useSheetEdits } from "./use-sheet.ts";

const HINT = "Type or paste. Tab moves across, Enter down, and = starts a formula.";

/** A table as a spreadsheet, which fills the height that it is given. */
export function Sheet({ host }: { readonly host: TableHost }): ReactElement {
  const { table, roles } = host;
  const edits = useSheetEdits(host);
  const { fault, change } = edits;
  const [selection, select] = useState(only({ row: 0, column: 0 }));
  /** The column whose formula is being written. It may be the next one after the table. */
  const [computing, setComputing] = useState<number | null>(null);
  const [menu, setMenu] = useState<{ readonly x: number; readonly y: number } | null>(null);
  const root = useRef<HTMLDivElement>(null);
  const { cursor } = selection;
  const current = table.columns.at(cursor.column);
  const commands = commandsFor(host, boundsOf(selection), edits);
  const focusGrid = (): void => root.current?.querySelector<HTMLElement>("[role=grid]")?.focus();

  /** A formula never takes the place of numbers that were typed or read. */
  function compute(index: number): void {
    const column = table.columns.at(index);
    const isFree = column !== undefined && (column.formula !== undefined || isEmpty(column));
    edits.dismiss();
    setComputing(isFree ? index : table.columns.length);
  }

  function closeForm(): void {
    setComputing(null);
    focusGrid();
  }

  function applyFormula(index: number, name: string, formula: string): void {
    if (!change(() => withComputedAt(table, index, name, formula))) return;
    select(only({ row: cursor.row, column: index }));
    closeForm();
  }

  function pasteIntoHeading(left: number, text: string, into: "name" | "unit"): void {
    const block = [...(into === "unit" ? [[]] : []), ...blockOf(text)];
    const isBare =
      block.length > 1 && block[0].length > 0 && block[0].every((cell) => isValue(classify(cell)));
    const rows = into === "unit" ? 2 : isBare ? 0 : Math.max(1, headingRows(block));
    edits.write(0, left, block.slice(rows), () =>
      rows > 0 ? setHeadings(table, left, block.slice(0, rows)) : table,
    );
  }

  function renderHeading(index: number): ReactElement {
    const column = table.columns.at(index);
    return (
      <Heading
        index={index}
        column={column}
        roles={{ ...roles, assign: (at, role) => edits.attempt(() => roles.assign(at, role)) }}
        onName={(name) =>
          change(() => (column ? renameColumn(table, index, name) : setHeadings(table, index, [[name]])))
        }
        onUnit={(unit) =>
          change(() => (column ? setUnit(table, index, unit) : setHeadings(table, index, [[], [unit]])))
        }
        onPaste={(text, into) => pasteIntoHeading(index, text, into)}
        onFocus={() => select(only({ row: 0, column: index }))}
      />
    );
  }

  const renderCommand = ({ short, label, run }: Command): ReactElement => (
    <QuietButton
      key={short}
      aria-label={label}
      title={label}
      disabled={run === undefined}
      onClick={() => {
        run?.();
        focusGrid();
      }}
    >
      {short}
    </QuietButton>
  );

  const addComputed: Command = {
    short: "Computed…",
    label: "Computed column…",
    run: () => compute(table.columns.length),
  };
  return (
    <div className="sheet" ref={root}>
      {computing === null ? (
        <div className="sheet-bar">
          <span className="hint">Rows</span>
          {commands.Rows.map(renderCommand)}
          <span className="hint">Columns</span>
          {commands.Columns.map(renderCommand)}
          <QuietButton aria-label={addComputed.label} onClick={addComputed.run}>
            {addComputed.short}
          </QuietButton>
        </div>
      ) : (
        <ComputedForm
          key={computing}
          table={table}
          index={Math.min(computing, table.columns.length)}
          onApply={applyFormula}
          onCancel={closeForm}
        />
      )}
      <Grid
        label="Cells"
        table={table}
        selection={selection}
        onSelect={select}
        isExcluded={host.isExcluded}
        editing={{
          onType: edits.type,
          onPaste: edits.paste,
          onClear: edits.clear,
          onFormula: compute,
          onAbandon: edits.dismiss,
        }}
        renderHeading={renderHeading}
        onMenu={(event) => {
          event.preventDefault();
          setMenu({ x: event.clientX, y: event.clientY });
        }}
      />
      {fault !== undefined ? (
        <Message tone={fault.retry ? "warning" : "error"} text={fault.message}>
          {fault.retry &&
            ([",", "."] as const).map((mark) => (
              <Button
                key={mark}
                // Leaving the open cell would try its text again.
                onMouseDown={(event) => event.preventDefault()}
                onClick={() => {
                  focusGrid();
                  fault.retry?.(mark);
                }}
              >
                {mark === "," ? "Decimal comma" : "Thousands"}
              </Button>
            ))}
        </Message>
      ) : current?.formula !== undefined ? (
        <p className="sheet-foot">
          <code title={current.formula}>
            {current.name} = {current.formula}
          </code>
          <QuietButton onClick={() => compute(cursor.column)}>Change formula</QuietButton>
        </p>
      ) : (
        <p className="sheet-foot hint">{host.remarkOn?.(cursor.row) ?? HINT}</p>
      )}
      {menu && (
        <SheetMenu
          {...menu}
          commands={[...commands.Rows, ...commands.Columns, addComputed]}
          onClose={() => {
            setMenu(null);
            focusGrid();
          }}
        />
      )}
    </div>
  );
}
