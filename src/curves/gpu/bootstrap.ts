/**
 * Bootstrap samples on the GPU. They are the very samples that the CPU would draw. Refitting each again in f64 would
 * cost half of what was saved, so f64 decides by audit: it refits some from the start, and takes over if any differs.
 */
import { type Gpu, GpuFailure } from "../../backends/webgpu/device.ts";
import { tryOnGpu, type Workload } from "../../backends/webgpu/policy.ts";
import { checkpoint } from "../../base/control.ts";
import { randomStreams } from "../../inference/bootstrap.ts";
import { joined } from "../../numerics/matrix.ts";
import { centred, dot } from "../../numerics/vector.ts";
import { suitsRefits } from "../batch/refit.ts";
import { type OriginalFit, type Refitted, samplerOf } from "../report/resample.ts";
import type { Assessment } from "../report/uncertainty.ts";
import {
  CLOSELY,
  descendMany,
  gpuShare,
  passOperations,
  pointOf,
  SOLVER_WORK,
  setupOf,
  whyNotMany,
  workIn,
} from "./descents.ts";
import { type FitContext, type GpuUse, unused } from "./stages.ts";

/** One sample in so many is audited, but at least so many. It may differ by this share of the samples' deviation. */
const AUDIT = { every: 40, least: 5, tolerance: 2e-3 };
/** f32 squares the condition number, and has seven digits. */
const MOST_CONDITION = 1e3;
/** The CPU finishes the samples that f32 could not, on one thread. With a larger share of them, it had better do all. */
const MOST_UNFINISHED = 0.25;
const SLICE_VALUES = 2 ** 22;
const USUAL_PASSES = 5;

function workloadOf(
  assessment: Assessment,
  fit: OriginalFit,
  samples: number,
  context: FitContext,
): Workload | string {
  const { problem, covariance, descent } = assessment;
  const { loss = "linear" } = problem.job;
  if (assessment.noise) return "A noise model is fitted again for each sample, on the CPU.";
  const obstacle = whyNotMany(problem);
  if (obstacle !== undefined) return obstacle;
  if (
    loss === "l1" ||
    ["singular", "corner"].includes(descent.stop) ||
    !(covariance.condition < MOST_CONDITION)
  )
    return "The samples of this fit need more digits than the GPU's f32 has.";
  const setup = setupOf(problem, loss, descent.lossScale);
  const aroundPass = fit.isRegular && suitsRefits(problem) ? SOLVER_WORK / 50 : SOLVER_WORK;
  return {
    noun: "a bootstrap",
    cpuOperations: samples * USUAL_PASSES * (passOperations(setup) + aroundPass),
    ...gpuShare(setup, samples, USUAL_PASSES, samples * setup.rows),
    threads: context.threads?.count,
    isPooled: context.isPooled,
  };
}

function requireAgreement(
  points: readonly (readonly number[])[],
  audited: ReadonlyMap<number, Refitted>,
): void {
  for (const column of points[0]?.keys() ?? []) {
    const deviations = centred(Float64Array.from(points, (point) => point[column]));
    const allowed = AUDIT.tolerance * Math.sqrt(dot(deviations, deviations) / points.length);
    for (const [at, { point }] of audited)
      if (
        point &&
        !(Math.abs(point[column] - points[at][column]) <= allowed + 1e-12 * Math.abs(point[column]))
      )
        throw new GpuFailure("The GPU's samples differed from those of f64, so all were fitted on the CPU.");
  }
}

async function sampleAll(
  gpu: Gpu,
  assessment: Assessment,
  fit: OriginalFit,
  count: number,
  context: FitContext,
) {
  const { problem, descent } = assessment;
  const setup = setupOf(problem, problem.job.loss ?? "linear", descent.lossScale);
  const [sampler, seed, starts] = [samplerOf(fit), fit.job.seed ?? 1, Float64Array.from(fit.point)];
  const found = { samples: [] as Refitted[], evaluations: 0, iterations: 0 };
  const size = Math.ceil(count / Math.ceil((count * setup.rows) / SLICE_VALUES));
  for (let first = 0; first < count; first += size) {
    await checkpoint(context.signal);
    context.onProgress?.({ stage: "Bootstrap", fraction: first / count });
    const streams = randomStreams({ seed, first, end: Math.min(count, first + size) });
    const y = joined(streams.map((random) => sampler.draw(random).series[0].rows.y));
    const columns = setup.columns.with(problem.series[0].rows.x.length, y);
    const ends = await descendMany(
      gpu,
      { ...setup, ...CLOSELY, count: streams.length, columns, starts },
      context,
    );
    const points = streams.map((_, at) => pointOf(ends, at));
    const finished = [...points.keys()].filter((at) => ends.converged[at]);
    if (finished.length < (1 - MOST_UNFINISHED) * points.length)
      throw new GpuFailure("Many samples did not converge in the GPU's f32, so all were fitted on the CPU.");

    const stride = Math.max(1, Math.min(AUDIT.every, Math.floor(finished.length / AUDIT.least)));
    const audited = new Set(finished.filter((_, rank) => rank % stride === 0));
    const chosen = [...points.keys()].filter((at) => audited.has(at) || !ends.converged[at]);
    const refits = await sampler.refit(
      seed,
      chosen.map((at) => first + at),
      context.signal,
    );
    const exact = new Map(chosen.map((at, rank) => [at, refits[rank]]));
    const ofAudit = [...audited].map((at): [number, Refitted] => [
      finished.indexOf(at),
      exact.get(at) as Refitted,
    ]);
    requireAgreement(
      finished.map((at) => points[at]),
      new Map(ofAudit),
    );
    for (const [at, point] of points.entries())
      found.samples.push(exact.get(at) ?? { point, evaluations: 0 });
    const { evaluations, iterations } = workIn(ends);
    found.evaluations += evaluations;
    found.iterations += iterations;
  }
  return found;
}

/** Without `samples` if they are left to the CPU. */
export async function bootstrapOnGpu(
  assessment: Assessment,
  fit: OriginalFit,
  count: number,
  context: FitContext,
): Promise<GpuUse & { readonly samples?: readonly Refitted[] }> {
  const work = workloadOf(assessment, fit, count, context);
  const { result, reason, adapter } = await tryOnGpu(assessment.problem.job, work, (gpu) =>
    sampleAll(gpu, assessment, fit, count, context),
  );
  return result ? { ...result, reason, adapter } : unused(reason);
}
