import type { Control } from "../../base/control.ts";
import { messageOf } from "../notices/Message.tsx";
import { whileReading } from "../notices/reading.ts";
import { type Action, notify } from "../notices/store.ts";

/** The topic of the notice about what could not be opened. */
export const OPEN_TOPIC = "open";

export function reportFailure(text: string, actions?: readonly Action[]): void {
  notify(OPEN_TOPIC, { tone: "error", text, actions });
}

interface Options {
  /** For a caller that may abandon the reading. */
  readonly controller?: AbortController;
  readonly onFailure?: (error: unknown) => void;
}

/** Runs `read` with progress and Cancel. It never rejects: a failure is reported, unless the reading was cancelled. */
export async function runOpening(
  name: string,
  read: (control: Required<Control>) => Promise<void>,
  {
    controller = new AbortController(),
    onFailure = (error): void => reportFailure(messageOf(error)),
  }: Options = {},
): Promise<void> {
  try {
    await whileReading(name, controller, read);
  } catch (error) {
    if (!controller.signal.aborted) onFailure(error);
  }
}
