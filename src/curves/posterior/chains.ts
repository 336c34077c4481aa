/** The chains of one run. They go in legs and pool what they learn between, so threads change nothing but the time. */
import type { Context } from "../../backends/context.ts";
import { mapTasks, shardsOf } from "../../backends/map-tasks.ts";
import type { PoolTask } from "../../backends/threads.ts";
import { metricChange, pooledCovariance, rootOf } from "../../inference/sampling/adaptation.ts";
import { joined } from "../../numerics/matrix.ts";
import { clamp, median } from "../../numerics/vector.ts";
import { isCompiled } from "../problem/objective.ts";
import { isPortable, type Problem, pointCount } from "../problem/problem.ts";
import type { Recipe } from "./density.ts";
import { type Leg, type Legs, runLegs } from "./leg.ts";
import { CHAINS, type Outset } from "./start.ts";

const TASK: PoolTask<Legs, Leg[]> = { name: "runLegs", run: runLegs };

/** The transitions of each chain after which the metric is estimated anew, until it stays within `STEADY`. */
const WINDOWS = [75, 125, 250, 500];
const STEADY = 1.3;
/** The transitions that tune the step size to the last metric. */
const LAST_WINDOW = 60;

/** Work is counted and never timed, so that a run repeats. Its unit is roughly a microsecond. */
const WORK = { betweenLooks: 5000, ofLeg: 200_000, ofRun: 40e6 };
const MOST_LEGS = 25;

function gradientWork(problem: Problem, size: number): number {
  const { series, noise } = problem;
  const entries = series.reduce(
    (sum, { rows, predictor }) => sum + rows.count * (predictor.columns.length + 1),
    0,
  );
  const ofModel = isCompiled(problem) ? series.length + entries / 1000 : 40 * series.length + entries / 20;
  return ofModel + size ** 2 / 500 + (noise ? 2 * series.length + pointCount(problem) / 50 : 0);
}

export interface Drawn {
  /** For each chain, the coordinates of one draw after another. */
  readonly draws: readonly Float64Array[];
  readonly divergences: number;
}

export class Chains {
  gradients = 0;
  /** The transitions of each chain that went into tuning. */
  warmUp = 0;
  private readonly recipe: Recipe;
  private readonly outset: Outset;
  private readonly context: Context;
  private readonly size: number;
  private readonly work: number;
  private positions: readonly Float64Array[];
  private covariance: Float64Array;
  private stepSize: number;
  private legs = 0;
  /** In the last leg. */
  private gradientsPerTransition = 0;

  constructor(problem: Problem, recipe: Recipe, outset: Outset, context: Context) {
    this.recipe = recipe;
    this.outset = outset;
    this.context = isPortable(recipe.job) ? context : { ...context, threads: undefined };
    this.size = outset.scales.length;
    this.work = gradientWork(problem, this.size);
    this.positions = outset.starts;
    this.covariance = outset.covariance;
    // What suits a normal posterior whose covariance is the metric.
    this.stepSize = this.size ** -0.25;
  }

  /** Whether each chain can make so many more transitions within the run's budget. */
  canAfford(transitions: number): boolean {
    return this.gradients * this.work + this.workOf(transitions) <= WORK.ofRun;
  }

  /** Tunes the metric, and the step size for a mean acceptance. Draws that are given up still inform the metric. */
  async tune(acceptance: number, earlier?: Drawn): Promise<void> {
    if (earlier) this.learn(earlier.draws);
    const tuneFor = async (transitions: number, fraction: number): Promise<Leg[]> => {
      this.context.onProgress?.({ stage: "Tuning the sampler", fraction });
      const legs = await this.advance(transitions, 1, acceptance);
      this.stepSize = median(legs.map(({ stepSize }) => stepSize));
      this.warmUp += transitions;
      return legs;
    };
    for (const [window, transitions] of (earlier ? [] : WINDOWS).entries()) {
      const legs = await tuneFor(transitions, window / (WINDOWS.length + 1));
      const arrival = window === 0 ? this.size * Math.floor(transitions / 5) : 0;
      if (this.learn(legs.map(({ draws }) => draws.subarray(arrival))) < STEADY) break;
    }
    await tuneFor(earlier ? 3 * LAST_WINDOW : LAST_WINDOW, WINDOWS.length / (WINDOWS.length + 1));
  }

  async draw(count: number, thinning: number, stage: string): Promise<Drawn> {
    const pieces = clamp(Math.ceil(this.workOf(count * thinning) / WORK.ofLeg), 1, MOST_LEGS);
    const rounds: Leg[][] = [];
    for (const { first, end } of shardsOf(count, Math.ceil(count / pieces))) {
      this.context.onProgress?.({ stage, fraction: first / count });
      rounds.push(await this.advance(end - first, thinning));
    }
    return {
      draws: this.positions.map((_, chain) => joined(rounds.map((legs) => legs[chain].draws))),
      divergences: rounds.flat().reduce((sum, { divergences }) => sum + divergences, 0),
    };
  }

  private workOf(transitions: number): number {
    return CHAINS * transitions * this.gradientsPerTransition * this.work;
  }

  /** Gives the factor by which the metric changed. */
  private learn(draws: readonly Float64Array[]): number {
    const earlier = this.covariance;
    this.covariance = pooledCovariance(draws, earlier, this.size);
    return metricChange(earlier, this.covariance, this.size);
  }

  private async advance(draws: number, thinning: number, acceptance?: number): Promise<Leg[]> {
    const { recipe, size, stepSize } = this;
    const { threads, signal } = this.context;
    const root = rootOf(this.covariance, size);
    const patience = WORK.betweenLooks / this.work;
    const course = {
      recipe,
      bounds: this.outset.bounds,
      root,
      stepSize,
      acceptance,
      draws,
      thinning,
      patience,
    };
    const starts = this.positions.map((coordinates) => ({ coordinates, stream: ++this.legs }));
    const shares = shardsOf(CHAINS, Math.ceil(CHAINS / (threads?.count ?? 1)));
    const inputs = shares.map(({ first, end }) => ({ course, starts: starts.slice(first, end) }));
    const legs = (await mapTasks(TASK, inputs, { threads, signal })).flat();
    const gradients = legs.reduce((sum, leg) => sum + leg.gradients, 0);
    this.positions = legs.map((leg) => leg.draws.slice(-size));
    this.gradients += gradients;
    this.gradientsPerTransition = gradients / (CHAINS * draws * thinning);
    return legs;
  }
}
