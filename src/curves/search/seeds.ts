import { median } from "../../numerics/vector.ts";
import type { Problem } from "../problem/problem.ts";
import type { Draft } from "./starts.ts";

/** The user's starts. */
export const givenStarts = ({ free }: Problem): Draft => free.map(({ value }) => value);

/** The user's starts, filled in by the models' own starting rules. The rows must be sorted. */
export function ruleStarts(problem: Problem): Draft {
  const proposals = problem.free.map((): number[] => []);
  problem.series.forEach(({ predictor, rows }, dataset) => {
    for (const [name, value] of predictor.starts?.(rows) ?? []) {
      const parameter = problem.parameters.locals[dataset].get(name);
      if (parameter && parameter.index >= 0 && value > parameter.lower && value < parameter.upper)
        proposals[parameter.index].push(value);
    }
  });
  return givenStarts(problem).map(
    (given, i) => given ?? (proposals[i].length > 0 ? median(proposals[i]) : undefined),
  );
}
