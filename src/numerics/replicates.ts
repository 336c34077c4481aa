/** The values of y that share one x. */
export interface Replicates {
  readonly x: number;
  readonly count: number;
  readonly mean: number;
  /** The weighted sum of squared distances from the mean. */
  readonly squares: number;
}

/** In the order in which the values of x first appear, by Welford's update. Missing values are passed over. */
export function replicatesByX(x: Float64Array, y: Float64Array, inverseSigma?: Float64Array): Replicates[] {
  const groups = new Map<
    number,
    { x: number; count: number; weight: number; mean: number; squares: number }
  >();
  for (let row = 0; row < y.length; row++) {
    if (!Number.isFinite(x[row] + y[row])) continue;
    const group = groups.get(x[row]) ?? { x: x[row], count: 0, weight: 0, mean: 0, squares: 0 };
    const step = y[row] - group.mean;
    const weight = (inverseSigma?.[row] ?? 1) ** 2;
    group.count++;
    group.weight += weight;
    group.mean += (step * weight) / group.weight;
    group.squares += weight * step * (y[row] - group.mean);
    groups.set(x[row], group);
  }
  return [...groups.values()];
}

/** Longer columns are no designed experiment, and would take long to group. */
export const MOST_REPLICATED_ROWS = 20_000;

/** Whether some x has more than one y. */
export function hasReplicates(x: readonly Float64Array[], y: Float64Array): boolean {
  if (x.length > 1 || y.length > MOST_REPLICATED_ROWS) return false;
  return replicatesByX(x[0], y).some(({ count }) => count > 1);
}
