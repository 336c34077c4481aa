import type { Table } from "../../formats/table.ts";
import type { CurveDocument } from "../../session/document.ts";
import { addTables, replaceTables } from "../../session/edit-datasets.ts";
import { reportFailure } from "../files/opening.ts";
import { messageOf } from "../notices/Message.tsx";
import { withPartsAndAxis } from "./complex-parts.ts";
import { largeFiles } from "./large/read.ts";
import { withOpeningAxis } from "./log-axis.ts";
import { edit, replaceDocument, useDocument } from "./store.ts";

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

export function appendTables(tables: readonly Table[]): void {
  edit((document) => withPartsAndAxis(addTables(document, tables)));
}
