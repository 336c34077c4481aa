/**
 * Whether the posterior can be normalised. Under a flat prior nearly every nonlinear model has a level tail somewhere,
 * as a decay has for an endless lifetime. One counts only if it is high enough for a chain to reach.
 */
import { listed } from "../../base/words.ts";
import { stepColumns } from "../problem/breaks.ts";
import { refittersOf } from "../report/refitter.ts";
import { isExactFit } from "../report/thresholds.ts";
import { type Assessment, givenProblem } from "../report/uncertainty.ts";
import type { Finding } from "../verdict/verdict.ts";
import { type Recipe, sampledParameters } from "./density.ts";

/** A tail is out of reach where −2 ln L has risen by this much: to a density of 1 in 20,000. */
const OUT_OF_REACH = 20;
/** In errors, the distances at which a profile is looked at. */
const DISTANCES = Array.from({ length: 9 }, (_, k) => 8 * 4 ** k);

export const improper = (cause: string, advice: string): Finding => ({
  code: "improper-posterior",
  message: `The posterior is improper, so nothing was drawn: ${cause}. ${advice}.`,
});

export const unlimited = (names: readonly string[]): Finding =>
  improper(
    `neither the data nor a prior set a limit to ${listed(names)}`,
    `Give ${names.length > 1 ? "them priors" : "it a prior"} or bounds on both sides`,
  );

/** The parameters without a prior whose profile stays low all the way along an open side. */
async function levelTails(
  assessment: Assessment,
  recipe: Recipe,
  scales: readonly number[],
  signal?: AbortSignal,
): Promise<string[]> {
  const { problem, point, descent, dispersion, knownVariance, points, dof, covariance } = assessment;
  const riseOf = (cost: number): number => {
    const excess = (cost - descent.evaluation.cost) / dispersion;
    return knownVariance ? excess : points * Math.log1p(Math.max(0, excess) / Math.max(1, dof));
  };
  const refitterFor = refittersOf(problem, stepColumns(problem, point), signal);
  const names: string[] = [];
  for (const [{ name, index, lower, upper }, prior] of sampledParameters(
    givenProblem(assessment),
    recipe,
  ).slice(0, point.length)) {
    const sides = prior ? [] : [...(upper === Infinity ? [1] : []), ...(lower === -Infinity ? [-1] : [])];
    if (sides.length === 0) continue;
    const unit = Math.max(scales[index], covariance.deviation(index) > 0 ? 0 : Math.abs(point[index]));
    await refitterFor(index).serve(async (refitter) => {
      const held = refitter.columns.indexOf(index);
      const isLevel = async (side: number): Promise<boolean> => {
        let guess: readonly number[] = refitter.columns.map((column) => point[column]);
        // A refitter may have only some of the datasets, so its cost is compared with its own at the fit.
        const others =
          refitter.problem === problem ? 0 : descent.evaluation.cost - (await refitter.refit(guess)).cost;
        for (const distance of DISTANCES) {
          const refit = await refitter.refit(guess.with(held, point[index] + side * distance * unit));
          if (!(riseOf(refit.cost + others) < OUT_OF_REACH)) return false;
          guess = refit.point;
        }
        return true;
      };
      for (const side of sides) if (!names.includes(name) && (await isLevel(side))) names.push(name);
    });
  }
  return names;
}

/** A flat prior on a level of noise that rests on ν degrees of freedom leaves the tail σ^−ν. */
function looseLevels({ noise }: Assessment, { held }: Recipe): string[] {
  if (noise === undefined || held) return [];
  const { free, priors, locals } = noise.model;
  return free.flatMap((parameter) => {
    const users = [...locals.keys()].filter((dataset) => locals[dataset][0] === parameter);
    const dof = users.reduce((sum, dataset) => sum + noise.dofs[dataset], 0);
    const isFlat = parameter.upper === Infinity && !priors?.has(parameter);
    return isFlat && users.length > 0 && dof < 1 + 1e-6 ? [parameter.name] : [];
  });
}

/** Where the scatter is unknown and the curve meets every point, all the probability lies at a scatter of zero. */
export function checkScatter({ knownVariance, measures, noise, dof }: Assessment): Finding | undefined {
  const { chiSquare, totalSquares } = noise?.measures ?? measures;
  if (knownVariance || (dof > 0 && !isExactFit(chiSquare, totalSquares))) return undefined;
  return improper(
    "the points leave no scatter to estimate the noise from",
    "Give absolute sigmas, or add points",
  );
}

export async function checkTails(
  assessment: Assessment,
  recipe: Recipe,
  scales: readonly number[],
  signal?: AbortSignal,
): Promise<Finding | undefined> {
  const names = [
    ...(await levelTails(assessment, recipe, scales, signal)),
    ...looseLevels(assessment, recipe),
  ];
  return names.length > 0 ? unlimited(names) : undefined;
}
