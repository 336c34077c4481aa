import type { Estimate } from "../../../curves/result.ts";
import { type CurveDocument, modeOf } from "../../../session/document.ts";
import type { Layout } from "../../../session/layout.ts";
import { entryOf } from "../../../session/parameter-settings.ts";
import type { ParameterRow } from "../../parameters/model.ts";
import { tableRows } from "../../parameters/rows.ts";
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
  return tableRows({
    layout,
    derived: document.derived,
    datasetCount: fits.length,
    isGlobal: modeOf(document) === "global" && fits.length > 1,
    hasOneValue: (name) => entryOf(fits[0]?.result?.parameters, name) !== undefined,
    cellOf: (name, column) => ({
      estimate: estimateOf(fits[column], name),
      converged: fits[column]?.attempt.status !== "not-converged",
    }),
    error,
  });
}
