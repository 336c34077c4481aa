import { notify } from "../notices/store.ts";
import { flush, saveAsFile, scheduleSave, takeLease } from "./autosave.ts";
import { useSession } from "./state.ts";

/** Saves what is waiting. False if the browser's storage refuses it. */
export async function isStored(): Promise<boolean> {
  do await flush();
  while (useSession.getState().saving === "pending");
  return useSession.getState().saving !== "failed";
}

export function offerToDiscard(goOn: () => unknown): void {
  notify("session", {
    tone: "warning",
    text: "The work in this page could not be stored in the browser, and going on would discard it.",
    actions: [
      { label: "Save as a file", run: saveAsFile },
      { label: "Discard it and go on", run: goOn },
    ],
  });
}

export const KEPT_NOTE = "Your earlier work is under Sessions.";

/**
 * Whatever replaces a workspace's work goes through here. The stored session stays as it is, and `change` is made in
 * a copy, which the page goes on with. It is given the sentence that says so, if that is true.
 */
export async function inNewSession(change: (note: string) => void, name = ""): Promise<void> {
  const goOn = (): void => {
    const note = useSession.getState().saving === "saved" ? ` ${KEPT_NOTE}` : "";
    takeLease(null, name);
    change(note);
    scheduleSave();
    flush();
  };
  if (await isStored()) goOn();
  else offerToDiscard(goOn);
}
