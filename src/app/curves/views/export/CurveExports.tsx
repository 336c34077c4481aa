import { type ReactElement, useMemo } from "react";
import { csvText } from "../../../../formats/export/cells.ts";
import { curvesCsv, residualsCsv } from "../../../../formats/export/curves.ts";
import { ExportDialog } from "../../../export/ExportDialog.tsx";
import { Opener } from "../../../export/Opener.tsx";
import { csvOutput, jsonOutput, type Output, parameterOutputs } from "../../../export/outputs.ts";
import type { Format } from "../../../export/paper.ts";
import { stemOf } from "../../../files/download.ts";
import { peakListsOf, peakRows } from "../../peaks/rows.ts";
import { updateView, useDocument, useSelectedDataset } from "../../store.ts";
import { foregroundOf } from "../figure/design.ts";
import { FitNoteToggles } from "../figure/NoteFields.tsx";
import { DatasetsField } from "../figure/SeriesFields.tsx";
import { updateStyle, useStyle } from "../figure/store.ts";
import { countOffAxes } from "../fit/scene.ts";
import { useScene } from "../fit/use-scene.ts";
import { CurveReport } from "./CurveReport.tsx";
import { formatOf, usePublishedFigure } from "./figure.ts";
import { fitsOf, plotsOf, type Run, settingsOf, useSoundRun } from "./run.ts";

function outputsOf(run: Run, stem: string): Output[] {
  const { job, mode, file } = run.job;
  const plots = plotsOf(run);
  const fits = fitsOf(run);
  const curves = csvOutput("Curves and bands as CSV", `${stem}-curves.csv`, () => curvesCsv(plots));
  const residuals = csvOutput("Residuals as CSV", `${stem}-residuals.csv`, () =>
    residualsCsv(job.datasets, plots),
  );
  // The residuals of a file over the memory budget are those of a sample, so they are left out.
  const whole = file ? { ...run.result[0], plots: undefined } : run.result[0];
  const peaks = peakListsOf(useDocument.getState(), run);
  return [
    ...parameterOutputs(stem, fits),
    ...(peaks.length > 0
      ? [csvOutput("Peaks as CSV", `${stem}-peaks.csv`, () => csvText(peakRows(peaks)))]
      : []),
    ...(plots.some((plot) => plot?.curve) ? [curves] : []),
    ...(file ? [] : [residuals]),
    jsonOutput(stem, () => ({
      settings: settingsOf(job),
      ...(mode === "each"
        ? { fits: fits.map(({ datasets, attempt }) => ({ dataset: datasets[0], ...attempt })) }
        : whole),
    })),
  ];
}

function CurveDialog({ run, onClose }: { readonly run: Run; readonly onClose: () => void }): ReactElement {
  const scene = useScene(0);
  const view = useDocument((document) => document.view);
  const { table } = useSelectedDataset();
  const stem = stemOf(useDocument(({ tables }) => tables[table].name));
  const style = useStyle();
  const figure = usePublishedFigure(scene);
  const format = useMemo(() => formatOf(style), [style]);
  const drawn = foregroundOf(scene, style);
  const hidden = drawn.reduce((sum, selected) => sum + countOffAxes({ ...scene, selected }), 0);
  function reformat(change: Partial<Format>): void {
    const { legend, residuals, ...paper } = { ...format, ...change };
    updateStyle({ legend, residuals, paper });
  }
  return (
    <ExportDialog
      stem={stem}
      figures={[{ name: "Fit", figure }]}
      kept={{ look: view, format, onLook: updateView, onFormat: reformat }}
      outputs={outputsOf(run, stem)}
      onClose={onClose}
    >
      <FitNoteToggles />
      <DatasetsField scene={scene} />
      {style.datasets !== "selected" && scene.others.length + 1 < scene.datasetCount && (
        <p className="hint">{`${scene.others.length + 1} of the ${scene.datasetCount} datasets are drawn.`}</p>
      )}
      {hidden > 0 && <p className="hint">Points at or below zero are not on a log axis: {hidden} here.</p>}
    </ExportDialog>
  );
}

export function CurveExports(): ReactElement {
  const sound = useSoundRun();
  return (
    <div className="views-exports">
      <Opener label="Report" title="A report to print" sound={sound}>
        {(run, close) => <CurveReport run={run} onClose={close} />}
      </Opener>
      <Opener label="Export" title="Save the figure and the numbers" sound={sound}>
        {(run, close) => <CurveDialog run={run} onClose={close} />}
      </Opener>
    </div>
  );
}
