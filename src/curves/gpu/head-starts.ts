/** Independent fits: the GPU takes the descents or searches of all at once, and each fit then goes on from there in f64. */

import type { Context } from "../../backends/context.ts";
import type { Descents } from "../../backends/webgpu/descent-job.ts";
import type { Gpu } from "../../backends/webgpu/device.ts";
import { GpuFailure } from "../../backends/webgpu/device.ts";
import { orGpuFailure, tryOnGpu, type Workload } from "../../backends/webgpu/policy.ts";
import { checkpoint } from "../../base/control.ts";
import { InputError } from "../../base/errors.ts";
import { joined } from "../../numerics/matrix.ts";
import { lossScales } from "../descent/stages.ts";
import type { CurveJob } from "../job.ts";
import { withAutomaticScale } from "../noise/loss-scale.ts";
import { linearMask } from "../problem/linear.ts";
import { buildProblem, checkSolvable, isPortable, type Problem } from "../problem/problem.ts";
import { withLandscape } from "../search/landscape.ts";
import { SAMPLE_ROWS } from "../search/policy.ts";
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
import type { HeadStart } from "./stages.ts";
import { randomFor, STARTS, swarmJob, swarmOf, USUAL_PASSES } from "./swarm.ts";

/** The values of y, and the fits, that are prepared at a time. */
const SLICE = { values: 2 ** 21, fits: 4096 };
/** The passes that the GPU spares the CPU, less what preparing costs: of a descent, and for each nonlinear parameter of a search. */
const SPARED = { descent: 3, search: 80 };
const DESCENT_PASSES = 8;

interface Plan {
  readonly problem: Problem;
  /** The starts of its search, or 0 for a descent from the user's. */
  readonly tries: number;
}

/** A sentence for a job that cannot be given a head start. */
function planOf(job: CurveJob): Plan | string {
  if (job.noise !== undefined || job.maxEvaluations !== undefined)
    return "Fits with a noise model or a limit on evaluations run one at a time.";
  let problem: Problem;
  try {
    problem = buildProblem(job, []);
    checkSolvable(problem);
  } catch (error) {
    // The fit itself will report it.
    if (error instanceof InputError) return error.message;
    throw error;
  }
  const obstacle = whyNotMany(problem);
  if (obstacle !== undefined) return obstacle;
  if (problem.free.every(({ value }) => value !== undefined)) return { problem, tries: 0 };
  const linear = linearMask(problem);
  const nonlinear = problem.free.filter(({ index }) => !linear[index]);
  if (
    nonlinear.length === 0 ||
    nonlinear.some(({ value }) => value !== undefined) ||
    job.starts !== undefined
  )
    return "Fits that need only part of a search, or a given number of starts, run one at a time.";
  return { problem, tries: STARTS.each * nonlinear.length };
}

/** Of `count` fits like the one given. */
export function workloadOfEach(job: CurveJob, count: number, threads?: number): Workload | string {
  const plan = planOf(job);
  if (typeof plan === "string") return plan;
  const { problem, tries } = plan;
  const setup = setupOf(problem, tries > 0 ? "linear" : (job.loss ?? "linear"), 1);
  const spared = tries > 0 ? (SPARED.search * tries) / STARTS.each : SPARED.descent;
  const values = count * setup.rows * setup.columns.length;
  return {
    noun: "a batch",
    cpuOperations: count * spared * (passOperations(setup) + SOLVER_WORK),
    ...gpuShare(setup, count * Math.max(1, tries), tries > 0 ? USUAL_PASSES : DESCENT_PASSES, values),
    threads,
  };
}

async function descentsOf({ problem, tries }: Plan, signal?: AbortSignal): Promise<Descents> {
  if (tries > 0)
    return withLandscape(problem, SAMPLE_ROWS.usual, signal, (landscape) =>
      swarmJob(landscape, tries, randomFor(landscape)),
    );
  const start = problem.free.map(({ value }) => value as number);
  const scale = lossScales(withAutomaticScale(problem), "given", () => start).next().value;
  return {
    ...setupOf(problem, problem.job.loss ?? "linear", scale),
    ...CLOSELY,
    starts: Float64Array.from(start),
  };
}

/** Those with the same key can run together. Padding at most doubles a dataset, and scales differ by at most 2¹⁶. */
function keyOf({ program, freeSlots, lower, upper, tries, rows, columns }: Descents): string {
  const sizes = columns.map((column) => {
    const peak = column.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    return Math.round(Math.log2(peak) / 16);
  });
  return [freeSlots, lower, upper, tries, Math.ceil(Math.log2(rows)), sizes, program.key].join(" ");
}

function merged(jobs: readonly Descents[]): Descents {
  const rows = Math.max(...jobs.map((job) => job.rows));
  const columns = jobs[0].columns.map((_, column) => {
    const packed = new Float64Array(rows * jobs.length);
    for (const [at, job] of jobs.entries()) packed.set(job.columns[column], at * rows);
    return packed;
  });
  return {
    ...jobs[0],
    count: jobs.length,
    rows,
    columns,
    lengths: Float64Array.from(jobs, (job) => job.rows),
    parameters: joined(jobs.map(({ parameters }) => parameters)),
    starts: joined(jobs.map(({ starts }) => starts)),
  };
}

type Found = Omit<HeadStart, "reason" | "adapter">;

/** Fills `found` for the jobs of one group. One that the GPU cannot take gets nothing, and tries again by itself. */
async function runGroup(
  gpu: Gpu,
  group: ReadonlyMap<number, Descents>,
  found: (Found | undefined)[],
  context: Context,
): Promise<void> {
  const ends = await orGpuFailure(() => descendMany(gpu, merged([...group.values()]), context));
  if (ends instanceof GpuFailure) return;
  for (const [at, [index, { tries, rows }]] of [...group].entries()) {
    if (tries === undefined) found[index] = { ...workIn(ends, at, at + 1), point: pointOf(ends, at) };
    else
      found[index] = {
        ...workIn(ends, at * tries, (at + 1) * tries),
        swarm: swarmOf(ends, at * tries, tries, rows),
      };
  }
}

async function runAll(gpu: Gpu, jobs: readonly CurveJob[], context: Context): Promise<(Found | undefined)[]> {
  const found: (Found | undefined)[] = jobs.map(() => undefined);
  for (let index = 0; index < jobs.length; ) {
    context.onProgress?.({ stage: "Fitting on the GPU", fraction: index / jobs.length });
    const groups = new Map<string, Map<number, Descents>>();
    for (
      let values = 0, fits = 0;
      index < jobs.length && values < SLICE.values && fits < SLICE.fits;
      index++, fits++
    ) {
      await checkpoint(context.signal);
      const plan = planOf(jobs[index]);
      if (typeof plan === "string") continue;
      const descents = await descentsOf(plan, context.signal);
      const key = keyOf(descents);
      groups.set(key, (groups.get(key) ?? new Map()).set(index, descents));
      values += descents.rows;
    }
    for (const group of groups.values()) await runGroup(gpu, group, found, context);
  }
  return found;
}

/** Fewer fits each see to the GPU themselves. */
const LEAST_FITS = 4;

/** For each job, what the GPU has done for it. Undefined if the GPU was not used. */
export async function headStartsOf(
  jobs: readonly CurveJob[],
  context: Context,
): Promise<(HeadStart | undefined)[] | undefined> {
  const [first] = jobs;
  if (jobs.length < LEAST_FITS || first.backend === "cpu" || !isPortable(first)) return undefined;
  const work = workloadOfEach(first, jobs.length, context.threads?.count);
  // Auto's estimate is for one model. When WebGPU is asked for, any job that can use it does.
  const isOneModel = (): boolean =>
    `${first.datasets[0].model}` === `${jobs[jobs.length - 1].datasets[0].model}`;
  if (first.backend !== "webgpu" && (typeof work === "string" || !isOneModel())) return undefined;
  const asked = typeof work === "string" ? UNWEIGHED : work;
  const { result, reason, adapter } = await tryOnGpu(first, asked, (gpu) => runAll(gpu, jobs, context));
  return result?.map((one) => one && { ...one, reason, adapter });
}

const UNWEIGHED: Workload = { noun: "a batch", cpuOperations: 0, gpuOperations: 0, values: 0, roundTrips: 0 };
