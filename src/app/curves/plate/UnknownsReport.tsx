import type { ReactElement } from "react";
import { concentrationsOf, concentrationTexts } from "../../../session/plate/concentrations.ts";
import { ReportSection, ReportTable } from "../../report/parts.tsx";
import { type FitRun, fitOf } from "../fitting.ts";
import { useDocument } from "../store.ts";

/** A table for each standard curve that has unknowns. */
export function UnknownsReport({ run }: { readonly run: FitRun["finished"] }): (ReactElement | null)[] {
  const document = useDocument();
  return document.datasets.map((choice) => {
    const fit = fitOf(run, choice.id);
    if (fit?.result?.unknowns === undefined) return null;
    const [header, ...rows] = concentrationTexts(
      concentrationsOf(document, choice, fit.result, fit.index),
      fit.result.level,
    );
    return rows.length === 0 ? null : (
      <ReportSection key={choice.id} title={`Unknowns of ${document.tables[choice.table].name}`}>
        <ReportTable header={header} rows={rows} />
      </ReportSection>
    );
  });
}
