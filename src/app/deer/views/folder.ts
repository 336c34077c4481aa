import type { DeerAnalysis } from "../../../deer/automatic/analysis.ts";
import type { DistanceDistribution } from "../../../deer/result.ts";
import { csvText } from "../../../formats/export/cells.ts";
import { type Order, type SortKey, sortRows } from "../../results/sort.ts";
import { statesOf, VERDICT_TITLES } from "./outcome.ts";

export interface FolderEntry {
  readonly name: string;
  readonly analysis:
    | DeerAnalysis
    | { readonly status: "error"; readonly error: { readonly message: string } };
}

export interface FolderRow {
  readonly index: number;
  readonly name: string;
  readonly verdict: string;
  /** Only of a converged fit of a modulated trace. */
  readonly distribution?: DistanceDistribution;
  readonly depth?: number;
  readonly signalToNoise?: number;
  readonly warnings: readonly string[];
}

export function folderRow({ name, analysis }: FolderEntry, index: number): FolderRow {
  if (analysis.status === "error")
    return { index, name, verdict: "Failed", warnings: [analysis.error.message] };
  const warnings = analysis.warnings.map(({ message }) => message);
  const [distribution] = statesOf(analysis);
  if (distribution !== undefined && analysis.status !== "converged")
    return { index, name, verdict: "Not converged", warnings };
  const [{ modulationDepth, signalToNoise }] = analysis.traces;
  const verdict = VERDICT_TITLES[analysis.verdict.code];
  return {
    index,
    name,
    verdict,
    distribution,
    depth: modulationDepth,
    signalToNoise: signalToNoise ?? undefined,
    warnings,
  };
}

export const SORT_KEYS = {
  File: (row) => row.name,
  Verdict: (row) => row.verdict,
  "Mean (nm)": (row) => row.distribution?.moments.mean.value,
  "Width (nm)": (row) => row.distribution?.moments.width.value,
  "Mode (nm)": (row) => row.distribution?.moments.mode.value,
  Depth: (row) => row.depth,
  "S/N": (row) => row.signalToNoise,
  Warnings: (row) => row.warnings.length,
} satisfies Record<string, SortKey<FolderRow>>;

export type FolderOrder = Order<keyof typeof SORT_KEYS>;

export function sortedRows(rows: readonly FolderRow[], order: FolderOrder | null): readonly FolderRow[] {
  return order === null ? rows : sortRows(rows, SORT_KEYS[order.column], order.descending);
}

export function folderCsv(rows: readonly FolderRow[]): string {
  const moments = ["mean", "width", "mode"] as const;
  const header = [
    "file",
    "verdict",
    ...moments.flatMap((key) => [`${key}_nm`, `${key}_stderr_nm`]),
    "modulation_depth",
    "signal_to_noise",
    "warnings",
  ];
  const lines = rows.map(({ name, verdict, distribution, depth, signalToNoise, warnings }) => [
    name,
    verdict,
    ...moments.flatMap((key) => [distribution?.moments[key].value, distribution?.moments[key].stderr]),
    depth,
    signalToNoise,
    warnings.join(" "),
  ]);
  return csvText([header, ...lines]);
}
