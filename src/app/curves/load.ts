import type { Control, Progress } from "../../base/control.ts";
import { messageOf } from "../notices/Message.tsx";
import { dismiss, notify } from "../notices/store.ts";

export const TOPIC = "open";
const SLOW_MILLISECONDS = 300;

let opening = new AbortController();

export function abandonLoading(): void {
  opening.abort();
}

/** Calls `apply` only if `prepare` succeeds and nothing newer has been opened meanwhile. */
export async function load<Loaded>(
  name: string,
  prepare: (control: Required<Control>) => Promise<Loaded>,
  apply: (loaded: Loaded) => void,
): Promise<void> {
  opening.abort();
  const controller = new AbortController();
  opening = controller;
  const { signal } = controller;
  const cancel = (): void => {
    controller.abort();
    dismiss(TOPIC);
  };
  const actions = [{ label: "Cancel", run: cancel }];
  let [isSlow, percent] = [false, 0];
  const announce = (): void => {
    isSlow = true;
    const text = `Reading ${name}…${percent > 0 ? ` ${percent}%` : ""}`;
    if (!signal.aborted) notify(TOPIC, { tone: "info", text, actions });
  };
  // In tenths, because a screen reader speaks each change.
  const onProgress = ({ fraction = 0 }: Progress): void => {
    const before = percent;
    percent = 10 * Math.floor(10 * fraction);
    if (isSlow && percent !== before) announce();
  };
  const timer = setTimeout(announce, SLOW_MILLISECONDS);
  try {
    const loaded = await prepare({ signal, onProgress });
    if (signal.aborted) return;
    dismiss(TOPIC);
    apply(loaded);
  } catch (error) {
    if (!signal.aborted) notify(TOPIC, { tone: "error", text: messageOf(error) });
  } finally {
    clearTimeout(timer);
  }
}
