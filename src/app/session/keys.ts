import { endStep, redo, undo } from "./history.ts";

export const TEXT_FIELD =
  "textarea, [contenteditable], input:is([type=text], [type=search], [type=number], :not([type]))";

function onKey(event: KeyboardEvent): void {
  // A text field has an undo of its own, and all that is typed into it at a stretch is one step.
  if (event.target instanceof Element && event.target.matches(TEXT_FIELD)) return;
  if (!event.repeat) endStep();
  const key = event.key?.toLowerCase();
  const isShortcut = (event.ctrlKey || event.metaKey) && !event.altKey && !event.defaultPrevented;
  if (!isShortcut || document.querySelector("dialog[open]")) return;
  if (key !== "z" && !(key === "y" && event.ctrlKey)) return;
  event.preventDefault();
  if (key === "y" || event.shiftKey) redo();
  else undo();
}

/** Listens for Ctrl+Z and Ctrl+Shift+Z, and for the gestures that begin a new step. */
export function listenForUndo(): void {
  window.addEventListener("keydown", onKey);
  for (const type of ["pointerdown", "focusin", "drop", "paste"])
    window.addEventListener(type, endStep, { capture: true });
}
