import type { Parameter } from "../../parameters/parameters.ts";
import type { Predictor } from "./predictor.ts";
import { boundsOf, type Problem } from "./problem.ts";

export interface Subproblem {
  readonly problem: Problem;
  /** For each of its free parameters, the position in a point of the whole problem. */
  readonly columns: readonly number[];
}

export const isDivisible = ({ series }: Problem): boolean =>
  series.every(({ predictor }) => predictor.renumbered);

/** Some series, whose models can be renumbered, as a problem of their own: in their own parameters, without penalties. */
export function subproblemOf(whole: Problem, indices: readonly number[]): Subproblem {
  const renumbered = new Map<Parameter, Parameter>();
  const free: Parameter[] = [];
  const columns: number[] = [];
  const renumber = (slot: Parameter): Parameter => {
    if (slot.index < 0) return slot;
    if (!renumbered.has(slot)) {
      columns.push(slot.index);
      free.push({ ...slot, index: free.length });
      renumbered.set(slot, free[free.length - 1]);
    }
    return renumbered.get(slot) as Parameter;
  };
  const series = indices.map((index) => {
    const { dataset, rows, predictor } = whole.series[index];
    return { dataset, rows, predictor: predictor.renumbered?.(renumber) as Predictor };
  });
  const locals = indices.map((index) =>
    whole.parameters.locals[index].map((slot) => renumbered.get(slot) ?? slot),
  );
  const parameters = { all: free, locals };
  const problem = {
    job: whole.job,
    series,
    parameters,
    free,
    bounds: boundsOf(free),
    computed: new Map(),
    penalties: [],
  };
  return { problem, columns };
}
