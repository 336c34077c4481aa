import type { Warning } from "../../base/errors.ts";
import { counted } from "../../base/words.ts";
import {
  failedSampleWarnings,
  LEAST_SAMPLES,
  runBootstrap,
  summariseSamples,
} from "../../inference/bootstrap.ts";
import type { Parameter } from "../../parameters/parameters.ts";
import { bootstrapOnGpu } from "../gpu/bootstrap.ts";
import type { FitContext } from "../gpu/stages.ts";
import { onBranchOf } from "../natural/outcome.ts";
import { dofOf, jointValue } from "../noise/errors.ts";
import { jointPoint } from "../noise/model.ts";
import { pointCount, valueAt } from "../problem/problem.ts";
import type { CurveResult, Estimate } from "../result.ts";
import { followersOfSteps } from "./breaks.ts";
import { gradientOf } from "./estimates.ts";
import { curveResampler } from "./resample.ts";
import { type Assessment, givenProblem } from "./uncertainty.ts";

const AUTOMATIC_SAMPLES = 200;

/** Beyond this many rows a bootstrap takes long enough that the user should ask for it. */
const AUTOMATIC_POINTS = 20_000;

/** The linearisation says little where the Jacobian is singular, or jumps, at the minimum. */
function covarianceFails({ descent, covariance }: Assessment): boolean {
  return descent.stop === "singular" || descent.stop === "corner" || covariance.nullDirections(1).length > 0;
}

function valueIn({ problem, noise }: Assessment, parameter: Parameter, sample: readonly number[]): number {
  if (noise === undefined) return valueAt(problem, parameter, sample);
  const { length } = problem.free;
  return jointValue(
    noise.model,
    parameter,
    jointPoint(noise.model, sample.slice(0, length), sample.slice(length)),
  );
}

function dofFor(assessment: Assessment, { name }: Parameter): number {
  const ofCurve =
    assessment.noise && assessment.problem.parameters.all.find((parameter) => parameter.name === name);
  const { columns = [], slopes = [] } = ofCurve ? gradientOf(assessment, ofCurve) : {};
  return dofOf(assessment, columns, slopes);
}

/** The samples that converged. */
async function refitAll(
  assessment: Assessment,
  count: number,
  context: FitContext,
): Promise<(readonly number[])[]> {
  const resampler = curveResampler(assessment, count);
  const gpu = await bootstrapOnGpu(assessment, resampler.fit, count, context);
  const samples = gpu.samples ?? (await runBootstrap(resampler, count, context));
  context.stages?.add(
    "bootstrap",
    gpu,
    samples.reduce((sum, { evaluations }) => sum + evaluations, 0),
  );
  return samples.flatMap(({ point }) => (point ? [point] : []));
}

/**
 * Runs the bootstrap if the job asks for it or the covariance fails, and adds it to `estimates`. In the second
 * case it also replaces their errors. A parameter that the data do not determine gets none: every refit leaves
 * it where it started, which would look like great precision.
 */
export async function addBootstrap(
  assessment: Assessment,
  estimates: Record<string, Estimate>,
  warnings: Warning[],
  context: FitContext,
): Promise<{ summary: CurveResult["bootstrap"]; replaced: boolean }> {
  const { problem, hasErrors, level } = assessment;
  const unmoved = followersOfSteps(assessment);
  const fails = hasErrors && unmoved.size === 0 && covarianceFails(assessment);
  const automatic = problem.job.bootstrap === undefined;
  const samples =
    problem.job.bootstrap ?? (fails && pointCount(problem) <= AUTOMATIC_POINTS ? AUTOMATIC_SAMPLES : 0);
  const varying =
    samples === 0
      ? []
      : (assessment.noise?.model ?? problem).parameters.all.filter(
          ({ name }) => !unmoved.has(name) && (estimates[name].stderr !== null || estimates[name].atBound),
        );
  if (!hasErrors || varying.length === 0) return { summary: undefined, replaced: false };

  const onBranch = onBranchOf({ ...assessment, problem: givenProblem(assessment) });
  const curve = problem.free.length;
  const refits = await refitAll(assessment, samples, context);
  const points = refits.map((sample) => [...onBranch(sample.slice(0, curve)), ...sample.slice(curve)]);
  const summary = { samples, failed: samples - points.length, automatic };
  const usable = points.length >= Math.max(LEAST_SAMPLES, samples / 2);
  warnings.push(
    ...failedSampleWarnings(samples, points.length, usable ? undefined : "it gives no intervals"),
  );
  if (!usable) return { summary, replaced: false };
  for (const parameter of varying) {
    const values = Float64Array.from(points, (sample) => valueIn(assessment, parameter, sample));
    if (!values.every(Number.isFinite)) continue;
    const bootstrap = summariseSamples(values, level, dofFor(assessment, parameter));
    const estimate = { ...estimates[parameter.name], bootstrap };
    estimates[parameter.name] =
      fails && !estimate.atBound ? { ...estimate, stderr: bootstrap.stderr, ci: bootstrap.ci } : estimate;
  }
  if (fails) {
    warnings.push({
      code: "bootstrap-errors",
      message: `The covariance is not reliable at this minimum, so the errors come from ${counted(points.length, "bootstrap sample")}.`,
    });
  }
  return { summary, replaced: fails };
}
