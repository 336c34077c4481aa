import { create, type StoreApi } from "zustand";
import type { Kind } from "../../session/file/session.ts";
import { useWorkspace } from "../shell/workspaces.ts";

const MOST_STEPS = 200;
/** A longer pause in typing or dragging begins a new step. */
const PAUSE_MILLISECONDS = 1500;

/** Documents are never changed in place, so a step is a reference and shares its tables with the others. */
interface Timeline {
  readonly past: readonly unknown[];
  readonly future: readonly unknown[];
}

const BLANK: Timeline = { past: [], future: [] };
const NO_HISTORY: Readonly<Record<Kind, Timeline>> = { curves: BLANK, deer: BLANK, learn: BLANK };

/** Each workspace has its own, so that Undo never changes what is out of sight. */
export const useHistory = create(() => NO_HISTORY);

const stores = new Map<Kind, StoreApi<unknown>>();
/** The last change, while the next may still belong to the same step. */
let open: { readonly kind: Kind; readonly time: number } | null = null;
let isRestoring = false;

export function endStep(): void {
  open = null;
}

export function track<Document>(kind: Kind, store: StoreApi<Document>): void {
  stores.set(kind, store as StoreApi<unknown>);
  store.subscribe((_document, previous) => {
    if (isRestoring) return;
    const time = performance.now();
    const continues = open?.kind === kind && time - open.time < PAUSE_MILLISECONDS;
    open = { kind, time };
    if (continues) return;
    const past = [...useHistory.getState()[kind].past, previous].slice(-MOST_STEPS);
    useHistory.setState({ [kind]: { past, future: [] } });
  });
}

function moveInHistory(from: keyof Timeline, to: keyof Timeline): void {
  const kind = useWorkspace.getState();
  const [timeline, store] = [useHistory.getState()[kind], stores.get(kind)];
  if (store === undefined || timeline[from].length === 0) return;
  useHistory.setState({
    [kind]: { [from]: timeline[from].slice(0, -1), [to]: [...timeline[to], store.getState()] },
  });
  endStep();
  isRestoring = true;
  try {
    store.setState(timeline[from].at(-1), true);
  } finally {
    isRestoring = false;
  }
}

export const undo = (): void => moveInHistory("past", "future");
export const redo = (): void => moveInHistory("future", "past");

export function forgetHistory(): void {
  endStep();
  useHistory.setState(NO_HISTORY);
}
