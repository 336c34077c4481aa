import type { Context } from "../backends/context.ts";
import type { Warning } from "../base/errors.ts";
import { checkSampleCount, failedSampleWarnings, runBootstrap } from "../inference/bootstrap.ts";
import { covarianceTable } from "../inference/covariance-table.ts";
import { finiteOrNull } from "../inference/criteria.ts";
import { SeparableCovariance } from "../inference/separable.ts";
import { greatestBy } from "../numerics/vector.ts";
import { DEFAULT_RANGE, logGrid, scanAlphas } from "../solve/linear/select.ts";
import { withLessSmoothing } from "../solve/linear/separable.ts";
import { describeStop, hasConverged } from "../solve/stopping.ts";
import { type DeerJob, hasFunctions } from "./job.ts";
import { DipolarModel } from "./model/model.ts";
import { type DeerFit, weightedNoise } from "./model/problem.ts";
import { findAmbiguity } from "./report/ambiguity.ts";
import { hasSeveralPeaks } from "./report/components.ts";
import { diagnose } from "./report/diagnosis.ts";
import { EstimateReader } from "./report/estimates.ts";
import { estimatePeaks } from "./report/peaks.ts";
import { Quantities } from "./report/quantities.ts";
import { deerResampler } from "./report/resample.ts";
import { covarianceSpread, noSpread, sampledSpread, withUndetermined } from "./report/spread.ts";
import { statisticsOf, summariseTraces } from "./report/traces.ts";
import type { DeerResult } from "./result.ts";
import { checkDeerJob } from "./schema.ts";
import { solveModel } from "./solve.ts";

/** Runs exactly the fit that the job describes. Bad input throws an `InputError`. */
export async function fitDeerJob(job: DeerJob, context: Context = {}): Promise<DeerResult> {
  const began = performance.now();
  checkDeerJob(job);
  checkSampleCount(job.bootstrap);
  const warnings: Warning[] = [];
  const model = new DipolarModel(job, warnings);
  const fit = await solveModel(model, context);
  if (job.backend === "webgpu" && fit.gpu.adapter === undefined)
    warnings.push({ code: "backend", message: `The fit ran on the CPU. ${fit.gpu.reason}` });
  const converged = hasConverged(fit.stop);

  // Long distances can mimic the background and push it to a bound. Holding it there would hide just that doubt.
  const covariance = new SeparableCovariance(
    fit.problem,
    fit,
    undefined,
    fit.solution.alpha > 0 || hasSeveralPeaks(model),
  );
  const quantities = new Quantities(model);
  const values = quantities.at(fit.point, fit.solution.x);
  const ambiguous = findAmbiguity(model, fit);
  const hasErrors = converged && job.uncertainty !== false && covariance.dof >= 1;
  const cautious = job.bandSmoothing
    ? new SeparableCovariance(
        fit.problem,
        withLessSmoothing(fit, job.bandSmoothing),
        covariance.noiseVariance,
        true,
      )
    : covariance;
  let spread = hasErrors
    ? withUndetermined(
        covarianceSpread(model, fit, quantities, values, cautious),
        quantities.entriesOf(ambiguous),
      )
    : noSpread(values);
  const count = hasErrors ? (job.bootstrap ?? 0) : 0;
  const samples =
    count > 0 ? await runBootstrap(deerResampler(model.job, fit, covariance.dof), count, context) : [];
  const usable = samples.length > count / 2;
  if (usable) spread = sampledSpread(samples, covariance.dof, spread);
  const fallback = usable ? undefined : "the errors are the covariance's";
  warnings.push(...failedSampleWarnings(count, samples.length, fallback));

  const reader = new EstimateReader(model, quantities, values, spread);
  const states = model.system.states.map((_, state) => reader.distribution(state));
  const traces = summariseTraces(model, fit, covariance.fitted, reader, states[0]);
  const findings = {
    status: converged ? "converged" : "not-converged",
    stop: { code: fit.stop, message: describeStop(fit.stop) },
    parameters: reader.parameters(),
    errors: { method: spread.bootstrap ? "bootstrap" : hasErrors ? "covariance" : "none" },
    distribution: states[0],
    peaks: estimatePeaks(model, fit, states[0], hasErrors ? cautious : undefined),
    ...(states.length > 1 && { states }),
    reliability: greatestBy(traces, ({ reliability }) => reliability.mean).reliability,
    traces,
  } as const;
  const scan = job.plots && fit.solution.alpha > 0 ? await scanOf(model, fit, context.signal) : undefined;
  return {
    ...findings,
    backend: "wasm",
    level: job.level ?? 0.95,
    statistics: statisticsOf(model, fit, traces, covariance.fitted),
    covariance:
      findings.errors.method === "covariance"
        ? covarianceTable(
            cautious.nonlinear,
            model.free,
            ({ name }) => findings.parameters[name].stderr !== null,
          )
        : null,
    warnings: [...warnings, ...diagnose(model, fit, findings, ambiguous)],
    regparam: fit.solution.alpha,
    penaltyWeights: fit.penaltyWeights,
    ...(scan && { scan }),
    ...(count > 0 && { bootstrap: { samples: count, failed: count - samples.length } }),
    execution: {
      solver: solverOf(model),
      precision: "f64",
      ...fit.gpu,
      stages: [
        { name: "kernel", backend: fit.gpu.adapter === undefined ? "wasm" : "webgpu" },
        { name: "fit", backend: "wasm" },
      ],
      threads: count > 0 && !hasFunctions(job, job.traces) ? (context.threads?.count ?? 1) : 1,
      iterations: fit.iterations,
      evaluations: fit.evaluations,
      milliseconds: performance.now() - began,
    },
  };
}

/** One solver does all three: what it has left to do follows from the model. */
function solverOf({ free, system }: DipolarModel): DeerResult["execution"]["solver"] {
  if (free.length === 0) return "regularised linear";
  return system.states.length === 1 && system.states[0].count === 1 ? "nonlinear" : "separable";
}

/** The criterion for a few decades around α. For an α that was given, AIC. */
async function scanOf(
  model: DipolarModel,
  { system, solution, selection }: DeerFit,
  signal?: AbortSignal,
): Promise<DeerResult["scan"]> {
  const { criterion = "aic", range = DEFAULT_RANGE } = selection ?? {};
  const around = [
    Math.max(solution.alpha / 300, Math.min(range[0], solution.alpha)),
    Math.min(solution.alpha * 300, Math.max(range[1], solution.alpha)),
  ] as const;
  // The least radius depends on the range that the curve is scaled to.
  const alphas = logGrid(criterion === "lr" ? range : around, 0.2);
  const { values, residualNorms, penaltyNorms } = await scanAlphas(system, alphas, {
    criterion,
    range,
    noise: weightedNoise(model),
    signal,
  });
  return { criterion, alphas, values: values.map(finiteOrNull), residualNorms, penaltyNorms };
}
