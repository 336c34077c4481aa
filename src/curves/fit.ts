import type { Warning } from "../base/errors.ts";
import { checkSampleCount } from "../inference/bootstrap.ts";
import { isScaled } from "../solve/losses.ts";
import { describeStop } from "../solve/stopping.ts";
import { methodFor } from "../solve/trust-region.ts";
import { type FitContext, StageLog } from "./gpu/stages.ts";
import type { CurveJob } from "./job.ts";
import { solveWithNoise } from "./noise/solve.ts";
import { checkSampling } from "./posterior/limits.ts";
import type { Sampled } from "./posterior/sample.ts";
import { solveWithPriors } from "./priors/solve.ts";
import { buildProblem, checkSolvable } from "./problem/problem.ts";
import { addBootstrap } from "./report/bootstrap.ts";
import { addBreakIntervals, profileBreaks } from "./report/breaks.ts";
import { covarianceOf, dataKeyOf, estimatesOf, statisticsOf, summariesOf } from "./report/estimates.ts";
import { halfDosesOf, onLogScale } from "./report/half-doses.ts";
import { invertCurves } from "./report/inversion.ts";
import { lackOfFitOf } from "./report/lack-of-fit.ts";
import { plotsOf } from "./report/plots.ts";
import { profileAll, profiledParameters } from "./report/profiles.ts";
import { givenProblem } from "./report/uncertainty.ts";
import { readUnknowns } from "./report/unknowns.ts";
import type { CurveResult, Estimate, Execution } from "./result.ts";
import { checkCurveJob } from "./schema.ts";
import type { Outcome } from "./solve.ts";
import { diagnose } from "./verdict/diagnose.ts";
import { type Finding, toWarning, verdictOf } from "./verdict/verdict.ts";

/** Runs any curve fit. Bad input throws an `InputError`; a fit that does not converge says so in its result. */
export async function fitCurves(job: CurveJob, given: FitContext = {}): Promise<CurveResult> {
  const began = performance.now();
  const { signal, onProgress, threads, headStart, isPooled } = given;
  const context = { signal, onProgress, threads, headStart, isPooled, stages: new StageLog() };
  if (headStart?.swarm) context.stages.add("search", headStart, 0);
  signal?.throwIfAborted();
  checkCurveJob(job);
  checkSampleCount(job.bootstrap);
  const warnings: Warning[] = [];
  const problem = buildProblem(job, warnings);
  checkSolvable(problem);
  // A wrong name to profile is refused before the work, not after it.
  profiledParameters(problem);
  if (job.sample) checkSampling(problem);
  if (job.contour) (await import("./report/contours.ts")).contourParameters(problem);
  return report(
    await (problem.priors ? solveWithPriors : solveWithNoise)(problem, warnings, context),
    warnings,
    began,
    context,
  );
}

/** The result of a solved problem, with whatever further analysis its job asks for. */
export async function report(
  outcome: Outcome,
  warnings: Warning[],
  began: number,
  context: FitContext & { readonly stages: StageLog },
): Promise<CurveResult> {
  const { assessment } = outcome;
  const problem = givenProblem(assessment);
  const { job } = problem;
  const { loss = "linear" } = job;
  const { descent, hasErrors, converged } = assessment;
  // The places of steps add to every error, so they come first.
  const ofIntervals: Warning[] = [];
  const breaks = await profileBreaks(assessment, ofIntervals, context);
  const parameters = estimatesOf(assessment);
  const statistics = statisticsOf(assessment);
  const bootstrap = await addBootstrap(assessment, parameters, ofIntervals, context);
  addBreakIntervals(parameters, breaks);
  const profiled = hasErrors ? profiledParameters(problem) : [];
  for (const [{ name }, profile] of await profileAll(assessment, profiled, ofIntervals, context))
    parameters[name] = { ...parameters[name], profile };
  const diagnosis = await diagnose(assessment, parameters, statistics, context.signal);
  const findings: Finding[] = [...warnings, ...diagnosis, ...ofIntervals];
  const sampled = job.sample
    ? await (await import("./posterior/sample.ts")).samplePosterior(outcome, context)
    : undefined;
  if (sampled) addPosterior(sampled, parameters, findings);
  const datasets = summariesOf(assessment);
  for (const [at, { dataset }] of problem.series.entries()) {
    for (const name of halfDosesOf(dataset)) {
      const key = datasets[at].parameters[name];
      parameters[key] = onLogScale(parameters[key]);
    }
  }
  const result: Draft = {
    status: converged ? "converged" : "not-converged",
    verdict: verdictOf(converged, findings),
    stop: { code: descent.stop, message: describeStop(descent.stop) },
    backend: usedGpu(context.stages) ? "webgpu" : "wasm",
    parameters,
    level: assessment.level,
    loss,
    errors: {
      method: bootstrap.replaced ? "bootstrap" : hasErrors ? "covariance" : "none",
      variance: assessment.knownVariance ? "known" : "estimated",
    },
    statistics,
    covariance: covarianceOf(assessment),
    datasets,
    dataKey: dataKeyOf(assessment),
    history: descent.history,
    minima: outcome.minima,
    warnings: findings.map(toWarning),
    execution: executionOf(outcome, context.stages),
  };
  // These are assigned, since spreading them in would take a twentieth of a small fit's time.
  if (isScaled(loss)) result.lossScale = descent.lossScale;
  const lackOfFit = lackOfFitOf(assessment);
  if (lackOfFit) result.lackOfFit = lackOfFit;
  if (job.noise) result.noise = job.noise;
  if (bootstrap.summary) result.bootstrap = bootstrap.summary;
  if (job.invert && converged) result.inversions = invertCurves(assessment, job.invert);
  if (converged && job.datasets.some(({ unknowns }) => unknowns)) result.unknowns = readUnknowns(assessment);
  if (job.plots) result.plots = plotsOf(assessment, job.plots);
  if (sampled?.posterior) result.posterior = sampled.posterior;
  if (result.plots && sampled?.withBands) result.plots = await sampled.withBands(result.plots);
  if (job.contour && hasErrors)
    result.contour = await (await import("./report/contours.ts")).jointRegions(assessment, context);
  result.execution.milliseconds = performance.now() - began;
  return result;
}

function addPosterior(sampled: Sampled, parameters: Record<string, Estimate>, findings: Finding[]): void {
  for (const [name, posterior] of sampled.summaries ?? [])
    parameters[name] = { ...parameters[name], posterior };
  // Like a profile, sound draws answer the doubt about symmetric errors.
  for (const [at, finding] of findings.entries())
    if (finding.code === "nonlinear" && sampled.posterior?.trusted)
      findings[at] = { ...finding, isNote: true };
  findings.push(...sampled.findings);
}

type Writable<Fields> = { -readonly [Key in keyof Fields]: Fields[Key] };
type Draft = Writable<Omit<CurveResult, "execution">> & { execution: Writable<Execution> };

const usedGpu = ({ stages }: StageLog): boolean => stages.some(({ backend }) => backend === "webgpu");

function executionOf({ assessment, starts }: Outcome, log: StageLog): Execution {
  const { stages, searchSteps, adapter } = log;
  const { gpu, threads, iterations, evaluations } = assessment.descent;
  const { job, bounds } = assessment.problem;
  return {
    precision: usedGpu(log) ? "f32+f64" : "f64",
    method: job.method === "trf" ? "trf" : methodFor(bounds),
    reason:
      gpu.iterations > 0 ? gpu.reason : (stages.find(({ backend }) => backend === "webgpu") ?? gpu).reason,
    stages,
    threads,
    iterations: iterations + searchSteps,
    gpuIterations: gpu.iterations + searchSteps,
    evaluations,
    starts,
    milliseconds: 0,
    ...(adapter && { adapter }),
  };
}
