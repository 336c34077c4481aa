import { stateLayout } from "../../backends/batch/batch.ts";
import { MOMENT_COUNT } from "../../backends/batch/moments.ts";
import { type LastPass, solveBatchInWasm } from "../../backends/batch/wasm.ts";
import type { Context } from "../../backends/context.ts";
import { mapTasks, shardsOf } from "../../backends/map-tasks.ts";
import type { PoolTask } from "../../backends/threads.ts";
import { type Control, checkpoint } from "../../base/control.ts";
import { orRefusal } from "../../base/errors.ts";
import { median } from "../../numerics/vector.ts";
import { attemptAll } from "../each.ts";
import { fitCurves } from "../fit.ts";
import { batchOnGpu } from "../gpu/batch.ts";
import { makeStatesNatural } from "../natural/batch.ts";
import { stepColumns } from "../problem/breaks.ts";
import type { Problem } from "../problem/problem.ts";
import { overallVerdict } from "../verdict/overall.ts";
import { GOOD, type Verdict } from "../verdict/verdict.ts";
import { BatchAccount } from "./account.ts";
import { BATCH_STATUSES, type BatchJob, type BatchResult } from "./job.ts";
import { type Misfit, searchMisfits } from "./misfits.ts";
import {
  batchOf,
  checkBatchJob,
  columnsOf,
  singleJob,
  skeletonOf,
  sliceJob,
  suitsBatchSolver,
} from "./setup.ts";
import { type Leftovers, StateReader } from "./states.ts";
import { type Columns, copyColumns, emptyColumns, writeAttempt } from "./table.ts";

/** What becomes of a dataset that the batch solver cannot vouch for: a full fit, or the status "not-converged". */
type Doubts = "refit" | "leave";

interface Piece {
  readonly job: BatchJob;
  /** One start for all or one for each, in the solver's order. Absent when only the general solver will do. */
  readonly starts?: Float64Array;
  readonly doubts: Doubts;
}

interface Fitted {
  readonly columns: Columns;
  readonly refitted: number;
  readonly misfits: readonly Misfit[];
  readonly evaluations: number;
}

const NOT_CONVERGED = BATCH_STATUSES.indexOf("not-converged");

/** Values of y in a piece: a few milliseconds of work, which stays in the second-level cache. */
const PIECE_VALUES = 2 ** 17;
/** The full fits whose results are held at a time. */
const REFITS_AT_ONCE = 2 ** 14;

/** Fits what the batch solver can, and gives each remaining dataset to the general one. */
export async function fitBatchPiece({ job, starts, doubts }: Piece, { signal }: Control): Promise<Fitted> {
  const problem = skeletonOf(job);
  const count = job.y.length / job.rows;
  const columns = emptyColumns(problem, count);
  const account = new BatchAccount();
  const { doubtful, misfits } = starts
    ? solveQuickly(problem, job, starts, columns, account)
    : { doubtful: Array.from({ length: count }, (_, dataset) => dataset), misfits: [] };
  if (doubts === "leave") {
    for (const dataset of doubtful) columns.status[dataset] = NOT_CONVERGED;
    return { columns, refitted: 0, misfits, evaluations: account.cpuEvaluations };
  }
  for (const dataset of doubtful) {
    await checkpoint(signal);
    writeAttempt(
      columns,
      dataset,
      account.count(await orRefusal(fitCurves(singleJob(job, dataset), { signal }))),
    );
  }
  return { columns, refitted: doubtful.length, misfits, evaluations: account.cpuEvaluations };
}

/** For one piece at a time. New megabytes for each would keep the garbage collector busy. */
let spare = new Float64Array(0);

function roomFor(count: number, rows: number, free: number): LastPass {
  const [residuals, moments] = [count * rows, count * (rows + MOMENT_COUNT)];
  const length = moments + count * stateLayout(free).size;
  if (spare.length < length) spare = new Float64Array(length);
  return {
    residuals: spare.subarray(0, residuals),
    moments: spare.subarray(residuals, moments),
    states: spare.subarray(moments),
  };
}

function solveQuickly(
  problem: Problem,
  job: BatchJob,
  starts: Float64Array,
  results: Columns,
  account: BatchAccount,
): Leftovers {
  const solve = (columns: readonly Float64Array[], from: Float64Array, lastPass?: LastPass): Float64Array =>
    solveBatchInWasm(batchOf(problem, job.rows, columns, from), lastPass);
  const room = roomFor(results.status.length, job.rows, problem.free.length);
  let columns = columnsOf(job, false);
  let states = solve(columns, starts, room);
  // A gap shows as a cost that is not a number, so whole data need no pass to look for one.
  const { size, gram, gramSize, passes } = stateLayout(problem.free.length);
  let isWhole = true;
  for (let at = gram + gramSize - 1; at < states.length; at += size) isWhole &&= Number.isFinite(states[at]);
  if (!isWhole) {
    columns = columnsOf(job, true);
    states = solve(columns, starts, room);
  }
  for (let at = passes; at < states.length; at += size) account.cpuEvaluations += states[at];
  makeStatesNatural(problem, job.rows, columns, states, solve);
  const [y, weights] = columns.slice(job.x.length);
  const x = job.x.length === 1 ? columns[0] : undefined;
  return new StateReader(problem, results).read(states, {
    x,
    y,
    weights,
    ...room,
    isWeighted: job.sigma !== undefined,
  });
}

const TASK: PoolTask<Piece, Fitted> = {
  name: "fitBatchPiece",
  run: fitBatchPiece,
  portable: ({ job, starts, doubts }, copy) => ({
    job: { ...job, x: job.x.map(copy), y: copy(job.y), sigma: job.sigma && copy(job.sigma) },
    starts: starts && copy(starts),
    doubts,
  }),
};

const PILOT_FITS = 5;

/** The user's starts, and for the other parameters the median of full fits of a few datasets. Their own minima follow. */
async function commonStarts(
  problem: Problem,
  job: BatchJob,
  count: number,
  account: BatchAccount,
  signal?: AbortSignal,
): Promise<Float64Array[]> {
  if (!suitsBatchSolver(problem)) return [];
  const parameters = problem.series[0].predictor.columns.map((column) => problem.free[column]);
  const found = parameters.map((): number[] => []);
  const pilots = parameters.some(({ value }) => value === undefined) ? Math.min(PILOT_FITS, count) : 0;
  for (let pilot = 0; pilot < pilots; pilot++) {
    const single = singleJob(job, Math.floor(((pilot + 0.5) * count) / pilots));
    const attempt = await orRefusal(fitCurves({ ...single, backend: job.backend }, { signal }));
    account.count(attempt);
    if (attempt.status === "converged")
      for (const [i, { name }] of parameters.entries()) found[i].push(attempt.parameters[name].value);
  }
  const start = Float64Array.from(parameters, ({ value }, i) => value ?? median(found[i]));
  if (!start.every(Number.isFinite) || hasSteps(problem, job, start)) return [];
  const own = found[0].map((_, pilot) =>
    Float64Array.from(parameters, ({ value }, i) => value ?? found[i][pilot]),
  );
  return [start, ...own];
}

/** The batch solver follows derivatives, so it would leave a step where it starts, or beside the nearest row. */
function hasSteps(problem: Problem, job: BatchJob, start: Float64Array): boolean {
  const [first] = problem.series;
  const { x, y } = sliceJob(job, 0, 1);
  const point = problem.free.map(({ index }) => start[first.predictor.columns.indexOf(index)]);
  return (
    stepColumns({ ...problem, series: [{ ...first, rows: { count: job.rows, x, y } }] }, point).length > 0
  );
}

/** Fits one model to each of many datasets. A dataset that is refused or does not converge stops no other. */
export async function fitBatch(
  job: BatchJob,
  context: Context = {},
  doubts: Doubts = "refit",
): Promise<BatchResult> {
  const began = performance.now();
  const { signal, onProgress, threads } = context;
  checkBatchJob(job);
  const problem = skeletonOf(job);
  const count = job.y.length / job.rows;
  const account = new BatchAccount();
  const tried = await commonStarts(problem, job, count, account, signal);
  const start = tried.at(0);
  const gpu = await batchOnGpu(problem, job, tried, context);
  // The GPU belongs to this thread, so the refits that are to use it wait until the pieces are done.
  const defersRefits = doubts === "refit" && gpu.takesRefits;
  const size = start ? Math.ceil(PIECE_VALUES / job.rows) : Math.ceil(Math.min(64, count / 16));
  const free = problem.free.length;
  const pieces = shardsOf(count, size).map(
    ({ first, end }): Piece => ({
      job: sliceJob(job, first, end),
      starts: gpu.starts?.subarray(first * free, end * free) ?? start,
      doubts: defersRefits ? "leave" : doubts,
    }),
  );
  const columns = emptyColumns(problem, count);
  let refitted = 0;
  const misfits: Misfit[] = [];
  const shared = pieces.length > 1 ? threads : undefined;
  await mapTasks(TASK, pieces, {
    threads: shared,
    signal,
    onResult: (output, index, finished) => {
      copyColumns(columns, output.columns, index * size);
      refitted += output.refitted;
      account.cpuEvaluations += output.evaluations;
      for (const { dataset, rss, share } of output.misfits)
        misfits.push({ dataset: dataset + index * size, rss, share });
      onProgress?.({ stage: "Fitting each dataset", fraction: finished / pieces.length });
    },
  });
  const fitFully = async (datasets: readonly number[], stage: string, backend: BatchJob["backend"]) => {
    const jobs = datasets.map((dataset) => ({ ...singleJob(job, dataset), backend }));
    return (await attemptAll(jobs, stage, context)).map((attempt) => account.count(attempt));
  };
  const left = defersRefits
    ? [...columns.status.keys()].filter((at) => columns.status[at] === NOT_CONVERGED)
    : [];
  for (const { first, end } of shardsOf(left.length, REFITS_AT_ONCE)) {
    const attempts = await fitFully(left.slice(first, end), "Fitting each dataset", job.backend);
    for (const [at, attempt] of attempts.entries()) writeAttempt(columns, left[first + at], attempt);
    refitted += attempts.length;
  }
  const changed = await searchMisfits(misfits, (datasets) =>
    fitFully(datasets, "Searching the worst fits", "cpu"),
  );
  for (const [dataset, attempt] of changed) {
    if (doubts === "leave") columns.status[dataset] = NOT_CONVERGED;
    else writeAttempt(columns, dataset, attempt);
  }
  if (doubts === "refit") refitted += changed.size;
  const { doubts: notGood, ...results } = columns;
  const verdicts = Object.assign(new Array<Verdict>(count).fill(GOOD), notGood);
  const usedGpu = account.usedGpu || gpu.iterations > 0;
  return {
    count,
    ...results,
    verdict: overallVerdict(verdicts),
    verdicts,
    level: job.level ?? 0.95,
    backend: usedGpu ? "webgpu" : "wasm",
    execution: {
      precision: usedGpu ? "f32+f64" : "f64",
      reason: gpu.reason,
      threads: shared?.count ?? 1,
      refitted,
      gpuEvaluations: gpu.evaluations + account.gpuEvaluations,
      cpuEvaluations: account.cpuEvaluations,
      milliseconds: performance.now() - began,
    },
  };
}
