import type { Quantity } from "../../parameters/expressions.ts";

/** A number whose square is added to the cost. */
export type Penalty = Pick<Quantity, "columns" | "row" | "value"> & { readonly isPrior?: boolean };

/** The penalty that vanishes where the given one equals `target`. */
export function shifted(penalty: Penalty, target: number): Penalty {
  const { columns } = penalty;
  return {
    columns,
    isPrior: penalty.isPrior,
    value: (point) => penalty.value(point) - target,
    row: (point) => penalty.row(point).map((entry, k) => (k < columns.length ? entry : entry - target)),
  };
}
