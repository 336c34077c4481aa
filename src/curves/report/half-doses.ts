import type { Dataset } from "../job.ts";
import { readText } from "../kinds/index.ts";
import type { Component } from "../model.ts";
import type { Estimate } from "../result.ts";

/**
 * The interval that is symmetric in the logarithm of a positive value, whose standard error is stderr/value. A curve
 * is much nearer to linear in the logarithm of a half-way dose, and the interval cannot go below zero.
 */
export function onLogScale(estimate: Estimate): Estimate {
  const { value, ci, profile, bootstrap, logScale } = estimate;
  if (logScale || !(value > 0)) return estimate;
  const isReplaced = [profile, bootstrap].some((other) => String(other?.ci) === String(ci));
  if (ci === null || isReplaced) return { ...estimate, logScale: true };
  const factor = Math.exp((ci[1] - value) / value);
  return { ...estimate, ci: [value / factor, Math.min(value * factor, Number.MAX_VALUE)], logScale: true };
}

/** Those of a model that is text. */
export function componentsIn({
  model,
  x,
  xName,
}: Pick<Dataset, "model" | "x" | "xName">): readonly Component[] {
  return typeof model === "function" ? [] : (readText(model, x.length, xName).written?.components ?? []);
}

/** The names of the half-way doses among a dataset's catalogue models. */
export function halfDosesOf(dataset: Dataset): string[] {
  // Reading the model again would add to the time of every small fit.
  if (typeof dataset.model === "function" || !String(dataset.model).includes("dose_response")) return [];
  return componentsIn(dataset).flatMap(({ entry, names }) =>
    [...names].filter(([own]) => entry?.parameters[own]?.isHalfDose).map(([, name]) => name),
  );
}
