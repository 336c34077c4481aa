import type { ReactElement } from "react";
import { counted } from "../../base/words.ts";
import { formatNumber } from "../../formats/rounding.ts";
import { DEFAULT_STEPS } from "../../learn/loop.ts";
import { backendTitle, inSeconds } from "../jobs/facts.ts";
import { type Status, StatusBar } from "../jobs/StatusBar.tsx";
import type { Outcome } from "./outcome.ts";
import { usePlan } from "./plan.ts";
import { type Shown, type TrainingState, useShown, useTraining } from "./training.ts";

function describeOutcome({ result, pausedAt, job }: Outcome): Status {
  const { status, stop, backend, execution, statistics } = result;
  if (status === "not-converged")
    return { tone: "bad", headline: "Diverged", detail: "These values are not a result." };
  if (pausedAt) {
    return {
      tone: "caution",
      headline: "Paused",
      detail: `At step ${pausedAt.step} of ${job.steps ?? DEFAULT_STEPS}.`,
    };
  }
  const facts = [
    { text: counted(statistics.parameterCount, "parameter") },
    { text: `${execution.gradient.replace("_", "-")} gradient` },
    { text: backendTitle(backend), explanation: execution.reason },
    { text: inSeconds(execution.milliseconds) },
  ];
  return { tone: "good", headline: "Trained", detail: stop.message, facts };
}

function statusOf(
  { phase, request, live }: TrainingState,
  { outcome, standing }: Shown,
  ready: boolean,
): Status {
  if (request !== null) {
    const loss = live?.history.training.at(-1);
    const steps = request.job.steps ?? DEFAULT_STEPS;
    const detail = loss === undefined ? "" : `Step ${live?.step} of ${steps}, loss ${formatNumber(loss, 4)}`;
    return { tone: "neutral", headline: phase === "pausing" ? "Pausing…" : "Training…", detail };
  }
  const next = ready ? "Press Train." : "Correct the settings to train.";
  if (phase === "failed") return { tone: "bad", headline: "Could not train", detail: "" };
  if (phase === "cancelled") {
    return {
      tone: "caution",
      headline: "Cancelled",
      detail: outcome ? "The earlier result is shown." : next,
    };
  }
  if (outcome === null) return { tone: "neutral", headline: "Not trained yet", detail: next };
  if (standing === "stale")
    return { tone: "caution", headline: "Stale", detail: `The settings have changed. ${next}` };
  return describeOutcome(outcome);
}

export function TrainingStatus(): ReactElement {
  const training = useTraining();
  const ready = usePlan(({ job }) => job !== null);
  const { request, live } = training;
  return (
    <StatusBar status={statusOf(training, useShown(), ready)}>
      {request && (
        <progress aria-label="Progress" value={live?.step} max={request.job.steps ?? DEFAULT_STEPS} />
      )}
    </StatusBar>
  );
}
