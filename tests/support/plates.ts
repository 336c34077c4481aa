import { rowName } from "../../src/formats/plate/plate.ts";

export const count = (length, of = (at) => at) => Array.from({ length }, (_, at) => of(at));

/** A value that tells its well and its read, and is no whole number. */
export const signal = (row, column, read = 0) =>
  Number((read * 100 + row + (column + 1) / 100 + 0.0001).toFixed(4));

/** Rows of cells: column numbers, then a letter and the values of each row. */
export function grid(rows, columns, { corner = "", read = 0, cell = (r, c) => signal(r, c, read) } = {}) {
  return [
    [corner, ...count(columns, (column) => column + 1)],
    ...count(rows, (row) => [rowName(row), ...count(columns, (column) => cell(row, column))]),
  ];
}

export const text = (rows, separator = "\t") => `${rows.map((row) => row.join(separator)).join("\r\n")}\r\n`;
