import type { Context } from "../../backends/context.ts";
import { mapTasks } from "../../backends/map-tasks.ts";
import type { PoolTask } from "../../backends/threads.ts";
import type { Control } from "../../base/control.ts";
import { drawFrom, residualPool } from "../../inference/bootstrap.ts";
import { joined } from "../../numerics/matrix.ts";
import { Random } from "../../numerics/random.ts";
import { solveSeparable } from "../../solve/linear/alternate.ts";
import { hasConverged } from "../../solve/stopping.ts";
import { type DeerJob, hasFunctions } from "../job.ts";
import { DipolarModel } from "../model/model.ts";
import { type DeerFit, separableProblem } from "../model/problem.ts";
import { solverOptions } from "../solve.ts";
import { Quantities } from "./quantities.ts";

interface Batch {
  readonly job: DeerJob;
  readonly point: readonly number[];
  readonly near: { readonly alpha: number; readonly x: Float64Array };
  readonly penaltyWeights: readonly number[];
  /** Ax − y. */
  readonly residuals: Float64Array;
  readonly dof: number;
  /** The numbers of the samples, `first` up to but not including `end`. Each is its own random stream. */
  readonly first: number;
  readonly end: number;
}

/** The errors of a sample are themselves a few percent, so a parameter within a twentieth of its error will do. */
const SAMPLE_TOLERANCES = { gtol: 3e-3, once: true, maxEvaluations: 200 };

/**
 * Refits the fitted traces plus residuals drawn from their own, choosing α afresh each time but keeping the penalty
 * weights. Gives the quantities of each sample that converged.
 */
export async function refitTraces(batch: Batch, { signal }: Control): Promise<Float64Array[]> {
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
  const samples: Float64Array[] = [];
  for (let sample = batch.first; sample < batch.end; sample++) {
    const random = new Random(job.seed ?? 1, sample + 1);
    const data = joined(pools.map((pool) => pool.map(() => drawFrom(pool, random)))).map(
      (noise, i) => fitted[i] - noise,
    );
    const fit = await solveSeparable({ ...problem, data }, point, {
      ...solverOptions(model),
      ...SAMPLE_TOLERANCES,
      near,
      signal,
    });
    const values = hasConverged(fit.stop) ? quantities.at(fit.point, fit.solution.x) : undefined;
    if (values?.every(Number.isFinite)) samples.push(values);
  }
  return samples;
}

const TASK: PoolTask<Batch, Float64Array[]> = { name: "refitTraces", run: refitTraces };

/** The samples do not depend on the number of threads. */
export async function resample(
  { job }: DipolarModel,
  fit: DeerFit,
  dof: number,
  count: number,
  context: Context,
): Promise<Float64Array[]> {
  const {
    point,
    penaltyWeights,
    solution: { alpha, x, residuals },
  } = fit;
  const size = Math.ceil(Math.min(count / 16, 25));
  const batches: Batch[] = [];
  for (let first = 0; first < count; first += size) {
    batches.push({
      job,
      point,
      near: { alpha, x },
      penaltyWeights,
      residuals,
      dof,
      first,
      end: Math.min(count, first + size),
    });
  }
  const samples = await mapTasks(TASK, batches, {
    threads: hasFunctions(job, job.traces) ? undefined : context.threads,
    signal: context.signal,
    onResult: (_output, _index, finished) =>
      context.onProgress?.({ stage: "Bootstrap", fraction: finished / batches.length }),
  });
  return samples.flat();
}
