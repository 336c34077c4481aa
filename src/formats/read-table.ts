import { fileError, InputError, type Warning } from "../base/errors.ts";
import { greatestBy } from "../numerics/vector.ts";
import type { ReadOptions } from "./read-options.ts";
import type { Table, TableExtent } from "./table.ts";
import { assemble } from "./text/assemble.ts";
import type { Block } from "./text/block.ts";
import { type Decoded, decode } from "./text/decode.ts";
import { checkLeftOut, isVouchedFor } from "./text/left-out.ts";
import { Scanner } from "./text/scanner.ts";
import { type Dialect, sniff } from "./text/sniff.ts";
import { describeLines } from "./text/tally.ts";

const LISTED_TABLES = 5;

/**
 * Reads a text table. Throws an InputError for what is no table, and an AmbiguityError where it would have to guess.
 * `decode` gives UTF-8, `sniff` chooses the separator and the decimal mark from a sample, and the `Scanner` divides
 * the lines into blocks of rows. It takes rows of plain numbers from bytes to doubles without making strings, and
 * its slower path for other lines notices what the sample missed. `assemble` then names the columns of the chosen
 * block, settles dates and times, and writes the warnings.
 */
export function readTable(source: Uint8Array | string, options: ReadOptions = {}): Table {
  const name = options.name ?? "The table";
  const { bytes, ...decoded } = decode(source, name, options.encoding);
  const dialect = sniff(bytes, options);
  const scanner = new Scanner(dialect, name, options.header);
  scanner.push(bytes);
  return tableOf(scanner, { ...decoded, dialect }, { ...options, name });
}

export type TextFormat = Omit<Decoded, "bytes"> & { readonly dialect: Dialect };

/** The table in what the scanner was given. */
export function tableOf(
  scanner: Scanner,
  { encoding, guessed, dialect }: TextFormat,
  options: ReadOptions & { readonly name: string },
): Table {
  const { name } = options;
  const blocks = scanner.finish();
  if (blocks.length === 0) throw noNumbers(name, scanner.firstText);

  const largest = greatestBy(blocks, ({ weight }) => weight);
  const tables = blocks.filter((block) => block === largest || block.isTable);
  const block = options.table === undefined ? largest : chooseTable(tables, options.table, name);
  const { headerLine, ...content } = assemble(block, options);
  const extents = tables.map((table) => table.extent());
  const table = tables.indexOf(block) + 1;

  const warnings = [...content.warnings];
  if (options.table === undefined) warnings.push(...leftOut(blocks, extents, block, table));
  if (!isVouchedFor(options)) checkLeftOut(blocks, block, warnings, name);
  if (guessed && content.columns.some((column) => /[^ -~]/.test(column.name + (column.unit ?? "")))) {
    const message = `The file is not Unicode and was read as ${encoding}. If names look wrong, set --encoding.`;
    warnings.push({ code: "encoding-guessed", message });
  }
  const { separator, decimal } = dialect;
  const { firstLine, lastLine } = block.extent();
  const layout = { encoding, separator, decimal, headerLine, firstLine, lastLine, tables: extents, table };
  return { name, ...content, warnings, layout };
}

function noNumbers(file: string, first: { number: number; text: string } | undefined): InputError {
  if (first === undefined) return fileError("empty-file", file, "is empty.");
  const message = `${file} has no rows of numbers. Line ${first.number} reads "${first.text.slice(0, 60)}".`;
  return new InputError("no-numbers", message, { file, line: first.number });
}

function chooseTable(tables: readonly Block[], number: number, file: string): Block {
  const block = tables[number - 1];
  if (block !== undefined) return block;
  throw fileError("unknown-table", file, `has no table ${number}: it holds ${tables.length}.`);
}

/** Numbers that are in the file and not in the table must not go unmentioned. */
function leftOut(
  blocks: readonly Block[],
  extents: readonly TableExtent[],
  read: Block,
  table: number,
): Warning[] {
  const warnings: Warning[] = [];
  if (extents.length > 1) {
    const listed = extents
      .slice(0, LISTED_TABLES)
      .map(({ firstLine, lastLine }, index) => `${index + 1}: ${describeLines(firstLine, lastLine)}`);
    const list = listed.join("; ") + (extents.length > LISTED_TABLES ? "; …" : "");
    const message = `The file holds ${extents.length} tables (${list}). Table ${table}, the largest, was read. Choose another with --table.`;
    warnings.push({ code: "several-tables", message });
  }
  const stray = blocks.find((block) => block !== read && !block.isTable && block.mayBelongTo(read));
  if (stray !== undefined) {
    const { firstLine, lastLine } = stray.extent();
    const message = `The numbers on ${describeLines(firstLine, lastLine)} do not line up with the table and were left out.`;
    warnings.push({ code: "lines-ignored", message });
  }
  return warnings;
}
