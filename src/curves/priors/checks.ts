import { brief } from "../../base/words.ts";
import type { Assessment } from "../report/uncertainty.ts";
import type { Finding, Remedy } from "../verdict/verdict.ts";
import { ownPenalties } from "./assign.ts";

/** In deviations of the difference between what a prior and the data say. */
const MOST_CONFLICT = 4;

export function checkPriors({
  problem,
  point,
  covariance,
  hasErrors,
  noise,
}: Assessment): Finding | undefined {
  const priors = noise?.model.priors ?? problem.priors;
  if (priors === undefined || !hasErrors) return undefined;
  for (const [parameter, { text, residual, surprise }] of priors) {
    if (surprise === undefined || residual === undefined) continue;
    const value = (noise?.joint ?? point)[parameter.index];
    const ofNoise = noise?.model.free.indexOf(parameter) ?? -1;
    const deviation =
      noise && ofNoise >= 0
        ? noise.covariance.deviation(ofNoise)
        : covariance.deviation(noise?.model.curveColumns.indexOf(parameter.index) ?? parameter.index);
    // The less the data say, the less they can have moved the value, and the more a small move tells.
    const leverage = (deviation * residual.slope(value)) ** 2;
    const distance = Math.min(Math.abs(surprise(value)), Math.abs(residual.value(value)));
    const conflict = distance / Math.sqrt(Math.max(1 - leverage, 1e-4));
    // Against a bound, it may be the bound that holds the value away from the prior.
    if (!(conflict > MOST_CONFLICT && deviation > 0)) continue;
    return {
      code: "prior-conflict",
      message: `The data contradict the prior of ${parameter.name}, ${text}, by ${brief(conflict, 2)} standard deviations, so the values are a compromise that suits neither. Check the prior and the model.`,
    };
  }
  return undefined;
}

/** The normal priors that the penalties stand for, if each is a straight line in a parameter of its own. */
export function priorRemedy({ problem, point }: Assessment): Remedy | undefined {
  const priors = new Map<string, string>();
  const taken = new Set([...(problem.priors?.keys() ?? [])].map(({ name }) => name));
  const tidy = (value: number): number => Number(value.toPrecision(12));
  for (const penalty of ownPenalties(problem)) {
    const [column, another] = penalty.columns;
    if (column === undefined || another !== undefined) return undefined;
    const [slope, atZero] = penalty.row(point.with(column, 0));
    const isStraight = [-7, 1, 13].every(
      (times) =>
        Math.abs(penalty.row(point.with(column, times * point[column] + 1 / slope))[0] / slope - 1) < 1e-12,
    );
    const { name } = problem.free[column];
    if (!isStraight || taken.has(name) || priors.has(name)) return undefined;
    priors.set(name, `normal(${tidy(-atZero / slope)}, ${tidy(1 / Math.abs(slope))})`);
  }
  return {
    label: priors.size > 1 ? "Make the penalties priors" : "Make the penalty a prior",
    settings: { priors: { ...problem.job.priors, ...Object.fromEntries(priors) }, penalties: [] },
  };
}
