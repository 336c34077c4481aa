import "./onnx.css";
import { type ReactElement, useState } from "react";
import { counted } from "../../base/words.ts";
import { ONNX_TOLERANCE } from "../../formats/onnx/types.ts";
import { formatNumber } from "../../formats/rounding.ts";
import { Button } from "../controls/buttons.tsx";
import { Dialog } from "../controls/Dialog.tsx";
import { download, stemOf } from "../files/download.ts";
import { Message, messageOf } from "../notices/Message.tsx";
import { useTask } from "../shell/use-task.ts";
import { type CheckedExport, type ExportRequest, exportAndCheck } from "./export.ts";

const agrees = ({ largestDifference, largestValue }: CheckedExport): boolean =>
  Number.isFinite(largestDifference) && largestDifference <= ONNX_TOLERANCE * largestValue;

function Findings({ checked }: { readonly checked: CheckedExport }): ReactElement {
  const { rows, largestDifference: difference, largestValue, file } = checked;
  const facts = {
    "Largest difference": Number.isFinite(difference) ? formatNumber(difference, 2) : "not finite",
    "Largest value": formatNumber(largestValue, 4),
    File: `${formatNumber(file.size / 1000, 3)} kB, opset 17, input X`,
  };
  return (
    <>
      <p role="status">
        The file was run in ONNX Runtime on {counted(rows, "row")} of your data
        {agrees(checked) ? ", and agrees with the model here." : "."}
      </p>
      <dl className="onnx-facts">
        {Object.entries(facts).map(([term, value]) => (
          <div key={term}>
            <dt>{term}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      {!agrees(checked) && (
        <Message
          tone="error"
          text="The file does not reproduce the model. It computes with about 7 digits, which inputs far from zero can exhaust: shift or rescale them, and export again."
        />
      )}
    </>
  );
}

interface DialogProps {
  readonly request: ExportRequest;
  readonly onClose: () => void;
}

function ExportDialog({ request, onClose }: DialogProps): ReactElement {
  const { result, error } = useTask(request, exportAndCheck);
  const doubtful = result !== undefined && !agrees(result);
  function save(): void {
    if (result) download(`${stemOf(request.name)}.onnx`, result.file);
    onClose();
  }
  return (
    <Dialog title="Export to ONNX" onClose={onClose}>
      <div className="dialog-body">
        {result && <Findings checked={result} />}
        {error !== undefined && <Message tone="error" text={messageOf(error)} />}
        {!result && error === undefined && <p role="status">Writing the file, and running it to check it…</p>}
        <div className="dialog-actions">
          <Button onClick={onClose}>Cancel</Button>
          <Button data-primary={!doubtful || undefined} disabled={!result} onClick={save}>
            {doubtful ? "Download anyway" : "Download"}
          </Button>
        </div>
      </div>
    </Dialog>
  );
}

interface Props {
  readonly className: string;
  /** Null while there is no current, sound result. */
  readonly prepare: (() => ExportRequest) | null;
}

export function ExportButton({ className, prepare }: Props): ReactElement {
  const [request, setRequest] = useState<ExportRequest | null>(null);
  return (
    <>
      <button
        type="button"
        className={`onnx-button ${className}`}
        disabled={!prepare}
        onClick={() => setRequest(prepare?.() ?? null)}
      >
        Export to ONNX
      </button>
      {request && <ExportDialog request={request} onClose={() => setRequest(null)} />}
    </>
  );
}
