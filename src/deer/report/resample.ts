import type { Control } from "../../base/control.ts";
import {
  drawFrom,
  type Resampler,
  randomStreams,
  residualPool,
  type SampleRange,
} from "../../inference/bootstrap.ts";
import { joined } from "../../numerics/matrix.ts";
import { solveSeparable } from "../../solve/linear/alternate.ts";
import { hasConverged } from "../../solve/stopping.ts";
import { type DeerJob, hasFunctions } from "../job.ts";
import { DipolarModel } from "../model/model.ts";
import { type DeerFit, separableProblem } from "../model/problem.ts";
import { solverOptions } from "../solve.ts";
import { Quantities } from "./quantities.ts";

interface OriginalFit {
  readonly job: DeerJob;
  readonly point: readonly number[];
  readonly near: { readonly alpha: number; readonly x: Float64Array };
  readonly penaltyWeights: readonly number[];
  /** Ax − y. */
  readonly residuals: Float64Array;
  readonly dof: number;
}

/** The errors of a sample are themselves a few percent, so a parameter within a twentieth of its error will do. */
const SAMPLE_TOLERANCES = { gtol: 3e-3, once: true, maxEvaluations: 200 };

/**
 * Refits the fitted traces plus residuals drawn from their own, choosing α afresh each time but keeping the penalty
 * weights. Gives the quantities of each sample, or null if it did not converge.
 */
export async function refitTraces(
  batch: OriginalFit & SampleRange,
  { signal }: Control,
): Promise<(Float64Array | null)[]> {
  const { job, point, near, penaltyWeights, residuals, dof } = batch;
  const model = new DipolarModel(job, []);
  const problem = separableProblem(model, penaltyWeights);
  const quantities = new Quantities(model);
  const fitted = problem.data.map((value, i) => value + residuals[i]);
  let offset = 0;
  const pools = model.traces.map(({ trace: { kept } }) => {
    offset += kept.length;
    return residualPool(residuals.subarray(offset - kept.length, offset), residuals.length, dof);
  });
  const samples: (Float64Array | null)[] = [];
  for (const random of randomStreams(batch)) {
    const noise = joined(pools.map((pool) => pool.map(() => drawFrom(pool, random))));
    const data = fitted.map((value, i) => value - noise[i]);
    const fit = await solveSeparable({ ...problem, data }, point, {
      ...solverOptions(model),
      ...SAMPLE_TOLERANCES,
      near,
      signal,
    });
    const values = hasConverged(fit.stop) ? quantities.at(fit.point, fit.solution.x) : undefined;
    samples.push(values?.every(Number.isFinite) ? values : null);
  }
  return samples;
}

export function deerResampler(job: DeerJob, fit: DeerFit, dof: number): Resampler<OriginalFit, Float64Array> {
  const { point, penaltyWeights } = fit;
  const { alpha, x, residuals } = fit.solution;
  return {
    task: { name: "refitTraces", run: refitTraces },
    fit: { job, point, near: { alpha, x }, penaltyWeights, residuals, dof },
    mostPerRange: 25,
    useThreads: !hasFunctions(job, job.traces),
  };
}
