import { findModel } from "../../../curves/catalogue/index.ts";
import type { ModelChoice } from "../../../session/document.ts";
import { addComponent, withModel } from "../../../session/edit-model.ts";
import { withPartsAndAxis } from "../complex-parts.ts";
import { edit, selectedIndex } from "../store.ts";

/** Sets the model that the selected dataset uses: its own if it has one, and otherwise the common one. */
export function setModel(model: ModelChoice): void {
  edit((document) => withPartsAndAxis(withModel(document, selectedIndex(), model)));
}

/** Adds a catalogue peak that starts at `x` to that model. `starts` may give others, such as `{ sigma: 2 }`. */
export function addPeak(name: string, x: number, starts: Readonly<Record<string, number>> = {}): void {
  const position = findModel(name)?.position ?? "center";
  edit((document) => addComponent(document, selectedIndex(), name, { ...starts, [position]: x }));
}
