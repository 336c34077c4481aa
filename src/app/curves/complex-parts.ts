import type { CurveDocument } from "../../session/document.ts";
import { withComplexParts } from "../../session/edit-complex.ts";
import { withOpeningAxis } from "./log-axis.ts";

/** Data that a complex model has just made complex open anew, since frequency may have become their x. */
export function withPartsAndAxis(document: CurveDocument): CurveDocument {
  const paired = withComplexParts(document);
  return paired === document ? document : withOpeningAxis(paired);
}
