import { deerCurvesCsv } from "../../formats/deer/curves-csv.ts";
import { saveFile } from "../disk.ts";
import type { Source } from "./files.ts";
import type { DeerFlags } from "./flags.ts";
import { type Findings, hasDistances } from "./report.ts";

export function withoutCurves(findings: Findings): Findings {
  return {
    ...findings,
    scan: undefined,
    traces: findings.traces.map((trace) => ({ ...trace, curves: undefined })),
  };
}

/** `--csv` also makes the curves, but only `--curves` prints them. */
export function forJson(findings: Findings, { curves }: DeerFlags): Findings {
  return curves ? findings : withoutCurves(findings);
}

/** Nothing is written of a fit that did not converge, and no distribution of a trace without modulation. */
export async function saveCurves(
  findings: Findings,
  { csv }: DeerFlags,
  sources: readonly Source[],
  label?: string,
): Promise<void> {
  if (csv === undefined || findings.status !== "converged") return;
  const stem = csv.replace(/\.csv$/i, "");
  const prefix = (/(^|[\\/])$/.test(stem) ? stem : `${stem}-`) + (label === undefined ? "" : `${label}-`);
  const inputs = sources.flatMap(({ files }) => files);
  for (const { name, text } of deerCurvesCsv(findings))
    if (hasDistances(findings) || name.startsWith("trace")) await saveFile(prefix + name, text, inputs);
}
