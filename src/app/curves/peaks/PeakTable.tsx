import type { ReactElement } from "react";
import { PEAK_MEASURES } from "../../../curves/peaks/table.ts";
import { tabbedText } from "../../../formats/export/cells.ts";
import { QuietButton } from "../../controls/buttons.tsx";
import { notify } from "../../notices/store.ts";
import { ResultTable } from "../../results/ResultTable.tsx";
import { Missing, ValueWithError } from "../../results/values.tsx";
import { fitRunner, useResult } from "../fitting.ts";
import { useDocument, useSelectedDataset } from "../store.ts";
import { Section } from "../views/Section.tsx";
import { headingOf, type PeakList, peakListOf, peakRows } from "./rows.ts";

async function copy(list: PeakList): Promise<void> {
  try {
    await navigator.clipboard.writeText(tabbedText(peakRows([list])));
    notify("peaks", { tone: "info", text: "Copied the peak table." });
  } catch {
    notify("peaks", {
      tone: "error",
      text: "The browser refused its clipboard. Select the table and copy it.",
    });
  }
}

const MEANING =
  "Each value has its standard error, which includes that of the baseline. The height is above the baseline, and the area is that of the whole peak, tails and all.";

/** Of the selected dataset. */
export function PeakTable(): ReactElement {
  const finished = fitRunner.useRun((run) => run.finished);
  const list = peakListOf(useDocument(), finished, useSelectedDataset().id);
  const { standing } = useResult();
  if (list === undefined)
    return <p className="hint">The peaks will be listed here when the fit has converged.</p>;
  const actions = (
    <QuietButton aria-label="Copy the peak table" disabled={standing !== "final"} onClick={() => copy(list)}>
      Copy
    </QuietButton>
  );
  return (
    <Section title="Peak table" meaning={MEANING} actions={actions}>
      <ResultTable label="Peaks with standard errors" standing={standing}>
        <thead>
          <tr>
            <th scope="col" className="view-label">
              Peak
            </th>
            {PEAK_MEASURES.map((measure) => (
              <th key={measure} scope="col">
                {headingOf(list, measure)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {list.peaks.map((peak) => (
            <tr key={peak.number}>
              <th scope="row" className="view-label" title={peak.shape}>
                {peak.number} <span className="hint">{peak.shape}</span>
              </th>
              {PEAK_MEASURES.map((measure) => (
                <td key={measure} className="result">
                  {peak[measure] ? <ValueWithError {...peak[measure]} /> : <Missing />}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </ResultTable>
    </Section>
  );
}
