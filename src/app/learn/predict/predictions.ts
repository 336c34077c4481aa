import { InputError } from "../../../base/errors.ts";
import { listed } from "../../../base/words.ts";
import type { Table } from "../../../formats/table.ts";
import { checkThreshold, labelsOf } from "../../../learn/classes.ts";
import { columnNamed, numericColumns } from "../../../session/learn/columns.ts";
import { featuresOf } from "../../../session/learn/job.ts";
import { engine } from "../../jobs/engine.ts";
import type { Predictor } from "./store.ts";

export interface Cells {
  readonly name: string;
  readonly values: ArrayLike<number | string>;
}

export interface PredictRequest {
  readonly model: Predictor;
  readonly table: Table;
  /** For each feature, from `matchColumns` or the user. */
  readonly columns: readonly number[];
  readonly threshold: number | null;
}

export interface Predictions {
  /** The names of the columns that went in, in the model's order. */
  readonly inputs: readonly string[];
  readonly outputs: readonly Cells[];
}

/** For each feature the column of its name or, if the model names none, the next numeric one. −1 for none. */
export function matchColumns(model: Predictor, table: Table): number[] {
  if (model.features) return model.features.map((name) => columnNamed(table, name));
  const numeric = numericColumns(table);
  return Array.from({ length: model.featureCount ?? numeric.length }, (_, k) => numeric[k] ?? -1);
}

export const featureName = ({ features }: Predictor, index: number): string =>
  features?.[index] ?? `Input ${index + 1}`;

function inputColumns({ model, table, columns }: PredictRequest): readonly number[] {
  const missing = columns.flatMap((column, k) => (column < 0 ? [`"${featureName(model, k)}"`] : []));
  if (missing.length === 0) return columns;
  const message = `${table.name} lacks ${listed(missing)}. Name or choose a column for each feature.`;
  throw new InputError("unknown-column", message, { file: table.name });
}

function classified(
  probabilities: ArrayLike<number>,
  classes: readonly string[],
  threshold: number | null,
): Cells[] {
  const labels = labelsOf(probabilities, classes, threshold ?? undefined).map((label) => label ?? "");
  return [
    { name: `probability of ${classes[1]}`, values: probabilities },
    { name: "predicted class", values: labels },
  ];
}

async function outputsOf(
  { model, threshold }: PredictRequest,
  x: Float64Array[],
  signal: AbortSignal,
): Promise<readonly Cells[]> {
  const { source, classes } = model;
  if ("trained" in source) {
    const values = await engine.run("predictModel", { trained: source.trained, x }, { signal });
    return classes
      ? classified(values, classes, threshold)
      : [{ name: `predicted ${source.trained.target}`, values }];
  }
  const request = { bytes: source.bytes, x, threshold: threshold ?? undefined };
  const { columns } = await engine.run("predictOnnx", request, { signal });
  const isOneScore = columns.length === (threshold === null ? 1 : 2);
  return classes && isOneScore ? classified(columns[0].values, classes, threshold) : columns;
}

export async function predictTable(request: PredictRequest, signal: AbortSignal): Promise<Predictions> {
  const { table, model, threshold } = request;
  if (model.classes && threshold !== null) checkThreshold(threshold);
  const columns = inputColumns(request);
  const outputs = await outputsOf(request, featuresOf(table, columns), signal);
  return { inputs: columns.map((column) => table.columns[column].name), outputs };
}

export function cellsOf({ columns }: Table): Cells[] {
  return columns.map(({ name, labels, values }) => ({ name, values: labels ?? values }));
}
