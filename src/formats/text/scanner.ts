import { InputError } from "../../base/errors.ts";
import { Block } from "./block.ts";
import { isValue, type Line, MAX_COLUMNS, parseLine, splitDelimited } from "./cells.ts";
import { findHeader, namesFor, numberedHeader } from "./header.ts";
import { CARRIAGE_RETURN, LINE_FEED, readPlainRows } from "./plain-rows.ts";
import { MOST_PREAMBLE, preambleLines } from "./preamble.ts";
import type { Dialect } from "./sniff.ts";

/** Lines kept between rows, or above a table. */
const LONGEST_GAP = 50;
/** Lines over which a quoted cell may run. */
const LONGEST_QUOTE = 10;
const MAX_BLOCKS = 100_000;
/** Up to this many rows, a block may prove to be the heading of what follows. */
const YOUNG_ROWS = 20;

export const isLineEnd = (byte: number): boolean => byte === LINE_FEED || byte === CARRIAGE_RETURN;

/** Divides the lines of a file into blocks of rows, in one pass and without looking back at the bytes. */
export class Scanner {
  /** The first line that holds anything. */
  firstText: Line | undefined;
  readonly blocks: Block[] = [];
  private readonly decoder: TextDecoder = new TextDecoder();
  private block: Block | undefined;
  /** The lines since the last row. What follows decides if they were a footer, a heading or a blemish. */
  private gap: Line[] = [];
  /** Of the next line. */
  lineNumber = 1;
  private readonly dialect: Dialect;
  private readonly file: string;
  private readonly header: number | "none" | undefined;

  constructor(dialect: Dialect, file: string, header?: number | "none") {
    this.dialect = dialect;
    this.file = file;
    this.header = header;
  }

  /**
   * Takes the next piece of the file in UTF-8. Each piece but the last must end with a whole line end.
   * Returns the bytes that must come again with the next piece, because a quoted cell may run on into it.
   */
  push(bytes: Uint8Array, isLast: boolean = true): Uint8Array {
    const plainEnd = bytes.findLastIndex(isLineEnd) + 1;
    for (let at = 0; at < bytes.length; ) {
      const { block } = this;
      const isSettled = block !== undefined && block.store.count > MOST_PREAMBLE;
      if (isSettled && this.gap.length === 0 && !block.holdsText(0)) {
        const before = block.store.count;
        at = readPlainRows(bytes, at, plainEnd, this.lineNumber, block.store, this.dialect);
        this.lineNumber += block.store.count - before;
      }
      const next = at < bytes.length ? this.readLine(bytes, at, isLast) : at;
      if (next === undefined) return bytes.subarray(at);
      at = next;
    }
    return bytes.subarray(0, 0);
  }

  finish(): Block[] {
    this.close();
    for (const block of this.blocks) block.dropSummaries();
    return this.blocks;
  }

  private textAt(bytes: Uint8Array, start: number): { text: string; next: number } {
    let end = start;
    while (end < bytes.length && !isLineEnd(bytes[end])) end++;
    const next = end + (bytes[end] === CARRIAGE_RETURN && bytes[end + 1] === LINE_FEED ? 2 : 1);
    return { text: this.decoder.decode(bytes.subarray(start, end)), next };
  }

  private endsInQuote(text: string): boolean {
    const { separator } = this.dialect;
    return text.includes('"') && separator !== " " && splitDelimited(text, separator).open;
  }

  private readLine(bytes: Uint8Array, start: number, isLast: boolean): number | undefined {
    const single = this.textAt(bytes, start);
    let joined = single;
    let count = 1;
    let open = this.endsInQuote(single.text);
    for (; open && count < LONGEST_QUOTE && joined.next < bytes.length; count++) {
      const more = this.textAt(bytes, joined.next);
      joined = { text: `${joined.text}\n${more.text}`, next: more.next };
      open = this.endsInQuote(joined.text);
    }
    if (open && count < LONGEST_QUOTE && !isLast) return undefined;
    this.accept(parseLine(this.lineNumber, open ? single.text : joined.text, this.dialect.separator));
    this.lineNumber += open ? 1 : count;
    return open ? single.next : joined.next;
  }

  private accept(line: Line): void {
    if (line.width > MAX_COLUMNS && (line.role === "values" || this.dialect.separator !== " ")) {
      throw this.overLimit(`${MAX_COLUMNS.toLocaleString("en")} columns`, line);
    }
    if (line.role !== "empty") this.firstText ??= line;
    if (typeof this.header === "number" && line.number <= this.header) this.gap = [line];
    else if (line.role !== "values") this.hold(line);
    else if (this.block === undefined) this.open(line, this.gap);
    else this.acceptValues(line, this.block);
  }

  private overLimit(limit: string, line: Line): InputError {
    const message = `${this.file}, line ${line.number}: more than ${limit}, which is the limit.`;
    return new InputError("limit", message, { file: this.file, line: line.number });
  }

  private hold(line: Line): void {
    if (line.role === "empty" && this.gap.at(-1)?.role === "empty") return;
    if (this.gap.push(line) <= LONGEST_GAP) return;
    const [oldest] = this.gap.splice(0, 1);
    if (oldest.role === "values" || oldest.role === "words") this.block?.ignore(oldest);
  }

  private acceptValues(line: Line, block: Block): void {
    const spaced = this.gap.some(({ role }) => role === "empty");
    const worded = this.gap.some(({ role }) => role === "words");
    if (this.endsInNames(block, line)) {
      if (block.store.count === 1) this.blocks.pop();
      this.open(line, [...block.above, ...block.opening, ...this.gap].slice(-LONGEST_GAP));
    } else if (this.isBodyUnder(block, line)) {
      const above = [...block.above, ...block.opening, ...this.gap];
      // A line with more words than numbers was a heading, not a row that goes missing.
      if (block.store.count === 1 && block.first.kinds.includes("text") && !isValue(block.first.kinds[0]))
        this.blocks.pop();
      this.open(line, above.slice(-LONGEST_GAP));
    } else if (this.isStranger(block, line)) {
      if (worded || (spaced && line.width !== block.width)) this.reopen(line);
      else this.holdStranger(line, block);
    } else if (this.gapStartsTable(block, line, spaced)) {
      this.open(line, this.gap);
    } else {
      for (const held of this.gap) {
        if (held.role === "values") block.add(held);
        else if (held.role === "words") block.ignore(held);
      }
      this.gap = [];
      block.add(line);
      this.dropPreamble(block);
    }
  }

  /** Starts afresh where the first lines of a block prove to be a count or settings. */
  private dropPreamble(block: Block): void {
    const count = this.header === undefined ? preambleLines(block) : 0;
    if (count === 0) return;
    const [first, ...rest] = block.opening.slice(count);
    block.truncate(count);
    block.lostValues = 0;
    // Higher lines are titles, whatever their number of words.
    this.open(first, [...block.above.slice(-1), ...block.opening.slice(0, count)]);
    for (const line of rest) this.block?.add(line);
  }

  /** No footer is this long: the oldest of a long run are rows whose first cell is no number. */
  private holdStranger(line: Line, block: Block): void {
    for (const oldest of this.gap.length < YOUNG_ROWS ? [] : this.gap.splice(0, 1)) {
      if (oldest.role === "values") block.add(oldest);
    }
    this.hold(line);
  }

  /** Whether the last row of a young block was really names with numbers among them, above a row of units. */
  private endsInNames({ store, opening, header }: Block, line: Line): boolean {
    if (this.header !== undefined || this.gap.length === 0 || store.count !== opening.length) return false;
    const names = opening[opening.length - 1];
    // A line like the one before it is a row or a setting, and so is a line of numbers alone under names.
    if (opening.at(-2)?.width === names.width) return false;
    if (header?.line.role === "words" && !names.kinds.includes("text")) return false;
    return numberedHeader([names, ...this.gap], line, this.dialect.separator)?.line === names;
  }

  /** Whether the few lines of `block` were settings or a header with numbers in it, and the rows begin here. */
  private isBodyUnder(block: Block, line: Line): boolean {
    if (block.store.count > YOUNG_ROWS || this.gap.some(({ role }) => role === "words")) return false;
    const columns = line.kinds.flatMap((kind, column) => (isValue(kind) ? [column] : []));
    const overText = columns.filter((column) => block.holdsText(column)).length;
    if (overText > 0 && !columns.some((column) => block.holdsValues(column))) return true;
    const underLabels = block.holdsText(0) && isValue(line.kinds[0]);
    // Under a header, one word in the first column is a blemish, but a list of them with one value each is settings.
    if (block.header?.line.role === "words") return underLabels && block.width === 2 && block.store.count > 1;
    const wider = columns.some((column) => column >= block.width);
    return underLabels || (wider && block.store.count <= 2);
  }

  /** Whether the line has words where the block has values: a total, a note, or a row with a blemish. */
  private isStranger(block: Block, line: Line): boolean {
    if (line.kinds[0] === "text" && block.holdsValues(0)) return true;
    const kinds = line.kinds.filter((_, column) => block.holdsValues(column));
    return kinds.includes("text") && !kinds.some(isValue);
  }

  private gapStartsTable(block: Block, line: Line, spaced: boolean): boolean {
    const words = this.gap.filter(({ role }) => role === "words");
    const { header, first } = block;
    if (spaced) {
      const repeated = this.gap.some(({ text }) => text === header?.line.text);
      return (
        words.length > 0 ||
        repeated ||
        (line.cells.length !== first.cells.length && line.width !== block.width)
      );
    }
    // The same header again is a page break.
    const unknown = words.filter(({ text }) => !block.above.some((known) => known.text === text));
    const wasPreamble = block.holdsText(0)
      ? isValue(line.kinds[0]) || line.width !== block.width
      : header === undefined &&
        (block.store.count === 1 || (block.store.count <= MOST_PREAMBLE && line.width !== block.width));
    if (unknown.length > 0 && wasPreamble) return true;
    return unknown.some(
      (held) => namesFor(held, line, this.dialect.separator) !== undefined && new Set(held.cells).size > 1,
    );
  }

  /** Starts a block with the lines of values that were held back, or else with this one. */
  private reopen(line: Line): void {
    const held = this.gap;
    const start = held.findLastIndex(({ role }) => role !== "values") + 1;
    const [first, ...rest] = [...held.slice(start), line];
    this.gap = held.slice(0, start);
    this.open(first, this.gap);
    for (const next of rest) this.block?.add(next);
  }

  private open(line: Line, above: readonly Line[]): void {
    // A row of nothing but missing values cannot show the shape of a table.
    if (!line.kinds.some(isValue)) return;
    if (this.blocks.length >= MAX_BLOCKS)
      throw this.overLimit(`${MAX_BLOCKS.toLocaleString("en")} tables`, line);
    this.close();
    this.block = new Block(
      this.dialect,
      above,
      line,
      findHeader(above, line, this.dialect.separator, this.header),
    );
    this.blocks.push(this.block);
  }

  private close(): void {
    for (const held of this.gap) if (held.role === "values") this.block?.ignore(held);
    this.gap = [];
  }
}
