import { Random } from "../../numerics/random.ts";
import { improves, sameCost, searchMinima, type Tally } from "../../solve/multistart.ts";
import type { Candidate } from "../../solve/separation.ts";
import { GpuSearch } from "../gpu/swarm.ts";
import { namedValues, type Problem, pointCount } from "../problem/problem.ts";
import { rankOnAllRows, type SearchContext } from "./all-rows.ts";
import { hasBreaks, settleBreaks } from "./breakpoints.ts";
import { type CurveLandscape, withLandscape } from "./landscape.ts";
import { CurveMoves } from "./moves.ts";
import { partCount, separateStarts } from "./parts.ts";
import { betterPlaneWave, slowestAlias } from "./plane-waves.ts";
import {
  type Difficulty,
  type Doubt,
  doubtAbout,
  leavesOnlyNoise,
  SAMPLE_ROWS,
  type Standing,
  StoppingRule,
  standsOutFromNoise,
} from "./policy.ts";
import { polish, simplest } from "./polish.ts";
import { relatedMinima } from "./related.ts";
import { ResidualTests } from "./residual-tests.ts";
import { roundsOf } from "./rounds.ts";
import { ruleStarts } from "./seeds.ts";
import { bestCompletion, type Draft, opened } from "./starts.ts";

export interface Search {
  /** Where the starts ended, best first, with their costs on the search's sample of the rows. */
  readonly minima: readonly Candidate[];
  readonly starts: number;
  readonly evaluations: number;
  readonly linear: readonly boolean[];
  readonly phases: ReadonlySet<number>;
  /** It saw only some of the rows. */
  readonly isSampled: boolean;
  readonly doubt?: Doubt;
}

export interface SearchOptions {
  /** Points to try first. */
  readonly seeds?: readonly Draft[];
  /** The search only checks a minimum that is sound by itself, and may end once nearly all starts agree. */
  readonly acceptsConsensus?: boolean;
}

/** Looks for the global minimum. The user's starts, where there are any, are tried first. */
export async function search(
  problem: Problem,
  control: SearchContext,
  options: SearchOptions = {},
): Promise<Search> {
  const first = await searchSample(problem, SAMPLE_ROWS.usual, control, options);
  if (!first.needsMoreRows) return first;
  const seeds = [...(options.seeds ?? []), [...first.minima[0].point]];
  const second = await searchSample(problem, SAMPLE_ROWS.larger, control, { ...options, seeds });
  return {
    ...second,
    starts: first.starts + second.starts,
    evaluations: first.evaluations + second.evaluations,
  };
}

function searchSample(
  problem: Problem,
  rows: number,
  control: SearchContext,
  { seeds: given = [], acceptsConsensus = false }: SearchOptions,
): Promise<Search & { needsMoreRows: boolean }> {
  return withLandscape(problem, rows, control.signal, async (landscape) => {
    const random = new Random(problem.job.seed ?? 1);
    const difficulty = difficultyOf(landscape);
    const drafts = [...given, ruleStarts(landscape.problem)];
    const searchPart = async (part: Problem, seeds: readonly Draft[]): Promise<Candidate | undefined> =>
      (await search(part, { signal: control.signal }, { seeds })).minima[0];
    if (difficulty.series > 1 && difficulty.nonlinear > 0)
      drafts.push(...(await separateStarts(problem, searchPart)));
    const seeds = await completeSeeds(landscape, drafts, random);

    const gpu = new GpuSearch(landscape, difficulty, control);
    const proposed = await gpu.opening();

    // The GPU has made the starts that were asked for.
    const rule = new StoppingRule(
      gpu.swarm ? { ...problem.job, starts: undefined } : problem.job,
      difficulty,
      acceptsConsensus,
    );
    const moves = new CurveMoves(landscape, random);
    const tests = new ResidualTests(landscape);
    const standingOf = (tally: Tally): Standing => ({
      ...tally,
      work: landscape.work,
      residualChance: () => tests.chance(tally.minima[0]),
      mayHideFasterWave: () => tests.mayHideFasterWave(tally.minima[0]),
    });
    let fraction = 0;
    const tally = await searchMinima(moves, random, {
      seeds: [...seeds, ...proposed],
      rounds: roundsOf(landscape, moves, control),
      chainPatience: rule.chainPatience,
      signal: control.signal,
      isFinished: (now) => {
        if (gpu.settles(now) || rule.isFinished(standingOf(now))) return true;
        moves.isProlonged = rule.isProlonged(now);
        // A gain renews the search's patience, but a progress bar should not run backwards.
        fraction = Math.min(1, Math.max(fraction, rule.progress(standingOf(now))));
        const [best] = now.minima;
        control.onProgress?.({
          stage: "Searching",
          fraction,
          parameters: best && namedValues(problem, best.point),
        });
        return false;
      },
    });
    for (const point of await gpu.secondOpinion(tally.minima[0], () => leavesOnlyNoise(standingOf(tally))))
      admit(tally, await moves.descend(point));
    const retuned = await betterPlaneWave(landscape, tally.minima[0], random);
    if (retuned) admit(tally, retuned);
    const doubt = doubtAbout(standingOf(tally), difficulty, () => tests.periodicityChance(tally.minima[0]));

    const isSampled = landscape.isSampled && difficulty.nonlinear > 0 && tally.minima.length > 0;
    const ranked = isSampled ? await rankOnAllRows(problem, landscape, tally.minima, control) : tally.minima;
    const minima = await finish(landscape, moves, ranked, random);
    const mayTakeMoreRows = isSampled && problem.job.starts === undefined && problem.series.length === 1;
    gpu.record(minima[0]);
    return {
      minima,
      doubt,
      isSampled,
      starts: seeds.length + tally.starts + (gpu.swarm?.starts ?? 0),
      evaluations: landscape.evaluations,
      linear: landscape.linear,
      phases: landscape.phases,
      needsMoreRows: mayTakeMoreRows && !(await standsOut(landscape, minima[0], random)),
    };
  });
}

/** Counts a minimum that was reached without the search's help. */
function admit(tally: Tally, minimum: Candidate): void {
  if (!Number.isFinite(minimum.cost)) return;
  const [best] = tally.minima;
  if (best === undefined || improves(minimum, best)) tally.independent = 1;
  else if (sameCost(minimum.cost, best.cost)) tally.independent++;
  tally.minima.push(minimum);
  tally.minima.sort((a, b) => a.cost - b.cost);
}

function difficultyOf(landscape: CurveLandscape): Difficulty {
  const { problem, models } = landscape;
  return {
    nonlinear: problem.series.reduce(
      (most, { predictor }) =>
        Math.max(most, predictor.columns.filter((column) => landscape.sought[column]).length),
      0,
    ),
    series: partCount(problem),
    isRugged: models.some(({ structure }) => structure.isRugged),
  };
}

/** The ways that are tried to fill in what a seed leaves open. */
const SEED_DRAWS = 25;

async function completeSeeds(
  landscape: CurveLandscape,
  drafts: readonly Draft[],
  random: Random,
): Promise<(readonly number[])[]> {
  const seeds = [];
  for (const draft of drafts) {
    const isComplete = draft.every((value, i) => value !== undefined || landscape.linear[i]);
    seeds.push((await bestCompletion(landscape, draft, isComplete ? 1 : SEED_DRAWS, random)).point);
  }
  return seeds;
}

/** The minima with the best one's neighbours among them, and the best of all converged fully. */
async function finish(
  landscape: CurveLandscape,
  moves: CurveMoves,
  found: readonly Candidate[],
  random: Random,
): Promise<Candidate[]> {
  if (found.length === 0) return [];
  const related = await relatedMinima(landscape, found[0], random, (point) => moves.descend(point));
  const minima = [...found, ...related]
    .filter((minimum) => moves.isBelieved(minimum))
    .sort((a, b) => a.cost - b.cost);
  const best = await slowestAlias(landscape, simplest(landscape, minima));
  const settled = hasBreaks(landscape, true) ? await settleBreaks(landscape, best, random) : best;
  return [await polish(landscape, settled), ...minima];
}

const BLIND_DRAWS = 5;

/** Whether each component of the best fit is significantly better than one that was drawn blindly. */
async function standsOut(landscape: CurveLandscape, best: Candidate, random: Random): Promise<boolean> {
  const rows = pointCount(landscape.problem);
  for (const model of landscape.models) {
    for (const component of model.components) {
      const draft = opened(best.point, component.all);
      let isSignificant = false;
      for (let draw = 0; draw < BLIND_DRAWS && !isSignificant; draw++)
        isSignificant = standsOutFromNoise(
          best.cost,
          (await bestCompletion(landscape, draft, 1, random)).cost,
          rows,
        );
      if (!isSignificant) return false;
    }
  }
  return true;
}
