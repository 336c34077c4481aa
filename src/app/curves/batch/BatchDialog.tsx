import "./batch.css";
import { type ReactElement, useEffect, useState } from "react";
import { counted } from "../../../base/words.ts";
import { isNumeric } from "../../../formats/columns.ts";
import type { Table } from "../../../formats/table.ts";
import type { BatchSummary, TableBatch } from "../../../formats/table-batch.ts";
import type { DatasetChoice } from "../../../session/document.ts";
import { Dialog } from "../../controls/Dialog.tsx";
import { Field } from "../../controls/layout.tsx";
import { type Option, Select } from "../../controls/Select.tsx";
import { download, stemOf } from "../../files/download.ts";
import { engine } from "../../jobs/engine.ts";
import { createRunner } from "../../jobs/runner.ts";
import { Message, messageOf } from "../../notices/Message.tsx";
import { columnLabel } from "../columns.ts";
import { usePlan } from "../fitting.ts";
import { useDocument, useSelectedDataset } from "../store.ts";
import { Summary } from "./Summary.tsx";

const runner = createRunner<TableBatch, BatchSummary>((batch, control) =>
  engine.run("fitTableBatch", batch, control),
);

/** More columns than this are measurements side by side, and only text among them can name groups. */
const MOST_NARROW = 12;

/** The ways to divide a table, the likeliest first. */
function divisionsOf({ columns }: Table, { x, y, sigma }: DatasetChoice): Option<TableBatch["parts"]>[] {
  const others = columns.filter((_, index) => !x.includes(index) && index !== sigma);
  const ys = others.filter(isNumeric);
  const isWide = ys.length > MOST_NARROW;
  const byGroup = others
    .filter((column) => column !== columns[y] && !(isWide && isNumeric(column)))
    .map((groups) => ({ value: { groups }, label: `each value of ${columnLabel(groups)}` }));
  const byColumn =
    ys.length > 1
      ? [{ value: { columns: ys }, label: `each of ${ys.length.toLocaleString("en")} columns as y` }]
      : [];
  return isWide ? [...byColumn, ...byGroup] : [...byGroup, ...byColumn];
}

export function BatchDialog({ onClose }: { readonly onClose: () => void }): ReactElement {
  const dataset = useSelectedDataset();
  const table = useDocument(({ tables }) => tables[dataset.table]);
  const { request, waitingFor } = usePlan();
  const [divisions] = useState(() => divisionsOf(table, dataset));
  const [parts, setParts] = useState(divisions[0]?.value);
  const { phase, progress, error, finished } = runner.useRun();
  useEffect(() => runner.reset, []);

  function choose(chosen: TableBatch["parts"]): void {
    runner.reset();
    setParts(chosen);
  }

  const inputs = dataset.x.map((column) => columnLabel(table.columns[column])).join(", ");
  const outputs =
    parts && "columns" in parts
      ? counted(parts.columns.length, "column")
      : columnLabel(table.columns[dataset.y]);
  const summary = phase === "idle" ? finished?.result : undefined;
  return (
    <Dialog title="Fit as a batch" className="batch" onClose={onClose}>
      <div className="dialog-body">
        <p className="hint">
          Fits the model to {outputs} against {inputs}, with the present starts, bounds and weights. A batch
          gives a table and no plots, so it can hold 100,000 fits or more.
        </p>
        {parts === undefined ? (
          <Message
            tone="info"
            text="Every column is in use. Choose x and y so that one is left to name the groups."
          />
        ) : (
          <Field title="One fit for">
            <Select label="One fit for" options={divisions} value={parts} onChange={choose} />
          </Field>
        )}
        {request === null && <Message tone="info" text={waitingFor} />}
        {error !== null && <Message tone="error" text={messageOf(error)} />}
        {summary && <Summary summary={summary} />}
        <div className="dialog-actions">
          {phase === "running" && <progress aria-label="Progress of the batch" value={progress?.fraction} />}
          {summary ? (
            <button
              type="button"
              className="button"
              onClick={() => download(`${stemOf(table.name)}-batch.csv`, summary.csv)}
            >
              Save all fits as CSV
            </button>
          ) : (
            <button
              type="button"
              className="button"
              disabled={request === null || parts === undefined}
              onClick={() =>
                phase === "running" ? runner.cancel() : request && runner.request({ job: request.job, parts })
              }
            >
              {phase === "running" ? "Cancel the batch" : "Fit all"}
            </button>
          )}
        </div>
      </div>
    </Dialog>
  );
}
