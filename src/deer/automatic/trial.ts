import { dot } from "../../numerics/vector.ts";
import { type SeparableFit, solveSeparable } from "../../solve/linear/alternate.ts";
import type { SeparableProblem } from "../../solve/linear/separable.ts";
import type { DeerJob, DeerSettings, TraceData, TraceSettings } from "../job.ts";
import { DipolarModel } from "../model/model.ts";
import { densityOf } from "../model/pairs.ts";
import { separableProblem } from "../model/problem.ts";
import type { Values } from "../physics/declaration.ts";
import type { ModelSource } from "../physics/formulas.ts";
import { normalised } from "../report/moments.ts";
import type { PreparedTrace } from "../result.ts";

/** The decisions so far. */
export interface Plan {
  readonly data: TraceData;
  readonly trace: TraceSettings<ModelSource>;
  readonly settings: DeerSettings<ModelSource>;
}

export const jobOf = ({ data, trace, settings }: Plan): DeerJob => ({
  version: 1,
  kind: "deer",
  ...settings,
  traces: [{ ...data, ...trace }],
});

export function amend(
  plan: Plan,
  settings: DeerSettings<ModelSource>,
  trace: TraceSettings<ModelSource> = {},
): Plan {
  return { data: plan.data, settings: { ...plan.settings, ...settings }, trace: { ...plan.trace, ...trace } };
}

/** A quick fit without errors, on which the next decision is based. */
export interface Trial {
  readonly plan: Plan;
  readonly model: DipolarModel;
  readonly trace: PreparedTrace;
  readonly fit: SeparableFit;
  readonly values: Values;
  readonly P: Float64Array;
  readonly rss: number;
  readonly problem: SeparableProblem;
}

/** Fits at the plan's α. Parameters without a start begin where `from` left them. */
export async function tryPlan(
  plan: Plan,
  from: Trial | undefined,
  signal: AbortSignal | undefined,
): Promise<Trial> {
  const model = new DipolarModel(jobOf(plan), []);
  const earlier: Record<string, number | undefined> = { ...from?.values };
  [earlier.lam1, earlier.reftime1] = [earlier.lam1 ?? earlier.mod, earlier.reftime1 ?? earlier.reftime];
  [earlier.mod, earlier.reftime] = [earlier.lam1, earlier.reftime1];
  const start = model.start().map((value, k) => {
    const { name, lower, upper } = model.free[k];
    const inherited = earlier[name];
    return inherited !== undefined && inherited >= lower && inherited <= upper ? inherited : value;
  });
  const { regparam, penalties = [] } = plan.settings;
  const problem = separableProblem(
    model,
    penalties.map(({ weight }) => (typeof weight === "number" ? weight : 0)),
  );
  const x = from?.fit.solution.x;
  const near = x?.length === problem.linearBounds.lower.length ? { alpha: 1, x } : undefined;
  const fit = await solveSeparable(problem, start, {
    regularise: true,
    regparam,
    near,
    gtol: 0.02,
    maxEvaluations: 15,
    signal,
  });
  const { residuals } = fit.solution;
  return {
    plan,
    model,
    fit,
    trace: model.traces[0].trace,
    values: model.namedValues(fit.point),
    P: normalised(
      model.grid,
      densityOf(model.system.states[0], model.valuesOf(0, fit.point), fit.solution.x),
    ),
    rss: dot(residuals, residuals),
    problem,
  };
}

/** y − fit at every point, masked ones too. */
export function residualsOf({ model, trace, fit }: Trial): Float64Array {
  return model.signal(0, trace.t, fit.point, fit.solution.x).map((value, i) => trace.y[i] - value);
}

/** How much `fuller` lowers the Bayesian information criterion of `simpler`, on the same points. */
export function evidenceFor(fuller: Trial, simpler: Trial, addedParameters: number): number {
  const points = fuller.trace.kept.length;
  return points * Math.log(simpler.rss / fuller.rss) - addedParameters * Math.log(points);
}
