/** The sheets of a workbook of Excel 2003 or before ([MS-XLS]), through SheetJS. */
import { type CellObject, read, SSF } from "@e965/xlsx";
import { fileError } from "../../base/errors.ts";
import { checkCells, checkSize } from "../sources/limits.ts";
import type { Sheet, SheetCell } from "../sources/sheets.ts";
import { compoundStreams } from "./compound-file.ts";
import { durationText, longestDuration } from "./times.ts";

const MOST_MEGABYTES = 200;
const RECORD = { end: 0x0a, password: 0x2f };
const PASSWORD = "has a password. Save it without one.";

/** SheetJS gives the cells before a break in the records as if they were all. */
function checkRecords(stream: Uint8Array, file: string): void {
  const view = new DataView(stream.buffer, stream.byteOffset, stream.length);
  let last = 0;
  for (let at = 0; at + 4 <= stream.length; at += 4 + view.getUint16(at + 2, true)) {
    const type = view.getUint16(at, true);
    if (type === RECORD.password) throw fileError("binary-file", file, PASSWORD);
    if (type === 0 && last === RECORD.end) return;
    last = type;
  }
  if (last !== RECORD.end) throw new Error("it is cut short");
}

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
  const stream = workbookStream(bytes, file);
  checkRecords(stream, file);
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
    checkCells(cells.length, width, file);
    const rows = Array.from(cells, (row) =>
      Array.from({ length: width }, (_, at) => cellOf(row?.[at], epoch)),
    );
    return { name, rows };
  });
}
