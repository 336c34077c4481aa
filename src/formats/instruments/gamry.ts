/** Gamry Framework's EXPLAIN files: tagged lines, and tables whose lines begin with a tab. */
import { greatestBy } from "../../numerics/vector.ts";
import type { NamedOptions } from "../sources/text.ts";
import type { Table } from "../table.ts";
import { type Heading, IMPEDANCE, readRows, renamed, withRoles } from "./potentiostats.ts";
import { checkCounts, linesOf, type Scan, tableOfScans } from "./scans.ts";

const COMMON = new Map<string, Heading>([
  ["Freq", IMPEDANCE.frequency],
  ["Zreal", IMPEDANCE.real],
  ["Zimag", IMPEDANCE.imaginary],
  ["Zmod", IMPEDANCE.modulus],
  ["Zphz", IMPEDANCE.phase],
]);

/** T is the time, Vf the potential and Im the measured current. */
function usualAxes(experiment: string): [string, string][] {
  if (/CHRONOA|POTENTIOSTATIC|CHRONOC/.test(experiment)) return [["T", "Im"]];
  if (/CHRONOP|GALVANOSTATIC|CHARGE/.test(experiment)) return [["T", "Vf"]];
  return [["Vf", "Im"]];
}

function headingsOf(names: string, units: string): Heading[] {
  const symbols = units.split("\t").map((unit) => unit.trim());
  return names
    .trimEnd()
    .split("\t")
    .map((name, index) => {
      const common = COMMON.get(name);
      return common ? renamed(name, common) : { name, unit: symbols[index]?.replace("#", "") || undefined };
    });
}

export function read(bytes: Uint8Array, options: NamedOptions): Table {
  const lines = linesOf(bytes, options);
  const axes = usualAxes(lines.find((line) => line.startsWith("TAG\t")) ?? "");
  const isAborted = lines.some((line) => line.startsWith("EXPERIMENTABORTED\tTOGGLE\tT"));
  const aborted = isAborted
    ? [{ code: "aborted", message: "The experiment was stopped before its end." }]
    : [];
  const scans: Scan[] = [];
  for (let at = 0; at < lines.length; at++) {
    const [name, type] = lines[at].split("\t", 2);
    if (name === "" || type?.trim() !== "TABLE") continue;
    let end = at + 1;
    while (lines[end]?.startsWith("\t") || lines[end] === "") end++;
    const [names, units, ...texts] = lines.slice(at + 1, end);
    if (!texts.some((text) => text.trim() !== "")) continue;
    const rows = readRows(
      { texts, firstLine: at + 4, separator: "\t", headings: headingsOf(names, units) },
      options,
    );
    const columns = withRoles(rows.columns, [...axes, ["T", "Vf"]]);
    scans.push({ ...rows, name, columns, warnings: [...aborted, ...(rows.warnings ?? [])] });
    checkCounts(options.name, 0, scans.length);
    at = end - 1;
  }
  // The open-circuit potential is recorded before the experiment proper, and often has more points.
  const rank = ({ name, columns }: Scan): number => {
    if (name === "ZCURVE") return Infinity;
    return name === "OCVCURVE" ? 0 : columns[0].values.length;
  };
  return tableOfScans(scans, options, scans.length > 0 ? scans.indexOf(greatestBy(scans, rank)) : 0);
}
