/** Credible bands for the curve, and predictive bands for one new measurement, from the draws. */
import { type Control, checkpoint } from "../../base/control.ts";
import { normalQuantile, studentFactor } from "../../numerics/distributions.ts";
import { Random } from "../../numerics/random.ts";
import { quantile } from "../../numerics/vector.ts";
import { NOISE_LAWS } from "../noise/kinds.ts";
import { jointPoint, lawValues } from "../noise/model.ts";
import { relativeVariance } from "../report/bands.ts";
import { type Assessment, givenProblem } from "../report/uncertainty.ts";
import type { Band, Curve, DatasetPlot } from "../result.ts";
import { type Recipe, withDensity } from "./density.ts";

/** The draws that a band is made from, and the fewest that a fit of many datasets is left with. */
const USED = { most: 2000, least: 400, values: 2e6 };
/** Stepping by the golden ratio spreads the quantiles of the noise evenly over the draws, which smooths the band. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

function bandOf(values: Float64Array, count: number, level: number): Band {
  const [lower, upper] = [new Float64Array(values.length / count), new Float64Array(values.length / count)];
  for (let i = 0; i < lower.length; i++) {
    const sorted = values.subarray(i * count, (i + 1) * count).sort();
    const isDefined = Number.isFinite(sorted[0] + sorted[count - 1]);
    lower[i] = isDefined ? quantile(sorted, (1 - level) / 2) : NaN;
    upper[i] = isDefined ? quantile(sorted, (1 + level) / 2) : NaN;
  }
  return { lower, upper };
}

/** For each draw an error of unit weight. An unknown scatter that is integrated out makes it Student's. */
function errorsFor({ dof, residualVariance }: Assessment, { marginal }: Recipe, count: number): Float64Array {
  return new Float64Array(count).map((_, draw) => {
    const probability = (0.25 + draw * GOLDEN) % 1;
    if (marginal === undefined) return normalQuantile(probability);
    const centred = 2 * probability - 1;
    const scale = Math.sqrt((residualVariance * dof) / marginal.count);
    return Math.sign(centred) * scale * studentFactor(Math.abs(centred), marginal.count);
  });
}

/** The factor by which the scatter about the curve of a draw exceeds that about the fit, where it is integrated out. */
function misfitsOf(
  assessment: Assessment,
  recipe: Recipe,
  points: readonly number[][],
): Promise<number[]> | number[] {
  const { marginal, job } = recipe;
  if (marginal === undefined) return points.map(() => 1);
  return withDensity({ ...recipe, job: { ...job, priors: undefined } }, (likelihood) => {
    const gradient = new Float64Array(assessment.point.length);
    const top = likelihood.at(assessment.point, gradient);
    return points.map((point) => Math.exp((top - likelihood.at(point, gradient)) / marginal.count));
  });
}

/** `draws` has a column for each sampled parameter. */
export async function withPosteriorBands(
  plots: readonly DatasetPlot[],
  assessment: Assessment,
  recipe: Recipe,
  draws: readonly Float64Array[],
  { signal, onProgress }: Control,
): Promise<DatasetPlot[]> {
  const { series, free, noise, job } = givenProblem(assessment);
  const gridPoints = plots.reduce((sum, { curve }) => sum + (curve?.x.length ?? 0), 0);
  const count = draws[0].length;
  const used = Math.min(count, USED.most, Math.max(USED.least, Math.floor(USED.values / gridPoints)));
  const points = Array.from({ length: used }, (_, k) =>
    draws.map((column) => column[Math.floor((k * count) / used)]),
  );
  const misfits = await misfitsOf(assessment, recipe, points);
  const errors = errorsFor(assessment, recipe, used).map((error, draw) => error * misfits[draw]);
  const random = new Random(job.seed ?? 1);

  async function bandsOf({ x }: Curve, dataset: number): Promise<Curve["posterior"]> {
    const given = relativeVariance(assessment, series[dataset]);
    const [curves, measured] = [new Float64Array(x.length * used), new Float64Array(x.length * used)];
    for (const [draw, whole] of points.entries()) {
      await checkpoint(signal);
      const point = whole.slice(0, free.length);
      const law =
        noise &&
        lawValues(noise, dataset, jointPoint(noise, point, recipe.held?.values ?? whole.slice(free.length)));
      const measure = (fitted: number, variance: number): number => {
        if (job.loss === "poisson") return random.poisson(Math.max(0, fitted));
        const error = errors[draw] * Math.sqrt(variance);
        if (!noise || !law) return fitted + error;
        if (noise.kind === "lognormal") return fitted * Math.exp(law[0] * error);
        return fitted + NOISE_LAWS[noise.kind].deviation(Math.abs(fitted), law) * error;
      };
      const curve = series[dataset].predictor.values(point, [x]);
      for (let i = 0; i < x.length; i++) {
        curves[i * used + draw] = curve[i];
        measured[i * used + draw] = measure(curve[i], given(x[i], curve[i]));
      }
    }
    return {
      credible: bandOf(curves, used, assessment.level),
      predictive: bandOf(measured, used, assessment.level),
    };
  }

  const banded: DatasetPlot[] = [];
  for (const [dataset, plot] of plots.entries()) {
    onProgress?.({ stage: "Drawing the bands", fraction: dataset / plots.length });
    banded.push({
      ...plot,
      curve: plot.curve && { ...plot.curve, posterior: await bandsOf(plot.curve, dataset) },
    });
  }
  return banded;
}
