/** Powder patterns in the free format of DBWS and FullProf. */
import { InputError } from "../../base/errors.ts";
import { counted } from "../../base/words.ts";
import { type NamedOptions, readText } from "../sources/text.ts";
import type { Table } from "../table.ts";
import { checkCounts, evenSteps, linesOf, numberColumn, tableOfScans } from "./scans.ts";
import { findWrappedStart, numbersOn } from "./wrapped-start.ts";

/** As the first column of an ordinary table is. */
function isOrdered(values: readonly number[]): boolean {
  const direction = Math.sign(values[values.length - 1] - values[0]);
  return values.slice(1).every((value, at) => (value - values[at]) * direction >= 0);
}

export function readWrapped(bytes: Uint8Array, options: NamedOptions): Table {
  const file = options.name;
  const isLaidOutByHand = [options.header, options.separator, options.transpose].some(Boolean);
  const lines = isLaidOutByHand ? [] : linesOf(bytes, options);
  const found = findWrappedStart(lines);
  if (found === undefined) return readText(bytes, options);
  const { index, start, step, count, width } = found;
  const values: number[] = [];
  const firstColumn: number[] = [];
  for (const line of lines.slice(index + 1)) {
    const numbers = numbersOn(line);
    // Some instruments end with the marks -1000 and -10000.
    if (numbers === undefined || (numbers.length === 1 && numbers[0] === -1000)) break;
    for (const number of numbers) values.push(number);
    if (numbers.length > 0) firstColumn.push(numbers[0]);
    checkCounts(file, values.length);
  }
  // The last line may be filled up with zeros, and the standard deviations may follow in the same form.
  const filled = width * Math.ceil(count / width);
  const isPadded = values.length === filled && values.slice(count).every((value) => value === 0);
  const hasSigma = values.length === 2 * count;
  const lacksEnd = values.length === count - 1;
  if (!(values.length === count || isPadded || hasSigma || lacksEnd)) {
    if (width === 1 || isOrdered(firstColumn)) return readText(bytes, options);
    const promise = `Line ${index + 1} of ${file} reads as the start, step and end of ${counted(count, "point")}`;
    const message = `${promise}, but ${counted(values.length, "number")} follow. The file may be cut short. If it is an ordinary table, set --header.`;
    throw new InputError("ragged", message, { file, line: index + 1 });
  }
  const rows = Math.min(count, values.length);
  const columns = [
    numberColumn("Position", evenSteps(start, start + (rows - 1) * step, rows)),
    numberColumn("Counts", values.slice(0, rows)),
    ...(hasSigma ? [numberColumn("Sigma", values.slice(count))] : []),
  ];
  const message = `Line ${index + 1} was read as a start of ${start} and a step of ${step}, and the numbers under it as ${counted(rows, "count")} in a row.`;
  return tableOfScans(
    [{ name: "Counts", columns, warnings: [{ code: "wrapped-counts", message }] }],
    options,
  );
}
