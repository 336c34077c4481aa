import type { TableExtent } from "../table.ts";
import { alignedCells, type CellKind, classify, isValue, type Line } from "./cells.ts";
import type { Header } from "./header.ts";
import { otherMark, parseNumber } from "./numbers.ts";
import { RowStore } from "./row-store.ts";
import type { Dialect } from "./sniff.ts";
import { Tally } from "./tally.ts";

/** What a column held besides plain numbers. */
export class ColumnNotes {
  readonly counts: Record<CellKind, number> = { number: 0, duration: 0, date: 0, text: 0, missing: 0 };
  /** By row: the cells that are not numbers. Dates wait here until the whole column can settle their order. */
  readonly words: string[] = [];
  /** Cells such as 1,234, where the mark was taken to group thousands and could be a decimal one. */
  readonly grouped: Tally = new Tally();
  /** Cells that are numbers only with the other decimal mark. */
  readonly foreign: Tally = new Tally();
  percents = 0;
}

/** How many of a block's first lines are kept, in case they turn out to be the heading of the next. */
const OPENING_LINES = 20;

const SUMMARY =
  /^(?:(?:grand |sub)?totals?|sum|mean|average|avg|median|s\.?d\.?|st(?:d\.? ?)?dev|sem|min(?:imum)?|max(?:imum)?|count):?$/i;

/** The first row may lack its last cells. A name with a number under it, in the row of units, heads no column. */
function widthOf(first: Line, header: Header | undefined): number {
  const heads = (name: string, index: number): boolean =>
    name !== "" && classify(header?.units[index] ?? "") !== "number";
  return Math.max(first.width, (header?.names.findLastIndex(heads) ?? -1) + 1);
}

/** A run of rows of one shape: a table, or some settings that hold numbers. */
export class Block {
  readonly store: RowStore;
  readonly notes: ColumnNotes[];
  readonly width: number;
  readonly opening: Line[] = [];
  /** Text between the rows, and lines with numbers under the last row. */
  readonly ignored: Tally = new Tally();
  /** Rows whose cells cannot be assigned to columns, and are therefore missing. */
  readonly ragged: Tally = new Tally();
  /** The values on ragged rows, and on ignored lines that begin with one. */
  lostValues = 0;
  readonly dialect: Dialect;
  readonly above: readonly Line[];
  readonly first: Line;
  readonly header: Header | undefined;

  constructor(dialect: Dialect, above: readonly Line[], first: Line, header: Header | undefined) {
    this.dialect = dialect;
    this.above = above;
    this.first = first;
    this.header = header;
    this.width = widthOf(first, header);
    this.store = new RowStore(this.width);
    this.notes = Array.from({ length: this.width }, () => new ColumnNotes());
    this.add(first);
  }

  valueCount(column: number): number {
    const { text, missing } = this.notes[column].counts;
    return this.store.count - text - missing;
  }

  holdsValues(column: number): boolean {
    return column < this.width && this.valueCount(column) > this.notes[column].counts.text;
  }

  holdsText(column: number): boolean {
    return column < this.width && this.valueCount(column) === 0 && this.notes[column].counts.text > 0;
  }

  private get valueColumns(): number {
    return this.notes.filter((_, column) => this.holdsValues(column)).length;
  }

  /** Numbers among the words of aligned text are prose or settings, unless a header names them. */
  private get isProse(): boolean {
    if (this.dialect.separator !== " ") return false;
    const assigns = this.opening.some(({ cells }) => cells.includes("="));
    return assigns || (this.header === undefined && this.valueColumns < this.width);
  }

  get valueTotal(): number {
    return this.notes.reduce((sum, _, column) => sum + this.valueCount(column), 0);
  }

  /** Settings and results have a name before their values. */
  get isUnlabelled(): boolean {
    return isValue(this.first.kinds[0]);
  }

  /** The main table is the block with most values. One column of them is more likely a list of settings. */
  get weight(): number {
    const values = this.valueTotal;
    if (this.valueColumns < 2) return values / 100;
    return this.isProse ? values / 10 : values;
  }

  get isTable(): boolean {
    return this.store.count > 1 && this.valueColumns > 1 && !this.isProse;
  }

  /** Whether this may hold data that belongs to `other`. Settings above a table do not. */
  mayBelongTo(other: Block): boolean {
    if (this.first.number > other.first.number) return true;
    const { valueColumns } = this;
    return this.isUnlabelled && valueColumns > 1 && valueColumns > this.width / 2;
  }

  extent(): TableExtent {
    const { lines, count } = this.store;
    return { firstLine: lines[0], lastLine: lines[count - 1], rowCount: count, columnCount: this.width };
  }

  add(line: Line): void {
    if (this.opening.length < OPENING_LINES) this.opening.push(line);
    const row = this.store.addRow(line.number);
    const sources = this.assignCells(line);
    if (sources === undefined) {
      this.ragged.add(line.number, line.text);
      this.lostValues += line.kinds.filter(isValue).length;
    }
    for (const [column, notes] of this.notes.entries()) {
      const source = sources?.[column] ?? -1;
      const kind = line.kinds[source] ?? "missing";
      notes.counts[kind]++;
      if (kind === "number")
        this.store.columns[column][row] = this.readNumber(line.cells[source], line, notes);
      else if (kind !== "missing") notes.words[row] = line.cells[source];
    }
  }

  ignore({ number, text, kinds }: Line): void {
    this.ignored.add(number, text);
    if (isValue(kinds[0])) this.lostValues += kinds.filter(isValue).length;
  }

  /** Forgets the rows from `count` on. */
  truncate(count: number): void {
    for (const [column, { counts, words }] of this.notes.entries()) {
      for (let row = count; row < this.store.count; row++) {
        if (words[row] !== undefined) counts[classify(words[row])]--;
        else if (Number.isNaN(this.store.columns[column][row])) counts.missing--;
      }
      words.length = Math.min(words.length, count);
    }
    this.store.count = count;
  }

  /** Under labelled rows a total looks like one more. A label that recurs, as "Total" binding does, names a group. */
  dropSummaries(): void {
    const { words } = this.notes[0];
    let count = this.store.count;
    while (SUMMARY.test(words[count - 1] ?? "") && words.indexOf(words[count - 1]) === count - 1) count--;
    if (count < 2) return;
    for (let row = count; row < this.store.count; row++) this.ignored.add(this.store.lines[row], words[row]);
    this.truncate(count);
  }

  /** For each column the index of its cell, or undefined where a surplus or a lack of cells leaves that open. */
  private assignCells(line: Line): number[] | undefined {
    if (line.kinds.slice(this.width).some(isValue)) return undefined;
    if (this.dialect.separator !== " " || line.width >= this.width)
      return this.notes.map((_, column) => column);
    // A blank in aligned text: each cell must begin or end where exactly one cell of the first row does.
    const edges = (text: string): number[][] =>
      alignedCells(text).map((cell) => [cell.index, cell.index + cell[0].length]);
    const reference = edges(this.first.text);
    const sources: number[] = [];
    for (const [source, [start, end]] of edges(line.text).slice(0, line.width).entries()) {
      const column = reference.findIndex(([from, to]) => from === start || to === end);
      if (column < sources.length || end > (reference[column + 1]?.[0] ?? Infinity)) return undefined;
      sources[column] = source;
    }
    return /\S {2,}\S/.test(this.first.text) || line.width === 1 ? sources : undefined;
  }

  private readNumber(cell: string, line: Line, notes: ColumnNotes): number {
    const { decimal, decimalSource } = this.dialect;
    const value = parseNumber(cell, decimal);
    if (cell.endsWith("%")) notes.percents++;
    if (!cell.includes(otherMark(decimal))) return value;
    const other = parseNumber(cell, otherMark(decimal));
    if (!Number.isNaN(value)) {
      if (!Number.isNaN(other)) notes.grouped.add(line.number, cell);
      return value;
    }
    notes.foreign.add(line.number, cell);
    return decimalSource === "given" ? Number.NaN : other;
  }
}
