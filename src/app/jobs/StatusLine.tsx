import type { ReactElement } from "react";
import type { Progress } from "../../base/control.ts";
import { formatNumber } from "../../formats/rounding.ts";
import { QuietButton } from "../controls/buttons.tsx";
import { isStale, type Runner, type RunState } from "./runner.ts";
import { type Status, StatusBar } from "./StatusBar.tsx";

interface Props<Job, Result> {
  readonly runner: Runner<Job, Result>;
  readonly describe: (result: Result) => Status;
  /** What the user has to do before there is a job to run. */
  readonly waitingFor: string;
}

function describeProgress(progress: Progress | null): Status {
  const parts = [];
  if (progress?.iteration !== undefined) parts.push(`Iteration ${progress.iteration}`);
  if (progress?.cost !== undefined) parts.push(`cost ${formatNumber(progress.cost)}`);
  return { tone: "neutral", headline: `${progress?.stage ?? "Fitting"}…`, detail: parts.join(", ") };
}

function statusOf<Job, Result>(
  run: RunState<Job, Result>,
  { describe, waitingFor }: Props<Job, Result>,
): Status {
  if (run.phase === "running") return describeProgress(run.slow ? run.progress : null);
  if (run.phase === "cancelled") return { tone: "caution", headline: "Cancelled", detail: "" };
  if (run.phase === "failed") return { tone: "bad", headline: "Could not fit", detail: "" };
  if (run.finished === null) return { tone: "neutral", headline: "No fit yet", detail: waitingFor };
  if (isStale(run)) return { tone: "caution", headline: "Stale", detail: waitingFor };
  return describe(run.finished.result);
}

export function StatusLine<Job, Result>(props: Props<Job, Result>): ReactElement {
  const { runner } = props;
  const run = runner.useRun();
  return (
    <StatusBar status={statusOf(run, props)}>
      {run.slow && <progress aria-label="Progress" value={run.progress?.fraction} />}
      {run.slow && <QuietButton onClick={runner.cancel}>Cancel</QuietButton>}
      {(run.phase === "cancelled" || run.phase === "failed") && (
        <QuietButton onClick={runner.rerun}>Fit again</QuietButton>
      )}
    </StatusBar>
  );
}
