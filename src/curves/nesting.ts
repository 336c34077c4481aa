import type { Context } from "../backends/context.ts";
import { orRefusal } from "../base/errors.ts";
import { type Comparison, compareFits } from "./compare.ts";
import { fitCurves } from "./fit.ts";
import type { CurveJob } from "./job.ts";
import { previewCurves } from "./preview.ts";
import type { CurveResult } from "./result.ts";

export interface JobComparison extends Comparison {
  /** In the order of the jobs. */
  readonly results: readonly CurveResult[];
}

interface Fit {
  readonly job: CurveJob;
  readonly result: CurveResult;
}

/** A curve counts as reproduced when the misses at all its points together are this share of one point's noise. */
const LEFT_OVER = 0.01;

const freeValues = ({ parameters }: CurveResult): Record<string, number> =>
  Object.fromEntries(
    Object.entries(parameters).flatMap(([name, { role, value }]) => (role === "free" ? [[name, value]] : [])),
  );

/** The fuller job, with the simpler fit's curve in the place of y, and without what would only cost time or pull. */
function imitation(simpler: Fit, fuller: Fit): CurveJob {
  const plots = previewCurves({ ...simpler.job, start: freeValues(simpler.result), plots: { points: 2 } });
  const datasets = fuller.job.datasets.map((dataset, index) => {
    const { fitted, residuals } = plots[index];
    const y = fitted.map((value, row) => (Number.isNaN(residuals[row]) ? NaN : value));
    const { weighting = "none" } = dataset;
    if (weighting === "none") return { ...dataset, y };
    // These weights come from the measured y, and must stay as they were.
    const power = weighting === "1/y" ? 0.5 : 1;
    const other = (row: number): number => (weighting === "modulus" ? (dataset.otherPart?.[row] ?? NaN) : 0);
    const sigma = Float64Array.from(
      dataset.y as ArrayLike<number>,
      (value, row) => Math.hypot(value, other(row)) ** power,
    );
    return { ...dataset, y, weighting: undefined, sigma };
  });
  const unwanted = {
    penalties: undefined,
    priors: undefined,
    sample: undefined,
    contour: undefined,
    profile: undefined,
    invert: undefined,
    plots: undefined,
  };
  return { ...fuller.job, ...unwanted, bootstrap: 0, datasets };
}

/**
 * A model that has the simpler one as a special case can follow its curve exactly. The special case may be a limit,
 * which no fit converges to, so only the distance counts.
 */
async function contains(fuller: Fit, simpler: Fit, context: Context): Promise<boolean> {
  const job = imitation(simpler, fuller);
  const { rss, dof } = fuller.result.statistics;
  for (const start of [freeValues(fuller.result), job.start]) {
    const attempt = await orRefusal(fitCurves({ ...job, start }, context));
    if (attempt.status !== "error" && attempt.statistics.rss <= (LEFT_OVER ** 2 * rss) / dof) return true;
  }
  return false;
}

/** Fits each job to the same data and compares them. An F test is kept only where the models prove to be nested. */
export async function compareJobs(jobs: readonly CurveJob[], context: Context = {}): Promise<JobComparison> {
  const fits: Fit[] = [];
  for (const job of jobs) fits.push({ job, result: await fitCurves(job, context) });
  const results = fits.map(({ result }) => result);
  const comparison = compareFits(results);
  const tests: Comparison["tests"][number][] = [];
  const untested = [...comparison.untested];
  for (const test of comparison.tests) {
    const { simpler, fuller } = test;
    if (await contains(fits[fuller], fits[simpler], context)) tests.push({ ...test, nesting: "checked" });
    else {
      const reason =
        "The fuller model was not found to reproduce the simpler one's curve, so they may not be nested.";
      untested.push({ simpler, fuller, reason });
    }
  }
  return { ...comparison, tests, untested, results };
}
