/** The head of a powder pattern in free format: a start, a step and an end, and then counts that run along the lines. */
import { startText } from "../text/start-text.ts";

export interface WrappedStart {
  /** Of the line with the start, step and end, from 0. */
  readonly index: number;
  readonly start: number;
  readonly step: number;
  readonly count: number;
  /** Counts to a line. */
  readonly width: number;
}

const MOST_TITLE_LINES = 30;
const FEWEST_POINTS = 10;
const SAMPLED_ROWS = 8;
const NUMBER = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i;

const cellsOf = (line: string): string[] => line.split(/[\s,]+/).filter((cell) => cell !== "");

/** Undefined unless the line holds nothing else. */
export function numbersOn(line: string): number[] | undefined {
  const cells = cellsOf(line);
  return cells.every((cell) => NUMBER.test(cell)) ? cells.map(Number) : undefined;
}

function axisOf(start: number, step: number, end: number): Omit<WrappedStart, "index" | "width"> | undefined {
  const count = Math.round((end - start) / step) + 1;
  return step > 0 && count >= FEWEST_POINTS ? { start, step, count } : undefined;
}

export function findWrappedStart(lines: readonly string[]): WrappedStart | undefined {
  for (const [index, line] of lines.slice(0, MOST_TITLE_LINES).entries()) {
    const cells = cellsOf(line);
    if (cells.length < 3 || !cells.slice(0, 3).every((cell) => NUMBER.test(cell))) continue;
    const below = lines.slice(index + 1, index + 1 + SAMPLED_ROWS).map((next) => numbersOn(next) ?? []);
    const width = below[0]?.length ?? 0;
    const rows = below.filter(({ length }) => length === width);
    if (width === 0 || rows.length < 2) continue;
    const isFirstRow = width === 3 || width === cells.length;
    const [start, second, third] = cells.map(Number);
    const axis = axisOf(start, second, third) ?? axisOf(start, third, second);
    // Ten numbers and words above ten counts are still a title line.
    if (isFirstRow && numbersOn(line) !== undefined) return undefined;
    return axis && { index, width, ...axis };
  }
  return undefined;
}

/** The reader decides, once it has counted the numbers. */
export function isWrapped(start: Uint8Array): boolean {
  const found = findWrappedStart(startText(start).split(/\r*\n|\r/));
  return found !== undefined && (found.width === 1 || found.width > 3);
}
