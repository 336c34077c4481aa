import { useEffect, useState } from "react";
import type { Source } from "../../formats/stream/source.ts";
import { fileSources, openDropped, pastedSource } from "../files/sources.ts";
import { TEXT_FIELD } from "../session/keys.ts";

function carriesFiles(event: DragEvent): boolean {
  return event.dataTransfer?.types.includes("Files") ?? false;
}

function takesText(target: EventTarget | null): boolean {
  return target instanceof Element && target.matches(TEXT_FIELD);
}

type Open = (sources: readonly Source[]) => void;

/** Hands over what is dropped anywhere, and is true while files are held. A dialog keeps them from the page. */
export function useDrops(open: Open, taker: "page" | "dialog"): boolean {
  // Every element crossed sends its own enter and leave, so they are counted.
  const [depth, setDepth] = useState(0);

  useEffect(() => {
    const capture = taker === "dialog";
    const listeners = new AbortController();
    const onFileDrag = (
      type: `drag${"enter" | "over" | "leave"}` | "drop",
      act: (event: DragEvent) => void,
    ): void => {
      const listener = (event: DragEvent): void => {
        if (!carriesFiles(event)) return;
        event.preventDefault();
        if (capture) event.stopPropagation();
        act(event);
      };
      window.addEventListener(type, listener, { capture, signal: listeners.signal });
    };
    onFileDrag("dragenter", () => setDepth((count) => count + 1));
    onFileDrag("dragover", () => setDepth((count) => Math.max(count, 1)));
    onFileDrag("dragleave", () => setDepth((count) => Math.max(count - 1, 0)));
    onFileDrag("drop", (event) => {
      setDepth(0);
      openDropped(event.dataTransfer as DataTransfer, open);
    });
    return () => listeners.abort();
  }, [open, taker]);

  return depth > 0;
}

export function usePastes(open: Open): void {
  useEffect(() => {
    const onPaste = ({ target, clipboardData, defaultPrevented }: ClipboardEvent): void => {
      if (defaultPrevented || takesText(target) || clipboardData === null) return;
      // Text comes first: a spreadsheet also offers a picture of the cells.
      const text = clipboardData.getData("text/plain");
      open(text === "" ? fileSources(clipboardData.files) : [pastedSource(text)]);
    };
    window.addEventListener("paste", onPaste);
    return () => window.removeEventListener("paste", onPaste);
  }, [open]);
}
