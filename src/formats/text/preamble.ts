/** Lines of bare numbers above a table, such as a count of points or a row of settings, must not set its width. */
import type { Block } from "./block.ts";
import { isValue, type Line } from "./cells.ts";
import { parseNumber } from "./numbers.ts";

export const MOST_PREAMBLE = 5;
/** Rows of one shape that show where the table begins. */
const AGREEING_ROWS = 3;

/** A first row with a note beside it is in step with the rows below. */
function leadsInto(line: Line, rows: readonly Line[], { dialect }: Block): boolean {
  const [before, first, second] = [line, ...rows].map(({ cells }) => parseNumber(cells[0], dialect.decimal));
  const isEven = Math.abs(before - 2 * first + second) <= 0.01 * Math.abs(second - first);
  const isGeometric = Math.abs(before * second - first ** 2) <= 0.01 * first ** 2;
  const beside = line.kinds.slice(rows[0].width, line.width);
  const isNote = beside.length === 1 || !beside.every(isValue);
  return isNote && (isEven || isGeometric);
}

/** How many of the first rows of a young block are no part of the table that its latest rows begin. */
export function preambleLines(block: Block): number {
  const { opening, store, header, width } = block;
  const count = opening.length - AGREEING_ROWS;
  if (count < 1 || count > MOST_PREAMBLE || store.count !== opening.length) return 0;
  // One word above a count is a title. More are names, which vouch for the width.
  if (header !== undefined && width > 1) return 0;
  const [above, rows] = [opening.slice(0, count), opening.slice(count)];
  const hasShapeOfRows = (line: Line): boolean => line.cells.length === rows[0].cells.length;
  const agree = rows.every(
    (row) => hasShapeOfRows(row) && row.width === rows[0].width && isValue(row.kinds[0]),
  );
  if (!agree || above.some(hasShapeOfRows) || rows[0].width === width) return 0;
  return leadsInto(above[count - 1], rows, block) ? 0 : count;
}
