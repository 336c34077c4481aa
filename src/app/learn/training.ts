import { create } from "zustand";
import type { Progress } from "../../base/control.ts";
import type { TrainProgress, TrainState } from "../../learn/job.ts";
import { DEFAULT_STEPS } from "../../learn/loop.ts";
import { asksSameTraining } from "../../session/learn/document.ts";
import { engine } from "../jobs/engine.ts";
import type { Standing } from "../results/ResultTable.tsx";
import { type Outcome, outcomeOf } from "./outcome.ts";
import { usePlan } from "./plan.ts";
import { updateOptions, useLearnDocument } from "./store.ts";

/** Each report redraws the loss plot, which must leave the page time to answer a click. */
const REFRESH_MILLISECONDS = 200;

type Request = Pick<Outcome, "document" | "job">;

export interface TrainingState {
  readonly phase: "idle" | "running" | "pausing" | "cancelled" | "failed";
  /** What is running, and the last state that it reported. */
  readonly request: Request | null;
  readonly live: TrainState | null;
  readonly error: unknown;
  /** The last result. It outlives changes to the inputs, and is then stale. */
  readonly outcome: Outcome | null;
}

const AT_REST = { phase: "idle", request: null, live: null, error: null } as const;
export const useTraining = create<TrainingState>(() => ({ ...AT_REST, outcome: null }));
let controller = new AbortController();

/** Pausing abandons the run, and scores its last state with a run of no further steps. */
async function run(request: Request, resume: TrainState | null, phase: "running" | "pausing"): Promise<void> {
  controller.abort();
  controller = new AbortController();
  const { signal } = controller;
  const pausedAt = phase === "pausing" ? resume : null;
  useTraining.setState({ phase, request, live: resume, error: null });
  let refreshed = -Infinity;
  const onProgress = (progress: Progress): void => {
    const { state } = progress as Partial<TrainProgress>;
    const isDue = performance.now() - refreshed > REFRESH_MILLISECONDS;
    if (!state || !isDue || signal.aborted || useTraining.getState().request === null) return;
    refreshed = performance.now();
    useTraining.setState({ live: state });
  };
  const job = {
    ...request.job,
    plots: true,
    ...(resume && { resume }),
    ...(pausedAt && { steps: pausedAt.step }),
  };
  try {
    const result = await engine.run("trainModel", job, { signal, onProgress });
    const outcome = await outcomeOf({ ...request, result, pausedAt }, signal);
    if (!signal.aborted) useTraining.setState({ ...AT_REST, outcome });
  } catch (error) {
    if (!signal.aborted) useTraining.setState({ ...AT_REST, phase: "failed", error });
  }
}

export function train(resume: TrainState | null = null): void {
  const { job } = usePlan.getState();
  if (job !== null) run({ document: useLearnDocument.getState(), job }, resume, "running");
}

/** The document gets the total number of steps, so that it still describes the result. */
export function trainOn(state: TrainState): void {
  updateOptions({ steps: state.step + Math.max(DEFAULT_STEPS, Math.round(state.step / 2)) });
  train(state);
}

export function pause(): void {
  const { request, live } = useTraining.getState();
  if (request && live) run(request, live, "pausing");
}

export function cancel(): void {
  controller.abort();
  useTraining.setState({ ...AT_REST, phase: "cancelled" });
}

useLearnDocument.subscribe(({ table }) => {
  const { phase, request } = useTraining.getState();
  if (request !== null && request.document.table !== table) cancel();
  else if (phase === "failed" || phase === "cancelled") useTraining.setState(AT_REST);
});

export interface Shown {
  /** Null too when the last result belongs to another table. It comes back if that change is undone. */
  readonly outcome: Outcome | null;
  readonly standing: Standing;
  /** The outcome, if it is current and did not diverge. */
  readonly sound: Outcome | null;
}

export function useShown(): Shown {
  const document = useLearnDocument();
  const outcome = useTraining((state) => state.outcome);
  const busy = useTraining(({ request }) => request !== null);
  if (outcome?.document.table !== document.table) return { outcome: null, standing: "final", sound: null };
  if (busy || !asksSameTraining(outcome.document, document))
    return { outcome, standing: "stale", sound: null };
  if (outcome.result.status === "not-converged") return { outcome, standing: "not-converged", sound: null };
  return { outcome, standing: "final", sound: outcome };
}
