import { InputError } from "../../base/errors.ts";
import { fromRows, joined, type Matrix, rowOf, zeros } from "../../numerics/matrix.ts";
import { filled, sumOf } from "../../numerics/vector.ts";
import type { Bounds } from "../../solve/evaluator.ts";
import type { SeparableFit } from "../../solve/linear/alternate.ts";
import { Operator } from "../../solve/linear/operator.ts";
import type { Penalty, SeparableProblem } from "../../solve/linear/separable.ts";
import { needsSumRule, sumAtMostOne } from "./fractions.ts";
import type { DipolarModel } from "./model.ts";
import { equalAreas, penaltyOf } from "./penalties.ts";
import { roughnessOperator } from "./roughness.ts";
import { linearCount } from "./system.ts";

/** A solved problem. */
export interface DeerFit extends SeparableFit {
  readonly problem: SeparableProblem;
  readonly penaltyWeights: readonly number[];
}

/** The given weights, or 1/noise scaled to a mean of 1 so that α means the same as for one trace. */
export function traceWeights({ job, traces }: DipolarModel): number[] {
  const precisions = traces.map(({ trace }) => 1 / Math.max(trace.noise, 1e-9));
  const mean = sumOf(precisions) / traces.length;
  return precisions.map((precision, index) => job.traces[index].weight ?? precision / mean);
}

/** The deviation of the noise in the weighted data. */
export function weightedNoise(model: DipolarModel): number {
  const weights = traceWeights(model);
  const points = model.traces.reduce((sum, { trace }) => sum + trace.kept.length, 0);
  return Math.sqrt(
    model.traces.reduce(
      (sum, { trace }, index) => sum + trace.kept.length * (weights[index] * trace.noise) ** 2,
      0,
    ) / points,
  );
}

function operatorOf({ job, system, grid }: DipolarModel): Operator | undefined {
  const { operator = 2 } = job;
  const free = system.states.filter(({ shapes }) => shapes === undefined);
  if (free.length === 0) return undefined;
  const size = grid.r.length;
  if (typeof operator !== "number" && operator.some((row) => row.length !== size)) {
    throw new InputError("invalid", `Each row of the operator needs ${size} entries, one for each distance.`);
  }
  const block =
    typeof operator === "number" ? roughnessOperator(grid, operator, job.zeroEdges) : fromRows(operator);
  const whole = zeros(block.rows * free.length, linearCount(system));
  free.forEach(({ offset }, index) => {
    for (let i = 0; i < block.rows; i++) rowOf(whole, index * block.rows + i).set(rowOf(block, i), offset);
  });
  return new Operator(whole);
}

export function amplitudeBounds(
  { bounds }: DipolarModel["job"],
  name: string,
): [lower: number, upper: number] {
  const [low, high] = bounds?.[name] ?? [0, null];
  return [low ?? -Infinity, high ?? Infinity];
}

function linearBounds({ job, system }: DipolarModel): Bounds {
  const [lower, upper] = [0, Infinity].map((bound) => filled(linearCount(system), bound));
  for (const { offset, amplitudes } of system.states) {
    amplitudes.forEach((name, k) => {
      const [low, high] = amplitudeBounds(job, name);
      lower[offset + k] = job.fix?.[name] ?? low;
      upper[offset + k] = job.fix?.[name] ?? high;
      if (lower[offset + k] > upper[offset + k])
        throw new InputError("invalid", `The bounds of ${name} run backwards.`, { parameter: name });
    });
  }
  return { lower, upper };
}

function sideBySide(blocks: readonly Matrix[]): Matrix {
  if (blocks.length === 1) return blocks[0];
  return fromRows(
    Array.from({ length: blocks[0].rows }, (_, row) => joined(blocks.map((block) => rowOf(block, row)))),
  );
}

function mixtureRules(model: DipolarModel): Penalty[] {
  const { system, traces } = model;
  if (system.states.length === 1) return [];
  const fractionsAt = (point: readonly number[]): number[][] =>
    traces.map(({ intramolecular }, index) => intramolecular.fractions(model.valuesOf(index, point)));
  return [
    equalAreas(model),
    ...(needsSumRule(system.states) ? [sumAtMostOne(fractionsAt, traces.length)] : []),
  ];
}

/** The kept points of all traces, end to end, as one separable problem. */
export function separableProblem(model: DipolarModel, penaltyWeights: readonly number[]): SeparableProblem {
  const { job, traces, free } = model;
  const weights = traceWeights(model);
  const times = traces.map(({ trace }) => Float64Array.from(trace.kept, (i) => trace.t[i]));
  const penalties = (job.penalties ?? []).flatMap((penalty, index) =>
    penaltyWeights[index] > 0 ? [penaltyOf(model, penalty, penaltyWeights[index])] : [],
  );
  return {
    data: joined(
      traces.map(({ trace }, index) => Float64Array.from(trace.kept, (i) => weights[index] * trace.y[i])),
    ),
    basis: (point) => sideBySide(times.map((t, index) => model.basis(index, t, point, weights[index]))),
    predict: (point, x) => joined(times.map((t, index) => model.signal(index, t, point, x, weights[index]))),
    bounds: { lower: free.map(({ lower }) => lower), upper: free.map(({ upper }) => upper) },
    typical: free.map((parameter) => model.declared.get(parameter)?.typical ?? 0),
    linearBounds: linearBounds(model),
    operator: operatorOf(model),
    penalties: [...mixtureRules(model), ...penalties],
    linearTolerance: job.linearTolerance,
    linearIterations: job.linearIterations,
  };
}
