import { stat } from "node:fs/promises";
import type { Control } from "../base/control.ts";
import { InputError } from "../base/errors.ts";
import type { Dataset } from "../curves/job.ts";
import { defaultColumns, findColumn, isNumeric } from "../formats/columns.ts";
import type { Table } from "../formats/table.ts";
import { inputErrorOf } from "./input-error.ts";
import type { ReaderFlags } from "./reader-flags.ts";
import { loadTable } from "./table-file.ts";

/** A column of the data's table, or what another file holds. */
export type ResponseSource = number | (Pick<Dataset, "response" | "responseX"> & { readonly file: string });

/** What a value of --response names. A heading wins over a file of the same name, and a file over a column's number. */
export async function findResponse(
  table: Table,
  text: string,
  flags: ReaderFlags,
  { signal }: Control,
): Promise<ResponseSource> {
  const isHeading = table.columns.some(({ name }) => name === text);
  if (isHeading || !(await stat(text).catch(() => undefined))) {
    try {
      return findColumn(table, text);
    } catch (error) {
      const { code, message, place } = inputErrorOf(error);
      throw new InputError(code, `The response "${text}" is neither a file nor a column. ${message}`, place);
    }
  }
  const own = await loadTable(text, flags, signal);
  const numeric = own.columns.filter(isNumeric);
  if (numeric.length === 1) return { file: text, response: numeric[0].values };
  const { x, y } = defaultColumns(own);
  return { file: text, response: own.columns[y].values, responseX: own.columns[x[0]].values };
}
