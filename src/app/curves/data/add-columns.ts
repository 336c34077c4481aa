import { addColumns, addReplicates } from "../../../session/edit-datasets.ts";
import { edit, editWithUndo, selectedIndex } from "../store.ts";

export function addAsDatasets(columns: readonly number[]): void {
  edit((document) => addColumns(document, selectedIndex(), columns));
}

export function addAsReplicates(columns: readonly number[]): void {
  editWithUndo(`${columns.length + 1} columns are now replicates in one dataset.`, (document) =>
    addReplicates(document, selectedIndex(), columns),
  );
}
