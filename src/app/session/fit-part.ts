import type { StoreApi } from "zustand";
import { differenceOf } from "../../session/file/recorded.ts";
import type { FitPart, RecordedFit } from "../../session/file/session.ts";
import { dismiss, notify } from "../notices/store.ts";
import type { Part } from "./parts.ts";

interface ResultSource {
  readonly useRun: Pick<StoreApi<{ readonly finished: unknown }>, "subscribe">;
  readonly reset: () => void;
}

interface Fitting<Document> {
  /** Names the workspace in messages. */
  readonly title: string;
  readonly document: StoreApi<Document>;
  readonly empty: Document;
  readonly holdsWork: (document: Document) => boolean;
  readonly asksSameFit: (one: Document, other: Document) => boolean;
  /** Those of the present document, once its fit has finished. */
  readonly results: () => readonly RecordedFit[] | null;
  readonly runners: readonly ResultSource[];
  /** Resets what else belongs to the work that is replaced. */
  readonly onRestore?: () => void;
}

/** The part of a workspace that fits again on opening, and says so if the numbers are not the saved ones. */
export function fitPart<Document>(fitting: Fitting<Document>): Part<FitPart<Document>, Document> {
  const { title, document: store, asksSameFit, runners } = fitting;
  const topic = `differs-${title}`;
  let awaited: FitPart<Document> | null = null;
  const savedResults = (): readonly RecordedFit[] | null =>
    awaited && asksSameFit(awaited.document, store.getState()) ? awaited.results : null;

  function watchResults(changed: () => void): void {
    for (const { useRun } of runners)
      useRun.subscribe((run, before) => run.finished !== before.finished && changed());
  }

  watchResults(() => {
    const before = savedResults();
    const now = before && fitting.results();
    if (before === null || now === null) return;
    awaited = null;
    const difference = differenceOf(before, now);
    if (difference) notify(topic, { tone: "warning", text: `${title}: ${difference}`, lasts: true });
  });

  return {
    document: store,
    watchResults,
    capture(): FitPart<Document> | null {
      const document = store.getState();
      return fitting.holdsWork(document) ? { document, results: fitting.results() ?? savedResults() } : null;
    },
    restore(saved: FitPart<Document> | null): void {
      awaited = null;
      dismiss(topic);
      for (const runner of runners) runner.reset();
      fitting.onRestore?.();
      store.setState(saved?.document ?? fitting.empty, true);
      awaited = saved;
    },
  };
}
