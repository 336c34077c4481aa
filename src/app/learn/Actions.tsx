import type { ReactElement } from "react";
import { Button } from "../controls/buttons.tsx";
import { ExportButton } from "../onnx/ExportButton.tsx";
import type { ExportRequest } from "../onnx/export.ts";
import type { Outcome } from "./outcome.ts";
import { usePlan } from "./plan.ts";
import { showTab } from "./store.ts";
import { cancel, pause, train, trainOn, useShown, useTraining } from "./training.ts";

interface Step {
  readonly label: string;
  /** Absent while it cannot be taken. */
  readonly run?: () => void;
}

function exportRequest({ document, job, result: { trained, predictions } }: Outcome): ExportRequest {
  return {
    name: document.table?.name ?? "model",
    model: { trained },
    x: job.x,
    expected: predictions?.predicted ?? [],
  };
}

function start(): void {
  showTab("Training");
  train();
}

/** The main step, and perhaps a second. */
function useSteps(): [Step, Step?] {
  const ready = usePlan(({ job }) => job !== null);
  const busy = useTraining(({ request }) => request !== null);
  const canPause = useTraining(({ live }) => live !== null);
  const { sound } = useShown();
  if (busy)
    return [
      { label: "Pause", run: canPause ? pause : undefined },
      { label: "Cancel", run: cancel },
    ];
  const restart = { label: "Restart", run: start };
  if (sound?.pausedAt) return [{ label: "Resume", run: (): void => train(sound.pausedAt) }, restart];
  const state = sound?.result.stop.code === "steps" ? sound.result.state : undefined;
  if (state) return [{ label: "Train on", run: (): void => trainOn(state) }, restart];
  return [{ label: "Train", run: ready ? start : undefined }];
}

export function Actions(): ReactElement {
  const [main, second] = useSteps();
  const { sound } = useShown();
  // The main button stays one element and is never `disabled`, so that it keeps the keyboard's focus.
  return (
    <div className="learn-actions">
      {second && <Button onClick={second.run}>{second.label}</Button>}
      <Button data-primary aria-disabled={!main.run} onClick={main.run}>
        {main.label}
      </Button>
      <ExportButton className="button" prepare={sound && (() => exportRequest(sound))} />
    </div>
  );
}
