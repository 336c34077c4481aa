import { checkpoint } from "../../base/control.ts";
import { type Evaluation, holding } from "../../solve/evaluator.ts";
import { type Candidate, LinearSolver } from "../../solve/separation.ts";
import { ownersOf } from "../../solve/sparsity.ts";
import { hasConverged } from "../../solve/stopping.ts";
import { type MinimiseOptions, minimise } from "../../solve/trust-region.ts";
import { descendTogether, suitsRefits } from "../batch/refit.ts";
import { linearMask } from "../problem/linear.ts";
import { Objective } from "../problem/objective.ts";
import type { Problem } from "../problem/problem.ts";
import { sampledShare } from "../problem/sample.ts";
import { SeriesModel, structureOf } from "./series-model.ts";
import { searchSurrogate } from "./surrogate.ts";
import { passWork } from "./work.ts";

/**
 * From this many starts on, the batch solver descends. It is often ten times as fast as variable projection, and
 * reaches the best minimum nine tenths as often, which a short search cannot afford.
 */
const BATCH_STARTS = 100;
/** Near enough to a minimum to tell it from others by its cost. */
const ROUGHLY = { gtol: 1e-4, maxEvaluations: 80 };

export interface Minimum extends Candidate {
  readonly converged: boolean;
}

/** The cost of a curve fit as the global search sees it, with an account of the work done on it. */
export class CurveLandscape {
  readonly problem: Problem;
  readonly linear: readonly boolean[];
  /** The parameters that the search varies: those that are neither linear nor held. */
  readonly sought: readonly boolean[];
  readonly models: readonly SeriesModel[];
  readonly isSampled: boolean;
  readonly signal?: AbortSignal;
  /** The parameters that turned out to be angles. */
  readonly phases = new Set<number>();
  /** Passes over the rows so far. */
  evaluations = 0;
  /** Arithmetic operations so far, roughly. */
  work = 0;
  readonly passWork: { readonly linear: number; readonly full: number };
  /** The batch solver takes the descents for as long as it finishes about half of them. */
  private batchCredit: number;
  private readonly objective: Objective;
  private readonly linearObjective: Objective;
  private readonly solver: LinearSolver;
  private owners?: readonly number[];

  /** It is that of a sample of about `rows` rows. */
  constructor(full: Problem, rows: number, signal?: AbortSignal) {
    const surrogate = searchSurrogate(full, rows);
    this.isSampled = sampledShare(full, rows) < 1;
    this.problem = surrogate;
    this.signal = signal;
    this.batchCredit = (full.job.starts ?? 0) >= BATCH_STARTS && suitsRefits(surrogate) ? 10 : 0;
    this.linear = linearMask(full);
    this.sought = this.linear.map((isLinear, i) => !isLinear && full.bounds.lower[i] < full.bounds.upper[i]);
    this.models = surrogate.series.flatMap((series, index) => {
      const structure = structureOf(series, this.linear);
      return structure
        ? [new SeriesModel(series, structure, this.sought, full.series[index].rows.count)]
        : [];
    });
    this.objective = new Objective(surrogate, "linear");
    this.linearObjective = new Objective(surrogate, "linear", this.linear);
    this.solver = new LinearSolver(this.linearObjective, this.linear, full.bounds);
    this.passWork = {
      linear: passWork(surrogate, this.linearObjective),
      full: passWork(surrogate, this.objective),
    };
  }

  dispose(): void {
    this.objective.dispose();
    this.linearObjective.dispose();
  }

  /** Costs below this are rounding error, and count as equal. */
  get leastCost(): number {
    return (1e-14 * this.objective.dataNorm) ** 2;
  }

  /** Whether more than one dataset has a parameter. */
  isShared(column: number): boolean {
    const { series, free } = this.problem;
    this.owners ??= ownersOf(
      series.map(({ predictor }) => predictor.columns),
      free.length,
    );
    return this.owners[column] < 0;
  }

  isWithinBounds(point: readonly number[]): boolean {
    const { lower, upper } = this.problem.bounds;
    return point.every((value, i) => value >= lower[i] && value <= upper[i]);
  }

  evaluate(point: readonly number[]): Evaluation | Promise<Evaluation> {
    return this.objective.evaluate(point);
  }

  /** A point with its linear parameters solved for: a quick estimate of how good it is. */
  screen(point: readonly number[]): Promise<Candidate> {
    this.evaluations++;
    this.work += this.passWork.linear;
    return this.solver.project(point);
  }

  /** The best of some points, of those within the bounds. Its cost is infinite if none will do. */
  async best(points: readonly (readonly number[])[]): Promise<Candidate> {
    if (this.signal) await checkpoint(this.signal);
    let best: Candidate = { point: points[0], cost: Infinity };
    for (const point of points) {
      if (!this.isWithinBounds(point)) continue;
      const candidate = await this.screen(point);
      if (candidate.cost < best.cost) best = candidate;
    }
    return best;
  }

  /** A rough descent, in which the parameters in `held` keep their values. */
  async descend(point: readonly number[], held: readonly number[] = []): Promise<Minimum> {
    if (held.length > 0) {
      const isHeld = new Set(held);
      const bounds = holding(this.problem.bounds, (i) => (isHeld.has(i) ? point[i] : undefined));
      return this.refine(point, { ...ROUGHLY, bounds });
    }
    if (this.batchCredit > 0) {
      const [{ minimum, passes }] = descendTogether(this.problem, point, this.problem.series[0].rows.y);
      this.evaluations += passes;
      this.batchCredit += minimum ? 1 : -1;
      if (minimum)
        return { point: minimum.point, cost: Math.max(minimum.cost, this.leastCost), converged: true };
    }
    return this.refine(point, ROUGHLY);
  }

  async refine(start: readonly number[], options: MinimiseOptions): Promise<Minimum> {
    const path: (readonly number[])[] = [];
    const isSeparable = this.linear.includes(true);
    const { point, evaluation, evaluations, stop } = await minimise(this.objective, start, {
      bounds: this.problem.bounds,
      ...options,
      separation: isSeparable ? this.solver : undefined,
      signal: this.signal,
      onStep: (at) => path.push(at),
    });
    this.evaluations += evaluations;
    this.work += evaluations * (this.passWork.full + (isSeparable ? this.passWork.linear : 0));
    const cost = Math.max(evaluation.cost, this.leastCost);
    return { point, cost, approach: path.slice(0, -1), converged: hasConverged(stop) };
  }
}

/** Runs `work` with a landscape that is released afterwards. */
export async function withLandscape<Result>(
  problem: Problem,
  rows: number,
  signal: AbortSignal | undefined,
  work: (landscape: CurveLandscape) => Promise<Result>,
): Promise<Result> {
  const landscape = new CurveLandscape(problem, rows, signal);
  try {
    return await work(landscape);
  } finally {
    landscape.dispose();
  }
}
