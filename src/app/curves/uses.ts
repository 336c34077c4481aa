import type { Table } from "../../formats/table.ts";
import type { Applied } from "../../session/apply/columns.ts";
import { curvesOnFiles } from "../../session/apply/curves.ts";
import { type CurveDocument, EMPTY_DOCUMENT } from "../../session/document.ts";
import { addTables, replaceTables } from "../../session/edit-datasets.ts";
import { nameOfFiles } from "../notices/reading.ts";
import { offerUses } from "../session/dialogs.ts";
import { usesInCopy } from "../session/uses.ts";
import { origins } from "../tables/origin.ts";
import { withPartsAndAxis } from "./complex-parts.ts";
import { edit, editWithUndo, useDocument } from "./store.ts";

function appliedTo(document: CurveDocument, tables: readonly Table[]): Applied<CurveDocument> {
  const applied = curvesOnFiles(document, tables);
  // A table that gained computed columns can still be read again.
  for (const table of applied.document.tables) {
    const read = tables.find(({ lines }) => lines === table.lines);
    const origin = read && origins.get(read);
    if (origin) origins.set(table, origin);
  }
  return applied;
}

/** `startedOn` opens tables as the first screen would. */
export function offerUsesOf(tables: readonly Table[], startedOn: typeof replaceTables): void {
  const document = useDocument.getState();
  const name = nameOfFiles(tables);
  const { apply, afresh } = usesInCopy(name, editWithUndo, {
    apply: () => appliedTo(document, tables),
    modelOnly: () => withPartsAndAxis(replaceTables(document, tables)),
    afresh: () => startedOn(EMPTY_DOCUMENT, tables),
  });
  const addition = {
    label: "Add the data",
    about: "Beside the data that are here, to fit together or to compare.",
    run: (): void => edit((now) => withPartsAndAxis(addTables(now, tables))),
  };
  offerUses(name, [...apply, addition, afresh]);
}
