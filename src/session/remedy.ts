import type { Remedy } from "../curves/verdict/verdict.ts";
import type { CurveDocument } from "./document.ts";
import { editParameters } from "./edit-parameters.ts";
import { declaredNames, layoutOf } from "./layout.ts";

export function withRemedy(document: CurveDocument, { settings }: Remedy): CurveDocument {
  const { weighting, profile, priors = {}, penalties = document.penalties, ...options } = settings;
  const slots = Object.keys(priors).length > 0 ? layoutOf(document, declaredNames(document)) : undefined;
  const edits = [...(slots?.rows.flatMap((row) => row.slots) ?? []), ...(slots?.extras ?? [])].flatMap(
    (slot) =>
      slot && Object.hasOwn(priors, slot.key)
        ? [{ owner: slot.owner, change: { prior: priors[slot.key] } }]
        : [],
  );
  const { datasets, analysis, parameters } = edits.length > 0 ? editParameters(document, edits) : document;
  const isReweighted = weighting !== undefined && datasets.some((dataset) => dataset.weighting !== weighting);
  return {
    ...document,
    parameters,
    penalties,
    options: { ...document.options, ...options },
    analysis: profile ? { ...analysis, profile: true } : analysis,
    datasets: isReweighted ? datasets.map((dataset) => ({ ...dataset, weighting })) : datasets,
  };
}
