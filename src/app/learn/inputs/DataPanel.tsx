import type { ReactElement } from "react";
import { counted } from "../../../base/words.ts";
import type { Table } from "../../../formats/table.ts";
import { numericColumns } from "../../../session/learn/columns.ts";
import { withTarget, withTask } from "../../../session/learn/edit.ts";
import { QuietButton, RemoveButton } from "../../controls/buttons.tsx";
import { FileButton } from "../../controls/FileButton.tsx";
import { Field, Panel } from "../../controls/layout.tsx";
import { NumberField } from "../../controls/NumberField.tsx";
import { Segmented } from "../../controls/Segmented.tsx";
import { SelectField } from "../../controls/Select.tsx";
import { Toggle } from "../../controls/Toggle.tsx";
import { learnFrom, open, startOver, validateOn } from "../open.ts";
import { edit, update, useLearnDocument } from "../store.ts";
import { TableTools } from "./TableTools.tsx";

const TASKS = [
  { value: "classification", label: "Classification" },
  { value: "regression", label: "Regression" },
] as const;

interface Props {
  readonly table: Table;
}

function Features({ table }: Props): ReactElement {
  const { features, target } = useLearnDocument();
  const candidates = numericColumns(table).filter((column) => column !== target);
  const chosen = new Set(features);
  const toggle = (column: number, on: boolean): void =>
    update({ features: candidates.filter((other) => (other === column ? on : chosen.has(other))) });
  return (
    <fieldset className="learn-features" aria-label="Features">
      {candidates.length > 6 && (
        <Toggle
          label="All"
          checked={features.length === candidates.length}
          onChange={(on) => update({ features: on ? candidates : [] })}
        />
      )}
      {candidates.map((column) => (
        <Toggle
          key={column}
          label={table.columns[column].name}
          checked={chosen.has(column)}
          onChange={(on) => toggle(column, on)}
        />
      ))}
    </fieldset>
  );
}

function HeldOut(): ReactElement {
  const { validationShare, validationTable } = useLearnDocument();
  if (validationTable !== null) {
    return (
      <>
        <span className="learn-name">{validationTable.name}</span>
        <RemoveButton what="the validation file" onClick={() => update({ validationTable: null })} />
      </>
    );
  }
  return (
    <>
      <NumberField
        label="Held-out share in percent"
        placeholder="0"
        value={Number((100 * validationShare).toPrecision(12))}
        onChange={(percent) => update({ validationShare: (percent ?? 0) / 100 })}
      />
      <span className="hint">%</span>
      <FileButton label="or a second file…" onPick={(files) => open(files, validateOn)} />
    </>
  );
}

export function DataPanel({ table }: Props): ReactElement {
  const { target, task } = useLearnDocument();
  const actions = (
    <>
      <FileButton label="Open…" onPick={(files) => open(files, learnFrom)} />
      <QuietButton onClick={startOver}>Start over</QuietButton>
    </>
  );
  return (
    <Panel title="Data" actions={actions}>
      <p className="workbench-file">
        <strong title={table.name}>{table.name}</strong>
        <span className="hint">{counted(table.rowCount, "row")}</span>
      </p>
      <TableTools table={table} />
      <Field title="Features">
        <Features table={table} />
      </Field>
      <SelectField
        label="Target"
        options={table.columns.map(({ name }, value) => ({ value, label: name }))}
        value={target}
        onChange={(column) => edit((document) => withTarget(document, column))}
      />
      <Field title="Task">
        <Segmented
          label="Task"
          options={TASKS}
          value={task}
          onChange={(next) => edit((document) => withTask(document, next))}
        />
      </Field>
      <Field title="Hold out">
        <HeldOut />
      </Field>
    </Panel>
  );
}
