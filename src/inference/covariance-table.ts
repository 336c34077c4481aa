import type { Covariance } from "./covariance.ts";
import { finiteOrNull } from "./criteria.ts";

export interface CovarianceTable {
  readonly names: readonly string[];
  readonly matrix: readonly (readonly (number | null)[])[];
  readonly correlation: readonly (readonly (number | null)[])[];
}

const MOST_IN_MATRIX = 200;

/** Of the free parameters. One that was given no error gets no entries either. */
export function covarianceTable<Free extends { readonly name: string; readonly index: number }>(
  covariance: Covariance,
  free: readonly Free[],
  hasError: (parameter: Free) => boolean,
): CovarianceTable | null {
  if (free.length === 0 || free.length > MOST_IN_MATRIX) return null;
  const full = covariance.matrix(free.map(({ index }) => index));
  const deviations = free.map((parameter, i) => (hasError(parameter) ? Math.sqrt(full[i][i]) : NaN));
  const kept = full.map((row, i) =>
    row.map((value, j) => (Number.isNaN(deviations[i] + deviations[j]) ? NaN : value)),
  );
  return {
    names: free.map(({ name }) => name),
    matrix: kept.map((row) => row.map(finiteOrNull)),
    correlation: kept.map((row, i) =>
      row.map((value, j) => finiteOrNull(i === j ? value / value : value / deviations[i] / deviations[j])),
    ),
  };
}
