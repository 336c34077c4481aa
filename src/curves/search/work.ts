import { memoized } from "../../base/cache.ts";
import type { OperationName } from "../../formula/node.ts";
import type { Program } from "../../formula/program.ts";
import type { Objective } from "../problem/objective.ts";
import { type Problem, pointCount } from "../problem/problem.ts";

/**
 * The search's budget is counted in work, never in time, so that it gives the same answer on every machine. The unit
 * is one arithmetic operation on one row, and the other figures are rough measurements against that.
 */

const FUNCTIONS: Partial<Record<OperationName, number>> = {
  div: 3,
  sqrt: 4,
  exp: 10,
  expm1: 12,
  log: 12,
  log1p: 12,
  sin: 12,
  cos: 12,
  tanh: 15,
  sigmoid: 15,
  pow: 30,
  tan: 22,
  atan: 22,
  atan2: 25,
  asin: 30,
  acos: 30,
  erf: 30,
  erfc: 40,
  erfcx: 25,
  gamma: 40,
  lgamma: 55,
  digamma: 70,
  lambertw: 300,
  expi: 400,
  exp1: 400,
  // One sweep gives both of each pair, and a derivative needs both.
  faddeevaRe: 80,
  faddeevaIm: 80,
  besselj0: 220,
  besselj1: 220,
  besseli0: 35,
  besseli1: 35,
  besselk0: 200,
  besselk1: 200,
};
/** A row of a model that is a JavaScript function. */
const HOST_CALL = 200;
/** What the solver does around a pass, for each series and for each of its parameters. */
const SOLVER = { series: 20_000, parameter: 8000 };

export const rowWork: (program: Program) => number = memoized(({ instructions, varying, outputs }) => {
  let work = outputs.length ** 2 / 2;
  for (const [index, instruction] of instructions.entries()) {
    if (!varying[index] || instruction.kind !== "operation") continue;
    work += FUNCTIONS[instruction.op] ?? 1;
  }
  return work;
});

export function passWork(problem: Problem, { terms }: Objective): number {
  let [work, uncompiledRows] = [0, pointCount(problem)];
  for (const { program, rows } of terms) {
    work += rows * rowWork(program) + SOLVER.series + SOLVER.parameter * program.outputs.length;
    uncompiledRows -= rows;
  }
  return work + uncompiledRows * HOST_CALL * (1 + 2 * problem.free.length);
}

/** A periodogram of some rows through a transform of the given size. */
export const transformWork = (rows: number, size: number): number => 400 * rows + 10 * size * Math.log2(size);
