import type { Source } from "../../formats/stream/source.ts";
import { EMPTY_DOCUMENT } from "../../session/document.ts";
import { inNewSession } from "../session/leave.ts";
import type { Example } from "./examples.ts";
import { abandonLoading, load, loadTables } from "./load.ts";
import { editWithUndo, replaceDocument, useDocument } from "./store.ts";

export function open(sources: readonly Source[]): Promise<void> {
  return loadTables(
    sources,
    import("./take.ts").then(({ takeTables }) => takeTables),
  );
}

export function add(sources: readonly Source[]): Promise<void> {
  return loadTables(
    sources,
    import("./take.ts").then(({ appendTables }) => appendTables),
  );
}

export function openExample(example: Example): Promise<void> {
  return load(
    example.title,
    async () => (await import("./simulate-example.ts")).simulateExample(example),
    (document) => {
      const { datasets, model } = useDocument.getState();
      if (datasets.length + model.length === 0) replaceDocument(document);
      else
        inNewSession((note) => editWithUndo(`The example is open in a new session.${note}`, () => document));
    },
  );
}

export function startOver(): void {
  abandonLoading();
  inNewSession((note) => editWithUndo(`The data and the model were cleared.${note}`, () => EMPTY_DOCUMENT));
}
