import { InputError, type Warning } from "../../base/errors.ts";
import type { CurveJob, Dataset } from "../job.ts";
import { type Rows, rowError } from "../problem/rows.ts";

/** Refuses what errors in x cannot go with, and warns where they have nothing to be weighed against. */
export function checkErrorsInX(
  { loss, noise }: CurveJob,
  { dataset, rows }: { readonly dataset: Dataset; readonly rows: Rows },
  warnings: Warning[],
): void {
  const { sigmaX, positions } = rows;
  if (sigmaX === undefined) return;
  const bad = sigmaX.findIndex((sigma) => !(sigma >= 0 && sigma < Infinity));
  if (bad >= 0) {
    const advice = ". It must be positive and finite, or 0 for an exact x: correct it or exclude the row.";
    throw rowError(
      "bad-sigma",
      dataset,
      positions?.[bad] ?? bad,
      `The sigma of x is ${sigmaX[bad]} in`,
      advice,
    );
  }
  if (rows.x.length > 1)
    throw new InputError("inputs", `Errors in x take one x column, but ${rows.x.length} are chosen.`);
  if (dataset.part) throw new InputError("invalid", "Complex data take no errors in x.");
  if (loss === "poisson")
    throw new InputError(
      "invalid",
      "The poisson loss takes no errors in x. Use least squares, with the weighting 1/y.",
    );
  if (noise === "ar1" || noise === "lognormal")
    throw new InputError(
      "invalid",
      `The noise ${noise} takes no errors in x. Choose constant, proportional, combined or power.`,
    );
  const isUnweighed = dataset.sigma === undefined && noise === undefined;
  if (isUnweighed && !warnings.some(({ code }) => code === "sigma-x"))
    warnings.push({
      code: "sigma-x",
      message:
        "x has errors but y has none, so the answer changes with the unit of y. Give the sigma of y, or fit the noise.",
    });
}
