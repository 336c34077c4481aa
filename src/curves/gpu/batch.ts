/** The GPU's part in a batch: it finds each dataset's minimum, which the f64 solver then only has to confirm. */
import type { Batch } from "../../backends/batch/batch.ts";
import type { Context } from "../../backends/context.ts";
import type { Gpu } from "../../backends/webgpu/device.ts";
import { tryOnGpu, type Workload } from "../../backends/webgpu/policy.ts";
import { joined } from "../../numerics/matrix.ts";
import type { BatchJob } from "../batch/job.ts";
import { batchOf, columnsOf, singleJob, sliceJob } from "../batch/setup.ts";
import type { Problem } from "../problem/problem.ts";
import { CLOSELY, descendMany, gpuShare, passOperations, workIn } from "./descents.ts";
import { workloadOfEach } from "./head-starts.ts";
import { type GpuUse, unused } from "./stages.ts";

const SLICE_VALUES = 2 ** 23;
/** From a common start a fit takes about so many passes, of which one or two are left to the CPU. */
const PASSES = { usual: 8, spared: 6 };
/** In operations, a step of the CPU's batch solver, for each parameter squared. */
const STEP_WORK = 40;
/** Another start's minimum replaces that of the common one only if it costs this share less. */
const CLEAR_GAIN = 1e-3;

export interface BatchOnGpu extends GpuUse {
  /** One for each dataset. */
  readonly starts?: Float64Array;
  /** The fits that the batch solver cannot finish are to have a head start on the GPU too. */
  readonly takesRefits: boolean;
}

function workloadOf(batch: Batch, job: BatchJob, tries: number, threads?: number): Workload {
  const count = job.y.length / job.rows;
  const values = [...job.x, job.y, job.sigma ?? []].reduce((sum, { length }) => sum + length, 0);
  return {
    noun: "a batch",
    cpuOperations: count * PASSES.spared * (passOperations(batch) + STEP_WORK * batch.freeSlots.length ** 2),
    ...gpuShare(batch, count * tries, PASSES.usual, values),
    threads,
  };
}

async function descendAll(
  gpu: Gpu,
  problem: Problem,
  job: BatchJob,
  tried: readonly Float64Array[],
  context: Context,
) {
  const { rows } = job;
  const [count, tries, free] = [job.y.length / rows, tried.length, tried[0].length];
  const found = { starts: new Float64Array(count * free), evaluations: 0, iterations: 0 };
  for (let first = 0, size = Math.ceil(SLICE_VALUES / rows); first < count; first += size) {
    context.onProgress?.({ stage: "Fitting on the GPU", fraction: first / count });
    const columns = columnsOf(sliceJob(job, first, Math.min(count, first + size)), true);
    const batch = batchOf(problem, rows, columns, joined(tried));
    const ends = await descendMany(gpu, { ...batch, ...CLOSELY, tries }, context);
    for (let dataset = 0; dataset < batch.count; dataset++) {
      let best = dataset * tries;
      for (let other = best + 1; other < (dataset + 1) * tries; other++)
        if (ends.converged[other] && ends.costs[other] < (1 - CLEAR_GAIN) * ends.costs[best]) best = other;
      for (let i = 0; i < free; i++)
        found.starts[(first + dataset) * free + i] = ends.points[best * free + i];
    }
    const work = workIn(ends);
    found.evaluations += work.evaluations;
    found.iterations += work.iterations;
  }
  return found;
}

/**
 * `tried` are the common start and, where the user left starts open, the minima of a few datasets: a GPU can afford
 * to try each on every dataset. It is empty when only the general solver will do.
 */
export async function batchOnGpu(
  problem: Problem,
  job: BatchJob,
  tried: readonly Float64Array[],
  context: Context,
): Promise<BatchOnGpu> {
  const threads = context.threads?.count;
  if (tried.length === 0) {
    const work = workloadOfEach(singleJob(job, 0), job.y.length / job.rows, threads);
    const { result = false, reason } = await tryOnGpu(job, work, async () => true);
    return { ...unused(reason), takesRefits: result };
  }
  const work = workloadOf(
    batchOf(problem, job.rows, [...job.x, job.y], tried[0]),
    job,
    tried.length,
    threads,
  );
  const { result, reason, adapter } = await tryOnGpu(job, work, (gpu) =>
    descendAll(gpu, problem, job, tried, context),
  );
  if (result) return { ...result, reason, adapter, takesRefits: true };
  return {
    ...unused(adapter === undefined ? reason : `${reason} The batch ran on the CPU.`),
    takesRefits: false,
  };
}
