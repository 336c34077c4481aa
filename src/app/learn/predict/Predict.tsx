import { type ReactElement, useMemo, useState } from "react";
import { counted, listed } from "../../../base/words.ts";
import { csvOfColumns } from "../../../formats/export/cells.ts";
import type { Source } from "../../../formats/stream/source.ts";
import type { Table } from "../../../formats/table.ts";
import { Button, QuietButton, RemoveButton } from "../../controls/buttons.tsx";
import { FileButton } from "../../controls/FileButton.tsx";
import { Field, Panel } from "../../controls/layout.tsx";
import { NumberField } from "../../controls/NumberField.tsx";
import { downloadCsv, stemOf } from "../../files/download.ts";
import { Message, messageOf } from "../../notices/Message.tsx";
import { useTask } from "../../shell/use-task.ts";
import { open, startFromModel } from "../open.ts";
import { useLearnDocument } from "../store.ts";
import { useShown } from "../training.ts";
import { Inputs } from "./Inputs.tsx";
import { PREVIEW_ROWS, Preview } from "./Preview.tsx";
import { cellsOf, matchColumns, type PredictRequest, predictTable } from "./predictions.ts";
import { type Predictor, predictOn, usePredicting } from "./store.ts";

const pick = (files: Source[]): Promise<void> => open(files, predictOn);

function usePredictor(): Predictor | null {
  const loaded = usePredicting(({ model }) => model);
  const trained = useShown().sound?.result.trained;
  return useMemo(() => {
    if (loaded !== null || trained === undefined) return loaded;
    return {
      name: "The model trained here",
      features: trained.features,
      classes: trained.classes,
      source: { trained },
    };
  }, [loaded, trained]);
}

function Sources({
  model,
  table,
}: {
  readonly model: Predictor | null;
  readonly table: Table | null;
}): ReactElement {
  const { model: loaded, threshold } = usePredicting();
  const hasData = useLearnDocument((document) => document.table !== null);
  const trained = loaded && "trained" in loaded.source ? loaded.source.trained : null;
  return (
    <>
      <Field title="Model">
        <strong className="learn-name">{model?.name ?? "None"}</strong>
        {loaded && (
          <RemoveButton what={loaded.name} onClick={() => usePredicting.setState({ model: null })} />
        )}
        {loaded && trained && hasData && (
          <QuietButton onClick={() => startFromModel(loaded.name, trained)}>Train from it</QuietButton>
        )}
        <FileButton label="Open .onnx or .npz…" onPick={pick} />
      </Field>
      <Field title="Table">
        <strong className="learn-name">{table?.name ?? "None"}</strong>
        <FileButton label="Choose a table…" onPick={pick} />
      </Field>
      {model && (model.classes || "bytes" in model.source) && (
        <Field title="Threshold">
          <NumberField
            label="Threshold"
            placeholder={model.classes ? "0.5" : "none"}
            value={threshold}
            onChange={(next) => usePredicting.setState({ threshold: next })}
          />
        </Field>
      )}
    </>
  );
}

function Results({ request }: { readonly request: PredictRequest }): ReactElement {
  const { result, error } = useTask(request, predictTable);
  const { table, model } = request;
  if (error !== undefined) return <Message tone="error" text={messageOf(error)} />;
  if (result === undefined) return <p className="hint">Predicting…</p>;
  const given = cellsOf(table);
  const save = (): void =>
    downloadCsv(
      `${stemOf(table.name)}-predictions.csv`,
      csvOfColumns([...given, ...result.outputs].map(({ name, values }) => [name, values])),
    );
  const inputs = listed(result.inputs, 10);
  return (
    <>
      {!model.features && (
        <Message
          tone="warning"
          text={`The model does not name its features, so it was given ${inputs}, in that order.`}
        />
      )}
      {table !== useLearnDocument.getState().table &&
        table.warnings.map(({ message }) => <Message key={message} tone="warning" text={message} />)}
      <div className="learn-download">
        <p className="hint">
          {counted(table.rowCount, "row")}, predicted from {inputs}.
          {table.rowCount > PREVIEW_ROWS && ` The first ${PREVIEW_ROWS} are shown.`}
        </p>
        <Button onClick={save}>Download CSV</Button>
      </div>
      <Preview outputs={result.outputs} given={given} />
    </>
  );
}

function Matched({ model, table }: Pick<PredictRequest, "model" | "table">): ReactElement {
  const threshold = usePredicting((state) => state.threshold);
  const matched = useMemo(() => matchColumns(model, table), [model, table]);
  // A choice holds only for the model and the table that it was made for.
  const [choice, setChoice] = useState({ matched, columns: matched });
  const columns = choice.matched === matched ? choice.columns : matched;
  const request = useMemo(() => ({ model, table, columns, threshold }), [model, table, columns, threshold]);
  return (
    <>
      <Inputs request={request} onChange={(next) => setChoice({ matched, columns: next })} />
      <Results request={request} />
    </>
  );
}

function advice(model: Predictor | null): string {
  if (model === null) return "There is no current model. Train one, or drop an .onnx or .npz file.";
  const columns = model.features ? ` It needs the columns ${listed(model.features, 10)}.` : "";
  return `Drop a table to predict on.${columns}`;
}

export function Predict(): ReactElement {
  const model = usePredictor();
  const dropped = usePredicting((state) => state.table);
  const own = useLearnDocument((document) => document.table);
  const table = dropped ?? own;
  const actions = <span className="hint">A table dropped here is predicted on, not learned from.</span>;
  return (
    <Panel title="Predict" className="learn-predict" actions={actions}>
      <Sources model={model} table={table} />
      {model && table ? (
        <Matched model={model} table={table} />
      ) : (
        <p className="learn-empty">{advice(model)}</p>
      )}
    </Panel>
  );
}
