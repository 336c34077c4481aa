import type { Control } from "../../base/control.ts";
import { InputError } from "../../base/errors.ts";
import {
  drawFrom,
  type Resampler,
  residualPool,
  robustPool,
  type SampleRange,
  sampleStream,
} from "../../inference/bootstrap.ts";
import { joined } from "../../numerics/matrix.ts";
import type { Random } from "../../numerics/random.ts";
import { isRobust } from "../../solve/losses.ts";
import { hasConverged } from "../../solve/stopping.ts";
import type { MinimiseOptions } from "../../solve/trust-region.ts";
import { descendTogether, suitsRefits } from "../batch/refit.ts";
import { descendInStages } from "../descent/stages.ts";
import type { CurveJob } from "../job.ts";
import { jointPoint, lawValues } from "../noise/model.ts";
import { reweight, underNoise } from "../noise/reweight.ts";
import { reweighted, withResiduals } from "../noise/standardise.ts";
import { withFeetAsX, withRedrawnX } from "../orthogonal/resample.ts";
import { Objective, withObjective } from "../problem/objective.ts";
import { shifted } from "../problem/penalty.ts";
import { buildProblem, isPortable, type Problem, pointCount } from "../problem/problem.ts";
import { allResiduals, mapSeriesRows, weightedResiduals } from "../problem/sample.ts";
import type { Assessment } from "./uncertainty.ts";

type Point = readonly number[];

export interface OriginalFit {
  readonly job: CurveJob;
  readonly point: readonly number[];
  /** The free parameters of the noise model, and the loss scale where that is automatic. */
  readonly noiseValues?: readonly number[];
  readonly lossScale?: number;
  readonly dof: number;
  readonly knownVariance: boolean;
  /** The deviation of a penalty, which counts as one more measurement. */
  readonly penaltyNoise: number;
  /** The minimum is well conditioned and off the bounds, so the batch solver can try the samples first. */
  readonly isRegular: boolean;
}

/**
 * Refits synthetic data: the fitted curve plus residuals drawn from the same dataset's or, where the variance is
 * known, plus noise of that variance. A noise model is fitted again each time, and its free parameters follow the
 * curve's.
 */
export function refitSamples(batch: OriginalFit & SampleRange, { signal }: Control): Promise<Refitted[]> {
  const numbers = Array.from({ length: batch.end - batch.first }, (_, at) => batch.first + at);
  return samplerOf(batch).refit(batch.seed, numbers, signal);
}

export interface Refitted {
  /** Null for a sample that did not converge. */
  readonly point: Point | null;
  /** Passes in f64. */
  readonly evaluations: number;
}

export interface Sampler {
  draw(random: Random): Problem;
  /** Draws and refits the samples with these numbers. */
  refit(seed: number, numbers: readonly number[], signal?: AbortSignal): Promise<Refitted[]>;
}

export function samplerOf(batch: OriginalFit): Sampler {
  const { job, point, dof, knownVariance, noiseValues = [] } = batch;
  const problem = { ...buildProblem(job, []), lossScale: batch.lossScale };
  const { noise } = problem;
  const feet = problem.series.map((series) => withFeetAsX(series, point));
  const curves = problem.series.map(({ predictor }, index) => predictor.values(point, feet[index].x));
  const pools = poolsOf(noise ? underNoise(problem, point, noiseValues) : problem, point, dof);
  const draw = (random: Random): Problem => {
    const redrawn = mapSeriesRows(problem, (rows, index) => {
      const curve = curves[index];
      if (job.loss === "poisson")
        return { ...rows, y: curve.map((mean) => random.poisson(Math.max(0, mean))) };
      const residual = (): number => (knownVariance ? random.normal() : drawFrom(pools[index], random));
      const law = noise ? lawValues(noise, index, jointPoint(noise, point, noiseValues)) : [1];
      return {
        ...withRedrawnX(feet[index], residual),
        y: withResiduals(rows, noise?.kind ?? "constant", law, curve, residual),
      };
    });
    const penalties = problem.penalties.map((penalty) =>
      shifted(penalty, penalty.value(point) + batch.penaltyNoise * random.normal()),
    );
    return { ...redrawn, penalties };
  };
  const suitsBatchSolver = batch.isRegular && !noise && suitsRefits(problem);
  const drawY = (random: Random): Float64Array => draw(random).series[0].rows.y;
  const refitAll: Sampler["refit"] = async (seed, numbers, signal) => {
    const streams = (): Random[] => numbers.map((number) => sampleStream(seed, number));
    const quick = suitsBatchSolver ? descendTogether(problem, point, joined(streams().map(drawY))) : [];
    const options = { gtol: 1e-5, xtol: 1e-7, maxEvaluations: 1500, signal };
    const samples: Refitted[] = [];
    for (const [at, random] of streams().entries()) {
      const { minimum, passes = 0 } = quick[at] ?? {};
      samples.push(
        minimum
          ? { point: minimum.point, evaluations: passes }
          : await refit(draw(random), point, noiseValues, options),
      );
    }
    return samples;
  };
  return { draw, refit: refitAll };
}

/** As a share of each parameter's error, which a sample's own scatter dwarfs. */
const SETTLED = 1e-2;

async function refit(
  problem: Problem,
  point: readonly number[],
  noiseValues: readonly number[],
  options: MinimiseOptions,
): Promise<Refitted> {
  if (problem.noise === undefined) {
    const solution = await withObjective(new Objective(problem, problem.job.loss ?? "linear"), (objective) =>
      descendInStages(problem, objective, point, "nearby", options),
    );
    return { point: hasConverged(solution.stop) ? solution.point : null, evaluations: solution.evaluations };
  }
  try {
    const solution = await reweight(
      problem,
      underNoise(problem, point, noiseValues, reweighted),
      point,
      SETTLED,
      options,
    );
    const joint = [...solution.point, ...(solution.estimate?.values ?? [])];
    return { point: hasConverged(solution.stop) ? joint : null, evaluations: solution.evaluations };
  } catch (error) {
    // The curve of this sample has reached zero, where the noise allows no scatter.
    if (error instanceof InputError) return { point: null, evaluations: 0 };
    throw error;
  }
}

/** A dataset with fewer spare rows than this says too little of its own noise, and draws on all the residuals. */
const LEAST_SPARE_ROWS = 10;

function poolsOf(problem: Problem, point: readonly number[], dof: number): Float64Array[] {
  const { loss = "linear" } = problem.job;
  const points = pointCount(problem);
  const poolOf = (residuals: Float64Array): Float64Array => {
    if (!isRobust(loss)) return residualPool(residuals, points, dof);
    if (loss !== "l1") return robustPool(residuals, Math.sqrt(points / dof), 0);
    return robustPool(residuals, 1, Math.round(residuals.length * (1 - dof / points)));
  };
  const common = poolOf(allResiduals(problem, point));
  return problem.series.map((series) =>
    series.rows.count - series.predictor.columns.length < LEAST_SPARE_ROWS
      ? common
      : poolOf(weightedResiduals(series, point)),
  );
}

/** Fewer row-passes than this are done before a worker could start. */
const PARALLEL_ABOVE = 3e5;
/** The batch solver squares the condition number. */
const REGULAR_CONDITION = 1e4;

export function curveResampler(assessment: Assessment, samples: number): Resampler<OriginalFit, Refitted> {
  const { problem, point, dof, knownVariance } = assessment;
  const isRegular =
    assessment.covariance.condition < REGULAR_CONDITION &&
    assessment.fitted === point.length &&
    !assessment.atBound.some(Boolean) &&
    !["singular", "corner"].includes(assessment.descent.stop);
  return {
    task: { name: "refitSamples", run: refitSamples },
    fit: {
      job: problem.job,
      point,
      noiseValues: assessment.noise?.values,
      lossScale: problem.lossScale,
      dof,
      knownVariance,
      isRegular,
      penaltyNoise: Math.sqrt(assessment.dispersion),
    },
    mostPerRange: 200,
    useThreads: isPortable(problem.job) && samples * (pointCount(problem) + 500) > PARALLEL_ABOVE,
  };
}
