/**
 * A pattern in the residuals makes a single fit search for a better minimum. Where the model is a little wrong, every
 * dataset of a batch has one, and the searches would take a hundred times as long as the fits and find nothing. So the
 * worst are searched first, and the rest only for as long as that changes something. None of them is called good.
 */
import { sameCost } from "../../solve/multistart.ts";
import type { Attempt } from "../each.ts";

/** A dataset that the batch solver has fitted and found doubtful, with a pattern in its residuals. */
export interface Misfit {
  readonly dataset: number;
  readonly rss: number;
  /** The share of the variance of y that is in the pattern. */
  readonly share: number;
}

/** Each later round is twice as large as the one before. */
const FIRST_ROUND = 2;
const OF_THE_SEARCH = ["better-minimum", "recovered", "other-minima", "search-unsettled"];

const confirms = (attempt: Attempt, { rss }: Misfit): boolean =>
  attempt.status === "converged" &&
  sameCost(attempt.statistics.rss, rss) &&
  !attempt.warnings.some(({ code }) => OF_THE_SEARCH.includes(code));

/** The full fits that say something else than the batch solver did, by dataset. */
export async function searchMisfits(
  misfits: readonly Misfit[],
  fitFully: (datasets: readonly number[]) => Promise<Attempt[]>,
): Promise<Map<number, Attempt>> {
  const waiting = misfits.toSorted((a, b) => b.share - a.share || a.dataset - b.dataset);
  const changed = new Map<number, Attempt>();
  for (let size = FIRST_ROUND, before = -1; waiting.length > 0 && changed.size > before; size *= 2) {
    before = changed.size;
    const round = waiting.splice(0, size);
    for (const [at, attempt] of (await fitFully(round.map(({ dataset }) => dataset))).entries())
      if (!confirms(attempt, round[at])) changed.set(round[at].dataset, attempt);
  }
  return changed;
}
