import type { Table } from "../../formats/table.ts";
import { hasColumns } from "../learn/columns.ts";
import type { LearnDocument } from "../learn/document.ts";
import { chosenNames, withTable } from "../learn/edit.ts";
import { type Applied, matchColumns, withComputed, withoutRepeats } from "./columns.ts";

export function learnOn(saved: LearnDocument, read: Table): Applied<LearnDocument> {
  const warnings = [...read.warnings];
  if (saved.table === null) return { document: withTable(saved, read), warnings };
  const table = withComputed(saved.table, read, warnings);
  const match = matchColumns(saved.table, table, [...saved.features, saved.target], warnings);
  const document = { ...saved, table, features: saved.features.map(match), target: match(saved.target) };
  const { validationTable } = saved;
  if (validationTable === null || hasColumns(validationTable, chosenNames(document)))
    return { document, warnings: withoutRepeats(warnings) };
  const message = `${validationTable.name} has other columns than ${read.name}, so it is no longer held out.`;
  warnings.push({ code: "columns-ignored", message });
  return { document: { ...document, validationTable: null }, warnings: withoutRepeats(warnings) };
}
