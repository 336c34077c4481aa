import { brief } from "../../base/words.ts";
import { madDeviation } from "../../inference/robust.ts";
import { chiSquareTail, fTail } from "../../numerics/distributions.ts";
import { isRobust } from "../../solve/losses.ts";
import { weightedResiduals } from "../problem/sample.ts";
import type { Assessment } from "../report/uncertainty.ts";
import type { Finding } from "./verdict.ts";

const CHANCE = { spread: 8e-3, extreme: 1e-3 };
/** The deviation of the logarithms of the datasets' scatters, and the ratio of one scatter to the rest, that matter. */
const MOST = { spread: 0.1, ratio: 1.5 };
/** A median of sizes knows the scatter as well as a mean square of this share of the rows. */
const MEDIAN_EFFICIENCY = 0.37;
/** With fewer degrees of freedom, Bartlett's statistic is far from chi-square. */
const LEAST_DOF = 2;

interface Scatter {
  readonly dataset: number;
  readonly variance: number;
  readonly dof: number;
}

function scattersOf({ problem, point, measures, points, descent }: Assessment): Scatter[] {
  const { free, series, job } = problem;
  const { owner, shared } = descent.evaluation.sparsity;
  const isMedian = isRobust(job.loss ?? "linear");
  const scatters: Scatter[] = [];
  for (let dataset = 0; dataset < series.length; dataset++) {
    const count = measures.points[dataset];
    let dof = count - (Math.min(shared.length, free.length) * count) / points;
    for (const column of series[dataset].predictor.columns) if (owner[column] >= 0) dof--;
    let variance = measures.rss[dataset] / dof;
    if (isMedian) {
      const typical = madDeviation(weightedResiduals(series[dataset], point));
      [variance, dof] = [(typical * (count / dof)) ** 2, MEDIAN_EFFICIENCY * dof];
    }
    if (dof >= LEAST_DOF) scatters.push({ dataset, variance, dof });
  }
  return scatters;
}

/** Bartlett's test that all have one variance, and an F test of the two extremes, which it misses among many. */
export function checkBetweenDatasets(assessment: Assessment): Finding | undefined {
  const { series } = assessment.problem;
  const scatters = series.length > 1 ? scattersOf(assessment) : [];
  if (scatters.length < 2) return undefined;
  let [dof, squares, logarithms, inverses] = [0, 0, 0, 0];
  let [least, most] = [scatters[0], scatters[0]];
  for (const one of scatters) {
    dof += one.dof;
    squares += one.dof * one.variance;
    logarithms += one.dof * Math.log(one.variance);
    inverses += 1 / one.dof;
    if (one.variance < least.variance) least = one;
    if (one.variance > most.variance) most = one;
  }
  const groups = scatters.length - 1;
  const statistic = (dof * Math.log(squares / dof) - logarithms) / (1 + (inverses - 1 / dof) / (3 * groups));
  const isSpread =
    statistic - groups > 2 * dof * MOST.spread ** 2 &&
    !(chiSquareTail(Math.min(statistic, 1e9), groups) >= CHANCE.spread);
  const standsOut = (one: Scatter): boolean => {
    const ratio = (one.variance * (dof - one.dof)) / (squares - one.dof * one.variance);
    if (!(Math.max(ratio, 1 / ratio) > MOST.ratio ** 2)) return false;
    const chance =
      ratio > 1 ? fTail(ratio, one.dof, dof - one.dof) : fTail(1 / ratio, dof - one.dof, one.dof);
    return 2 * scatters.length * chance < CHANCE.extreme;
  };
  if (!isSpread && !standsOut(most) && !standsOut(least)) return undefined;
  const ratio = Math.sqrt(most.variance / least.variance);
  const [noisy, quiet] = [most, least].map(({ dataset }) => series[dataset].dataset.name);
  return {
    code: "unequal-noise",
    message: `The datasets differ in their scatter, so the errors are not to be trusted. That of ${noisy} is ${ratio < Infinity ? `${brief(ratio, 2)} times` : "far above"} that of ${quiet}. Give each its own noise.`,
  };
}
