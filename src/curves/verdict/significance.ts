/**
 * A peak or a period that may lie anywhere always finds something in noise, and its amplitude is then several errors
 * from zero. So a feature must gain more than the best of as many looks at pure noise would (Davies 1987).
 */

import { listed } from "../../base/words.ts";
import { extent } from "../../numerics/vector.ts";
import { holding } from "../../solve/evaluator.ts";
import { descendInStages } from "../descent/stages.ts";
import { linearMask } from "../problem/linear.ts";
import { Objective, withObjective } from "../problem/objective.ts";
import type { Problem, Series } from "../problem/problem.ts";
import { sortRows } from "../problem/sample.ts";
import { type Assessment, givenProblem } from "../report/uncertainty.ts";
import { SeriesModel, structureOf } from "../search/series-model.ts";
import { featuresOf } from "./features.ts";
import type { Finding } from "./verdict.ts";

/** A feature this many errors from zero is beyond the best of any number of looks that data can offer. */
export const CLEARLY_SIGNIFICANT = 7;
const CHANCE = 0.01;
/** A peak or a wave has about this many independent shapes for each row, and a decay or a step this many in all. */
const LOOKS = { perRow: 3, monotonic: 20 };
/** Each parameter that shapes an angle, such as a frequency along one of several inputs, multiplies them by this for each cycle. */
const LOOKS_A_CYCLE = 6;
/** Each takes a fit without it. */
const MOST_TESTED = 8;

export interface WeakFeature {
  readonly series: Series;
  /** The amplitude's position among the series' columns. */
  readonly position: number;
  /** Positions in a point. */
  readonly amplitude: number;
  readonly shape: readonly number[];
  /** The amplitude in its errors. */
  readonly strength: number;
}

/** The features that are not clearly there, weakest first. A shape that datasets share is fixed by them together. */
export function weakFeatures(assessment: Assessment): WeakFeature[] {
  const { point, covariance, descent } = assessment;
  const { owner } = descent.evaluation.sparsity;
  const weak: WeakFeature[] = [];
  for (const series of givenProblem(assessment).series) {
    const { columns } = series.predictor;
    for (const feature of featuresOf(series.predictor)) {
      const amplitude = columns[feature.amplitude];
      const strength = Math.abs(point[amplitude]) / covariance.deviation(amplitude);
      if (!(strength < CLEARLY_SIGNIFICANT) || owner[amplitude] < 0) continue;
      const shape = feature.shape.map((position) => columns[position]).filter((column) => owner[column] >= 0);
      if (shape.length > 0) weak.push({ series, position: feature.amplitude, amplitude, shape, strength });
    }
  }
  return weak.sort((a, b) => a.strength - b.strength);
}

/** Of the angle that has the most, among those that `shape` has a part in. A single frequency is covered by the looks for each row. */
function looksOfWaves(
  problem: Problem,
  series: Series,
  point: readonly number[],
  shape: readonly number[],
): number {
  const linear = linearMask(problem);
  const structure = structureOf(series, linear);
  if (!structure?.angles.length) return 0;
  const isSought = linear.map((isLinear, column) => !isLinear && shape.includes(column));
  const looks = new SeriesModel(series, structure, isSought, series.rows.count).probes.map((probe) => {
    const [low, high] = extent(probe.turns.values(point));
    const { length } = probe.shapeColumns(point);
    return length > 1 ? (LOOKS_A_CYCLE * (high - low)) ** length : 0;
  });
  return Math.max(...looks) || 0;
}

function looksFor({ rows, predictor }: Series, point: readonly number[], column: number): number {
  const { x, count } = sortRows(rows);
  const shape = predictor.slopes(point, x)[column];
  const sign = Math.sign(shape[count - 1] - shape[0]);
  const isMonotonic =
    x.length === 1 && shape.every((value, i) => i === 0 || sign * (value - shape[i - 1]) >= 0);
  return isMonotonic && sign !== 0 ? Math.min(LOOKS.monotonic, count / 2) : LOOKS.perRow * count;
}

/** `gain` is in units of chi-square. One look is as good as a term of two parameters, whose tail has a closed form. */
function couldBeNoise(gain: number, looks: number, { knownVariance, dof }: Assessment): boolean {
  const oneLook = knownVariance ? Math.exp(-gain / 2) : (1 + Math.max(0, gain) / dof) ** (-dof / 2);
  return gain < CLEARLY_SIGNIFICANT ** 2 && looks * oneLook > CHANCE;
}

async function gainOf(
  assessment: Assessment,
  { amplitude, shape }: WeakFeature,
  signal?: AbortSignal,
): Promise<number> {
  const { problem, point, descent, dispersion } = assessment;
  const start = point.with(amplitude, 0);
  const bounds = holding(problem.bounds, (i) =>
    i === amplitude || shape.includes(i) ? start[i] : undefined,
  );
  const without: Problem = { ...problem, bounds };
  const { evaluation } = await withObjective(
    new Objective(without, problem.job.loss ?? "linear"),
    (objective) =>
      descendInStages(without, objective, start, "nearby", { gtol: 1e-4, maxEvaluations: 50, signal }),
  );
  return (evaluation.cost - descent.evaluation.cost) / dispersion;
}

/** A model with an offset, an amplitude and a shape, however they are written, must at least beat a flat line. */
function isFlat(assessment: Assessment): boolean {
  const { problem, point, measures, dispersion } = assessment;
  const given = givenProblem(assessment);
  if ((problem.job.loss ?? "linear") !== "linear" || problem.free.length < problem.series.length + 2)
    return false;
  const gain = (measures.totalSquares - measures.chiSquare) / dispersion;
  if (!(gain < CLEARLY_SIGNIFICANT ** 2) || !linearMask(given).includes(false)) return false;
  const [series] = given.series;
  const looks = Math.max(
    looksFor(series, point, 0),
    looksOfWaves(given, series, point, series.predictor.columns),
  );
  return couldBeNoise(gain, looks, assessment);
}

export async function checkSignificance(
  assessment: Assessment,
  weak: readonly WeakFeature[],
  signal?: AbortSignal,
): Promise<Finding | undefined> {
  const advice = "Remove it, fix its shape from what you know, or take more data.";
  const names: string[] = [];
  // The rows of a stream are not at hand, and with so many of them the amplitude's own error says enough.
  for (const feature of weak.slice(0, MOST_TESTED)) {
    const gain = assessment.runs ? feature.strength ** 2 : await gainOf(assessment, feature, signal);
    const { series, position, shape } = feature;
    const { point } = assessment;
    const looks = Math.max(
      looksFor(series, point, position + 1),
      looksOfWaves(givenProblem(assessment), series, point, shape),
    );
    if (couldBeNoise(gain, looks, assessment)) names.push(assessment.problem.free[feature.amplitude].name);
  }
  if (names.length === 0 && !isFlat(assessment)) return undefined;
  const subject = names.length > 0 ? `The term with ${listed(names)}` : "What the curve shows";
  return {
    code: "insignificant",
    message: `${subject} stands out no more than the best of pure noise would, so it may not be there at all. ${advice}`,
  };
}
