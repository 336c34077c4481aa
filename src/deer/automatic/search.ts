/** The search for the model of a trace: its mask, zero time, pathways and background. */
import type { BackgroundCandidate } from "./backgrounds.ts";
import { refinedGrid } from "./distances.ts";
import { advantage, type Hypothesis, type Ranked, ranked } from "./evidence.ts";
import { excludedBy, hasSameMask } from "./mask.ts";
import { pathwayCandidates, priorCostOf, significantPathways } from "./pathways.ts";
import { type BackgroundPlan, type Extra, type Plan, withExcluded } from "./plan.ts";
import { widthOf, withPenalties } from "./smoothing.ts";
import type { Timing } from "./timing.ts";
import type { Fitter, Trial } from "./trial.ts";

export interface Search {
  readonly attempt: Fitter;
  /** What every model starts from. */
  readonly first: Omit<Plan, "background" | "depth">;
  readonly timing: Timing;
  readonly backgrounds: readonly BackgroundCandidate[];
  /** Whether there may be pathways beside the main one. */
  readonly mayAddPathways: boolean;
  /** The points that the user left out. */
  readonly excluded: readonly number[];
}

/** A model this many units of chi-square behind the best will not overtake it under other conditions. */
const HOPELESS = 300;
const MOST_ROUNDS = 3;
/** α has settled when it changes by less than this factor. */
const SETTLED = 2;

/** What a fit says of the mask, the grid and the penalties. */
async function conditionsFrom(
  trial: Trial,
  { excluded }: Search,
  width?: number,
): Promise<Pick<Plan, "trace" | "r" | "smoothing" | "compactness">> {
  const { smoothing, compactness } = await withPenalties(trial, width);
  const { trace } = withExcluded(trial.plan, excludedBy(trial, excluded));
  return { trace, r: refinedGrid(trial), smoothing, compactness };
}

/** Fits again under the conditions that the last fit asks for, until they stay as they are. */
export async function settle(search: Search, from: Trial): Promise<Trial> {
  let trial = from;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const before = trial.plan;
    const plan = { ...before, ...(await conditionsFrom(trial, search)) };
    const isSettled =
      hasSameMask(plan, before) &&
      plan.r.length === before.r.length &&
      Math.abs(Math.log(plan.smoothing / before.smoothing)) < Math.log(SETTLED);
    trial = await search.attempt(plan, trial);
    if (isSettled) break;
  }
  return trial;
}

function withPriorCost({ backgrounds }: Search, trial: Trial): Hypothesis {
  const { background, extras, depth } = trial.plan;
  const { priorCost = 0 } =
    backgrounds.find((candidate) => candidate.background.model === background.model) ?? {};
  return { trial, priorCost: extras.reduce((sum, extra) => sum + priorCostOf(extra, depth), priorCost) };
}

/** The time of a pathway that is still too weak would jump about and stop the fit, so the amplitudes go first. */
async function withPathways(attempt: Fitter, alone: Trial, extras: readonly Extra[]): Promise<Trial> {
  const held = await attempt(
    { ...alone.plan, extras: extras.map((extra) => ({ ...extra, range: undefined })) },
    alone,
  );
  if (extras.every(({ range }) => range === undefined)) return held;
  const free = held.plan.extras.map((extra, index) => ({ ...extra, range: extras[index].range }));
  return attempt({ ...held.plan, extras: free }, held);
}

/** Another background, started from the parameters that it shares with the trial's. */
function withBackground({ plan }: Trial, background: BackgroundPlan): Plan {
  const start = Object.entries(background.start ?? {}).map(([name, value]) => [
    name,
    plan.background.start?.[name] ?? value,
  ]);
  return { ...plan, background: { ...background, start: Object.fromEntries(start) } };
}

/** Every background, with the main pathway alone and with each set of others. */
async function survey({ attempt, timing, backgrounds, mayAddPathways, first }: Search): Promise<Trial[]> {
  const trials: Trial[] = [];
  for (const { background, depth } of backgrounds) {
    const alone = await attempt({ ...first, background, depth });
    const earlier = trials.filter(({ plan }) => plan.extras.length === 0);
    const isHopeless = earlier.some((trial) => advantage(trial, alone) > HOPELESS);
    const isRepeat = earlier.some(
      (trial) => trial.plan.background.model === background.model && Math.abs(advantage(trial, alone)) < 2,
    );
    if (isHopeless || isRepeat) continue;
    // A plainer background that already fits better is the nearer start, and has found the pathways.
    const nearer = trials.findLast((trial) => trial.plan.extras.length > 0 && advantage(trial, alone) > 0);
    trials.push(alone);
    if (nearer) trials.push(await attempt(withBackground(nearer, background), nearer));
    else if (mayAddPathways)
      for (const extras of pathwayCandidates(alone, timing))
        trials.push(await withPathways(attempt, alone, extras));
  }
  return trials;
}

/** Without the pathways that are not worth their prior cost. */
async function pruned(attempt: Fitter, full: Trial): Promise<Trial> {
  const extras = significantPathways(full);
  const isAll = extras.length === full.plan.extras.length;
  return isAll || extras.length === 0 ? full : attempt({ ...full.plan, extras }, full);
}

/** The models, best first. All are fitted once to learn the conditions, and then compared under those. */
export async function compareModels(search: Search): Promise<Ranked[]> {
  const rough = ranked((await survey(search)).map((trial) => withPriorCost(search, trial)));
  const contenders = rough.filter(({ excess }) => excess < HOPELESS).map(({ trial }) => trial);
  // A false peak widens a distribution, and must not thereby weaken the penalty that is to remove it.
  const conditions = await conditionsFrom(contenders[0], search, Math.min(...contenders.map(widthOf)));
  const compared: Hypothesis[] = [];
  for (const trial of contenders)
    compared.push(withPriorCost(search, await search.attempt({ ...trial.plan, ...conditions }, trial)));
  const hypotheses: Hypothesis[] = [];
  for (const entry of ranked(compared)) {
    // Dropping pathways saves at most their prior cost.
    const saving = entry.trial.plan.extras.reduce(
      (sum, extra) => sum + priorCostOf(extra, entry.trial.plan.depth),
      0,
    );
    const couldWin = entry.excess < saving && entry.trial.plan.extras.length > 1;
    hypotheses.push(couldWin ? withPriorCost(search, await pruned(search.attempt, entry.trial)) : entry);
  }
  return ranked(hypotheses);
}
