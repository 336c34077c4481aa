import { crossingsBeyond } from "../../inference/change-point.ts";
import { clamp } from "../../numerics/vector.ts";
import { descendInStages } from "../descent/stages.ts";
import { crossingsOf } from "../problem/crossings.ts";
import { Objective } from "../problem/objective.ts";
import type { Problem } from "../problem/problem.ts";
import { isDivisible, subproblemOf } from "../problem/subproblem.ts";

export interface Refit {
  readonly point: readonly number[];
  readonly cost: number;
}

/** The gaps between rows that a step is tried in on each side, counted from its own. */
const GAPS_TRIED = [0, 1, 2, 4, 7, 12, 20];

/** Fits a problem again and again from near its minimum, with some parameters held at their starts. */
export class Refitter {
  readonly problem: Problem;
  /** For each of its problem's free parameters, the position in a point of the whole problem. */
  readonly columns: readonly number[];
  /** Passes over the rows so far. */
  evaluations = 0;
  private readonly held: readonly number[];
  private readonly objective: Objective;
  private readonly signal?: AbortSignal;

  constructor(problem: Problem, held: readonly number[], signal?: AbortSignal, columns?: readonly number[]) {
    this.problem = problem;
    this.columns = columns ?? [...problem.free.keys()];
    this.held = held;
    this.signal = signal;
    this.objective = new Objective(problem, problem.job.loss ?? "linear");
  }

  /** Runs `work` and releases the rows. */
  async serve<Result>(work: (refitter: Refitter) => Promise<Result>): Promise<Result> {
    try {
      return await work(this);
    } finally {
      this.objective.dispose();
    }
  }

  async refit(guess: readonly number[]): Promise<Refit> {
    const { problem, objective, signal } = this;
    const [lower, upper] = [[...problem.bounds.lower], [...problem.bounds.upper]];
    const start = guess.map((entry, i) => clamp(entry, lower[i], upper[i]));
    for (const column of this.held) lower[column] = upper[column] = start[column];
    const maxEvaluations = problem.job.loss === "l1" ? 1500 : 300;
    const { point, evaluation, evaluations } = await descendInStages(
      { ...problem, bounds: { lower, upper } },
      objective,
      start,
      "nearby",
      {
        gtol: 1e-5,
        xtol: 1e-7,
        maxEvaluations,
        signal,
      },
    );
    this.evaluations += evaluations;
    return { point, cost: evaluation.cost };
  }

  /** As `refit`, with each of the held `steps` moved to the best gap nearby. A side is left once it costs `hopeless` more. */
  async refitWithSteps(guess: readonly number[], steps: readonly number[], hopeless: number): Promise<Refit> {
    const { lower, upper } = this.problem.bounds;
    let best = await this.refit(guess);
    for (const column of steps) {
      const { point } = best;
      const crossings = crossingsOf(this.problem, point, column);
      for (const edge of [lower[column], upper[column]]) {
        const beyond = crossingsBeyond(crossings, point[column], edge);
        for (const gap of GAPS_TRIED.filter((count) => count + 1 < beyond.length)) {
          const moved = await this.refit(point.with(column, (beyond[gap] + beyond[gap + 1]) / 2));
          if (moved.cost < best.cost) best = moved;
          if (!(moved.cost < best.cost + hopeless)) break;
        }
      }
    }
    return best;
  }
}

/** With more datasets, what they share is known so well that the profile of one dataset's parameter can hold it. */
const MOST_JOINED = 12;

/** Gives a refitter for what matters to a column, which it holds, as it does the `steps`. */
export function refittersOf(
  problem: Problem,
  steps: readonly number[],
  signal?: AbortSignal,
): (column: number) => Refitter {
  const { series, penalties, job } = problem;
  const isSeparable = isDivisible(problem) && penalties.length === 0 && job.constraint === undefined;
  if (series.length <= MOST_JOINED || !isSeparable)
    return (column) => new Refitter(problem, [column, ...steps], signal);
  const users = problem.free.map((): number[] => []);
  for (const [index, { predictor }] of series.entries())
    for (const used of predictor.columns) users[used].push(index);
  const isStep = new Set(steps);
  return (column) => {
    const { problem: part, columns } = subproblemOf(problem, users[column]);
    const inside = new Set(users[column]);
    const isHeld = (whole: number): boolean =>
      whole === column || isStep.has(whole) || users[whole].some((index) => !inside.has(index));
    const held = [...columns.keys()].filter((own) => isHeld(columns[own]));
    return new Refitter({ ...problem, ...part }, held, signal, columns);
  };
}
