/** The starts of a search, thousands at once. The GPU only proposes minima: the search descends from them in f64. */
import type { Descents, Ends } from "../../backends/webgpu/descent-job.ts";
import type { Gpu } from "../../backends/webgpu/device.ts";
import { tryOnGpu, type Workload } from "../../backends/webgpu/policy.ts";
import { Random } from "../../numerics/random.ts";
import { dot } from "../../numerics/vector.ts";
import type { Tally } from "../../solve/multistart.ts";
import type { Candidate } from "../../solve/separation.ts";
import type { CurveLandscape } from "../search/landscape.ts";
import { type Difficulty, WELL_EXPLAINED } from "../search/policy.ts";
import { complete } from "../search/starts.ts";
import {
  descendMany,
  gpuShare,
  passOperations,
  pointOf,
  ROUGHLY,
  SOLVER_WORK,
  setupOf,
  whyNotMany,
  workIn,
} from "./descents.ts";
import { type FitContext, type GpuUse, type Swarm, unused } from "./stages.ts";

/** For a model with few minima and one with many. For each nonlinear parameter, the CPU's whole budget for the first. */
export const STARTS = { smooth: 256, rugged: 4096, each: 40 };
/** From this many on, starts that the user asks for are worth a GPU. Beyond the most, they go in several swarms. */
const ASKED = { least: 200, most: 2 ** 16 };
/** The operations of a swarm: about a second on an integrated GPU, and some seconds on an emulated one. */
const BUDGET = { hardware: 1e11, software: 1e9 };
export const USUAL_PASSES = 25;
/** f32 costs within this share are the same. */
const SAME_COST = 1e-3;
/** An end may be a rival of the best if it costs less than this many variances of the noise more. */
const RIVAL_EXCESS = 60;
const MOST_MINIMA = 8;
const CONFIRMATIONS = 3;
/** Apart from the CPU's, so that its search is the same with a GPU and without. */
const STREAM = 2 ** 30;

export const randomFor = ({ problem }: CurveLandscape): Random => new Random(problem.job.seed ?? 1, STREAM);

/** `tries` descents from random starts on the search's rows. */
export async function swarmJob(landscape: CurveLandscape, tries: number, random: Random): Promise<Descents> {
  const open = landscape.linear.map(() => undefined);
  const starts = Array.from({ length: tries }, () => complete(landscape, open, random));
  return {
    ...setupOf(landscape.problem, "linear", 1),
    ...ROUGHLY,
    tries,
    starts: Float64Array.from(starts.flat()),
    typical: (await landscape.best(starts.slice(0, 2))).point,
    linear: landscape.linear.reduce((bits, isLinear, i) => bits | (Number(isLinear) << i), 0),
  };
}

const isNear = (a: readonly number[], b: readonly number[]): boolean =>
  a.every((value, i) => Math.abs(value - b[i]) <= 0.02 * Math.abs(value));

/** Of the `tries` descents from `first` on, over so many rows. */
export function swarmOf(ends: Ends, first: number, tries: number, rows: number): Swarm {
  const { costs } = ends;
  const order = Array.from({ length: tries }, (_, at) => first + at)
    .filter((at) => costs[at] < Infinity)
    .sort((a, b) => costs[a] - costs[b]);
  const least = costs[order[0]];
  const minima: Candidate[] = [];
  for (const at of order) {
    if (minima.length === MOST_MINIMA || costs[at] > least * (1 + SAME_COST + RIVAL_EXCESS / rows)) break;
    const point = pointOf(ends, at);
    if (!minima.some((other) => isNear(other.point, point))) minima.push({ point, cost: costs[at] });
  }
  const agreeing = order.filter((at) => costs[at] <= least * (1 + SAME_COST)).length;
  return { minima, starts: tries, agreeing, steps: ends.steps[order[0]] ?? 0 };
}

/** The cost of a constant, for the first dataset. */
function squaresAboutMean({ problem }: CurveLandscape): number {
  const { y, weights } = problem.series[0].rows;
  const shares = y.map((_, row) => (weights?.[row] ?? 1) ** 2);
  const mean = dot(shares, y) / shares.reduce((sum, share) => sum + share, 0);
  return y.reduce((sum, value, row) => sum + shares[row] * (value - mean) ** 2, 0);
}

/** The GPU's part in one search. */
export class GpuSearch {
  swarm?: Swarm;
  private use: GpuUse = unused("The CPU's own search was enough.");
  private readonly landscape: CurveLandscape;
  private readonly difficulty: Difficulty;
  private readonly context: FitContext;

  constructor(landscape: CurveLandscape, difficulty: Difficulty, context: FitContext) {
    this.landscape = landscape;
    this.difficulty = difficulty;
    this.context = context;
  }

  /** Points for the search to begin with. Auto has the CPU look first, unless very many starts are asked for. */
  async opening(): Promise<(readonly number[])[]> {
    const { headStart } = this.context;
    const { backend = "auto", starts = 0 } = this.landscape.problem.job;
    if (headStart) {
      this.swarm = headStart.swarm;
      this.use = unused(headStart.swarm ? headStart.reason : this.use.reason);
    } else if (backend !== "auto" || starts >= ASKED.least) await this.run();
    return this.points();
  }

  /** A smooth model's budget is spent once many starts agree on a minimum whose cost f64 has confirmed. */
  settles({ minima: [best] }: Tally): boolean {
    const { swarm, difficulty } = this;
    if (!swarm || !best || difficulty.isRugged || swarm.agreeing < CONFIRMATIONS) return false;
    return swarm.starts >= STARTS.each * difficulty.nonlinear && this.hasReached(best);
  }

  /** More points, after the CPU's search among many minima has left a pattern in the residuals, or much of the data. */
  async secondOpinion(
    best: Candidate | undefined,
    leavesOnlyNoise: () => boolean,
  ): Promise<(readonly number[])[]> {
    const { backend = "auto", starts } = this.landscape.problem.job;
    const isOpen = backend === "auto" && starts === undefined && !this.context.headStart;
    if (!isOpen || !this.difficulty.isRugged) return [];
    if (best && best.cost < WELL_EXPLAINED * squaresAboutMean(this.landscape) && leavesOnlyNoise()) return [];
    await this.run();
    return this.points();
  }

  /** Enters the search in the fit's account. */
  record(best: Candidate | undefined): void {
    const { stages } = this.context;
    stages?.add("search", this.use, this.landscape.evaluations);
    if (stages && this.swarm && best && this.hasReached(best)) stages.searchSteps = this.swarm.steps;
  }

  private hasReached({ cost }: Candidate): boolean {
    return Math.abs((this.swarm?.minima[0]?.cost ?? NaN) - cost) <= SAME_COST * cost;
  }

  private points(): (readonly number[])[] {
    return (this.swarm?.minima ?? [])
      .map(({ point }) => point)
      .filter((point) => this.landscape.isWithinBounds(point));
  }

  private async run(): Promise<void> {
    const { problem } = this.landscape;
    const { result, reason, adapter } = await tryOnGpu(problem.job, this.workload(), (gpu) =>
      this.descend(gpu),
    );
    this.swarm = result?.swarm;
    this.use = result ? { ...result.work, reason, adapter } : unused(reason);
  }

  private startsWithin(budget: number): number {
    const { problem } = this.landscape;
    const { isRugged, nonlinear } = this.difficulty;
    const affordable = budget / (USUAL_PASSES * passOperations(setupOf(problem, "linear", 1)));
    const wanted = Math.floor(Math.min(isRugged ? STARTS.rugged : STARTS.smooth, affordable));
    return problem.job.starts ?? Math.max(wanted, STARTS.each * nonlinear);
  }

  private workload(): Workload | string {
    const { problem } = this.landscape;
    if (problem.job.backend === "cpu") return "";
    if (this.difficulty.nonlinear === 0 || problem.job.starts === 0) return "There were no starts to try.";
    const obstacle = whyNotMany(problem);
    if (obstacle !== undefined) return obstacle;
    const [setup, starts] = [setupOf(problem, "linear", 1), this.startsWithin(BUDGET.hardware)];
    return {
      noun: "a search",
      cpuOperations: starts * USUAL_PASSES * (passOperations(setup) + SOLVER_WORK),
      ...gpuShare(setup, starts, USUAL_PASSES, starts * problem.free.length),
      threads: this.context.threads?.count,
      isPooled: this.context.isPooled,
    };
  }

  private async descend(gpu: Gpu): Promise<{ swarm: Swarm; work: ReturnType<typeof workIn> }> {
    const { landscape, context } = this;
    const starts = this.startsWithin(gpu.software ? BUDGET.software : BUDGET.hardware);
    const random = randomFor(landscape);
    const work = { evaluations: 0, iterations: 0 };
    const swarms: Swarm[] = [];
    for (let done = 0; done < starts; done += ASKED.most) {
      context.onProgress?.({ stage: "Searching", fraction: done / starts });
      const job = await swarmJob(landscape, Math.min(ASKED.most, starts - done), random);
      const ends = await descendMany(gpu, job, context);
      swarms.push(swarmOf(ends, 0, ends.costs.length, job.rows));
      const { evaluations, iterations } = workIn(ends);
      work.evaluations += evaluations;
      work.iterations += iterations;
    }
    const leastOf = ({ minima }: Swarm): number => minima[0]?.cost ?? Infinity;
    const best = swarms.reduce((a, b) => (leastOf(b) < leastOf(a) ? b : a));
    return { swarm: { ...best, starts }, work };
  }
}
