import type { Covariance } from "../../inference/covariance.ts";
import { finiteOrNull } from "../../inference/criteria.ts";
import type { DipolarModel } from "../model/model.ts";
import type { DeerResult } from "../result.ts";

const MOST_IN_MATRIX = 200;

/** A parameter that was given no error gets no entries either. */
export function covarianceTable(
  { free }: DipolarModel,
  covariance: Covariance,
  estimates: DeerResult["parameters"],
): DeerResult["covariance"] {
  if (free.length === 0 || free.length > MOST_IN_MATRIX) return null;
  const names = free.map(({ name }) => name);
  const hasError = names.map((name) => estimates[name].stderr !== null);
  const full = covariance
    .matrix(free.map(({ index }) => index))
    .map((row, i) => row.map((value, j) => (hasError[i] && hasError[j] ? value : NaN)));
  return {
    names,
    matrix: full.map((row) => row.map(finiteOrNull)),
    correlation: full.map((row, i) =>
      row.map((value, j) => finiteOrNull(value / Math.sqrt(full[i][i] * full[j][j]))),
    ),
  };
}
