import type { Control } from "../../base/control.ts";
import { Random } from "../../numerics/random.ts";
import { median } from "../../numerics/vector.ts";
import { sameCost, searchMinima } from "../../solve/multistart.ts";
import type { Candidate } from "../../solve/separation.ts";
import type { Kernel } from "../problem/kernel.ts";
import { FormulaPredictor } from "../problem/predictor.ts";
import { namedValues, type Problem } from "../problem/problem.ts";
import { subproblemOf } from "../problem/subproblem.ts";
import { wiggle } from "./between.ts";
import { conventionalPoint } from "./conventions.ts";
import { CurveLandscape, type Draft } from "./landscape.ts";
import { givenStarts, ruleStarts } from "./seeds.ts";

export interface Search {
  /** Where the starts ended, best first, with their costs on the search's sample of the rows. */
  readonly minima: readonly Candidate[];
  readonly starts: number;
  readonly evaluations: number;
  readonly linear: readonly boolean[];
  readonly phases: ReadonlySet<number>;
}

/** Looks for the global minimum. The user's starts, where there are any, are tried first. */
export async function search(
  problem: Problem,
  control: Control,
  extraSeeds: readonly Draft[] = [],
  acceptsConsensus: boolean = false,
): Promise<Search> {
  const landscape = new CurveLandscape(problem, control.signal);
  try {
    const { linear, phases } = landscape;
    const random = new Random(problem.job.seed ?? 1);
    const { lower, upper } = problem.bounds;
    const isSought = (column: number): boolean => !linear[column] && lower[column] < upper[column];
    const nonlinear = problem.series.reduce(
      (most, { predictor }) => Math.max(most, predictor.columns.filter(isSought).length),
      0,
    );
    const drafts = [...extraSeeds, ruleStarts(landscape.problem)];
    if (problem.series.length > 1 && nonlinear > 0) drafts.push(...(await separateStarts(problem, control)));
    const seeds = [];
    for (const draft of drafts) seeds.push(await bestCompletion(landscape, draft, random));
    const [leastStarts, mostStarts] = startRange(problem, nonlinear);
    let starts = seeds.length;
    const minima = await searchMinima(landscape, random, {
      seeds,
      leastStarts,
      mostStarts,
      acceptsConsensus,
      signal: control.signal,
      onStart: (started, best) => {
        starts = seeds.length + started + 1;
        const parameters = best && control.onProgress && namedValues(problem, best.point);
        control.onProgress?.({ stage: "Searching", fraction: started / mostStarts, parameters });
      },
    });
    if (minima.length > 0) minima.unshift(await polish(landscape, simplest(landscape, minima)));
    return { minima, starts, evaluations: landscape.evaluations, linear, phases };
  } finally {
    landscape.dispose();
  }
}

function startRange({ job, series }: Problem, nonlinear: number): [number, number] {
  if (nonlinear === 0) return [0, 0];
  if (job.starts !== undefined) return [job.starts, job.starts];
  // A global fit of many datasets is seeded by their separate fits, and each joint start costs as much as those.
  const share = Math.min(1, 4 / series.length);
  return [Math.floor(share * (4 + 6 * nonlinear)), Math.ceil(share * Math.min(400, 40 * nonlinear))];
}

/** The best of a few ways to fill in what a draft leaves open. */
async function bestCompletion(
  landscape: CurveLandscape,
  draft: Draft,
  random: Random,
): Promise<readonly number[]> {
  let best = await landscape.screen(landscape.complete([...draft], random));
  const isComplete = draft.every((value, i) => value !== undefined || landscape.linear[i]);
  for (let draws = isComplete ? 0 : 24; draws > 0; draws--) {
    const candidate = await landscape.screen(landscape.complete([...draft], random));
    if (candidate.cost < best.cost) best = candidate;
  }
  return best.point;
}

/** Of the minima that tie with the best, one that is no alias and has the fewest negative values. */
function simplest({ problem, phases }: CurveLandscape, minima: readonly Candidate[]): Candidate {
  const negatives = ({ point }: Candidate): number =>
    point.filter((value, i) => value < 0 && !phases.has(i)).length;
  const tied = minima.filter(({ cost }) => sameCost(cost, minima[0].cost));
  const wiggles = tied.map(({ point }) => wiggle(problem, point));
  const least = wiggles.reduce((a, b) => Math.min(a, b));
  return tied
    .filter((_, i) => wiggles[i] <= 1.001 * least)
    .reduce((best, next) => (negatives(next) < negatives(best) ? next : best));
}

/** Converges fully, then makes widths positive and angles small wherever the model cannot tell the difference. */
async function polish(landscape: CurveLandscape, rough: Candidate): Promise<Candidate> {
  const converged = await landscape.refine(rough.point, { gtol: 1e-7, maxEvaluations: 1000 });
  const { lower, upper } = landscape.problem.bounds;
  let { point } = converged;
  const reference = await landscape.screen(point);
  const tolerance = 1e-9 * reference.cost + 1e14 * landscape.leastCost;
  const adoptIfEqual = async (other: readonly number[]): Promise<void> => {
    if (
      other.every((value, i) => value === point[i]) ||
      other.some((value, i) => value < lower[i] || value > upper[i])
    )
      return;
    const candidate = await landscape.screen(other);
    if (candidate.cost <= reference.cost + tolerance) point = candidate.point;
  };
  const isUnguided = landscape.problem.free.every(({ value }) => value === undefined);
  for (let i = 0; i < Math.min(point.length, 64); i++) {
    if (landscape.linear[i]) continue;
    const turned = point[i] - 2 * Math.PI * Math.round(point[i] / (2 * Math.PI));
    await adoptIfEqual(point.with(i, landscape.phases.has(i) ? turned : Math.abs(point[i])));
  }
  if (isUnguided) await adoptIfEqual(conventionalPoint(landscape.problem, point));
  return {
    point,
    cost: converged.cost,
    approach: [...(rough.approach ?? []), ...(converged.approach ?? [])],
  };
}

/** The datasets that get a full search. The others first try the answer of the one before. */
const FULLY_SEARCHED = 4;

/** Fits each dataset alone. Shared parameters take the median of their values, or the first dataset's. */
async function separateStarts(problem: Problem, { signal }: Control): Promise<Draft[]> {
  const proposals = problem.free.map((): number[] => []);
  let previous: { kernel: Kernel; point: readonly number[] } | undefined;
  for (const [index, { predictor, rows }] of problem.series.entries()) {
    if (!(predictor instanceof FormulaPredictor) || rows.count <= predictor.columns.length) continue;
    const single = subproblemOf(problem, [index]).problem;
    const warm = previous?.kernel === predictor.kernel ? [[...previous.point]] : [];
    const quick = index >= FULLY_SEARCHED && warm.length > 0;
    const [best] = (
      await search(quick ? { ...single, job: { ...single.job, starts: 1 } } : single, { signal }, warm)
    ).minima;
    if (best === undefined) continue;
    previous = { kernel: predictor.kernel, point: best.point };
    predictor.columns.forEach((column, position) => void proposals[column].push(best.point[position]));
  }
  const choices = [median, (values: number[]): number => values[0]];
  return choices.map((choose) =>
    givenStarts(problem).map(
      (given, i) => given ?? (proposals[i].length > 0 ? choose(proposals[i]) : undefined),
    ),
  );
}
