import { normalQuantile } from "../../numerics/distributions.ts";
import { clamp, dot } from "../../numerics/vector.ts";
import type { PlotSettings } from "../job.ts";
import { NOISE_LAWS, type NoiseKind } from "../noise/kinds.ts";
import { hasSpline } from "../problem/predictor.ts";
import type { Series } from "../problem/problem.ts";
import { sizeAt, toDoubles } from "../problem/rows.ts";
import { weightedResiduals } from "../problem/sample.ts";
import type { Curve, DatasetPlot } from "../result.ts";
import { envelopeOf, gridFor } from "./bands.ts";
import { type Assessment, givenProblem } from "./uncertainty.ts";

const MOST_QUANTILES = 500;

/** An assessment, and the position of a series in it. */
interface Fit {
  readonly assessment: Assessment;
  readonly dataset: number;
}

/** A dataset's noise model, with the values of its parameters. */
export interface Scatter {
  readonly kind: NoiseKind;
  readonly values: readonly number[];
}

/** y − model, in units of the noise if there is a model of it. */
function errorOf(y: number, fitted: number, size: number, scatter?: Scatter): number {
  if (scatter === undefined) return y - fitted;
  const error = scatter.kind === "lognormal" ? fitted * Math.log(y / fitted) : y - fitted;
  return error / NOISE_LAWS[scatter.kind].deviation(size, scatter.values) || 0;
}

export function plotsOf(assessment: Assessment, settings: PlotSettings): DatasetPlot[] {
  const { point, noise } = assessment;
  return givenProblem(assessment).series.map((series, dataset) => {
    const scatter = noise && { kind: noise.model.kind, values: noise.laws[dataset] };
    return plotOf(series, point, settings, scatter, { assessment, dataset });
  });
}

/** What to draw for a series at a point. With its fit there are bands and a QQ plot too. */
export function plotOf(
  series: Series,
  point: readonly number[],
  settings: PlotSettings,
  scatter?: Scatter,
  fit?: Fit,
): DatasetPlot {
  const { dataset, rows, predictor } = series;
  const x = rows.positions ? dataset.x.map((column) => toDoubles(column, "x")) : rows.x;
  const fitted = predictor.values(point, x);
  const residuals = new Float64Array(fitted.length).fill(NaN);
  const isCounts = fit?.assessment.problem.job.loss === "poisson";
  const distances =
    rows.sigmaX && weightedResiduals(fit?.assessment.problem.series[fit.dataset] ?? series, point);
  const standardised = rows.y.map((y, i) => {
    const position = rows.positions?.[i] ?? i;
    residuals[position] =
      distances?.[i] ??
      errorOf(y, fitted[position], sizeAt(rows, i, fitted[position]), scatter) * (rows.weights?.[i] ?? 1);
    return isCounts ? residuals[position] / Math.sqrt(fitted[position]) || 0 : residuals[position];
  });
  const curve = x.length === 1 && rows.count > 0 ? curveOf(series, x[0], point, settings, fit) : null;
  return { curve, fitted, residuals, quantiles: fit && quantilesOf(standardised) };
}

function curveOf(
  series: Series,
  dataX: Float64Array,
  point: readonly number[],
  { points, range }: PlotSettings,
  fit?: Fit,
): Curve {
  const { predictor, rows } = series;
  // A spline says nothing beyond the rows that it was fitted to.
  const finite = rows.positions && !hasSpline(predictor) ? dataX.filter(Number.isFinite) : rows.x[0];
  const x = gridFor(finite, points ?? clamp(2 * rows.count, 400, 2000), series.dataset.plotRange ?? range);
  const components = predictor.parts?.(point, [x]) ?? [];
  const species = predictor.species?.(point, [x]);
  const pieces = species ? { components, species } : { components };
  if (!fit?.assessment.hasErrors)
    return { x, y: predictor.values(point, [x]), confidence: null, prediction: null, ...pieces };
  const { y, confidence, prediction } = envelopeOf(fit.assessment, fit.dataset)(x);
  return { x, y, confidence, prediction, ...pieces };
}

/** With Blom's plotting positions. */
function quantilesOf(residuals: Float64Array): DatasetPlot["quantiles"] {
  const stride = Math.ceil(residuals.length / 50_000);
  const sorted = (stride > 1 ? residuals.filter((_, i) => i % stride === 0) : residuals).toSorted();
  const count = sorted.length;
  const deviation = Math.sqrt(dot(sorted, sorted) / count) || 1;
  const shown = Math.min(count, MOST_QUANTILES);
  const ranks = new Float64Array(shown).map((_, k) => Math.round((k * (count - 1)) / Math.max(1, shown - 1)));
  return {
    expected: ranks.map((rank) => normalQuantile((rank + 0.625) / (count + 0.25))),
    observed: ranks.map((rank) => sorted[rank] / deviation),
  };
}
