/** The states that a session went through, and which of them stay within the budget. */

export const MOST_STATES = 30;
export const MOST_MEGABYTES = 50;
/** Without it, the states of the last seconds would outweigh all others. */
const LEAST_AGE_MILLISECONDS = 10_000;

export interface SavedState {
  /** In milliseconds since 1970. No two states of a session have the same. */
  readonly saved: number;
  readonly description: string;
  readonly manifest: string;
  /** The size in bytes of each array that the manifest names. States share the arrays that did not change. */
  readonly arrays: ReadonlyMap<string, number>;
}

/** What the states take beyond the arrays of the present one. */
function megabytesOf(states: readonly SavedState[], present: SavedState): number {
  const counted = new Set<string>();
  let bytes = 0;
  for (const { manifest, arrays } of states) {
    bytes += manifest.length;
    for (const [name, size] of arrays) {
      if (present.arrays.has(name) || counted.has(name)) continue;
      counted.add(name);
      bytes += size;
    }
  }
  return bytes / 1e6;
}

/**
 * Thins out states, given oldest first. The first to go is the one that leaves the shortest gap for its age, so that
 * an hour of typing cannot push out the state that was left overnight.
 */
export function withinBudget(states: readonly SavedState[], present: SavedState): SavedState[] {
  const kept = states.filter((state) => megabytesOf([state], present) <= MOST_MEGABYTES);
  while (kept.length > MOST_STATES || megabytesOf(kept, present) > MOST_MEGABYTES) {
    const worths = kept.map(({ saved }, at) => {
      const ended = (kept[at + 1] ?? present).saved;
      return (ended - (kept[at - 1]?.saved ?? saved)) / (present.saved - ended + LEAST_AGE_MILLISECONDS);
    });
    kept.splice(worths.indexOf(Math.min(...worths)), 1);
  }
  return kept;
}
