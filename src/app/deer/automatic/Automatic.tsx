import { type ReactElement, useId } from "react";
import type { TimeRange } from "../../../deer/job.ts";
import type { TraceChoices } from "../../../session/deer/document.ts";
import { chooseForTrace } from "../../../session/deer/edit.ts";
import { QuietButton } from "../../controls/buttons.tsx";
import { Tabs } from "../../controls/Tabs.tsx";
import { StatusLine } from "../../jobs/StatusLine.tsx";
import { Messages } from "../../workbench/Messages.tsx";
import { Splitters } from "../../workbench/Splitters.tsx";
import { DataPanel } from "../DataPanel.tsx";
import { TimeUnitField } from "../fields.tsx";
import { describeAnalyses } from "../status.ts";
import { edit, selectTrace, useDeerDocument, useSelectedTrace, useSelection } from "../store.ts";
import { CurvesButton } from "../views/CurvesButton.tsx";
import { DeerStatistics } from "../views/DeerStatistics.tsx";
import { DeerViews } from "../views/DeerViews.tsx";
import { FolderView } from "../views/FolderView.tsx";
import { ReportButton } from "../views/ReportButton.tsx";
import { AnalysisPanel } from "./AnalysisPanel.tsx";
import { Estimates } from "./Estimates.tsx";
import { analysisIn, analysisRunner, useAttempts } from "./running.ts";
import { useOutline } from "./use-outline.ts";

const SCOPES = [
  { value: true, label: "All traces" },
  { value: false, label: "Selected trace" },
];

const UNMASKED = { mask: undefined, tmin: undefined };

function Folder(): ReactElement {
  const traces = useDeerDocument((document) => document.traces);
  const selected = useSelectedTrace();
  const { attemptAt, current } = useAttempts();
  const done = traces.flatMap((trace) => {
    const analysis = attemptAt(trace);
    return analysis ? [{ id: trace.id, name: trace.data.name, analysis }] : [];
  });
  if (done.length === 0) return <p className="deer-waiting hint">The distributions will appear here.</p>;
  return (
    <div className="deer-folder" data-current={current}>
      <FolderView
        entries={done}
        current={current}
        selected={done.findIndex(({ id }) => id === selected.id)}
        onSelect={(at) => selectTrace(done[at].id)}
      />
    </div>
  );
}

export function Automatic(): ReactElement {
  const traces = useDeerDocument((document) => document.traces);
  const trace = useSelectedTrace();
  const { attemptAt, current } = useAttempts();
  const thrown = analysisRunner.useRun((run) => run.error);
  const overview = useSelection((selection) => selection.overview) && traces.length > 1;
  const panel = useId();
  const attempt = attemptAt(trace);
  const analysis = analysisIn(attempt);
  const outline = useOutline(trace, analysis);
  const { timeUnit, mask, regparam } = trace.choices;
  const choose = (change: TraceChoices): void =>
    edit((document) => chooseForTrace(document, trace.id, change));
  // A mask is on the axis as drawn, so that axis is kept with it.
  const addMask = (_trace: number, range: TimeRange): void =>
    choose({ mask: [...(mask ?? []), range], tmin: analysis?.traces[0].tmin });
  return (
    <div className="workbench deer">
      <div className="workbench-inputs">
        <DataPanel traces={traces} selected={trace.id}>
          <TimeUnitField
            value={timeUnit}
            used={current ? analysis?.traces[0].timeUnit : undefined}
            onChange={(unit) => choose({ ...UNMASKED, timeUnit: unit })}
          />
          {(mask !== undefined || regparam !== undefined) && (
            <p className="button-row">
              {mask !== undefined && (
                <QuietButton onClick={() => choose(UNMASKED)}>Remove my masks</QuietButton>
              )}
              {regparam !== undefined && (
                <QuietButton onClick={() => choose({ regparam: undefined })}>
                  Choose α automatically
                </QuietButton>
              )}
            </p>
          )}
        </DataPanel>
        <AnalysisPanel />
      </div>
      <div className="workbench-centre">
        {traces.length > 1 && (
          <Tabs
            label="Scope"
            panel={panel}
            options={SCOPES}
            value={overview}
            onChange={(next) => useSelection.setState({ overview: next })}
          />
        )}
        <div id={panel} className="workbench-stage">
          {overview ? (
            <Folder />
          ) : (
            <DeerViews
              preview={analysis ? undefined : outline}
              result={analysis}
              current={current}
              selectedTrace={0}
              onPickAlpha={(alpha) => choose({ regparam: alpha })}
              onMaskRange={addMask}
            />
          )}
        </div>
      </div>
      <Messages
        error={
          thrown ?? (attempt?.status === "error" ? `${trace.data.name}: ${attempt.error.message}` : null)
        }
        warnings={
          current && !overview
            ? analysis?.warnings.filter(({ message }) => message !== analysis.verdict.message)
            : []
        }
      />
      {analysis && !overview && (
        <div className="workbench-results">
          <Estimates
            declared={outline?.parameters ?? []}
            result={analysis}
            current={current}
            actions={
              <>
                <CurvesButton result={current ? analysis : undefined} />
                <ReportButton
                  result={analysis}
                  settings={analysis.settings}
                  traceSettings={[analysis.traceSettings]}
                  current={current}
                />
              </>
            }
          />
          <DeerStatistics result={analysis} current={current} />
        </div>
      )}
      <Splitters hasResults={analysis !== undefined && !overview} />
      <StatusLine runner={analysisRunner} describe={describeAnalyses} waitingFor="" />
    </div>
  );
}
