import type { Series } from "../problem/problem.ts";
import type { Rows } from "../problem/rows.ts";
import { feetOf } from "./nearest.ts";

/** The rows with each x at its nearest point of the curve, which a bootstrap takes for the true one. */
export function withFeetAsX({ predictor, rows }: Series, point: readonly number[]): Rows {
  return rows.sigmaX ? { ...rows, x: [feetOf(predictor, rows, point).x] } : rows;
}

/** Each x moved by a standardised residual times its sigma. */
export function withRedrawnX(rows: Rows, residual: () => number): Rows {
  const { sigmaX } = rows;
  return sigmaX ? { ...rows, x: [rows.x[0].map((x, i) => x + sigmaX[i] * residual())] } : rows;
}
