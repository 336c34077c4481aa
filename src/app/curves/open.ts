import type { Source } from "../../formats/stream/source.ts";
import type { Table } from "../../formats/table.ts";
import { type CurveDocument, EMPTY_DOCUMENT } from "../../session/document.ts";
import { addTables, replaceTables } from "../../session/edit-datasets.ts";
import { reportFailure } from "../files/opening.ts";
import { messageOf } from "../notices/Message.tsx";
import { inNewSession } from "../session/leave.ts";
import type { Example } from "./examples.ts";
import { largeFiles } from "./large/read.ts";
import { abandonLoading, load, loadTables } from "./load.ts";
import { withOpeningAxis, withPartsAndAxis } from "./log-axis.ts";
import { edit, editWithUndo, replaceDocument, useDocument } from "./store.ts";

const startedOn = (document: CurveDocument, tables: readonly Table[]): CurveDocument =>
  withOpeningAxis(withPartsAndAxis(replaceTables(document, tables)));

/** Whether this is the file of which the session could keep only a sample. */
function isAwaited({ tables }: CurveDocument, read: Table): boolean {
  const [sample] = tables;
  const outline = ({ name, columns, sampleOf, rowCount }: Table): string =>
    JSON.stringify([name, sampleOf ?? rowCount, columns.map((column) => column.name)]);
  const lacksFile = tables.length === 1 && sample.sampleOf !== undefined && !largeFiles.has(sample);
  return lacksFile && outline(sample) === outline(read);
}

/** New data never take the place of others: the user chooses what they are for. */
export function takeTables(tables: readonly Table[]): void {
  const document = useDocument.getState();
  if (document.tables.every(({ rowCount }) => rowCount === 0)) replaceDocument(startedOn(document, tables));
  else if (tables.length === 1 && isAwaited(document, tables[0])) replaceDocument({ ...document, tables });
  else {
    // Applying an analysis needs much that the first screen does not.
    import("./uses.ts").then(
      ({ offerUsesOf }) => offerUsesOf(tables, startedOn),
      (error: unknown) => reportFailure(messageOf(error)),
    );
  }
}

export function open(sources: readonly Source[]): Promise<void> {
  return loadTables(sources, takeTables);
}

export function add(sources: readonly Source[]): Promise<void> {
  return loadTables(sources, (tables) => edit((document) => withPartsAndAxis(addTables(document, tables))));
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
