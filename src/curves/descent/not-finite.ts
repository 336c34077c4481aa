import { InputError } from "../../base/errors.ts";
import { brief, listed } from "../../base/words.ts";
import { type Problem, valueAt } from "../problem/problem.ts";
import { rowError } from "../problem/rows.ts";

/** An error that names the first row in which the model is not finite at a point, if there is one. */
export function findNotFinite(
  problem: Problem,
  point: readonly number[],
  when: string,
): InputError | undefined {
  for (const [index, { dataset, rows, predictor }] of problem.series.entries()) {
    const values = predictor.values(point, rows.x);
    const bad = values.findIndex((value) => !Number.isFinite(value));
    if (bad < 0) continue;
    const row = rows.x.map((column) => column[bad]);
    const inputs = row.map((value, column) => `x${row.length > 1 ? column + 1 : ""} = ${brief(value, 6)}`);
    const settings = [...problem.parameters.locals[index]].map(
      ([name, parameter]) => `${name} = ${brief(valueAt(problem, parameter, point))}`,
    );
    const cause = predictor.explain?.(point, row) ?? `it gives ${values[bad]}`;
    const after = `, with ${listed([...inputs, ...settings], 10)}, ${cause}. Change the starting values or the formula, or exclude the row.`;
    return rowError(
      "not-finite",
      dataset,
      rows.positions?.[bad] ?? bad,
      `The model is not finite ${when}. In`,
      after,
    );
  }
  const penalty = problem.penalties.findIndex((quantity) => !Number.isFinite(quantity.value(point)));
  return penalty < 0
    ? undefined
    : new InputError("not-finite", `Penalty ${penalty + 1} is not finite ${when}.`);
}
