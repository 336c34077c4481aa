import type { ReactElement } from "react";
import type { TimeRange } from "../../../deer/job.ts";
import { isSimulation } from "../../../session/deer/document.ts";
import { QuietButton } from "../../controls/buttons.tsx";
import { StatusLine } from "../../jobs/StatusLine.tsx";
import { Messages } from "../../workbench/Messages.tsx";
import { Splitters } from "../../workbench/Splitters.tsx";
import { DataPanel } from "../DataPanel.tsx";
import { DerivedPanel } from "../parameters/DerivedPanel.tsx";
import { ParametersPanel } from "../parameters/ParametersPanel.tsx";
import { describeFit } from "../status.ts";
import { edit, updateModel, useDeerDocument, useMember } from "../store.ts";
import { CurvesButton } from "../views/CurvesButton.tsx";
import { DeerStatistics } from "../views/DeerStatistics.tsx";
import { DeerViews } from "../views/DeerViews.tsx";
import { ReportButton } from "../views/ReportButton.tsx";
import { ExperimentPanel } from "./ExperimentPanel.tsx";
import { FitPanel } from "./FitPanel.tsx";
import { ModelPanel } from "./ModelPanel.tsx";
import { Preparation } from "./Preparation.tsx";
import { fitRunner, previewRunner, useComposerError } from "./running.ts";
import { Simulation } from "./Simulation.tsx";

export function Composer(): ReactElement {
  const document = useDeerDocument();
  const { traces, composition } = document;
  const member = useMember();
  const fit = fitRunner.useRun((run) => run.finished?.result);
  const current = fitRunner.useRun((run) => run.finished?.job === run.job);
  // Warnings stay through a quick refit, or the plots would change size at every key.
  const refitting = fitRunner.useRun((run) => run.phase === "running" && !run.slow);
  const preview = previewRunner.useRun((run) => run.finished?.result);
  const dragging = previewRunner.useRun((run) => run.job !== document);
  const error = useComposerError();
  const simulated = isSimulation(composition);
  const result = fit?.result;
  const { traces: fitted = [], version, kind, ...settings } = fit?.job ?? {};
  const addMask = (_trace: number, range: TimeRange): void =>
    member.update({ mask: [...(member.settings.mask ?? []), range] });
  return (
    <div className="workbench deer">
      <div className="workbench-inputs">
        <p className="deer-way-back">
          <QuietButton onClick={() => edit((last) => ({ ...last, mode: "automatic" }))}>
            ← {traces.length > 0 ? "Automatic analysis" : "Examples"}
          </QuietButton>
        </p>
        <DataPanel
          traces={traces.filter(({ id }) => composition.members.some(({ trace }) => trace === id))}
          selected={member.trace}
        >
          {simulated ? <Simulation /> : <Preparation key={member.trace} />}
        </DataPanel>
        <ModelPanel />
        <ExperimentPanel key={member.trace} />
        <FitPanel />
        <DerivedPanel />
      </div>
      <div className="workbench-centre">
        <div className="workbench-stage">
          <DeerViews
            result={result}
            preview={error == null || result === undefined ? preview : undefined}
            current={current && !dragging}
            selectedTrace={member.position}
            onPickAlpha={(regparam) => updateModel({ regparam })}
            onMaskRange={addMask}
          />
        </div>
      </div>
      <Messages error={error} warnings={current || refitting ? result?.warnings : []} />
      <div className="workbench-results" data-alone={result === undefined}>
        <ParametersPanel result={result} current={current}>
          <CurvesButton result={current ? result : undefined} />
          <ReportButton
            result={result}
            settings={settings}
            traceSettings={fitted.map(({ t, real, imaginary, name, pulseProgram, ...own }) => own)}
            current={current}
          />
        </ParametersPanel>
        {result && <DeerStatistics result={result} current={current} />}
      </div>
      <Splitters hasResults />
      <StatusLine
        runner={fitRunner}
        describe={(last) => describeFit(last.result)}
        waitingFor={simulated ? "This is a simulation. Its parameters are the values under Start." : ""}
      />
    </div>
  );
}
