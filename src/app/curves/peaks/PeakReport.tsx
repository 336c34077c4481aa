import type { ReactElement } from "react";
import { PEAK_MEASURES } from "../../../curves/peaks/table.ts";
import type { Estimate } from "../../../curves/result.ts";
import { roundToError } from "../../../formats/rounding.ts";
import { ReportSection, ReportTable } from "../../report/parts.tsx";
import { headingOf, type PeakList } from "./rows.ts";

function textOf(estimate: Estimate | undefined): string {
  if (estimate === undefined) return "–";
  const { value, error } = roundToError(estimate.value, estimate.stderr);
  return error === null ? value : `${value} ± ${error}`;
}

/** A table for each dataset. */
export function PeakReport({ lists }: { readonly lists: readonly PeakList[] }): ReactElement[] {
  return lists.map((list, at) => (
    // biome-ignore lint/suspicious/noArrayIndexKey: datasets may share a name, and a report does not change
    <ReportSection key={at} title={`Peaks${lists.length > 1 ? ` of ${list.dataset}` : ""} ± standard errors`}>
      <ReportTable
        header={["Peak", ...PEAK_MEASURES.map((measure) => headingOf(list, measure))]}
        rows={list.peaks.map((peak) => [
          `${peak.number}. ${peak.shape}`,
          ...PEAK_MEASURES.map((measure) => textOf(peak[measure])),
        ])}
      />
    </ReportSection>
  ));
}
