import { InputError, type Warning } from "../../base/errors.ts";
import { AmbiguityError, type ReadOptions } from "../read-options.ts";
import type { Column, Table } from "../table.ts";
import type { Block } from "./block.ts";
import { finishOrDefer } from "./doubt.ts";
import { takeGroupHeader, withGroups } from "./group-header.ts";
import { isTitleWithCommas, uniqueNames } from "./header.ts";
import { parseNumber } from "./numbers.ts";
import { firstValues } from "./row-store.ts";
import { describeLines } from "./tally.ts";

type Content = Omit<Table, "name" | "layout"> & { readonly headerLine: number | null };

const MAX_COLUMN_WARNINGS = 10;

/** Plate readers fill a run that was stopped early with rows that hold a time of zero and nothing else. */
function dropPadding(block: Block, warnings: Warning[]): void {
  const { store, notes, width } = block;
  const isPadding = (row: number): boolean =>
    /^[0:]+$/.test(notes[0].words[row] ?? "") &&
    notes.every(
      ({ words }, column) => column === 0 || (Number.isNaN(store.columns[column][row]) && !words[row]),
    );
  let count = store.count;
  while (width > 1 && count > 1 && isPadding(count - 1)) count--;
  if (count === store.count) return;
  const lines = describeLines(store.lines[count], store.lines[store.count - 1]);
  warnings.push({
    code: "lines-ignored",
    message: `The padding on ${lines} holds no readings and was left out.`,
  });
  block.truncate(count);
}

/**
 * Oscilloscopes number their samples, and give the time base under two further headings:
 * the time is Start + Increment × the first column.
 */
function applyTimeBase(block: Block, columns: Column[], warnings: Warning[]): Column[] {
  const { header } = block;
  if (header === undefined) return columns;
  const [start, increment] = [/^start$/i, /^increment$/i].map((pattern) => {
    const index = header.names.findIndex((name) => pattern.test(name));
    return { index, value: parseNumber(header.units[index] ?? "", block.dialect.decimal) };
  });
  if (Number.isNaN(start.value + increment.value)) return columns;
  const [counter, ...rest] = columns.filter((_, index) => index !== start.index && index !== increment.index);
  if (counter === undefined || !counter.values.every(Number.isInteger)) return columns;
  const message = `Column "${counter.name}" numbers the samples. It was turned into the time ${start.value} + ${increment.value} × ${counter.name}, from the file's Start and Increment.`;
  warnings.push({ code: "time-base", message });
  const values = counter.values.map((sample) => start.value + increment.value * sample);
  return [{ name: counter.name, unit: "s", kind: "number", values }, ...rest];
}

/** Words right above the rows that cannot be their names suggest that the rows were split wrongly. */
function checkUnusedHeader(block: Block, file: string | undefined, warnings: Warning[]): void {
  const line = block.above.at(-1);
  if (block.header !== undefined || line?.role !== "words" || line.width < 2) return;
  const mismatch = `${line.width} names for the ${block.width} columns below it`;
  if (block.dialect.separator === "," && !isTitleWithCommas(line, block.first)) {
    const advice =
      "If numbers contain commas, quote them or separate with semicolons. Otherwise add names, or set --header none.";
    throw new InputError("ragged", `${file}, line ${line.number} has ${mismatch}. ${advice}`, {
      file,
      line: line.number,
    });
  }
  const message = `Line ${line.number} has ${mismatch}, so it was not used as a header. Check the columns, or set --header.`;
  warnings.push({ code: "header-ignored", message });
}

/** Under a single word, lines such as 1,5 may be one column with decimal commas. */
function checkSingleColumn(block: Block, file: string | undefined): void {
  const { dialect, header, above, opening, first } = block;
  const name = above.at(-1);
  if (dialect.separator !== "," || header !== undefined || name?.role !== "words") return;
  if (name.cells.length > 1 || !opening.every(({ text }) => /^-?\d+(,\d+)?$/.test(text))) return;
  throw new AmbiguityError(first.text, { file, line: first.number }, [
    { label: "two columns", flag: "--separator comma", options: { separator: "," } },
    { label: "one number", flag: "--separator none", options: { separator: "none" } },
  ]);
}

function lineWarnings({ ignored, ragged, width }: Block): Warning[] {
  const warnings: Warning[] = [];
  if (ignored.count > 0) {
    warnings.push({
      code: "lines-ignored",
      message: `Left out as no row of the table: ${ignored.describe()}.`,
    });
  }
  if (ragged.count > 0) {
    const message = `The cells do not match the ${width} columns on ${ragged.describe()}. Such rows count as missing.`;
    warnings.push({ code: "ragged-row", message });
  }
  return warnings;
}

/** Turns a block of rows into named columns. */
export function assemble(block: Block, options: ReadOptions): Content {
  const { store, header } = block;
  const warnings = lineWarnings(block);
  if (options.header === undefined) checkUnusedHeader(block, options.name, warnings);
  if (options.separator === undefined) checkSingleColumn(block, options.name);
  dropPadding(block, warnings);
  const groups = options.header === undefined ? takeGroupHeader(block) : undefined;
  const lines = firstValues(store.lines, store.count);
  const doubts: Warning[] = [];
  const columns = uniqueNames(header?.names ?? [], block.width).map((name, index) => {
    const unit = header?.units[index]?.replace(/^[([](.*)[)\]]$/, "$1") || undefined;
    const values = firstValues(store.columns[index], store.count);
    const source = { name, unit, number: index + 1, values, lines, notes: block.notes[index] };
    return finishOrDefer(source, block.dialect, options, doubts);
  });
  warnings.push(...doubts.slice(0, MAX_COLUMN_WARNINGS));
  if (doubts.length > MAX_COLUMN_WARNINGS) {
    const message = `There are ${doubts.length - MAX_COLUMN_WARNINGS} more warnings about later columns.`;
    warnings.push({ code: doubts[MAX_COLUMN_WARNINGS].code, message });
  }
  const timed = applyTimeBase(block, withGroups(columns, groups), warnings);
  return { columns: timed, rowCount: store.count, lines, warnings, headerLine: header?.line.number ?? null };
}
