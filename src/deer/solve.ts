import type { Control } from "../base/control.ts";
import { InputError } from "../base/errors.ts";
import { brief, listed } from "../base/words.ts";
import { type SeparableOptions, solveSeparable } from "../solve/linear/alternate.ts";
import { type GpuUse, modelOnGpu } from "./gpu.ts";
import type { DipolarModel } from "./model/model.ts";
import { isNamedPenalty } from "./model/penalties.ts";
import { type DeerFit, separableProblem, weightedNoise } from "./model/problem.ts";
import { akaike, complexity, selectWeight } from "./penalty-weight.ts";
import { findStart } from "./starts.ts";

/** Within a tenth of the errors for 1,000 points. Beyond that, a fit of several spins only follows its quadrature. */
const CLUSTER_GTOL = 3e-3;

export function solverOptions(model: DipolarModel): SeparableOptions {
  const { regularise, regparam, regparamRange, regparamTolerance, xtol, ftol, gtol, maxEvaluations } =
    model.job;
  return {
    regularise,
    regparam,
    regparamRange,
    regparamTolerance,
    xtol,
    ftol,
    gtol: gtol ?? ((model.job.spins ?? 2) > 2 ? CLUSTER_GTOL : undefined),
    maxEvaluations,
    noise: weightedNoise(model),
  };
}

/** About what a kernel in f32 can resolve. */
const ROUGH_GTOL = 1e-3;

/** Fits the model, and then chooses each automatic penalty weight in turn. */
export async function solveModel(
  model: DipolarModel,
  { signal, onProgress }: Control,
): Promise<DeerFit & { readonly gpu: GpuUse }> {
  const { penalties = [], seed } = model.job;
  let { starts } = model.job;
  let start = await findStart(model, signal);
  checkStart(model, start);
  let iteration = 0;
  const onStep = (point: readonly number[], cost: number): void =>
    onProgress?.({ stage: "Fitting", iteration: iteration++, cost, parameters: model.namedValues(point) });
  const work = { iterations: 0, evaluations: 0 };
  const run = async (penaltyWeights: readonly number[], from?: DeerFit): Promise<DeerFit> => {
    const problem = separableProblem(model, penaltyWeights);
    const beginning = from ? { near: from.solution } : { starts, seed };
    const fit = await solveSeparable(problem, from?.point ?? start, {
      ...solverOptions(model),
      ...beginning,
      signal,
      onStep,
    });
    work.iterations += fit.iterations;
    work.evaluations += fit.evaluations;
    return { ...fit, problem, penaltyWeights };
  };
  const weights = penalties.map(
    (penalty) => penalty.weight ?? (isNamedPenalty(penalty) ? "auto" : weightedNoise(model)),
  );
  const given = weights.map((weight) => (weight === "auto" ? 0 : weight));
  const { rough, ...gpu } = await modelOnGpu(model, start, signal);
  if (rough) {
    const options = { ...solverOptions(model), gtol: ROUGH_GTOL, starts, seed, signal, onStep };
    const { point, iterations, evaluations } = await solveSeparable(
      separableProblem(rough, given),
      start,
      options,
    );
    [start, starts] = [[...point], 1];
    Object.assign(work, { iterations, evaluations });
  }
  let fit = await run(given);
  for (const [index, weight] of weights.entries()) {
    if (weight !== "auto") continue;
    const judge = penalties[index].term === "smoothness" ? akaike : complexity;
    fit = await selectWeight(
      fit,
      (value, from) => run(from.penaltyWeights.with(index, value), from),
      (candidate) => judge(candidate, weightedNoise(model)),
    );
  }
  return { ...fit, ...work, gpu };
}

function checkStart(model: DipolarModel, start: readonly number[]): void {
  const refuse = (
    what: string,
    names: readonly string[],
    values: Readonly<Record<string, number>>,
    advice: string,
  ): never => {
    const settings =
      names.length > 0 ? ` with ${listed(names.map((name) => `${name} = ${brief(values[name])}`))}` : "";
    throw new InputError("not-finite", `The ${what}${settings}. ${advice}`);
  };
  model.traces.forEach(({ trace, background }, index) => {
    const values = model.valuesOf(index, start);
    if (model.system.states.some(({ shapes }) => shapes && !shapes(values).data.every(Number.isFinite))) {
      refuse(
        (model.job.spins ?? 2) > 2
          ? "distances form no triangle, or lie off the grid,"
          : "distribution is zero or not finite on the distance grid",
        Object.keys(model.system.parameters),
        values,
        "Change the starting values or the grid.",
      );
    }
    const bad = model.decay(index, trace.t, values).findIndex((factor) => !Number.isFinite(factor));
    if (bad >= 0)
      refuse(
        `background is not finite at ${brief(trace.t[bad])} µs`,
        Object.keys(background.parameters),
        values,
        "Change the starting values or the formula.",
      );
  });
}
