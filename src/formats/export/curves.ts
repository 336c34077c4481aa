import type { Dataset } from "../../curves/job.ts";
import type { Curve, DatasetPlot } from "../../curves/result.ts";
import { type Cell, csvText } from "./cells.ts";

type Columns = Map<string, Float64Array | undefined>;

function columnsOf({ x, y, confidence, prediction, posterior, components }: Curve): Columns {
  return new Map([
    ["x", x],
    ["y", y],
    ["confidence_lower", confidence?.lower],
    ["confidence_upper", confidence?.upper],
    ["prediction_lower", prediction?.lower],
    ["prediction_upper", prediction?.upper],
    ...Object.entries(posterior ?? {}).flatMap(([kind, band]) =>
      (["lower", "upper"] as const).map((side) => [`${kind}_${side}`, band[side]] as const),
    ),
    ...components.map(({ label, y }, index) => [`component ${index + 1}: ${label}`, y] as const),
  ]);
}

/** The curves one below another, under their datasets' numbers. A dataset without a curve has no rows. */
export function curvesCsv(plots: readonly (DatasetPlot | undefined)[]): string {
  const tables = plots.map((plot): Columns => (plot?.curve ? columnsOf(plot.curve) : new Map()));
  const names = [...new Set(tables.flatMap((columns) => [...columns.keys()]))];
  const rows = tables.flatMap((columns, dataset) =>
    Array.from(columns.get("x") ?? [], (_, row) => [
      dataset + 1,
      ...names.map((name) => columns.get(name)?.[row]),
    ]),
  );
  return csvText([["dataset", ...names], ...rows]);
}

/** Every row of every dataset, with the model beside it. A dataset without a plot has no rows. */
export function residualsCsv(
  datasets: readonly Dataset[],
  plots: readonly (DatasetPlot | undefined)[],
): string {
  const inputCount = datasets.reduce((most, { x }) => Math.max(most, x.length), 1);
  const inputs = Array.from({ length: inputCount }, (_, input) => (inputCount > 1 ? `x${input + 1}` : "x"));
  const rows = datasets.flatMap(({ name, x, y, sigma }, index) => {
    const { fitted, residuals } = plots[index] ?? { fitted: [], residuals: [] };
    return Array.from(fitted, (model, row): Cell[] => [
      index + 1,
      name,
      ...inputs.map((_, input) => x[input]?.[row]),
      y[row],
      sigma?.[row],
      Number(!Number.isNaN(residuals[row])),
      model,
      (y[row] ?? NaN) - model,
      residuals[row],
    ]);
  });
  const header = ["dataset", "name", ...inputs, "y", "sigma", "used", "fit", "residual", "weighted_residual"];
  return csvText([header, ...rows]);
}
