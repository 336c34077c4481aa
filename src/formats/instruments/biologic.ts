/** The text that BioLogic's EC-Lab and BT-Lab export, with or without its header. */
import { choosePart } from "../sources/parts.ts";
import type { NamedOptions } from "../sources/text.ts";
import type { Column, Table } from "../table.ts";
import { type Heading, IMPEDANCE, readRows, renamed, withRoles } from "./potentiostats.ts";
import { damaged, linesOf, tableOfScans } from "./scans.ts";

const NEGATED = "-Im(Z)";
const COMMON = new Map<string, Heading>([
  ["freq/Hz", IMPEDANCE.frequency],
  ["Re(Z)/Ohm", IMPEDANCE.real],
  ["Im(Z)/Ohm", IMPEDANCE.imaginary],
  ["-Im(Z)/Ohm", { ...IMPEDANCE.imaginary, name: NEGATED }],
  ["|Z|/Ohm", IMPEDANCE.modulus],
  ["Phase(Z)/deg", IMPEDANCE.phase],
]);

/** A heading is a name, a slash and a unit, but for a few flags such as ox/red. */
function headingOf(text: string): Heading {
  const [, name, unit] =
    /^(?!ox\/red|.*\/(?:discharge|dt)$)(.+?)\/([^/]+(?:\/(?:g|s|V|cm.?))?)$/.exec(text) ?? [];
  const common = COMMON.get(text) ?? (name === undefined ? { name: text } : { name, unit });
  return renamed(text, common);
}

function usualAxes(technique: string): [string, string][] {
  const currents = (x: string): [string, string][] => [
    [x, "<I>"],
    [x, "I"],
  ];
  if (/Voltammetry/i.test(technique)) return currents("Ewe");
  return /amperometry/i.test(technique) ? currents("time") : [];
}

/** The file holds −Im(Z), as a Nyquist plot shows it. A model needs Im(Z), which is added as the last column. */
function withImaginary(columns: readonly Column[]): readonly Column[] {
  const negated = columns.find(({ name }) => name === NEGATED);
  if (negated === undefined || columns.some(({ name }) => name === IMPEDANCE.imaginary.name)) return columns;
  return [
    ...columns,
    { ...IMPEDANCE.imaginary, kind: "number", values: negated.values.map((value) => -value) },
  ];
}

export function read(bytes: Uint8Array, options: NamedOptions): Table {
  const lines = linesOf(bytes, options);
  const declared = /^Nb header lines\s*:\s*(\d+)/.exec(lines[1] ?? "")?.[1];
  const count = lines[0].includes("ASCII FILE") ? Number(declared) : 1;
  const names = lines[count - 1]?.trimEnd().split("\t") ?? [];
  if (names.length < 2 || names.some((name) => /^[-+]?\d/.test(name)))
    throw damaged(options.name, "its count of header lines does not lead to the names of the columns", 2);
  const headings = names.map((name) => headingOf(name.trim().slice(0, 200)));
  const rows = readRows(
    { texts: lines.slice(count), firstLine: count + 1, separator: "\t", headings },
    options,
  );
  const technique = count > 1 ? lines.slice(2, Math.min(5, count - 1)).join(" ") : "";
  const axes = [...usualAxes(technique), ["time", "Ewe"], ["time", "<Ewe>"], ["time", "Ecell"]] as const;
  const columns = withRoles(withImaginary(rows.columns), axes);
  return choosePart(tableOfScans([{ ...rows, name: "Data", columns }], options), options.part);
}
