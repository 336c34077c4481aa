import { zipSync } from "fflate";
import readXlsx from "read-excel-file/universal";
import { fileError, type InputError } from "../../base/errors.ts";
import { type Entry, openArchive } from "../archive.ts";
import { PROGRAM_FORMATS } from "../program-formats.ts";
import { startMatches } from "../registry.ts";
import { odsSheets } from "../workbooks/ods.ts";
import type { Sheet, SheetCell } from "../workbooks/sheet.ts";
import { mendTimes } from "../workbooks/xlsx-times.ts";
import { MOST_CELLS, reportingDamage } from "./limits.ts";

const MOST_ROWS = 1_048_576;
/** JavaScript's longest string is a little longer. */
const LARGEST_PART = 500_000_000;

/** The library fills in the whole rectangle up to the farthest cell, however few cells there are. */
function checkExtent(xml: Uint8Array, file: string): void {
  const refusal = (limit: string): InputError =>
    fileError("limit", file, `has a sheet past the limit of ${limit}. Save the data as CSV.`);
  if (xml.length > LARGEST_PART) throw refusal("500 MB");
  let [rows, columns] = [0, 0];
  // Cells that close at once are only formatted, and the library skips them.
  const addresses = /<(?:\w+:)?(c|row)\s[^<>]{0,200}?\br=["']([^\d"'<>]*)([^"'<>]*)["'][^<>]{0,400}?(\/?)>/g;
  for (const [, tag, letters, digits, closed] of new TextDecoder().decode(xml).matchAll(addresses)) {
    if (tag === "c" && closed) continue;
    rows = Math.max(rows, Number(digits) || 0);
    columns = Math.max(
      columns,
      [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0),
    );
  }
  if (rows > MOST_ROWS || rows * columns > MOST_CELLS) throw refusal("1,048,576 rows and 50 million cells");
}

/** Unpacked here and stored anew, since the library checks neither sizes nor checksums. */
async function xlsxSheets(entries: readonly Entry[], file: string): Promise<Sheet[]> {
  const parts = new Map(
    entries.filter(({ name }) => /\.xml(\.rels)?$/.test(name)).map(({ name, unpack }) => [name, unpack()]),
  );
  for (const xml of parts.values()) checkExtent(xml, file);
  mendTimes(parts);
  const sheets = await readXlsx(zipSync(Object.fromEntries(parts), { level: 0 }).buffer as ArrayBuffer);
  return sheets.map(({ sheet, data }) => ({ name: sheet, rows: (data ?? []) as SheetCell[][] }));
}

async function zippedSheets(bytes: Uint8Array, file: string, noun: string): Promise<Sheet[]> {
  const entries = openArchive(bytes, { code: "workbook", noun, file });
  const entry = (wanted: string): Entry | undefined => entries.find(({ name }) => name === wanted);
  if (entry("xl/workbook.xml")) return xlsxSheets(entries, file);
  const content = entry("content.xml")?.unpack();
  if (content) return odsSheets(content, file);
  const advice = entry("document.json")
    ? "a project of Prism 10 or later. Save it as .pzfx."
    : "a zip archive that is no .xlsx workbook. Save the data as .xlsx or CSV.";
  throw fileError("binary-file", file, `is ${advice}`);
}

/** Of an .xlsx, .ods or .xls workbook. A duration is text, such as "36:00:00". */
export async function readSheets(bytes: Uint8Array, file: string): Promise<Sheet[]> {
  if (!startMatches(bytes, "PK")) {
    const { xlsSheets } = await import("../workbooks/xls.ts");
    return reportingDamage("workbook", ".xls workbook", file, () => xlsSheets(bytes, file));
  }
  const noun = startMatches(bytes, PROGRAM_FORMATS.ods.signature) ? ".ods workbook" : ".xlsx workbook";
  return reportingDamage("workbook", noun, file, () => zippedSheets(bytes, file, noun));
}
