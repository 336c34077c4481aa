/** Scribner's ZPlot files, in both layouts. Autolab's software exports the older one. */
import { counted } from "../../base/words.ts";
import type { NamedOptions } from "../sources/text.ts";
import type { Separator, Table } from "../table.ts";
import { type Heading, IMPEDANCE, readRows, renamed, withRoles } from "./potentiostats.ts";
import { damaged, linesOf, tableOfScans } from "./scans.ts";

const HEADINGS: readonly Heading[] = [
  renamed("Freq(Hz)", IMPEDANCE.frequency),
  { name: "Ampl" },
  { name: "Bias" },
  renamed("Time(Sec)", { name: "Time", unit: "s" }),
  renamed("Z'(a)", IMPEDANCE.real),
  renamed("Z''(b)", IMPEDANCE.imaginary),
  { name: "GD" },
  { name: "Err" },
  { name: "Range" },
];

function separatorOf(row: string): Separator {
  return (["\t", ";", ","] as const).find((separator) => row.includes(separator)) ?? " ";
}

export function read(bytes: Uint8Array, options: NamedOptions): Table {
  const lines = linesOf(bytes, options);
  const names = lines.findLastIndex((line) => /^"?\s*Freq/i.test(line) && line.includes("Z'"));
  const end = Math.max(
    names,
    lines.findLastIndex((line) => line.startsWith("End Comments")),
  );
  const texts = lines.slice(end + 1);
  if (end < 0 || !texts[0]?.trim()) throw damaged(options.name, "it ends before its data begin");
  const separator = separatorOf(texts[0]);
  const extra = Math.max(
    0,
    texts[0].trimEnd().split(separator === " " ? /(?<=\S) +/ : separator).length - HEADINGS.length,
  );
  const headings = [...HEADINGS, ...Array.from({ length: extra }, () => ({ name: "" }))];
  const rows = readRows({ texts, firstLine: end + 2, separator, headings }, options);
  const declared = Number(/^\s*(?:Data Points:)?\s*(\d+)\s*$/.exec(lines[names - 1] ?? "")?.[1]);
  const { length } = rows.columns[0].values;
  const message = `The file declares ${counted(declared, "point")}, but holds ${length}. The sweep may have been stopped.`;
  const warnings = [
    ...(rows.warnings ?? []),
    ...(length < declared ? [{ code: "check-failed", message }] : []),
  ];
  return tableOfScans([{ ...rows, name: "Data", columns: withRoles(rows.columns, []), warnings }], options);
}
