import type { Problem } from "./problem.ts";

/** A parameter is linear when every model that uses it is linear in it, no x has errors and no penalty uses it. */
export function linearMask({ series, free, penalties }: Problem): boolean[] {
  const linear = free.map(() => true);
  for (const { predictor, rows } of series) {
    predictor.columns.forEach((column, position) => {
      if (rows.sigmaX || !predictor.isLinear?.(position)) linear[column] = false;
    });
  }
  for (const { columns } of penalties) for (const column of columns) linear[column] = false;
  return linear;
}
