/** JCAMP-DX 4 to 6: simple and compound files, and the pages of NTUPLES. */
import { fileError, InputError, type Warning } from "../../../base/errors.ts";
import { type NamedOptions, readText } from "../../sources/text.ts";
import type { Table } from "../../table.ts";
import { checkCounts, damaged, linesOf, type Scan, tableOfScans } from "../scans.ts";
import { type LabelledRecord, numberIn, recordsOf } from "./records.ts";
import { type DataTable, readDataTable, type Variable } from "./tables.ts";

/** The latest record of each label in a block. */
type Block = Map<string, LabelledRecord>;

const TABLE_LABELS = ["XYDATA", "XYPOINTS", "PEAKTABLE", "PEAKASSIGNMENTS", "DATATABLE"];

const QUANTITIES: readonly (readonly [RegExp, name: string, unit?: string])[] = [
  [/^(1\/CM|CM\^?-1)$/i, "Wavenumber", "cm⁻¹"],
  [/^(NANOMETERS?|NM)$/i, "Wavelength", "nm"],
  [/^MICROMETERS?$/i, "Wavelength", "µm"],
  [/^SECONDS?$/i, "Time", "s"],
  [/^MINUTES?$/i, "Time", "min"],
  [/^HZ$/i, "Frequency", "Hz"],
  [/^PPM$/i, "Shift", "ppm"],
  [/^M\/Z$/i, "m/z"],
];
const OTHER_SYMBOLS: Readonly<Record<string, string>> = { W: "Width", M: "Multiplicity", A: "Assignment" };

const sentenceCase = (text: string): string =>
  /[a-z]/.test(text) ? text : text.slice(0, 1) + text.slice(1).toLowerCase();

/** What the standard calls units is often a quantity, such as ABSORBANCE. */
function quantityOf(symbol: string, units: string = "", name?: string): Pick<Variable, "name" | "unit"> {
  const known = QUANTITIES.find(([pattern]) => pattern.test(units));
  const stated = /^ARB/i.test(units) ? "" : units;
  if (name) return { name: sentenceCase(name), unit: known ? known[2] : stated.toLowerCase() };
  if (known) return { name: known[1], unit: known[2] };
  return { name: sentenceCase(stated) || (OTHER_SYMBOLS[symbol] ?? symbol.toLowerCase()) };
}

/** X and Y of (X++(Y..Y)), or X, Y and W of (XYW..XYW). */
function symbolsOf({ value }: LabelledRecord): string[] {
  const list = value.slice(0, 100).replace(/\s/g, "").toUpperCase();
  const even = /^\((\w+)\+\+\((\w+)\.\./.exec(list);
  return even?.slice(1) ?? /^\(([A-Z\d,]+)/.exec(list)?.[1].match(/[A-Z]\d*/g) ?? [];
}

function factorOf(text: string | undefined, record: LabelledRecord, file: string): number {
  const factor = text ? numberIn(text) : 1;
  if (factor === undefined || factor === 0)
    throw damaged(file, `"${text?.slice(0, 20)}" is no factor for the table`, record.line);
  return factor;
}

function simpleTable(block: Block, record: LabelledRecord, file: string): DataTable {
  const text = (label: string): string | undefined => block.get(label)?.value;
  // Assignments are written out in their units.
  const isScaled = record.label !== "PEAKASSIGNMENTS";
  const variables = symbolsOf(record).map((written, at) => {
    const symbol = "XY"[at] ?? written;
    return {
      ...quantityOf(symbol, text(`${symbol}UNITS`), text(`${symbol}LABEL`)),
      factor: isScaled ? factorOf(text(`${symbol}FACTOR`), record, file) : 1,
      first: text(`FIRST${symbol}`),
      last: text(`LAST${symbol}`),
    };
  });
  return { record, variables, count: numberIn(text("NPOINTS")), step: numberIn(text("DELTAX")) };
}

/** In NTUPLES each label has a list with an entry for each variable. */
function pageTable(block: Block, record: LabelledRecord, file: string): DataTable {
  const listOf = (label: string): string[] => {
    const { value = "", body = [] } = block.get(label) ?? {};
    return [value, ...body.map(({ text }) => text)]
      .join(" ")
      .split(",")
      .map((entry) => entry.trim());
  };
  const declared = listOf("SYMBOL").map((symbol) => symbol.toUpperCase());
  const symbols = symbolsOf(record);
  const entryOf = (label: string, symbol: string): string | undefined =>
    listOf(label)[declared.indexOf(symbol)];
  const variables = symbols.map((symbol) => ({
    ...quantityOf(symbol, entryOf("UNITS", symbol), entryOf("VARNAME", symbol)),
    factor: factorOf(entryOf("FACTOR", symbol), record, file),
    first: entryOf("FIRST", symbol),
    last: entryOf("LAST", symbol),
  }));
  const isOwn = (label: string): boolean => (block.get(label)?.line ?? 0) > (block.get("PAGE")?.line ?? 0);
  // A first y above the pages holds only for the first page of that variable.
  if (variables.length > 1 && !isOwn("FIRST") && block.has(`read ${symbols[1]}`))
    variables[1].first = undefined;
  block.set(`read ${symbols[1]}`, record);
  const dimension = record.value.includes("++") ? entryOf("VARDIM", symbols[0]) : undefined;
  return { record, variables, count: numberIn(isOwn("NPOINTS") ? block.get("NPOINTS")?.value : dimension) };
}

/** Pages that are only numbered, as the real and imaginary parts are, take the name of their variable. */
function nameOf(block: Block, { record, variables }: DataTable): string {
  const page = block.get("PAGE")?.value.replace(/\s*=\s*/, " = ");
  if (record.label === "DATATABLE") return page === undefined || /^N =/.test(page) ? variables[1].name : page;
  const title = block.get("TITLE")?.value.slice(0, 80) || "Spectrum";
  return record.label.startsWith("PEAK") ? `${title} (peaks)` : title;
}

/** A faulty list of peaks must not keep the spectrum beside it from being read. */
function contentOf(table: DataTable, file: string): Omit<Scan, "name"> | InputError {
  try {
    return readDataTable(table, file);
  } catch (error) {
    if (error instanceof InputError && table.record.label.startsWith("PEAK")) return error;
    throw error;
  }
}

function checkBlocks(records: readonly LabelledRecord[], open: readonly Block[]): Warning[] {
  const declared = numberIn(records.find(({ label }) => label === "BLOCKS")?.value) ?? 0;
  const blocks = records.filter(({ label }) => label === "TITLE").length;
  // Some writers count the link block and some do not.
  const isClosed = !open.some((block) => block.has("TITLE"));
  if (blocks > declared || (blocks === declared && isClosed)) return [];
  return [
    {
      code: "check-failed",
      message: `The file declares ${declared} blocks, but ends before they are complete.`,
    },
  ];
}

export function read(bytes: Uint8Array, options: NamedOptions): Table {
  const file = options.name;
  const lines = linesOf(bytes, options);
  const records = recordsOf(lines);
  const open: Block[] = [new Map()];
  const scans: Scan[] = [];
  let firstSpectrum: number | undefined;
  let numbers = 0;
  const faults: InputError[] = [];
  for (const [index, record] of records.entries()) {
    if (record.label === "TITLE" && open[open.length - 1].has("TITLE")) open.push(new Map());
    const block = open[open.length - 1];
    block.set(record.label, record);
    if (record.label === "END") open.splice(-1, 1, ...(open.length > 1 ? [] : [new Map()]));
    if (!TABLE_LABELS.includes(record.label) || record.body.length === 0) continue;
    const isEven = record.value.includes("++");
    const table = (record.label === "DATATABLE" ? pageTable : simpleTable)(block, record, file);
    const content = contentOf(table, file);
    if (content instanceof InputError) {
      faults.push(content);
      continue;
    }
    // Even with the right count of points, the last one may have lost digits.
    if (
      index === records.length - 1 &&
      (table.count === undefined || record.body.at(-1)?.number === lines.length)
    )
      throw damaged(file, "it stops in a table, without ##END=", record.body.at(-1)?.number);
    if (isEven) firstSpectrum ??= scans.length;
    scans.push({ name: nameOf(block, table), ...content });
    numbers += content.columns[0].values.length;
    checkCounts(file, numbers, scans.length);
  }
  if (scans.length === 0 && faults.length > 0) throw faults[0];
  // Some programs borrow the labels for the head of an ordinary table.
  if (scans.length === 0 && !records.some(({ label }) => /^JCAMP|^XYDATA/.test(label)))
    return readText(bytes, options);
  if (scans.length === 0)
    throw fileError("no-numbers", file, "is a JCAMP-DX file without a spectrum or a table of peaks.");
  if (open.some((block) => block.has("NTUPLES") && !block.has("ENDNTUPLES")))
    throw damaged(file, "it stops before the end of its pages");
  const table = tableOfScans(scans, options, firstSpectrum);
  const skipped = faults
    .slice(0, 1)
    .map(({ message }) => ({ code: "lines-ignored", message: `${message} Those peaks were left out.` }));
  return { ...table, warnings: [...table.warnings, ...skipped, ...checkBlocks(records, open)] };
}
