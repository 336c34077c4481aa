/** Finds the grids of wells among rows of cells. It goes by their shape, and knows only SoftMax Pro by its words. */
import { type Cell, countOf, isBlank, isNumber, isWord, type Row, textOf } from "./cells.ts";
import { PLATE_SIZES, plateHolding, rowNumber } from "./plate.ts";

export interface GridRow {
  /** On the plate, and among the rows of cells. Both count from 0. */
  readonly row: number;
  readonly line: number;
  readonly cells: Row;
}

/** A grid has several where each row letter is followed by a line for each wavelength or result. */
export interface Layer {
  readonly label: string;
  readonly rows: readonly GridRow[];
}

export interface Grid {
  readonly sheet?: string;
  /** The column of the plate, from 0, of each row's first cell. */
  readonly firstColumn: number;
  readonly layers: readonly Layer[];
  /** The cell at the top left, then the lines above, nearest first, as far as the grid before. */
  readonly corner: string;
  readonly above: readonly string[];
  /** The time or wavelength written beside the first row. */
  readonly lead?: Cell;
}

/** Consecutive column numbers in a row of cells. */
interface Header {
  readonly line: number;
  readonly at: number;
  readonly first: number;
  readonly width: number;
}

const WIDEST = 48;
const FEWEST_WELLS = 6;
/** Without both its letters and its numbers, only a whole plate of this width or more is told from a table. */
const TELLING_WIDTH = 12;
const MOST_LAYERS = 30;
const LINES_ABOVE = 12;
/** Tecan's mark for the corner of a plate. */
const CORNER = "<>";

/** What an ordinary table calls rows that happen to be A, B and C. */
const TABLE_HEADING =
  /^(?:group|sample|subject|patient|treatment|name|id|label|product|item|category|class|type|condition|compound|drug|strain|species|variable|series|site|team|month|year|week|day|trial|batch|model|x)s?\b/i;

const heightFor = (width: number): number | undefined =>
  PLATE_SIZES.find(({ columns }) => columns === width)?.rows;

function columnNumber(cell: Cell | undefined): number {
  if (typeof cell === "number") return Number.isInteger(cell) ? cell : NaN;
  return cell !== undefined && cell.length <= 8 && /^\d\d?(?:\.0+)?$/.test(cell) ? Number(cell) : NaN;
}

function headersIn(row: Row, line: number): Header[] {
  const headers: Header[] = [];
  for (let at = 0; at < row.length; at++) {
    const first = columnNumber(row[at]);
    if (!(first >= 1)) continue;
    let width = 1;
    while (columnNumber(row[at + width]) === first + width) width++;
    const isHeader = width > 1 || row[at - 1] === CORNER;
    if (isHeader && first + width - 1 <= WIDEST) headers.push({ line, at, first, width });
    at += width - 1;
  }
  return headers;
}

const cellsAt = (row: Row | undefined, at: number, width: number): Cell[] =>
  Array.from({ length: width }, (_, offset) => row?.[at + offset] ?? "");

/** After Z, BMG goes on with a to f. */
function rowAfter(previous: number, label: Cell | undefined): number {
  if (typeof label !== "string") return -1;
  const row = rowNumber(label.replace(/:$/, ""));
  return previous >= 25 && /^[a-f]$/.test(label) ? row + 26 : row;
}

/** The lines of each lettered row, from `start` until the letters stop rising. */
function letteredRows(rows: readonly Row[], start: number, at: number, width: number): GridRow[][] {
  const found: GridRow[][] = [];
  for (let line = start; line < rows.length; line++) {
    const last = found.at(-1);
    const label = rows[line][at - 1];
    const cells = cellsAt(rows[line], at, width);
    const previous = last?.[0].row ?? -1;
    // Between C and E is D, however it is spelt.
    const isBetween = !isBlank(label) && rowAfter(previous, rows[line + 1]?.[at - 1]) === previous + 2;
    const row = isBetween && found.length > 0 ? previous + 1 : rowAfter(previous, label);
    if (row > previous) found.push([{ row, line, cells }]);
    else if (
      last !== undefined &&
      isBlank(label) &&
      last.length < MOST_LAYERS &&
      goesOn(rows, line, at, found)
    )
      last.push({ row: last[0].row, line, cells });
    else break;
  }
  return found;
}

/** The first row sets the number of layers, and no layer is the header of the next grid. */
function goesOn(rows: readonly Row[], line: number, at: number, found: readonly GridRow[][]): boolean {
  if (found.length > 1 && found[found.length - 1].length >= found[0].length) return false;
  const startsAgain = rows[line + 1]?.[at - 1] === "A";
  return !(startsAgain && columnNumber(rows[line][at]) === 1);
}

function layersOf(rows: readonly Row[], lettered: readonly GridRow[][], labelAt: number): Layer[] {
  const depth = lettered.length > 1 ? lettered[0].length : 1;
  return lettered[0].slice(0, depth).map(({ line }, layer) => {
    const label = rows[line][labelAt] ?? "";
    const isLabel = lettered.length === 1 || rows[lettered[1][layer]?.line]?.[labelAt] === label;
    return { label: isLabel ? String(label) : "", rows: lettered.flatMap((lines) => lines[layer] ?? []) };
  });
}

/** Column numbers above and row letters at the left. The less like a whole plate, the more else must be right. */
function lettered(rows: readonly Row[], { line, at, first, width }: Header): Layer[] | undefined {
  const corner = rows[line][at - 1];
  const start = rows[line + 1]?.every(isBlank) ? line + 2 : line + 1;
  // In text that is aligned by spaces, the corner may be no cell or several.
  const isAligned = at === 0 || (rows[start]?.length === width + 1 && rows[line].length === at + width);
  const from = isAligned ? 1 : at;
  const found = letteredRows(rows, start, from, width);
  if (found.length === 0 || rowAfter(-1, corner) >= 0) return undefined;
  const [top, bottom] = [found[0][0].row, found[found.length - 1][0].row];
  const layers = layersOf(rows, found, from + width);
  if (corner === CORNER) return layers;
  const isConsecutive = bottom - top + 1 === found.length;
  const height = first === 1 && width >= TELLING_WIDTH ? heightFor(width) : undefined;
  if (height !== undefined && isConsecutive && top === 0 && bottom === height - 1) return layers;

  if (TABLE_HEADING.test(String(corner))) return undefined;
  const end = found.flat().reduce((most, one) => Math.max(most, one.line), 0) + 1;
  const next = rows[end] ?? [];
  const isNextGrid = headersIn(next, end).some((header) => header.at === at && header.first === first);
  const hasMoreRows = !isNextGrid && countOf([cellsAt(next, from, width)], isNumber) > width / 2;
  const beyond = rows[start][from + width] ?? "";
  const countsOn = columnNumber(rows[line][at + width + 1]) === first + width + 1;
  const hasMoreColumns = (countsOn || !isBlank(rows[line][at + width])) && isNumber(beyond);
  const hasColumnsBefore = rows[start].slice(0, from - 1).length > 0 && isNumber(rows[start][from - 2]);
  if (hasMoreRows || hasMoreColumns || (hasColumnsBefore && !isBlank(corner))) return undefined;
  if (height !== undefined && bottom < height) return isConsecutive || isBlank(corner) ? layers : undefined;
  // Twelve columns of more than eight rows are more often months than half a larger plate.
  if (height !== undefined && !isBlank(corner)) return undefined;
  const isFromA1 = top === 0 && first === 1;
  const isPart = isConsecutive && (isFromA1 || isBlank(corner)) && found.length > 1;
  return isPart && found.length * width >= FEWEST_WELLS ? layers : undefined;
}

function plainLayer(rows: readonly Row[], start: number, height: number, { at, width }: Header): Layer[] {
  const lines = Array.from({ length: height }, (_, row) => start + row);
  return [
    { label: "", rows: lines.map((line, row) => ({ row, line, cells: cellsAt(rows[line], at, width) })) },
  ];
}

/** Column numbers over exactly the rows of a plate, with nothing beside them. */
function unlettered(rows: readonly Row[], header: Header): Layer[] | undefined {
  const { line, at, first, width } = header;
  const height = heightFor(width);
  if (first !== 1 || width < TELLING_WIDTH || height === undefined) return undefined;
  const body = rows.slice(line + 1, line + height + 2);
  const isRow = (row: Row | undefined): boolean => countOf([cellsAt(row, at, width)], isNumber) > 0;
  const isAlone = (row: Row): boolean => isBlank(row[at - 1]) && isBlank(row[at + width]);
  const isHeader = (row: Row): boolean =>
    headersIn(row, 0).some((next) => next.at === at && next.width === width);
  const own = body.slice(0, height);
  const isWhole = own.length === height && own.every((row) => isRow(row) && isAlone(row) && !isHeader(row));
  return isWhole && (isHeader(body[height] ?? []) || !isRow(body[height]))
    ? plainLayer(rows, line + 1, height, header)
    : undefined;
}

/** Row letters without column numbers, or under damaged ones, for a whole plate under no row of names. */
function unnumbered(rows: readonly Row[], line: number): Layer[] | undefined {
  const at = rows[line].findIndex((cell) => cell !== "") + 1;
  if (rows[line][at - 1] !== "A" && rows[line][at - 1] !== "A:") return undefined;
  const width = rows[line].findLastIndex((cell) => cell !== "") + 1 - at;
  if (width < TELLING_WIDTH) return undefined;
  const above = cellsAt(rows[line - 1], at, width);
  const isNamed = countOf([rows[line - 1] ?? []], (cell) => cell !== "") >= width;
  const isNumbered = above.filter((cell, column) => columnNumber(cell) !== column + 1).length <= 2;
  if (isNamed && !isNumbered) return undefined;
  const found = letteredRows(rows, line, at, width);
  const isWhole = found.length === heightFor(width) && found[found.length - 1][0].row === found.length - 1;
  return isWhole ? layersOf(rows, found, at + width) : undefined;
}

type Found = Pick<Grid, "layers" | "firstColumn" | "corner" | "lead"> & { readonly header?: Header };

/**
 * SoftMax Pro writes no letters. The temperature, and in a run the time or wavelength, stand before the first row
 * of each grid. Wavelengths lie side by side, and a last grid without a temperature holds the reduced values.
 */
function softMaxGrids(rows: readonly Row[], headers: readonly Header[], isSoftMax: boolean): Found[] {
  const [{ line, at, first, width }] = headers;
  const height = heightFor(width);
  const hasTemperature = /^temp/i.test(String(rows[line][at - 1]));
  if (first !== 1 || height === undefined || at < 1 || !(hasTemperature || isSoftMax)) return [];
  const hasLead = (row: Row): boolean => !row.slice(0, at).every(isBlank);
  const isEnd = (row: Row): boolean =>
    row.slice(0, at).some((cell) => isWord(cell) && !/^\d[\d:.]*$/.test(String(cell))) ||
    (!hasLead(row) && headersIn(row, 0).some((next) => next.at === at && next.width === width));
  const settings = rows.slice(Math.max(0, line - 1), line).find((row) => row[0] === "Plate:") ?? [];
  const wavelengths = settings
    .slice(15, 17)
    .map((cell) => String(cell).split(" "))
    .find((list) => list.length === headers.length && list.every((one) => /^\d{3,4}$/.test(one)));
  const found: Found[] = [];
  let start = line + 1;
  while (start < rows.length && !isEnd(rows[start])) {
    if (start > line + 1 && !hasLead(rows[start])) {
      start++;
      continue;
    }
    let count = 1;
    while (count < height && start + count < rows.length) {
      if (hasLead(rows[start + count]) || isEnd(rows[start + count])) break;
      count++;
    }
    // A time and a temperature on every row make an ordinary table.
    if (count === 1 && found.length === 0 && !isSoftMax) return [];
    for (const [index, header] of headers.entries()) {
      const label = wavelengths ? `${wavelengths[index]} nm` : headers.length > 1 ? `read ${index + 1}` : "";
      const corner = hasTemperature ? `${settings[1] ?? ""} ${label}`.trim() : "Reduced";
      const layers = plainLayer(rows, start, count, header);
      found.push({ layers, firstColumn: 0, corner, lead: rows[start][at - 2] ?? "" });
    }
    start += count;
  }
  return found;
}

function gridsAt(rows: readonly Row[], line: number, isSoftMax: boolean): Found[] {
  const headers = headersIn(rows[line], line);
  const found = headers.flatMap((header): Found[] => {
    const layers = lettered(rows, header) ?? (isSoftMax ? undefined : unlettered(rows, header));
    const corner = String(rows[line][header.at - 1] ?? "");
    return layers ? [{ layers, firstColumn: header.first - 1, corner, header }] : [];
  });
  if (found.length === 0 && headers.length > 0) found.push(...softMaxGrids(rows, headers, isSoftMax));
  const layers = found.length === 0 ? unnumbered(rows, line) : undefined;
  return layers ? [{ layers, firstColumn: 0, corner: "" }] : found;
}

const lastLineOf = ({ layers }: Found): number =>
  Math.max(...layers.map(({ rows }) => rows[rows.length - 1]?.line ?? 0));

/** The rows and columns that a grid reaches to. */
export function reachOf({ layers: [{ rows }], firstColumn }: Found): [rows: number, columns: number] {
  return [rows[rows.length - 1].row + 1, firstColumn + rows[0].cells.length];
}

export function findGrids(rows: readonly Row[], sheet?: string): Grid[] {
  const isSoftMax = String(rows[0]?.[0]).startsWith("##BLOCKS");
  const grids: Grid[] = [];
  /** For each column of cells, the last line that a grid has taken. Grids side by side may start on different lines. */
  const taken: number[] = [];
  for (let line = 0; line < rows.length; line++) {
    const free = gridsAt(rows, line, isSoftMax).filter(({ header }) => !(line <= taken[header?.at ?? 0]));
    const before = [...taken];
    for (const grid of free) {
      if (plateHolding(...reachOf(grid)) === undefined) continue;
      const { header, ...content } = grid;
      const { at = 0, width = rows[line].length } = header ?? {};
      const titles = rows.slice(Math.max((before[at] ?? -1) + 1, line - LINES_ABOVE), line).reverse();
      const own = (row: Row): Row => (free.length > 1 ? row.slice(Math.max(0, at - 1), at + width) : row);
      const above = grid.lead === undefined ? titles.map((row) => textOf(own(row)).slice(0, 200)) : [];
      grids.push({ ...content, sheet, above: above.filter((text) => text !== "") });
      for (let column = 0; column < at + width; column++)
        if (column === 0 || column >= at - 1) taken[column] = Math.max(taken[column] ?? 0, lastLineOf(grid));
    }
  }
  return grids;
}
