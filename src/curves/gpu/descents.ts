/** A curve problem as many descents for the GPU. */

import {
  type Descents,
  type Ends,
  MOST_DESCENT_PARAMETERS,
  MOST_DESCENT_ROWS,
} from "../../backends/webgpu/descent-job.ts";
import type { Gpu } from "../../backends/webgpu/device.ts";
import type { Workload } from "../../backends/webgpu/policy.ts";
import { DISPATCH_WORK, rowOperations } from "../../backends/webgpu/work.ts";
import type { Control } from "../../base/control.ts";
import { slotValues } from "../../parameters/expressions.ts";
import type { LossName } from "../../solve/losses.ts";
import { isCompiled } from "../problem/objective.ts";
import type { BoundFormula } from "../problem/predictor.ts";
import { isPortable, type Problem } from "../problem/problem.ts";
import { withData } from "../problem/rows.ts";
import type { GpuUse } from "./stages.ts";

/** Near enough for f64 to finish in a step, and near enough to tell one minimum from another. */
export const CLOSELY = { tolerance: 1e-9, mostPasses: 36 };
export const ROUGHLY = { tolerance: 1e-6, mostPasses: 48 };
/** In operations, what the general solver does around a pass. */
export const SOLVER_WORK = 5e4;

/** Why no shader can run this problem's model. */
export function whyNoShader(problem: Problem): string | undefined {
  if (!isPortable(problem.job)) return "JavaScript functions run only on the CPU.";
  return isCompiled(problem)
    ? undefined
    : "A model that is solved for, such as a system or a root, runs only on the CPU.";
}

/** Why the GPU cannot run many fits of this problem at once. */
export function whyNotMany(problem: Problem): string | undefined {
  const { job, series, free, penalties } = problem;
  const ofModel = whyNoShader(problem);
  if (ofModel !== undefined) return ofModel;
  if (job.datasets.length > 1 || series.length > 1)
    return "The GPU runs many fits at once only of single datasets.";
  if (penalties.length > 0) return "The GPU runs many fits at once only without penalties.";
  const [{ rows, predictor }] = series;
  if (free.length === 0 || free.length > MOST_DESCENT_PARAMETERS || predictor.columns.length < free.length)
    return `The GPU runs many fits at once only of 1 to ${MOST_DESCENT_PARAMETERS} free parameters.`;
  if (rows.count > MOST_DESCENT_ROWS)
    return `The GPU runs many fits at once only of up to ${MOST_DESCENT_ROWS} rows.`;
  return undefined;
}

export type Setup = Omit<Descents, "starts" | "tolerance" | "mostPasses">;

/** For a problem without a `whyNotMany`. A descent's parameters are in the order of the problem's. */
export function setupOf(problem: Problem, loss: LossName, scale: number): Setup {
  const [{ rows, predictor }] = problem.series;
  const { kernel, slots } = predictor.formula as BoundFormula;
  const freeSlots = kernel.free.toSorted((a, b) => slots[a].index - slots[b].index);
  const parameters = slotValues(slots, problem.bounds.lower, 1);
  parameters[slots.length] = scale;
  return {
    program: kernel.term(loss, rows.weights !== undefined, freeSlots),
    parameters,
    freeSlots,
    ...problem.bounds,
    count: 1,
    rows: rows.count,
    columns: withData(rows.x, rows),
  };
}

export const passOperations = ({ program, rows }: Pick<Setup, "program" | "rows">): number =>
  rows * rowOperations(program);

/** The GPU's side of a workload: so many descents of so many passes, on datasets of which `values` are uploaded. */
export function gpuShare(
  setup: Pick<Setup, "program" | "rows">,
  descents: number,
  passes: number,
  values: number,
): Pick<Workload, "gpuOperations" | "values" | "roundTrips"> {
  const pieces = Math.ceil(Math.max(values / 2 ** 24, (descents * passOperations(setup)) / DISPATCH_WORK));
  // Each piece is set up, and looked at about twice.
  return { gpuOperations: descents * passes * passOperations(setup), values, roundTrips: 3 * pieces };
}

export async function descendMany(gpu: Gpu, job: Descents, control: Control, stage?: string): Promise<Ends> {
  const { runDescents } = await import("../../backends/webgpu/descents.ts");
  const onFraction = (fraction: number): void => void (stage && control.onProgress?.({ stage, fraction }));
  return runDescents(gpu, job, { signal: control.signal, onFraction });
}

export function pointOf({ points, costs }: Ends, descent: number): number[] {
  const free = points.length / costs.length;
  return Array.from(points.subarray(descent * free, (descent + 1) * free));
}

/** The work of the descents from `first` up to `end`. */
export function workIn(
  ends: Ends,
  first = 0,
  end: number = ends.costs.length,
): Pick<GpuUse, "evaluations" | "iterations"> {
  const total = (counts: Uint16Array): number =>
    counts.subarray(first, end).reduce((sum, count) => sum + count, 0);
  return { evaluations: total(ends.passes), iterations: total(ends.steps) };
}
