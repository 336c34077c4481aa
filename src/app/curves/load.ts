import type { Control } from "../../base/control.ts";
import { messageOf } from "../notices/Message.tsx";
import { whileReading } from "../notices/reading.ts";
import { dismiss, notify } from "../notices/store.ts";

export const TOPIC = "open";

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
  opening = new AbortController();
  const { signal } = opening;
  try {
    const loaded = await whileReading(name, opening, prepare);
    if (signal.aborted) return;
    dismiss(TOPIC);
    apply(loaded);
  } catch (error) {
    if (!signal.aborted) notify(TOPIC, { tone: "error", text: messageOf(error) });
  }
}
