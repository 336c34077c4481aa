import { InputError } from "../../base/errors.ts";
import { listed } from "../../base/words.ts";
import { isNumeric } from "../../formats/columns.ts";
import { type LoadedTrace, readTrace } from "../../formats/deer/read-traces.ts";
import type { Column, Table } from "../../formats/table.ts";

const heading = ({ name, unit }: Column): string =>
  `"${(unit ? `${name} (${unit})` : name).replaceAll('"', '""')}"`;

/** A workbook's or an array's table is written out as text, so that its columns are chosen by the same rules. */
export function traceOfTable({ name, columns, lines, warnings }: Table): LoadedTrace {
  if (warnings.some(({ code }) => code === "index-added")) {
    const message = `${name} has one dimension, but a trace needs the time and the signal.`;
    throw new InputError("too-few-columns", message, { file: name });
  }
  const numeric = columns.filter(isNumeric);
  const rows = Array.from(lines, (_, row) => numeric.map(({ values }) => values[row].toExponential()));
  const text = [numeric.map(heading), ...rows].map((cells) => cells.join("\t")).join("\n");
  const trace = readTrace([{ name, bytes: new TextEncoder().encode(text) }]);
  // The lines of that text are not the file's.
  const used = numeric.slice(0, trace.imaginary ? 3 : 2);
  const gaps = [...lines.filter((_, row) => used.some(({ values }) => Number.isNaN(values[row])))];
  const message = `Left out of ${name} for a missing number: ${gaps.length > 1 ? "rows" : "row"} ${listed(gaps)}.`;
  const own = trace.warnings.map((warning) =>
    warning.code === "rows-skipped" ? { ...warning, message } : warning,
  );
  return { ...trace, warnings: [...warnings, ...own] };
}
