import type { Control, Progress } from "../../base/control.ts";
import { dismiss, notify } from "./store.ts";

const SLOW_MILLISECONDS = 300;

let readings = 0;

/** What to call the files of one drop. */
export function nameOfFiles(files: readonly { readonly name: string }[]): string {
  return files.length === 1 ? files[0].name : `${files.length} files`;
}

/** If `read` takes a while, a notice says how far it has come, and its Cancel aborts `controller`. */
export async function whileReading<Result>(
  name: string,
  controller: AbortController,
  read: (control: Required<Control>) => Promise<Result>,
): Promise<Result> {
  // A topic of its own, so that a reading that ends leaves the notice of any other.
  const topic = `reading ${readings++}`;
  const { signal } = controller;
  const actions = [{ label: "Cancel", run: (): void => controller.abort() }];
  let [isShown, percent] = [false, 0];
  const show = (): void => {
    isShown = true;
    notify(topic, {
      tone: "info",
      text: `Reading ${name}…${percent > 0 ? ` ${percent}%` : ""}`,
      actions,
      lasts: true,
    });
  };
  // In tenths, because a screen reader speaks each change.
  const onProgress = ({ fraction = 0 }: Progress): void => {
    const before = percent;
    percent = 10 * Math.floor(10 * fraction);
    if (isShown && percent !== before) show();
  };
  const timer = setTimeout(show, SLOW_MILLISECONDS);
  const hide = (): void => {
    isShown = false;
    clearTimeout(timer);
    dismiss(topic);
  };
  signal.addEventListener("abort", hide);
  try {
    return await read({ signal, onProgress });
  } finally {
    hide();
  }
}
