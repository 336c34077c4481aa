import "./data.css";
import type { ReactElement } from "react";
import { applyToAll } from "../../../session/edit-datasets.ts";
import { QuietButton } from "../../controls/buttons.tsx";
import { FileButton } from "../../controls/FileButton.tsx";
import { Disclosure, Panel } from "../../controls/layout.tsx";
import { Segmented } from "../../controls/Segmented.tsx";
import { Message } from "../../notices/Message.tsx";
import { route } from "../../shell/route.ts";
import { showDialog } from "../Dialogs.tsx";
import { MemoryNote } from "../large/MemoryNote.tsx";
import { add, startOver } from "../open.ts";
import { PlateButton } from "../plate/PlateButton.tsx";
import { editWithUndo, selectedIndex, useDocument, useSelectedDataset } from "../store.ts";
import { ColumnFields, SigmaFields } from "./ColumnFields.tsx";
import { DatasetList } from "./DatasetList.tsx";
import { DatasetOptions, summaryOf } from "./DatasetOptions.tsx";
import { GroupField } from "./GroupField.tsx";
import { ReplicateFields } from "./ReplicateFields.tsx";
import { SpareColumns } from "./SpareColumns.tsx";
import { TableTools } from "./TableTools.tsx";

const MODES = [
  { value: "global", label: "One global fit" },
  { value: "each", label: "Independent fits" },
] as const;

function copyChoices(): void {
  editWithUndo("All datasets now have these columns, weighting and excluded ranges.", (document) =>
    applyToAll(document, selectedIndex()),
  );
}

export function DataPanel(): ReactElement {
  const dataset = useSelectedDataset();
  const { tables, datasets, mode } = useDocument();
  const table = tables[dataset.table];
  const several = datasets.length > 1;
  const isWhole = table.sampleOf === undefined;
  const actions = (
    <>
      <FileButton label="Add files…" onPick={(files) => route(files, add)} />
      <QuietButton onClick={() => showDialog("simulate")}>Simulate…</QuietButton>
      <QuietButton onClick={startOver}>Start over</QuietButton>
    </>
  );
  const columns = (
    <>
      <ColumnFields dataset={dataset} table={table} />
      <SigmaFields dataset={dataset} table={table} />
    </>
  );
  return (
    <Panel title="Data" className="curves-data" actions={actions}>
      {several ? (
        <>
          <DatasetList />
          <div hidden={dataset.complex !== undefined}>
            <Segmented
              label="Fit the datasets as"
              options={MODES}
              value={mode}
              onChange={(next) => useDocument.setState({ mode: next })}
            />
          </div>
        </>
      ) : (
        <>
          <p className="workbench-file">
            <strong title={dataset.name}>{dataset.name}</strong>
            <span className="hint">{(table.sampleOf ?? table.rowCount).toLocaleString("en")} rows</span>
          </p>
          {columns}
          {isWhole && <GroupField table={table} />}
        </>
      )}
      {!dataset.complex && <ReplicateFields />}
      {isWhole && !dataset.complex && <SpareColumns />}
      {isWhole && <TableTools />}
      <PlateButton table={table} />
      <MemoryNote table={table} />
      <Disclosure title={`${several ? "Columns, weights" : "Weights"} and exclusions${summaryOf(dataset)}`}>
        <DatasetOptions key={dataset.id} dataset={dataset}>
          {several && columns}
        </DatasetOptions>
        {!dataset.complex && <ReplicateFields folded />}
        {several && (
          <p>
            <QuietButton onClick={copyChoices}>Apply to all datasets</QuietButton>
          </p>
        )}
      </Disclosure>
      {table.warnings.map(({ message }) => (
        <Message key={message} tone="warning" text={message} />
      ))}
    </Panel>
  );
}
