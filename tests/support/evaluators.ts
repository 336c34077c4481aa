import { joined } from "../../src/numerics/matrix.ts";
import { absorbRow } from "../../src/numerics/triangle.ts";
import { Sparsity } from "../../src/solve/sparsity.ts";

/** An evaluation from each block's parameters and its rows [J r]. */
export function evaluationOf(blocks, groups) {
  const factors = blocks.map((columns, block) => {
    const factor = new Float64Array((columns.length + 1) ** 2);
    for (const row of groups[block]) absorbRow(factor, columns.length + 1, Float64Array.from(row));
    return factor;
  });
  return {
    cost: groups.flat().reduce((sum, row) => sum + row.at(-1) ** 2, 0),
    sparsity: new Sparsity(blocks, Math.max(-1, ...blocks.flat()) + 1),
    factors: joined(factors),
  };
}

/** An evaluator from a function that gives the rows [J r] at a point. */
export const evaluatorOf = (rowsAt) => ({
  evaluate: (point) => evaluationOf([[...point.keys()]], [rowsAt(point)]),
});
