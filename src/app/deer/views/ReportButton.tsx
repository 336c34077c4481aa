import type { ReactElement } from "react";
import type { DeerSettings, TraceSettings } from "../../../deer/job.ts";
import { Opener } from "../../export/Opener.tsx";
import type { Outcome } from "./outcome.ts";
import { DeerReport } from "./report/DeerReport.tsx";

interface Props {
  readonly result?: Outcome;
  readonly settings: DeerSettings;
  readonly traceSettings: readonly TraceSettings[];
  readonly current: boolean;
}

/** A stale result gets no report, which would print settings that did not make it. */
export function ReportButton({ result, settings, traceSettings, current }: Props): ReactElement {
  const sound = current && result?.status === "converged" ? result : null;
  return (
    <Opener label="Report" title="A one-page report to print" sound={sound}>
      {(shown, close) => (
        <DeerReport result={shown} settings={settings} traceSettings={traceSettings} onClose={close} />
      )}
    </Opener>
  );
}
