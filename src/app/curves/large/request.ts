import { InputError } from "../../../base/errors.ts";
import type { ColumnRoles } from "../../../formats/stream/fit-file.ts";
import type { CurveDocument } from "../../../session/document.ts";
import { sampleIn } from "../../../session/job.ts";
import { type LargeFile, largeFiles } from "./read.ts";

export interface FileRequest extends LargeFile {
  readonly columns: ColumnRoles;
}

/** The file that a document's sample stands for, if it has a sample. Throws if that file cannot be fitted as asked. */
export function fileRequestOf(document: CurveDocument): FileRequest | undefined {
  const table = sampleIn(document);
  if (table === undefined) return undefined;
  const refusal = (reason: string): InputError => new InputError("limit", reason, { file: table.name });
  const file = largeFiles.get(table);
  if (file === undefined)
    throw refusal(`Only a sample of ${table.name} was kept. Drop the file here again to fit it.`);
  const [{ x, y, sigma, sigmaX, response, exclude }, ...others] = document.datasets;
  const over = `${table.name} is over the memory budget, so`;
  if (others.length > 0) throw refusal(`${over} it can only be fitted alone. Remove the other datasets.`);
  if ((sigmaX ?? response) !== undefined) throw refusal(`${over} it takes no errors in x and no response.`);
  if (exclude.length > 0) throw refusal(`${over} only ranges can be excluded. Restore the single points.`);
  return { ...file, columns: { x, y, sigma: sigma ?? undefined } };
}

/** For drawing a model, and for its settings. The job of this document must never be fitted. */
export function asIfWhole(document: CurveDocument): CurveDocument {
  if (sampleIn(document) === undefined) return document;
  return { ...document, tables: document.tables.map(({ sampleOf, ...table }) => table) };
}
