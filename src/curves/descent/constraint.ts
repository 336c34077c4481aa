import { InputError } from "../../base/errors.ts";
import { absorbRow } from "../../numerics/triangle.ts";
import { columnNorms, type Evaluation, type Evaluator, withDenseBlock } from "../../solve/evaluator.ts";
import { namedValues, type Problem } from "../problem/problem.ts";

/** The nearest allowed point, as the user's constraint function has it. */
export function applyConstraint(problem: Problem, point: readonly number[]): number[] {
  const allowed = problem.job.constraint?.(namedValues(problem, point));
  return problem.free.map(({ name }, i) => {
    const value = allowed?.[name] ?? (allowed ? point[i] : NaN);
    if (Number.isFinite(value)) return value;
    throw new InputError(
      "invalid",
      `The constraint function must return finite parameters, but gave ${value} for ${name}.`,
      { parameter: name },
    );
  });
}

/**
 * Adds a penalty on the distance between a point and its allowed image. As `stiffness` grows the minimum tends to
 * the constrained one, which merely clipping each step would miss.
 */
export function withConstraint(
  problem: Problem,
  evaluator: Evaluator,
  at: Evaluation,
  stiffness: number,
): Evaluator {
  const size = problem.free.length;
  const norms = columnNorms(at);
  const columns = [...norms.keys()];
  const violation = (point: readonly number[]): number[] =>
    applyConstraint(problem, point).map((value, i) => stiffness * norms[i] * (point[i] - value));
  return {
    dataNorm: evaluator.dataNorm,
    epsilon: evaluator.epsilon,
    async evaluate(point: readonly number[]): Promise<Evaluation> {
      const evaluation = await evaluator.evaluate(point);
      const { cost } = evaluation;
      const residuals = violation(point);
      const factor = new Float64Array((size + 1) ** 2);
      if (residuals.some((residual) => residual !== 0)) {
        const slopes = columns.map((j) =>
          differentiate(violation, point, residuals, j, norms[j] > 0 ? Math.sqrt(cost) / norms[j] : 0),
        );
        for (const i of columns)
          absorbRow(factor, size + 1, Float64Array.of(...slopes.map((slope) => slope[i]), residuals[i]));
      }
      return withDenseBlock(
        evaluation,
        factor,
        residuals.reduce((sum, residual) => sum + residual ** 2, cost),
      );
    },
  };
}

/** A one-sided difference towards the larger violation, since the other side may lie across the constraint's edge. */
function differentiate(
  violation: (point: readonly number[]) => number[],
  point: readonly number[],
  here: readonly number[],
  parameter: number,
  length: number,
): number[] {
  const size = 1e-7 * (Math.abs(point[parameter]) || length || 1);
  const [forward, backward] = [size, -size].map((step) => ({
    step,
    there: violation(point.with(parameter, point[parameter] + step)),
  }));
  const { step, there } = Math.hypot(...forward.there) >= Math.hypot(...backward.there) ? forward : backward;
  return there.map((value, i) => (value - here[i]) / step);
}
