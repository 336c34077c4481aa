import { type ReactElement, useEffect } from "react";
import { counted } from "../../../base/words.ts";
import { FileButton } from "../../controls/FileButton.tsx";
import { Field } from "../../controls/layout.tsx";
import { FolderButton } from "../../deer/FolderButton.tsx";
import { notify } from "../../notices/store.ts";
import { droppedSources } from "../../shell/folders.ts";
import { fileSources } from "../../shell/intake.ts";
import type { Source } from "../../shell/workspaces.ts";

interface Props {
  readonly files: readonly Source[];
  readonly onPick: (files: readonly Source[]) => void;
}

export function FileChoice({ files, onPick }: Props): ReactElement {
  return (
    <Field title="Files">
      <span className="batch-files">{files.length > 0 ? counted(files.length, "file") : "None yet"}</span>
      <FileButton label="Choose files…" onPick={(picked) => onPick(fileSources(picked))} />
      <FolderButton label="Choose a folder…" className="button-quiet" onPick={onPick} />
    </Field>
  );
}

/** Takes dropped files before the page does, which would open them in place of the data on screen. */
export function useDroppedFiles(onPick: Props["onPick"]): void {
  useEffect(() => {
    const listeners = new AbortController();
    function listener(event: DragEvent): void {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      if (event.type !== "drop") return;
      droppedSources(event.dataTransfer).then(onPick, (error: Error) =>
        notify("folder", { tone: "error", text: `The folder could not be read: ${error.message}` }),
      );
    }
    for (const type of ["dragenter", "dragover", "dragleave", "drop"] as const)
      window.addEventListener(type, listener, { capture: true, signal: listeners.signal });
    return () => listeners.abort();
  }, [onPick]);
}
