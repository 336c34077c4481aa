import type { CurveDocument } from "../../../session/document.ts";
import { editParameters } from "../../../session/edit-parameters.ts";
import type { ParameterHost } from "../../parameters/actions.ts";
import { endPreview, showPreview } from "../preview.ts";
import { updateParameters, useDocument } from "../store.ts";

function shareRow({ shared, mode }: CurveDocument, name: string, sharing: boolean): Partial<CurveDocument> {
  const others = shared.filter((other) => other !== name);
  return { shared: sharing ? [...others, name] : others, mode: sharing ? "global" : mode };
}

export const CURVE_HOST: ParameterHost = {
  update: updateParameters,
  takesPriors: true,
  share: (name, sharing) => useDocument.setState((document) => shareRow(document, name, sharing)),
  preview: (edits) =>
    edits === null ? endPreview() : showPreview(editParameters(useDocument.getState(), edits)),
};
