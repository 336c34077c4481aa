/** Whether the data determine the parameters, and whether their errors describe how well. */
import { brief, listed } from "../../base/words.ts";
import { breaksAt } from "../problem/breaks.ts";
import { linearMask } from "../problem/linear.ts";
import { Objective, withObjective } from "../problem/objective.ts";
import { pointCount } from "../problem/problem.ts";
import { MOST_RELATIVE_ERROR } from "../report/thresholds.ts";
import type { Assessment } from "../report/uncertainty.ts";
import type { Estimate } from "../result.ts";
import { PROFILES } from "./remedies.ts";
import type { WeakFeature } from "./significance.ts";
import type { Finding } from "./verdict.ts";

type Estimates = Readonly<Record<string, Estimate>>;

export function checkBounds({ problem, point, atBound, unconstrained, atZeroCounts }: Assessment): Finding[] {
  if (!atBound.some(Boolean) && unconstrained === undefined && !atZeroCounts) return [];
  const bounded = problem.free
    .filter(({ index }) => atBound[index])
    .map(({ name, index }) => `${name} (${atBound[index]} bound ${brief(point[index])})`);
  const messages = [
    bounded.length > 0 &&
      `The fit stops against a bound: ${listed(bounded)}. A parameter there has no error, and the other errors treat it as fixed. Widen the bound, or profile the parameter.`,
    unconstrained !== undefined &&
      "The constraint function holds the fit back. What it pins has no error, and the other errors treat it as exact.",
    atZeroCounts &&
      "The model reaches zero counts, below which it cannot go, so the errors are only rough. Use profile intervals, or fix the background.",
  ];
  return messages.flatMap((message) => (message ? [{ code: "at-bound", message }] : []));
}

const ILL_CONDITIONED = 1e6;
const MOST_REDUNDANCIES = 5;
/** Of the datasets of a global fit, so many are searched for the redundancies that repeat. */
const MOST_DIRECTIONS = 50;

export function checkRank(assessment: Assessment): Finding[] {
  const { problem, descent, covariance, hasErrors, dof } = assessment;
  const findings = describeRedundancies(assessment).map(
    (message): Finding => ({ code: "unidentifiable", message }),
  );
  if (descent.stop === "singular" || covariance.condition > ILL_CONDITIONED) {
    findings.push({
      code: "ill-conditioned",
      message: `Some parameters can almost stand in for one another (condition number ${brief(covariance.condition, 2)}), so small changes in the data move them far. Fix one, centre x, or use a simpler model.`,
      // As long as the covariance holds, the errors say so themselves.
      isNote: descent.stop !== "singular",
    });
  }
  if (!hasErrors && problem.free.length > 0) {
    const message =
      dof === 0
        ? "There are no more points than parameters, so the scatter and the errors cannot be estimated. Add points, or give absolute sigmas."
        : "Too few residuals lie within the loss scale to estimate errors. Raise the loss scale.";
    findings.push({ code: "no-errors", message });
  }
  return findings;
}

/** One message for a redundancy that several datasets have. */
function describeRedundancies(assessment: Assessment): string[] {
  const { covariance, problem } = assessment;
  if (covariance.rank === problem.free.length) return [];
  const alike = new Map<string, string[]>();
  for (const direction of covariance.nullDirections(
    problem.series.length > 1 ? MOST_DIRECTIONS : MOST_REDUNDANCIES,
  )) {
    const message = describeRedundancy(assessment, direction);
    const plain = message.replace(/@\d+/g, "");
    alike.set(plain, [...(alike.get(plain) ?? []), message]);
  }
  return [...alike]
    .slice(0, MOST_REDUNDANCIES)
    .map(([plain, messages]) =>
      messages.length > 1 ? `${plain} This holds in several datasets.` : messages[0],
    );
}

/** Names what the data determine instead: a sum, a difference, or a product of powers. */
function describeRedundancy({ problem, point }: Assessment, direction: ReadonlyMap<number, number>): string {
  const names = [...direction.keys()].map((index) => problem.free[index].name);
  if (names.length === 1)
    return `${names[0]} has no effect on the fit here, so it has no value or error. Fix it or remove it.`;
  let combination = "a combination of them";
  if (names.length === 2) {
    const [[first, a], [second, b]] = direction;
    const near = (value: number, to: number): boolean => Math.abs(value - to) < 1e-5;
    const power = -(a / point[first]) / (b / point[second]);
    const halves = Math.round(2 * power) / 2;
    if (near(a / b, -1) || near(a / b, 1)) combination = `${names[0]} ${a / b < 0 ? "+" : "-"} ${names[1]}`;
    else if (near(power, halves) && halves !== 0) {
      combination = `${names[0]}${halves > 0 ? "*" : "/"}${names[1]}${Math.abs(halves) === 1 ? "" : `^${Math.abs(halves)}`}`;
    }
  }
  return `The data cannot tell ${listed(names)} apart: only ${combination} is determined, so they have no errors and their values are arbitrary. Fix one of them.`;
}

/** The probes need the whole covariance matrix, and two passes for each parameter. */
const MOST_PROBED = { parameters: 200, rough: 12, points: 3e5 };
/** The rise of chi-square two errors away, where a linear model has 4. */
const PLAUSIBLE_RISE = { least: 1.5, most: 12 };

/** The nonlinear parameters that are known only roughly, or that shape a weak feature, the roughest first. */
function roughParameters(
  { problem, noise, point, covariance }: Assessment,
  weak: readonly WeakFeature[],
): number[] {
  const roughness = (index: number): number => covariance.deviation(index) / Math.abs(point[index]);
  const rough = new Set<number>();
  for (let index = 0; index < point.length; index++)
    if (roughness(index) > MOST_RELATIVE_ERROR) rough.add(index);
  for (const { strength, shape } of weak)
    if (strength * MOST_RELATIVE_ERROR < 1) for (const index of shape) rough.add(index);
  if (rough.size === 0) return [];
  const linear = linearMask(noise?.given ?? problem);
  const breaks = breaksAt(problem, point);
  return [...rough]
    .filter((index) => !linear[index] && !breaks.has(index) && covariance.deviation(index) > 0)
    .sort((a, b) => roughness(b) - roughness(a))
    .slice(0, MOST_PROBED.rough)
    .sort((a, b) => a - b);
}

/** Those for which the cost two errors away, with the others following their correlations, is far from as predicted. */
async function findAsymmetric(assessment: Assessment, weak: readonly WeakFeature[]): Promise<string[]> {
  const { problem, point, covariance, descent, dispersion, runs } = assessment;
  const { free, bounds, job } = problem;
  const isTooLarge =
    free.length > MOST_PROBED.parameters || pointCount(problem) > MOST_PROBED.points || runs !== undefined;
  const rough = isTooLarge || job.loss === "l1" || job.constraint ? [] : roughParameters(assessment, weak);
  if (rough.length === 0) return [];
  const matrix = covariance.matrix([...point.keys()]);
  return withObjective(new Objective(problem, job.loss ?? "linear"), async (objective) => {
    objective.scale = descent.lossScale;
    const isPlausible = async (index: number, side: number): Promise<boolean> => {
      const probe = point.map(
        (value, i) => value + ((side * matrix[index][i]) / Math.sqrt(matrix[index][index]) || 0),
      );
      if (probe.some((value, i) => value < bounds.lower[i] || value > bounds.upper[i])) return false;
      const rise = ((await objective.evaluate(probe)).cost - descent.evaluation.cost) / dispersion;
      return rise > PLAUSIBLE_RISE.least && rise < PLAUSIBLE_RISE.most;
    };
    const names: string[] = [];
    for (const index of rough)
      if (!(await isPlausible(index, -2)) || !(await isPlausible(index, 2))) names.push(free[index].name);
    return names;
  });
}

/** Profile intervals answer the doubt about symmetric errors, unless they show that the data set no limit. */
export async function checkLinearity(
  assessment: Assessment,
  estimates: Estimates,
  weak: readonly WeakFeature[],
): Promise<Finding[]> {
  const findings: Finding[] = [];
  const unlimited = assessment.problem.job.profile
    ? Object.keys(estimates).filter(
        (name) => estimates[name].stderr !== null && estimates[name].profile?.ci.includes(null),
      )
    : [];
  if (unlimited.length > 0) {
    const message = `The data set no limit to ${listed(unlimited)} on one side, whatever the symmetric errors say. Fix or bound a parameter, or measure over a wider range.`;
    findings.push({ code: "unidentifiable", message });
  }
  const asymmetric = await findAsymmetric(assessment, weak);
  if (asymmetric.length > 0) {
    findings.push({
      code: "nonlinear",
      message: `The symmetric errors of ${listed(asymmetric)} are a poor guide, because the model is far from linear over their range. Use profile intervals.`,
      isNote: asymmetric.every((name) => estimates[name].profile !== undefined),
      remedy: PROFILES,
    });
  }
  return findings;
}
