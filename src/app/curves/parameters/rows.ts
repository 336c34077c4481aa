import { InputError } from "../../../base/errors.ts";
import { readText } from "../../../curves/kinds/index.ts";
import type { Estimate } from "../../../curves/result.ts";
import { type CurveDocument, modelOf, modeOf } from "../../../session/document.ts";
import { type Layout, xNameOf } from "../../../session/layout.ts";
import { entryOf } from "../../../session/parameter-settings.ts";
import { orInputError } from "../../../session/refusal.ts";
import type { Cell, ParameterRow } from "../../parameters/model.ts";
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

export function estimateOf(fit: DatasetFit | undefined, name: string): Estimate | undefined {
  return fit && entryOf(fit.result?.parameters, resultKey(fit, name));
}

/** The row under the label and the unit that its estimates have. */
function labelled(row: ParameterRow): ParameterRow {
  const estimates = row.cells.flatMap((cell) => cell?.estimate ?? []);
  const labels = new Set(estimates.map(({ label }) => label));
  const units = new Set(estimates.map(({ unit }) => unit));
  // A linked parameter is labelled with its group, which the cell already shows.
  const isLinked =
    row.cells.some((cell) => cell?.settings?.link) && !estimates.some(({ companion }) => companion);
  return {
    ...row,
    label: isLinked ? undefined : [...labels].join("/") || undefined,
    unit: units.size === 1 ? estimates[0].unit : undefined,
  };
}

/** A half-way dose is followed by its logarithm, and a logarithm by its dose. */
function withCompanion(row: ParameterRow): ParameterRow[] {
  if (!row.cells.some((cell) => cell?.estimate?.companion)) return [row];
  const cells = row.cells.map(
    (cell) => cell && { ...cell, settings: null, error: null, estimate: cell.estimate?.companion },
  );
  const isDose = cells.some((cell) => cell?.estimate?.logScale);
  const meaning = isDose ? `10^${row.name}` : `log10(${row.name})`;
  return [row, { name: meaning, meaning, kind: "derived", isCompanion: true, shared: row.shared, cells }];
}

/** The bounds that a dataset's model declares, by name. */
function declaredBounds(document: CurveDocument, column: number): Map<string, Cell["defaults"]> {
  const dataset = document.datasets[column];
  const model = orInputError(() =>
    readText(modelOf(document, dataset), dataset.x.length, xNameOf(document, dataset)),
  );
  const bounds = model instanceof InputError ? [] : [...(model.bounds ?? [])];
  return new Map(bounds.map(([name, [lower, upper]]) => [name, { lower, upper }]));
}

/** `fits` has an entry for each dataset. */
export function parameterRows(
  document: CurveDocument,
  layout: Layout,
  fits: readonly (DatasetFit | undefined)[],
  error: unknown,
): ParameterRow[] {
  const bounds = fits.map((_, column) =>
    layout.rows.length > 0 ? declaredBounds(document, column) : undefined,
  );
  const rows = tableRows({
    layout,
    derived: document.derived,
    datasetCount: fits.length,
    isGlobal: modeOf(document) === "global" && fits.length > 1,
    hasOneValue: (name) => entryOf(fits[0]?.result?.parameters, name) !== undefined,
    cellOf: (name, column) => ({
      estimate: estimateOf(fits[column], name),
      defaults: bounds[column]?.get(name),
      converged: fits[column]?.attempt.status !== "not-converged",
    }),
    error,
  });
  // The half-way dose is the answer, so it stands where no scrolling is needed, whether or not there is a fit yet.
  const isDose = ({ kind, name }: ParameterRow): number =>
    Number(kind === "model" && /^(?:log_)?[ei]c50$/i.test(name));
  return rows
    .toSorted((one, other) => isDose(other) - isDose(one))
    .flatMap(withCompanion)
    .map(labelled);
}
