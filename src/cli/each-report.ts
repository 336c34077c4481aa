import { groupWarnings, subjectOf } from "../base/warnings.ts";
import type { BriefFit } from "../curves/batch/each.ts";
import type { Refusal } from "../curves/each.ts";
import { formatNumber, roundToError } from "../formats/rounding.ts";
import { estimateCells, intervalText, numberText } from "./estimate-text.ts";
import { alignColumns, warningLines, warningsCell } from "./terminal.ts";

type Outcome = (BriefFit | Refusal) & { readonly dataset: string };

const STATUS = { converged: "converged", "not-converged": "NOT CONVERGED", error: "ERROR" } as const;

function itemsOf({ parameters, inversions = [], statistics }: BriefFit): string[] {
  const estimates = Object.entries(parameters).map(([name, estimate]) => {
    const { profile, bootstrap, stderr } = estimate;
    return [
      `${name} = ${estimateCells(estimate).join(" ")}`,
      ...(profile ? [`profile ${intervalText(profile.ci, stderr)}`] : []),
      ...(bootstrap ? [`bootstrap ${intervalText(bootstrap.ci, stderr)}`] : []),
    ].join(", ");
  });
  const readings = inversions.map(({ y, x, stderr }) => {
    if (x === null) return `x(${formatNumber(y)}) not reached`;
    const { value, error } = roundToError(x, stderr);
    return `x(${formatNumber(y)}) = ${value}${error === null ? "" : ` ± ${error}`}`;
  });
  return [...estimates, `rss = ${numberText(statistics.rss)}`, ...readings];
}

/** One line for each dataset that can be read by itself, and the warnings, which would break that rule. */
export function formatEach(outcomes: readonly Outcome[]): { lines: string[]; notes: string[] } {
  const rows = outcomes.map((outcome) => {
    if (outcome.status !== "converged") return [outcome.dataset, STATUS[outcome.status]];
    const status = outcome.verdict.code === "good" ? STATUS.converged : "converged, DOUBTFUL";
    return [outcome.dataset, status, ...itemsOf(outcome), warningsCell(outcome.warnings)];
  });
  const warned = outcomes.flatMap((outcome) =>
    outcome.status === "error" ? [] : [{ name: outcome.dataset, warnings: outcome.warnings }],
  );
  const notes = groupWarnings(warned).flatMap((warning) => warningLines([warning], subjectOf(warning)));
  return { lines: alignColumns(rows), notes };
}
