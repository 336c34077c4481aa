import "./batch.css";
import { type ReactElement, useCallback, useEffect, useState } from "react";
import { counted } from "../../../base/words.ts";
import type { Source } from "../../../formats/stream/source.ts";
import type { Table } from "../../../formats/table.ts";
import type { DatasetChoice } from "../../../session/document.ts";
import { Button } from "../../controls/buttons.tsx";
import { Dialog } from "../../controls/Dialog.tsx";
import { SelectField } from "../../controls/Select.tsx";
import { download, stemOf } from "../../files/download.ts";
import { Message, messageOf } from "../../notices/Message.tsx";
import { useDrops } from "../../shell/intake.ts";
import { columnLabel } from "../columns.ts";
import { usePlan } from "../fitting.ts";
import { useDocument, useSelectedDataset } from "../store.ts";
import { FileChoice } from "./FileChoice.tsx";
import { type Division, divisionsOf, fileBatchOf, runner } from "./request.ts";
import { Summary } from "./Summary.tsx";

function describe({ columns }: Table, { x, y }: DatasetChoice, division: Division): string {
  const inputs = x.map((column) => columnLabel(columns[column])).join(", ");
  const isByColumn = division !== "files" && "columns" in division;
  const outputs = isByColumn ? counted(division.columns.length, "column") : columnLabel(columns[y]);
  const fits = `Fits the model to ${outputs} against ${inputs}, with the present starts, bounds and weights.`;
  return division === "files"
    ? `${fits} Each file's columns are found by name, or else by position with a warning. Files or a folder may be dropped here.`
    : `${fits} A batch gives a table and no plots, so it can hold 100,000 fits or more.`;
}

export function BatchDialog({ onClose }: { readonly onClose: () => void }): ReactElement {
  const dataset = useSelectedDataset();
  const table = useDocument(({ tables }) => tables[dataset.table]);
  const { request, waitingFor } = usePlan();
  const [divisions] = useState(() =>
    // Levels belong to a dataset or a file, and would not be found anew in each part of a table.
    divisionsOf(table, dataset).filter(({ value }) => value === "files" || !useDocument.getState().normalise),
  );
  const [division, setDivision] = useState(divisions[0].value);
  const [files, setFiles] = useState<readonly Source[]>([]);
  const { phase, progress, error, finished } = runner.useRun();
  useEffect(() => runner.reset, []);

  const choose = useCallback((chosen: Division): void => {
    runner.reset();
    setDivision(chosen);
  }, []);
  const pick = useCallback(
    (picked: readonly Source[]): void => {
      if (picked.length === 0) return;
      choose("files");
      setFiles(picked);
    },
    [choose],
  );
  useDrops(pick, "dialog");

  function start(): void {
    if (division === "files") runner.request(fileBatchOf(useDocument.getState(), dataset, files));
    else if (request !== null) runner.request({ job: request.job, parts: division });
  }

  const summary = phase === "idle" ? finished?.result : undefined;
  return (
    <Dialog title="Fit as a batch" className="batch" onClose={onClose}>
      <div className="dialog-body">
        <p className="hint">{describe(table, dataset, division)}</p>
        <SelectField label="One fit for" options={divisions} value={division} onChange={choose} />
        {division === "files" && <FileChoice files={files} onPick={pick} />}
        {request === null && <Message tone="info" text={waitingFor} />}
        {error !== null && <Message tone="error" text={messageOf(error)} />}
        {summary && <Summary summary={summary} />}
        <div className="dialog-actions">
          {phase === "running" && (
            <div className="batch-progress">
              <span className="hint">{progress?.stage ?? "Starting"}…</span>
              <progress aria-label="Progress of the batch" value={progress?.fraction} />
            </div>
          )}
          {summary ? (
            <Button onClick={() => download(`${stemOf(table.name)}-batch.csv`, summary.csv)}>
              Save all fits as CSV
            </Button>
          ) : (
            <Button
              disabled={request === null || (division === "files" && files.length === 0)}
              onClick={phase === "running" ? runner.cancel : start}
            >
              {phase === "running" ? "Cancel the batch" : "Fit all"}
            </Button>
          )}
        </div>
      </div>
    </Dialog>
  );
}
