import type { ReadOptions } from "../read-options.ts";
import type { Table } from "../table.ts";

/** Fewer numbers count up by chance. */
const FEWEST = 3;

/**
 * The line of a first row such as "Group,1,2,3" over labelled rows, which numbers the columns but was read as data.
 * The file is then read again with that header.
 */
export function countingHeader(
  { columns, rowCount, lines, layout }: Table,
  options: ReadOptions,
): number | undefined {
  if (options.header !== undefined || layout?.headerLine !== null || rowCount < 3) return undefined;
  const [corner, ...numbered] = columns;
  const counts = (row: number): boolean => numbered.every(({ values }, at) => values[row] === at + 1);
  const hasCorner = Number.isNaN(corner.values[0]) && corner.labels?.[0] !== "A";
  const isHeader = hasCorner && numbered.length >= FEWEST && counts(0) && !counts(1);
  return isHeader ? lines[0] : undefined;
}
