import { type ComparableFit, type Comparison, compareFits, isSameData } from "../../../../curves/compare.ts";
import type { KeptFit } from "../../../../session/document.ts";

export interface CandidateSet {
  /** The fits of the same data as the present fit or, without one, as the last that was kept. */
  readonly candidates: readonly KeptFit[];
  readonly comparison: Comparison;
  readonly apart: readonly KeptFit[];
  /** The present fit, as it stands among the candidates. */
  readonly present: KeptFit | undefined;
}

/** To rounding, since a refit from another start ends a little elsewhere. */
function isSameFit(one: ComparableFit, other: ComparableFit): boolean {
  const [a, b] = [one.statistics, other.statistics];
  return (
    isSameData(one.dataKey, other.dataKey) &&
    one.noise === other.noise &&
    a.dof === b.dof &&
    Math.abs(a.rss - b.rss) <= 1e-9 * a.rss
  );
}

/** A present fit that has been kept counts once, or it would halve its own weight. */
export function candidateSetOf(kept: readonly KeptFit[], now: ComparableFit | undefined): CandidateSet {
  const present = now && (kept.find(({ fit }) => isSameFit(fit, now)) ?? { label: "Present fit", fit: now });
  const all = present === undefined || kept.includes(present) ? kept : [...kept, present];
  const dataKey = (present ?? kept.at(-1))?.fit.dataKey ?? "";
  const candidates = all.filter(({ fit }) => isSameData(fit.dataKey, dataKey));
  const apart = all.filter(({ fit }) => !isSameData(fit.dataKey, dataKey));
  return { candidates, apart, present, comparison: compareFits(candidates.map(({ fit }) => fit)) };
}

export function unusedLabel(wanted: string, kept: readonly KeptFit[]): string {
  const taken = new Set(kept.map(({ label }) => label));
  let label = wanted;
  for (let number = 2; taken.has(label); number++) label = `${wanted} (${number})`;
  return label;
}
