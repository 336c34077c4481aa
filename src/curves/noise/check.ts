import { InputError } from "../../base/errors.ts";
import { counted } from "../../base/words.ts";
import { isRobust } from "../../solve/losses.ts";
import { ownersOf } from "../../solve/sparsity.ts";
import type { CurveJob, Dataset } from "../job.ts";
import { type Rows, rowError } from "../problem/rows.ts";
import type { NoiseModel } from "./model.ts";

interface Data {
  readonly dataset: Dataset;
  readonly rows: Rows;
}

/** Refuses a noise model that contradicts the other settings, or that the rows cannot determine. */
export function checkNoiseModel(
  job: CurveJob,
  noise: NoiseModel,
  series: readonly (Data & { readonly predictor: { readonly columns: readonly number[] } })[],
): void {
  const { loss = "linear", absoluteSigma } = job;
  if (loss === "poisson")
    throw new InputError("invalid", "The poisson loss has its own variance, so it takes no noise model.");
  if (absoluteSigma)
    throw new InputError("invalid", "Absolute sigmas leave no noise to fit. Choose them or a noise model.");
  if (noise.kind === "ar1" && isRobust(loss))
    throw new InputError("invalid", `The noise ar1 needs least squares, not the ${loss} loss.`);
  if (noise.kind === "lognormal") series.forEach(checkPositive);

  const owners = ownersOf(
    series.map(({ predictor }) => predictor.columns),
    noise.curveColumns.length,
  );
  const spare = series.map(
    ({ rows, predictor }) => rows.count - predictor.columns.filter((column) => owners[column] >= 0).length,
  );
  const short = series.findIndex(
    (_, index) =>
      spare[index] < noise.locals[index].filter((own) => own.index >= 0 && own.scope === index).length,
  );
  const points = series.reduce((sum, { rows }) => sum + rows.count, 0);
  if (short < 0 && points >= noise.curveColumns.length + noise.free.length) return;
  const name = series[short]?.dataset.name;
  const count = counted(series[short]?.rows.count ?? points, "point");
  const advice = series.length > 1 ? "Share the noise, fix it or add points" : "Fix the noise or add points";
  const message = `The ${count} of ${name ?? "the data"} are too few to fit both the curve and its noise. ${advice}.`;
  throw new InputError("too-few-points", message, { file: name });
}

export function checkPositive({ dataset, rows }: Data): void {
  if (dataset.part)
    throw new InputError(
      "invalid",
      "The noise lognormal is for real data. Choose proportional, which follows the modulus.",
    );
  const bad = rows.y.findIndex((y) => y <= 0);
  if (bad < 0) return;
  const advice = ". The noise lognormal needs positive values: exclude the row, or choose combined.";
  throw rowError("not-positive", dataset, rows.positions?.[bad] ?? bad, `y is ${rows.y[bad]} in`, advice);
}
