/** The posterior density of a fit. A point is the curve's free parameters and then, if it is sampled, the noise's. */
import type { Prior } from "../../inference/priors.ts";
import type { Parameter } from "../../parameters/parameters.ts";
import { isRobust } from "../../solve/losses.ts";
import type { CurveJob } from "../job.ts";
import { jointPoint, type NoiseModel } from "../noise/model.ts";
import { underNoise } from "../noise/reweight.ts";
import { ownPenalties } from "../priors/assign.ts";
import type { Penalty } from "../problem/penalty.ts";
import { buildProblem, type Problem } from "../problem/problem.ts";
import { type Assessment, givenProblem } from "../report/uncertainty.ts";
import { costOf } from "./cost.ts";
import { noiseLikelihoodOf } from "./noise-likelihood.ts";

/** All that another thread needs to build the density. */
export interface Recipe {
  readonly job: CurveJob;
  readonly lossScale: number;
  /** Where the scatter is unknown, the likelihood with it integrated out is (cost + offset)^(−count/2). */
  readonly marginal?: { readonly count: number; readonly offset: number };
  /** Under a robust loss a noise model only gives the weights, which stay as they are at the fit. */
  readonly held?: { readonly point: readonly number[]; readonly values: readonly number[] };
}

export interface Density {
  /** Writes the gradient, and gives the logarithm up to a constant. */
  at(point: readonly number[], gradient: Float64Array): number;
  dispose(): void;
}

/**
 * Least squares with a prior of 1/σ on its scatter has the offset 0. A robust loss is no likelihood, so its offset is
 * that which gives the rise of its cost the same meaning as in a profile.
 */
export function recipeOf(assessment: Assessment): Recipe {
  const { descent, noise, knownVariance, points, point, dof, dispersion, cost } = assessment;
  const problem = givenProblem(assessment);
  const { job } = problem;
  const { lossScale } = descent;
  const penalties = ownPenalties(problem);
  const count = points + penalties.length;
  if (!isRobust(job.loss ?? "linear"))
    return { job, lossScale, marginal: knownVariance || noise ? undefined : { count, offset: 0 } };
  const whole = penalties.reduce((sum, penalty) => sum + penalty.value(point) ** 2, cost);
  const held = noise && { point, values: noise.values };
  return { job, lossScale, marginal: { count, offset: dof * dispersion - whole }, held };
}

/** Those of a point, each with its prior if it has one. */
export function sampledParameters(
  { free, priors, noise }: Problem,
  { held }: Recipe,
): [Parameter, Prior | undefined][] {
  const ofNoise = noise && !held ? noise.free : [];
  return [...free, ...ofNoise].map((one) => [one, priors?.get(one) ?? noise?.priors?.get(one)]);
}

/** Gives the sum of their squares, and adds `factor` times its gradient. */
function addPenalties(
  penalties: readonly Penalty[],
  point: readonly number[],
  factor: number,
  gradient: Float64Array,
): number {
  let sum = 0;
  for (const penalty of penalties) {
    const row = penalty.row(point);
    const value = row[penalty.columns.length];
    sum += value * value;
    for (const [k, column] of penalty.columns.entries()) gradient[column] += 2 * factor * value * row[k];
  }
  return sum;
}

/** The likelihood as a function of the cost. It adds to the gradient, which must hold zeros. */
function fromCost(problem: Problem, { job, lossScale, marginal }: Recipe): Density {
  const costs = problem.series.map((series) => costOf(series, job.loss ?? "linear", lossScale));
  const penalties = ownPenalties(problem);
  return {
    at(point, gradient): number {
      let cost = addPenalties(penalties, point, -0.5, gradient);
      for (let k = 0; k < costs.length; k++) cost += costs[k].at(point, -0.5, gradient);
      if (marginal === undefined) return -0.5 * cost;
      const precision = marginal.count / (cost + marginal.offset);
      for (let i = 0; i < gradient.length; i++) gradient[i] *= precision;
      return 0.5 * marginal.count * Math.log(precision);
    },
    dispose(): void {
      for (const cost of costs) cost.dispose?.();
    },
  };
}

function withNoise(problem: Problem, noise: NoiseModel): Density {
  const likelihoods = problem.series.map((series) => noiseLikelihoodOf(series, noise.kind));
  const [ofCurve, ofNoise] = [ownPenalties(problem), ownPenalties(noise)];
  const size = problem.free.length;
  const columns = [...noise.curveColumns, ...noise.free.map(({ index }) => index)];
  const jointGradient = new Float64Array(columns.length);
  return {
    at(point, gradient): number {
      const curve = point.slice(0, size);
      const joint = jointPoint(noise, curve, point.slice(size));
      jointGradient.fill(0);
      let sum =
        -0.5 *
        (addPenalties(ofCurve, curve, -0.5, gradient) + addPenalties(ofNoise, joint, -0.5, jointGradient));
      for (const [dataset, quantities] of noise.quantities.entries()) {
        const rows = quantities.map((quantity) => quantity.row(joint));
        const ofLaw = [0, 0];
        const law = rows.map((row) => row[row.length - 1]);
        sum += likelihoods[dataset].at(curve, law, gradient, ofLaw);
        for (const [k, quantity] of quantities.entries())
          for (const [j, column] of quantity.columns.entries())
            jointGradient[column] += ofLaw[k] * rows[k][j];
      }
      for (let i = 0; i < columns.length; i++) gradient[i] += jointGradient[columns[i]];
      return sum;
    },
    dispose(): void {
      for (const likelihood of likelihoods) likelihood.dispose?.();
    },
  };
}

/** It builds its own models, so that no thread's earlier work can touch the last bit of a draw. */
export function densityOf(recipe: Recipe): Density {
  const given = buildProblem(recipe.job, []);
  const { held } = recipe;
  const problem = held ? underNoise(given, held.point, held.values) : given;
  const likelihood = given.noise && !held ? withNoise(problem, given.noise) : fromCost(problem, recipe);
  const sampled = sampledParameters(given, recipe);
  const lower = Float64Array.from(sampled, ([parameter]) => parameter.lower);
  const upper = Float64Array.from(sampled, ([parameter]) => parameter.upper);
  const residuals = sampled.map(([, prior]) => prior?.residual);
  return {
    at(point, gradient): number {
      for (let i = 0; i < lower.length; i++) {
        if (!(point[i] >= lower[i] && point[i] <= upper[i])) return -Infinity;
        gradient[i] = 0;
      }
      let sum = likelihood.at(point, gradient);
      for (let i = 0; i < residuals.length; i++) {
        const residual = residuals[i];
        if (residual === undefined) continue;
        const value = residual.value(point[i]);
        sum -= 0.5 * value * value;
        gradient[i] -= value * residual.slope(point[i]);
      }
      return sum;
    },
    dispose: likelihood.dispose,
  };
}

/** Runs `work` with a density that is released afterwards. */
export async function withDensity<Result>(
  recipe: Recipe,
  work: (density: Density) => Result | Promise<Result>,
): Promise<Result> {
  const density = densityOf(recipe);
  try {
    return await work(density);
  } finally {
    density.dispose();
  }
}
