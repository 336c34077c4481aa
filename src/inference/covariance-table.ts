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
  const matrix: (number | null)[][] = [];
  const correlation: (number | null)[][] = [];
  for (let i = 0; i < free.length; i++) {
    matrix.push([]);
    correlation.push([]);
    for (let j = 0; j < free.length; j++) {
      const value = Number.isNaN(deviations[i] + deviations[j]) ? NaN : full[i][j];
      matrix[i].push(finiteOrNull(value));
      correlation[i].push(finiteOrNull(i === j ? value / value : value / deviations[i] / deviations[j]));
    }
  }
  return { names: free.map(({ name }) => name), matrix, correlation };
}
