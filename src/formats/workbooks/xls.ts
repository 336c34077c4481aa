/** The sheets of a workbook of Excel 2003 or before ([MS-XLS]), through SheetJS. */
// SheetJS comes as @e965/xlsx, since the package xlsx stops at 0.18.5, before the fixes of CVE-2023-30533 and CVE-2024-22363.
import { type CellObject, read, SSF } from "@e965/xlsx";
import { fileError } from "../../base/errors.ts";
import { checkSize } from "../sources/limits.ts";
import { compoundStreams } from "./compound-file.ts";
import type { Sheet, SheetCell } from "./sheet.ts";
import { durationText, longestDuration } from "./times.ts";
import { cellRecords } from "./xls-records.ts";

const MOST_MEGABYTES = 200;
const MOST_COLUMNS = 256;
const PASSWORD = "has a password. Save it without one.";

function workbookStream(bytes: Uint8Array, file: string): Uint8Array {
  // Until Excel 4, and from some instruments still, the records are the whole file.
  if (bytes[0] === 0x09) return bytes;
  const streams = compoundStreams(bytes);
  if (streams.has("encryptedpackage")) throw fileError("binary-file", file, PASSWORD);
  const stream = (streams.get("workbook") ?? streams.get("book"))?.();
  if (stream === undefined)
    throw fileError(
      "binary-file",
      file,
      "is another program's document, and no workbook. Export the data as CSV.",
    );
  if (stream[0] !== 0x09) throw new Error("it does not begin as a workbook does");
  return stream;
}

function cellOf(cell: CellObject | undefined, epoch: number): SheetCell {
  if (cell?.t === "e") return "#N/A";
  if (typeof cell?.v !== "number") return cell?.v ?? null;
  const format = String(cell.z ?? "");
  if (Math.abs(cell.v) < longestDuration(format)) return durationText(cell.v);
  return SSF.is_date(format) ? new Date(epoch + Math.round(cell.v * 86_400_000)) : cell.v;
}

export function xlsSheets(bytes: Uint8Array, file: string): Sheet[] {
  checkSize(bytes.length, MOST_MEGABYTES, file);
  const stream = cellRecords(workbookStream(bytes, file));
  if (stream === undefined) throw fileError("binary-file", file, PASSWORD);
  const book = read(stream, {
    type: "array",
    dense: true,
    cellNF: true,
    cellText: false,
    cellFormula: false,
  });
  const epoch = book.Workbook?.WBProps?.date1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
  return book.SheetNames.map((name) => {
    const cells: (CellObject[] | undefined)[] = book.Sheets[name]?.["!data"] ?? [];
    const width = cells.reduce((most, row) => Math.max(most, row?.length ?? 0), 0);
    if (width > MOST_COLUMNS) throw new Error("it has cells beyond the last column of a sheet");
    const rows = Array.from(cells, (row) =>
      Array.from({ length: width }, (_, at) => cellOf(row?.[at], epoch)),
    );
    return { name, rows };
  });
}
