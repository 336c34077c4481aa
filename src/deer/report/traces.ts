import { finiteOrNull, informationCriteria } from "../../inference/criteria.ts";
import { dot, greatestBy } from "../../numerics/vector.ts";
import type { DipolarModel } from "../model/model.ts";
import type { Pathway } from "../model/pathways.ts";
import { type DeerFit, traceWeights } from "../model/problem.ts";
import { DIPOLAR_CONSTANT } from "../physics/powder.ts";
import type {
  DeerStatistics,
  DistanceDistribution,
  PreparedTrace,
  Reliability,
  TraceCurves,
  TraceSummary,
} from "../result.ts";
import type { EstimateReader } from "./estimates.ts";
import { distanceQuantile } from "./moments.ts";
import { dipolarSpectrum } from "./spectrum.ts";

/** For a dipolar evolution of this many µs. */
export function reliabilityOf(length: number): Reliability {
  const scale = Math.cbrt(length / 2);
  return { shape: 3 * scale, width: 4 * scale, mean: 5 * scale, recognisable: 6 * scale };
}

const strongest = (pathways: readonly Pathway[]): Pathway =>
  greatestBy(pathways, ({ amplitude }) => amplitude);

function squaresAboutMean({ y, kept }: PreparedTrace): number {
  const mean = kept.reduce((sum, i) => sum + y[i], 0) / kept.length;
  return kept.reduce((sum, i) => sum + (y[i] - mean) ** 2, 0);
}

export function summariseTraces(
  model: DipolarModel,
  fit: DeerFit,
  fitted: number,
  reader: EstimateReader,
  distribution: DistanceDistribution,
): TraceSummary[] {
  const weights = traceWeights(model);
  const { residuals } = fit.solution;
  let offset = 0;
  return model.traces.map(({ trace, intramolecular }, index) => {
    const { name, timeUnit, tmin, phase, noise, kept, t } = trace;
    const own = residuals.subarray(offset, offset + kept.length);
    offset += kept.length;
    const rss = dot(own, own) / weights[index] ** 2;
    const values = model.valuesOf(index, fit.point);
    const main = strongest(intramolecular.pathways(values));
    const modulationDepth = 1 - intramolecular.unmodulated(values);
    const length = main.harmonic * Math.max(t[kept[kept.length - 1]] - main.time, main.time - t[kept[0]]);
    return {
      name,
      timeUnit,
      tmin,
      phase,
      noise,
      modulationDepth,
      points: kept.length,
      masked: t.length - kept.length,
      weight: weights[index],
      rmsd: Math.sqrt(rss / kept.length),
      reducedChiSquare: finiteOrNull(rss / noise ** 2 / (kept.length * (1 - fitted / residuals.length))),
      rSquared: finiteOrNull(1 - rss / squaresAboutMean(trace)),
      signalToNoise: finiteOrNull(modulationDepth / noise),
      reliability: reliabilityOf(length),
      parameters: model.parameters.locals[index].resultNames(),
      ...(model.job.plots && { curves: curvesOf(model, index, fit, reader, distribution) }),
    };
  });
}

/** The pathways of a trace, each with its own curve. */
export function pathwayCurves(
  model: DipolarModel,
  index: number,
  point: readonly number[],
  x: Float64Array,
): TraceCurves["pathways"] {
  const { trace, intramolecular } = model.traces[index];
  const values = model.valuesOf(index, point);
  const decay = model.decay(index, trace.t, values);
  const contributions = intramolecular.contributions(trace.t, values, x);
  return intramolecular
    .pathways(values)
    .map((pathway, k) => ({ ...pathway, y: contributions[k].map((value, i) => value * decay[i]) }));
}

function curvesOf(
  model: DipolarModel,
  index: number,
  { point, solution }: DeerFit,
  reader: EstimateReader,
  { P }: DistanceDistribution,
): TraceCurves {
  const { trace } = model.traces[index];
  const [fit, background] = [reader.curve(`fit ${index}`), reader.curve(`background ${index}`)];
  const pathways = pathwayCurves(model, index, point, solution.x);
  const decay = model.decay(index, trace.t, model.valuesOf(index, point));
  const main = strongest(pathways);
  const after = trace.kept.filter((i) => trace.t[i] >= main.time);
  const side =
    2 * after.length >= trace.kept.length
      ? after
      : trace.kept.filter((i) => trace.t[i] <= main.time).reverse();
  const modulated = (y: Float64Array): Float64Array =>
    Float64Array.from(side, (i) => (y[i] - background.y[i]) / decay[i]);
  const times = Float64Array.from(side, (i) => main.harmonic * Math.abs(trace.t[i] - main.time));
  // The shoulders of the Pake pattern lie at twice the dipolar frequency.
  const highest =
    (2.5 * DIPOLAR_CONSTANT) / (2 * Math.PI * (distanceQuantile(model.grid, P, 0.1) || model.grid.r[0]) ** 3);
  const spectrum = dipolarSpectrum(times, modulated(trace.y), modulated(fit.y), highest);
  return {
    ...trace,
    fit,
    background,
    residuals: trace.y.map((value, i) => value - fit.y[i]),
    pathways,
    spectrum,
  };
}

export function statisticsOf(
  model: DipolarModel,
  { solution }: DeerFit,
  traces: readonly TraceSummary[],
  fitted: number,
): DeerStatistics {
  const total = (term: (trace: TraceSummary) => number): number =>
    traces.reduce((sum, trace) => sum + term(trace), 0);
  const points = solution.residuals.length;
  const rss = total(({ rmsd, points: count }) => count * rmsd ** 2);
  const chiSquare = total(({ rmsd, points: count, noise }) => count * (rmsd / noise) ** 2);
  const dof = Math.max(0, points - fitted);
  return {
    points,
    fitted,
    dof,
    rss,
    rmsd: Math.sqrt(rss / points),
    chiSquare: finiteOrNull(chiSquare),
    reducedChiSquare: finiteOrNull(chiSquare / dof),
    rSquared: finiteOrNull(
      1 - rss / model.traces.reduce((sum, { trace }) => sum + squaresAboutMean(trace), 0),
    ),
    cost: solution.cost,
    ...informationCriteria(
      total(({ rmsd, points: count }) => count * Math.log(rmsd ** 2)),
      points,
      fitted,
    ),
  };
}
