import type { Source } from "../../formats/stream/source.ts";
import type { Table } from "../../formats/table.ts";
import { EMPTY_DOCUMENT } from "../../session/document.ts";
import { addTables, replaceTables } from "../../session/edit-datasets.ts";
import type { Example } from "./examples.ts";
import { abandonLoading, load, loadTables } from "./load.ts";
import { withOpeningAxis } from "./log-axis.ts";
import { edit, editWithUndo, replaceDocument, useDocument } from "./store.ts";

/** New data under the same model and settings. */
function replaceData(tables: readonly Table[]): void {
  const before = useDocument.getState();
  const after = replaceTables(before, tables);
  const { datasets } = before;
  if (datasets.length === 0) {
    replaceDocument(withOpeningAxis(after));
    return;
  }
  const keepBoth = (): void => {
    const both = addTables(before, tables);
    if (useDocument.getState() === after) replaceDocument(both);
    else editWithUndo("Both are open. Later changes were taken back.", () => both);
  };
  const replaced = datasets.length === 1 ? datasets[0].name : `${datasets.length} datasets`;
  editWithUndo(`The new data replaced ${replaced}.`, () => after, [{ label: "Keep both", run: keepBoth }]);
}

export function open(sources: readonly Source[]): Promise<void> {
  return loadTables(sources, replaceData);
}

export function add(sources: readonly Source[]): Promise<void> {
  return loadTables(sources, (tables) => edit((document) => addTables(document, tables)));
}

export function openExample(example: Example): Promise<void> {
  return load(
    example.title,
    async () => (await import("./simulate-example.ts")).simulateExample(example),
    replaceDocument,
  );
}

export function startOver(): void {
  abandonLoading();
  editWithUndo("The data and the model were cleared.", () => EMPTY_DOCUMENT);
}
