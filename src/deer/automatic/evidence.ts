/** The one scale on which the analysis compares models. */
import { dot } from "../../numerics/vector.ts";
import type { Trial } from "./trial.ts";

/** A difference in chi-square that counts as very strong evidence (Kass and Raftery 1995). */
export const DECISIVE = 10;
/** No trace is taken to be more exact than this share of its maximum. */
export const LEAST_NOISE = 1e-4;
/** Ideal pulses and a powder of orientations describe no real signal to better than this share of its depth. */
const MODEL_ERROR = 0.006;
/** Residuals are summed over this share of the trace, to see how far they wander together. */
const BLOCK = 1 / 25;

/** What the model may miss through no fault of the fit. A fit must still end near the noise, so that caps it. */
export const modelErrorOf = (depth: number, noise: number): number =>
  Math.max(LEAST_NOISE, Math.min(MODEL_ERROR * depth, 2 * noise));

/**
 * The deviation of white noise that would mislead a fit as much as these residuals can: the root of their long-run
 * variance, by Bartlett's estimate. Drift and faults of the model make it larger than the noise. Chi-square in units
 * of the noise alone would find strong evidence for any parameter that takes up a little of them.
 */
export function scatterOf(residuals: Float64Array): number {
  const block = Math.ceil(BLOCK * residuals.length);
  let [sum, squares] = [0, 0];
  for (let i = 0; i < residuals.length + block; i++) {
    sum += (residuals[i] ?? 0) - (residuals[i - block] ?? 0);
    squares += sum * sum;
  }
  const variance = Math.max(squares / block, dot(residuals, residuals)) / residuals.length;
  return Math.max(Math.sqrt(variance), LEAST_NOISE);
}

/** How much less `trial` costs than `rival`, roughness and compactness included, in units of chi-square. */
export function advantage(trial: Trial, rival: Trial): number {
  // Each trace is divided by its largest fitted value, which a mask can change.
  const rivalCost = rival.fit.solution.cost * (rival.trace.amplitude / trial.trace.amplitude) ** 2;
  const scatter = Math.min(...[trial, rival].map(({ fit }) => scatterOf(fit.solution.residuals)));
  return (rivalCost - trial.fit.solution.cost) / scatter ** 2;
}

/** Whether the data alone, without the penalties, have no very strong objection to `trial` beside `reference`. */
export const fitsAsWell = (trial: Trial, reference: Trial): boolean =>
  trial.rss - reference.rss < DECISIVE * scatterOf(reference.fit.solution.residuals) ** 2;

/** A fitted model, and the advantage that it must have over one that assumes nothing unusual. */
export interface Hypothesis {
  readonly trial: Trial;
  readonly priorCost: number;
}

export interface Ranked extends Hypothesis {
  /** Over the best, prior costs included. */
  readonly excess: number;
}

/** The best first. */
export function ranked(entries: readonly Hypothesis[]): Ranked[] {
  const scatter = Math.min(...entries.map(({ trial }) => scatterOf(trial.fit.solution.residuals)));
  const scores = entries.map(({ trial, priorCost }) => trial.fit.solution.cost / scatter ** 2 + priorCost);
  const least = Math.min(...scores);
  return entries
    .map((entry, k) => ({ ...entry, excess: scores[k] - least }))
    .sort((a, b) => a.excess - b.excess);
}
