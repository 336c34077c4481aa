import { cholesky } from "../../backends/wasm/dense.ts";
import type { Warning } from "../../base/errors.ts";
import { validate } from "../../base/validate.ts";
import { identity, principalPart } from "../../numerics/matrix.ts";
import { dot } from "../../numerics/vector.ts";
import { type SeparableFit, solveSeparable as search } from "../../solve/linear/alternate.ts";
import type { SeparableProblem } from "../../solve/linear/separable.ts";
import { hasConverged } from "../../solve/stopping.ts";
import { SeparableCovariance } from "../separable.ts";
import {
  BOUNDED,
  type BoundedOptions,
  invalid,
  REGULARISED,
  type RegularisedOptions,
  SEPARABLE,
  type SeparableOptions,
  toBasis,
  toBounds,
  toLinearBounds,
  toOperator,
  toVector,
  unknownsOf,
} from "./options.ts";

export interface LinearResult {
  readonly status: "converged" | "not-converged";
  readonly x: Float64Array;
  /** Of each x, with the noise estimated from the residuals. Null where it is undefined. */
  readonly stderr: readonly (number | null)[];
  /** Ax. */
  readonly fit: Float64Array;
  /** The weighted sum of squared residuals, and the points less the effective number of parameters. */
  readonly rss: number;
  readonly dof: number;
  /** α; 0 without regularisation. */
  readonly regparam: number;
  readonly warnings: readonly Warning[];
}

export interface SeparableResult extends LinearResult {
  readonly parameters: Readonly<Record<string, { readonly value: number; readonly stderr: number | null }>>;
}

/**
 * Minimises ‖w(Ax − y)‖² within bounds on x, for up to 2,000 unknowns. With `lower: 0` that is non-negative least
 * squares. It uses the normal equations, so where the scaled condition number exceeds about 1e6 it warns with
 * `unidentifiable` and gives no errors.
 */
export async function solveBounded(options: BoundedOptions): Promise<LinearResult> {
  validate(BOUNDED, options);
  return solveLinear(options);
}

/** Minimises ‖w(Ax − y)‖² + α²‖Lx‖² within bounds on x, with α given or chosen by a criterion. */
export async function solveRegularised(options: RegularisedOptions): Promise<LinearResult> {
  validate(REGULARISED, options);
  return solveLinear({ ...options, regparam: options.regparam ?? "aic" });
}

/**
 * As `solveBounded` or `solveRegularised`, for a matrix that depends on nonlinear parameters. They are fitted with x
 * projected out.
 */
export async function solveSeparable(options: SeparableOptions): Promise<SeparableResult> {
  validate(SEPARABLE, options);
  return solve(options);
}

async function solveLinear({ matrix, ...options }: RegularisedOptions): Promise<LinearResult> {
  const { parameters: _parameters, ...result } = await solve({ ...options, matrix: () => matrix, start: {} });
  return result;
}

function toProblem(options: SeparableOptions, weights: Float64Array): SeparableProblem {
  const { matrix, y, start, operator, regparam } = options;
  const names = Object.keys(start);
  const bounds = toBounds(options);
  const first = matrix(start);
  const size = unknownsOf(first);
  // Only the start must be finite: the search backs away from a point that is not.
  toBasis(first, size, weights);
  return {
    data: toVector("y", y, y.length).map((value, i) => value * weights[i]),
    basis: (point) =>
      toBasis(
        matrix(Object.fromEntries(names.map((name, k) => [name, point[k]]))),
        size,
        weights,
        () => true,
      ),
    bounds,
    typical: Object.values(start).map((value) => Math.abs(value) || 1),
    linearBounds: toLinearBounds(options, size),
    operator: operator === undefined && regparam === undefined ? undefined : toOperator(operator ?? 2, size),
  };
}

async function solve(options: SeparableOptions): Promise<SeparableResult> {
  const { y, start, regparam, regparamRange, noise, starts, seed, maxEvaluations, signal, onProgress } =
    options;
  if (regparam === "mcl" && noise === undefined) throw invalid('The criterion "mcl" needs the noise.');
  const given = options.weights ?? new Float64Array(y.length).fill(1);
  const weights = toVector("weights", given, y.length, (weight) => weight > 0 && weight < Infinity);
  const problem = toProblem(options, weights);
  const fit = await search(problem, Object.values(start), {
    ...{ regularise: true, regparam, regparamRange, noise, starts, seed, maxEvaluations, signal },
    onStep: (_point, cost) => onProgress?.({ stage: "Fitting", cost }),
  });
  const { point, solution } = fit;
  const { x, residuals, alpha } = solution;
  const converged = hasConverged(fit.stop);
  const covariance = new SeparableCovariance(problem, fit);
  const isSingular = isNearlySingular(problem, fit);
  const deviation = (variance: number): number | null =>
    converged && !isSingular && variance > 0 && variance < Infinity ? Math.sqrt(variance) : null;
  const unmoved = point.map(() => new Float64Array(x.length));
  const parameters = Object.keys(start).map((name, k) => {
    const stderr = covariance.held[k] ? null : deviation(covariance.nonlinear.variance([k], [1]));
    return [name, { value: point[k], stderr }] as const;
  });
  return {
    status: converged ? "converged" : "not-converged",
    parameters: Object.fromEntries(parameters),
    x,
    stderr: Array.from(covariance.variances(unmoved, identity(x.length)), deviation),
    fit: residuals.map((residual, i) => y[i] + residual / weights[i]),
    rss: dot(residuals, residuals),
    dof: covariance.dof,
    regparam: alpha,
    warnings: warningsOf(fit, isSingular),
  };
}

/** The normal equations square the condition number, so beyond about 1e6 few digits of x are left. */
function isNearlySingular(
  { linearBounds: { lower, upper } }: SeparableProblem,
  { solution }: SeparableFit,
): boolean {
  const { x, hessian } = solution;
  const { rows, columns, data } = principalPart(
    hessian,
    [...x.keys()].filter((j) => x[j] > lower[j] && x[j] < upper[j]),
  );
  const scales = Array.from({ length: rows }, (_, j) => Math.sqrt(data[j * (rows + 1)]) || 1);
  const shifted = data.map(
    (value, at) =>
      value / scales[at % rows] / scales[Math.floor(at / rows)] - (at % (rows + 1) === 0 ? 1e-12 : 0),
  );
  return rows > 0 && cholesky({ rows, columns, data: shifted }, 0) === undefined;
}

function warningsOf({ selection, solution, settled }: SeparableFit, isSingular: boolean): Warning[] {
  const warnings: Warning[] = [];
  if (isSingular) {
    const message =
      "The columns of the matrix are nearly dependent, so x is not determined. Regularise more.";
    warnings.push({ code: "unidentifiable", message });
  }
  if (selection?.range.some((end) => Math.abs(Math.log(solution.alpha / end)) < 0.05))
    warnings.push({
      code: "regparam",
      message: "α is at the end of regparamRange. Widen it, or choose another criterion.",
    });
  else if (!settled)
    warnings.push({
      code: "regparam",
      message: "α was still changing from one round of fitting to the next.",
    });
  return warnings;
}
