import type { Estimate } from "../../../curves/result.ts";
import { type CurveDocument, modeOf } from "../../../session/document.ts";
import type { Layout, Slot } from "../../../session/layout.ts";
import { entryOf } from "../../../session/parameter-settings.ts";
import { cellFault } from "../../parameters/blame.ts";
import type { Cell, ParameterRow } from "../../parameters/model.ts";
import type { DatasetFit } from "../fitting.ts";

/** The key in a dataset's result of a model's parameter, a tie's new one or a derived quantity. */
export function resultKey({ result, index }: DatasetFit, name: string): string {
  const numbered = `${name}@${index + 1}`;
  return (
    entryOf(result?.datasets[index].parameters, name) ??
    (entryOf(result?.parameters, numbered) ? numbered : name)
  );
}

function estimateOf(fit: DatasetFit | undefined, name: string): Estimate | undefined {
  return fit && entryOf(fit.result?.parameters, resultKey(fit, name));
}

/** `fits` has an entry for each dataset. */
export function parameterRows(
  document: CurveDocument,
  layout: Layout,
  fits: readonly (DatasetFit | undefined)[],
  error: unknown,
): ParameterRow[] {
  const isGlobal = modeOf(document) === "global" && fits.length > 1;
  const cell = (name: string, column: number, slot: Slot | null, formula: string | null): Cell => {
    const key = slot?.key ?? name;
    return {
      key,
      settings: slot?.settings ?? null,
      estimate: estimateOf(fits[column], name),
      converged: fits[column]?.attempt.status !== "not-converged",
      error: cellFault(error, [key, name], formula),
    };
  };
  const model = layout.rows.map(
    ({ name, meaning, shared, slots }): ParameterRow => ({
      name,
      meaning,
      shared,
      kind: "model",
      cells: slots.map((slot, column) => slot && cell(name, column, slot, slot.settings.tie)),
    }),
  );
  const extras = layout.extras.map(
    (slot): ParameterRow => ({
      name: slot.key,
      shared: isGlobal,
      kind: "extra",
      cells: fits.map((_, column) => cell(slot.key, column, slot, null)),
    }),
  );
  const named = new Map(
    document.derived
      .filter(({ name, formula }) => name !== "" && formula !== "")
      .map(({ name, formula }) => [name, formula]),
  );
  const derived = [...named].map(
    ([name, formula]): ParameterRow => ({
      name,
      meaning: formula,
      kind: "derived",
      shared: isGlobal && entryOf(fits[0]?.result?.parameters, name) !== undefined,
      cells: fits.map((_, column) => cell(name, column, null, formula)),
    }),
  );
  return [...model, ...extras, ...derived];
}
