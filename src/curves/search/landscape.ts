import type { Node } from "../../formula/node.ts";
import { SerialCorrelation } from "../../inference/residuals.ts";
import { Random } from "../../numerics/random.ts";
import { clamp, median } from "../../numerics/vector.ts";
import { Anatomy } from "../../solve/anatomy.ts";
import { drawParameters } from "../../solve/draw.ts";
import type { Evaluation } from "../../solve/evaluator.ts";
import type { Landscape } from "../../solve/multistart.ts";
import { type Candidate, LinearSolver } from "../../solve/separation.ts";
import { logUniform, Terrain } from "../../solve/terrain.ts";
import { type MinimiseOptions, minimise } from "../../solve/trust-region.ts";
import { descendTogether, suitsRefits } from "../batch/refit.ts";
import type { Kernel } from "../problem/kernel.ts";
import { linearMask } from "../problem/linear.ts";
import { Objective } from "../problem/objective.ts";
import { FormulaPredictor } from "../problem/predictor.ts";
import type { Problem, Series } from "../problem/problem.ts";
import { weightedResiduals } from "../problem/sample.ts";
import { searchSurrogate } from "./surrogate.ts";

/**
 * From this many starts on, the batch solver descends. It is often ten times as fast as variable projection, and
 * reaches the best minimum nine tenths as often, which a short search cannot afford.
 */
const BATCH_STARTS = 100;

/** A point in the making. */
export type Draft = (number | undefined)[];

/** A curve fit as the global search sees it. */
export class CurveLandscape implements Landscape {
  readonly problem: Problem;
  readonly linear: readonly boolean[];
  /** The parameters that turned out to be angles. */
  readonly phases = new Set<number>();
  /** Passes over the rows so far. */
  evaluations = 0;
  /** The batch solver takes the descents for as long as it finishes about half of them. */
  private batchCredit: number;
  private readonly objective: Objective;
  private readonly linearObjective: Objective;
  private readonly solver: LinearSolver;
  private readonly signal?: AbortSignal;
  private readonly spacings: readonly number[];
  private readonly anatomies = new Map<Kernel, Anatomy>();
  private readonly terrains = new Map<Candidate | undefined, Terrain[]>();

  constructor(full: Problem, signal?: AbortSignal) {
    this.problem = searchSurrogate(full);
    this.signal = signal;
    this.batchCredit = (full.job.starts ?? 0) >= BATCH_STARTS && suitsRefits(this.problem) ? 10 : 0;
    this.linear = linearMask(full);
    this.objective = new Objective(this.problem, "linear");
    this.linearObjective = new Objective(this.problem, "linear", this.linear);
    this.solver = new LinearSolver(this.linearObjective, this.linear, full.bounds);
    this.spacings = this.problem.series.map(({ rows }, index) => {
      const steps = rows.x[0].map((value, i, x) => value - x[i - 1]).filter((step) => step > 0);
      return (median(steps) * rows.count) / full.series[index].rows.count;
    });
  }

  dispose(): void {
    this.objective.dispose();
    this.linearObjective.dispose();
  }

  evaluate(point: readonly number[]): Evaluation | Promise<Evaluation> {
    return this.objective.evaluate(point);
  }

  screen(point: readonly number[]): Promise<Candidate> {
    this.evaluations++;
    return this.solver.project(point);
  }

  async descend(point: readonly number[]): Promise<Candidate> {
    if (this.batchCredit > 0) {
      const [{ minimum, passes }] = descendTogether(this.problem, point, this.problem.series[0].rows.y);
      this.evaluations += passes;
      this.batchCredit += minimum ? 1 : -1;
      if (minimum) return { point: minimum.point, cost: Math.max(minimum.cost, this.leastCost) };
    }
    return this.refine(point, { gtol: 1e-4, maxEvaluations: 80 });
  }

  /** Costs below this are rounding error, and count as equal. */
  get leastCost(): number {
    return (1e-14 * this.objective.dataNorm) ** 2;
  }

  async refine(start: readonly number[], options: MinimiseOptions): Promise<Candidate> {
    const path: (readonly number[])[] = [];
    const { point, evaluation, evaluations } = await minimise(this.objective, start, {
      ...options,
      bounds: this.problem.bounds,
      separation: this.linear.includes(true) ? this.solver : undefined,
      signal: this.signal,
      onStep: (at) => path.push(at),
    });
    this.evaluations += evaluations;
    return { point, cost: Math.max(evaluation.cost, this.leastCost), approach: path.slice(0, -1) };
  }

  isExhausted({ point, cost }: Candidate): boolean {
    const correlation = new SerialCorrelation();
    for (const series of this.problem.series) correlation.add(weightedResiduals(series, point));
    return cost <= 1e6 * this.leastCost || correlation.pValue > 0.05;
  }

  draw(random: Random, from?: Candidate): number[] {
    if (from === undefined)
      return this.complete(
        this.linear.map(() => undefined),
        random,
      );
    const draft: Draft = [...from.point];
    const { predictor } = this.problem.series[random.below(this.problem.series.length)];
    const groups = predictor instanceof FormulaPredictor ? this.groupsOf(predictor) : [];
    for (let count = random.uniform() < 0.25 ? 2 : 1; count > 0; count--) {
      const alone = [predictor.columns[random.below(predictor.columns.length)]];
      const group =
        groups.length > 0 && random.uniform() < 0.85 ? groups[random.below(groups.length)] : alone;
      for (const column of group) draft[column] = undefined;
    }
    return this.complete(draft, random, from);
  }

  /** Draws what the draft leaves open, guided by the residuals of `from` if given. */
  complete(draft: Draft, random: Random, from?: Candidate): number[] {
    const { series, free, bounds } = this.problem;
    bounds.lower.forEach((lower, i) => {
      if (lower === bounds.upper[i]) draft[i] = lower;
    });
    // The datasets of a global fit tend to be alike, so they get the same random numbers.
    const seed = random.below(2 ** 32);
    series.forEach(({ predictor }, index) => {
      if (!(predictor instanceof FormulaPredictor)) return;
      if (predictor.columns.every((column) => this.linear[column] || draft[column] !== undefined)) return;
      const stream = new Random(seed);
      const slotOf = (node: Node): (typeof free)[number] =>
        predictor.slots[predictor.kernel.slots.indexOf(node)];
      const values = {
        get: (node: Node): number | undefined => {
          const { index: column, value } = slotOf(node);
          return column < 0 ? value : draft[column];
        },
        set: (node: Node, value: number): void => {
          const { index: column, lower, upper } = slotOf(node);
          draft[column] = intoBounds(value, lower, upper, stream);
        },
        markPhase: (node: Node): void => void this.phases.add(slotOf(node).index),
      };
      drawParameters(this.anatomyOf(predictor), this.terrainOf(index, from), values, stream);
    });
    return draft.map((value, i) => {
      if (value !== undefined) return value;
      const near = (free[i].value || 1) * logUniform(random, 0.01, 100) * (random.uniform() < 0.85 ? 1 : -1);
      return this.linear[i]
        ? clamp(0, bounds.lower[i], bounds.upper[i])
        : intoBounds(near, bounds.lower[i], bounds.upper[i], random);
    });
  }

  private anatomyOf({ kernel }: FormulaPredictor): Anatomy {
    let anatomy = this.anatomies.get(kernel);
    if (anatomy === undefined) {
      const users = this.problem.series.flatMap(({ predictor }) =>
        predictor instanceof FormulaPredictor && predictor.kernel === kernel ? [predictor] : [],
      );
      const isLinear = (slot: number): boolean => users.every(({ slots }) => this.linear[slots[slot].index]);
      const nodes = (linear: boolean): Node[] =>
        kernel.free.filter((slot) => isLinear(slot) === linear).map((slot) => kernel.slots[slot]);
      anatomy = new Anatomy(kernel.root, nodes(true), nodes(false));
      this.anatomies.set(kernel, anatomy);
    }
    return anatomy;
  }

  private groupsOf(predictor: FormulaPredictor): number[][] {
    const { slots, kernel } = predictor;
    return this.anatomyOf(predictor).groups.map((group) =>
      group.map((node) => slots[kernel.slots.indexOf(node)].index),
    );
  }

  private terrainOf(index: number, from: Candidate | undefined): Terrain {
    const terrains = this.terrains.get(from) ?? [];
    this.terrains.set(from, terrains);
    const series: Series = this.problem.series[index];
    const { x, y } = series.rows;
    terrains[index] ??= new Terrain(
      x,
      y,
      from ? weightedResiduals(series, from.point) : y,
      this.spacings[index],
    );
    return terrains[index];
  }
}

/** A value outside its bounds is mirrored inside or, between two bounds, drawn anew. */
function intoBounds(value: number, lower: number, upper: number, random: Random): number {
  const inside = (candidate: number): boolean => candidate > lower && candidate < upper;
  if (inside(value)) return value;
  if (inside(-value)) return -value;
  if (Number.isFinite(upper - lower)) {
    return lower > 0 && random.uniform() < 0.5
      ? logUniform(random, lower, upper)
      : lower + (upper - lower) * random.uniform();
  }
  const edge = Number.isFinite(lower) ? lower : upper;
  return edge + (edge - value) * logUniform(random, 0.03, 3);
}
