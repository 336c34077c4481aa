import { InputError } from "../base/errors.ts";

export const DEFAULT_THRESHOLD = 0.5;

export function checkThreshold(threshold: number): void {
  if (typeof threshold === "number" && threshold >= 0 && threshold <= 1) return;
  throw new InputError("invalid", "The threshold is a probability, from 0 to 1.");
}

/** For each row the second class from the threshold on, the first below it, and null without a prediction. */
export function labelsOf<Label>(
  probabilities: ArrayLike<number>,
  classes: readonly Label[],
  threshold: number = DEFAULT_THRESHOLD,
): (Label | null)[] {
  return Array.from(probabilities, (p) => (Number.isNaN(p) ? null : classes[Number(p >= threshold)]));
}
