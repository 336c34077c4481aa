import { create } from "zustand";
import { memoized } from "../../../base/cache.ts";
import type { DeerResult } from "../../../deer/result.ts";
import type { DeerPreview } from "../../../deer/simulate.ts";
import { type DeerDocument, isSimulation } from "../../../session/deer/document.ts";
import { bareJobOf, type ComposedJob, deerJobOf } from "../../../session/deer/job.ts";
import { type DeerLayout, deerLayoutOf } from "../../../session/deer/parameters.ts";
import { createEngine } from "../../../workers/engine.ts";
import { engine } from "../../jobs/engine.ts";
import { createRunner } from "../../jobs/runner.ts";
import { useDeerDocument } from "../store.ts";

const FIT_DELAY_MILLISECONDS = 150;

/** A worker of its own, so that the simulated signal does not wait for a fit. */
export const previewEngine = createEngine();

/** The last preview that named the parameters. It outlives a model that cannot be read. */
export const useBarePreview = create<{ readonly bare: DeerPreview | null }>(() => ({ bare: null }));

interface Plan {
  readonly job: ComposedJob;
  readonly layout: DeerLayout;
  readonly distances: Float64Array;
}

async function makePlan(document: DeerDocument): Promise<Plan> {
  const bare = await previewEngine.run("previewDeer", { job: bareJobOf(document) });
  if (document === useDeerDocument.getState()) useBarePreview.setState({ bare });
  const layout = deerLayoutOf(document.composition, bare);
  return { job: deerJobOf(document, layout), layout, distances: bare.r };
}

export const planOf = memoized(makePlan);

export interface Fit {
  readonly job: ComposedJob;
  readonly result: DeerResult;
}

export const fitRunner = createRunner<DeerDocument, Fit>(async (document, control) => {
  const { job } = await planOf(document);
  return { job, result: await engine.run("fitDeer", job, control) };
});

/** What the user left open takes its last fitted value, so that a change shows against the data. */
function fittedStarts(
  { rows, declared }: DeerLayout,
  result: DeerResult | undefined,
): Record<string, number> {
  const starts = rows.flatMap(({ name, slots }) =>
    slots.flatMap((slot, column) => {
      const value = slot && result?.parameters[slot.key]?.value;
      const { lower = 0, upper = 0 } = declared[column].get(name) ?? {};
      const isOpen =
        slot !== null &&
        Object.values(slot.settings).every((setting) => setting === null || setting === false);
      return isOpen && value != null && value >= lower && value <= upper ? [[slot.key, value] as const] : [];
    }),
  );
  return Object.fromEntries(starts);
}

async function simulate(document: DeerDocument): Promise<DeerPreview> {
  const { job, layout, distances } = await planOf(document);
  const result = fitRunner.useRun.getState().finished?.result.result;
  const P =
    String(result?.distribution.r) === String(distances) && !result?.states
      ? result?.distribution.P
      : undefined;
  const start = { ...fittedStarts(layout, result), ...job.start };
  return previewEngine.run("previewDeer", { job: { ...job, start }, P });
}

/** Its job is the document or, while a value is dragged, a draft of it. */
export const previewRunner = createRunner(simulate);

const dataOf = ({ composition, traces }: DeerDocument): unknown[] =>
  composition.members.map(({ trace }) => traces.find(({ id }) => id === trace)?.data);

useDeerDocument.subscribe((document, previous) => {
  const [now, before] = [dataOf(document), dataOf(previous)];
  const isComposing = document.mode === "composed";
  if (!isComposing || now.length !== before.length || now.some((data, at) => data !== before[at])) {
    fitRunner.reset();
    previewRunner.reset();
    useBarePreview.setState({ bare: null });
  }
  if (!isComposing) return;
  previewRunner.request(document);
  fitRunner.request(isSimulation(document.composition) ? null : document, FIT_DELAY_MILLISECONDS);
});

/** Why the settings make no model, or why the engine refused to fit it. */
export function useComposerError(): unknown {
  const refused = previewRunner.useRun((run) => run.error);
  const thrown = fitRunner.useRun((run) => run.error);
  return refused ?? thrown;
}
