import { findEntry } from "../../../curves/catalogue/index.ts";
import { type CurveDocument, modelOf } from "../../../session/document.ts";
import { addComponent, componentsOf, withModel } from "../../../session/edit-model.ts";
import { editParameters } from "../../../session/edit-parameters.ts";
import { withPartsAndAxis } from "../complex-parts.ts";
import { suitsLogAxis } from "../log-axis.ts";
import { edit, editWithUndo, selectedIndex, useDocument } from "../store.ts";

/** Of a catalogue name, or a sum of them. */
export function titleOf(model: string): string {
  return model
    .split(" + ")
    .map((name) => findEntry(name)?.title ?? name)
    .join(" + ");
}

function withAxisFor(document: CurveDocument, components: readonly string[]): CurveDocument {
  const { table, x } = document.datasets[selectedIndex()];
  const wanted = components.some((name) => findEntry(name)?.logarithmic);
  if (!wanted || !suitsLogAxis(document.tables[table].columns[x[0]].values)) return document;
  return { ...document, view: { ...document.view, logX: true } };
}

/** The table then asks for their values. */
function withGivenFixed(document: CurveDocument, model: string): CurveDocument {
  const given = Object.entries(findEntry(model)?.parameters ?? {}).filter(([, { isGiven }]) => isGiven);
  return editParameters(
    document,
    given.map(([name]) => ({ owner: { dataset: null, name }, change: { fixed: true } })),
  );
}

export function chooseModel(components: readonly string[]): void {
  const document = useDocument.getState();
  const before = componentsOf(modelOf(document, document.datasets[selectedIndex()]));
  const change = (current: CurveDocument): CurveDocument =>
    withAxisFor(
      withGivenFixed(
        withPartsAndAxis(
          withModel(current, selectedIndex(), components.length > 1 ? components : components[0]),
        ),
        components[0],
      ),
      components,
    );
  const isWork = before.length > 1 || before.some((text) => findEntry(text) === undefined);
  if (isWork) editWithUndo("The model was replaced.", change);
  else edit(change);
}

export function addComponents(components: readonly string[]): void {
  edit((document) =>
    withAxisFor(
      components.reduce((next, text) => addComponent(next, selectedIndex(), text), document),
      components,
    ),
  );
}
