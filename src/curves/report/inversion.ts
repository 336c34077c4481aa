import { InputError } from "../../base/errors.ts";
import { finiteOrNull } from "../../inference/criteria.ts";
import { findRoot } from "../../numerics/root.ts";
import type { Inversion } from "../result.ts";
import { envelopeOf, gridFor } from "./bands.ts";
import { type Assessment, givenProblem } from "./uncertainty.ts";

const GRID_POINTS = 2001;
/** An interval that reaches beyond this many times the data's range has no limit. */
const FARTHEST = 100;

/** Every x, in the range of the data or of the plots, at which each curve has each of the values of y. */
export function invertCurves(assessment: Assessment, values: readonly number[]): Inversion[] {
  return assessment.problem.series.flatMap((series, dataset) => {
    if (series.rows.x.length > 1)
      throw new InputError("invalid", "x can be read from y only with one x column.");
    return values.flatMap((y) => {
      const found = invert(assessment, dataset, y);
      const none = { x: null, stderr: null, ci: null, prediction: null };
      return (found.length > 0 ? found : [none]).map((crossing) => ({ dataset, y, ...crossing }));
    });
  });
}

function invert(assessment: Assessment, dataset: number, target: number): Omit<Inversion, "dataset" | "y">[] {
  const { point, problem, hasErrors } = assessment;
  const series = givenProblem(assessment).series[dataset];
  const grid = gridFor(series.rows.x[0], GRID_POINTS, series.dataset.plotRange ?? problem.job.plots?.range);
  const envelope = envelopeOf(assessment, dataset);
  const miss = (x: number): number => series.predictor.values(point, [Float64Array.of(x)])[0] - target;
  const misses = series.predictor.values(point, [grid]).map((y) => y - target);
  const width = grid[grid.length - 1] - grid[0];

  /** The end of the stretch around x in which a band holds the target (Fieller's interval, for a line). */
  const edge = (x: number, reach: number, band: "confidence" | "prediction"): number | null => {
    const slack = (at: number): number => {
      const { lower, upper } = envelope(Float64Array.of(at))[band];
      return Math.min(target - lower[0], upper[0] - target);
    };
    return edgeOf(slack, x, reach, width, false);
  };

  const crossings: Omit<Inversion, "dataset" | "y">[] = [];
  for (let i = 0; i < grid.length && crossings.length < 100; i++) {
    if (misses[i] === 0 ? misses[i - 1] === 0 : !(misses[i] * Math.sign(misses[i + 1]) < 0)) continue;
    const x = misses[i] === 0 ? grid[i] : findRoot(miss, grid[i], grid[i + 1]);
    // A pole or a jump also changes the sign.
    if (Math.abs(miss(x)) > 1e-3 * Math.abs(misses[i] - misses[i + 1])) continue;
    const step = 1e-3 * (grid[i + 1] - grid[i] || grid[i] - grid[i - 1]);
    const slope = (miss(x + step) - miss(x - step)) / (2 * step);
    const stderr = hasErrors ? finiteOrNull(envelope(Float64Array.of(x)).stderr[0] / Math.abs(slope)) : null;
    const interval = (band: "confidence" | "prediction"): Inversion["ci"] => {
      if (stderr === null) return null;
      const reach = Math.min(stderr / 2, width / 100);
      return [edge(x, -reach, band), edge(x, reach, band)];
    };
    crossings.push({ x, stderr, ci: interval("confidence"), prediction: interval("prediction") });
  }
  return crossings;
}

/** Where `slack` falls to zero on the way from x. An amount ends at 0. Null where there is no end. */
export function edgeOf(
  slack: (x: number) => number,
  x: number,
  reach: number,
  width: number,
  isAmount: boolean,
): number | null {
  let inside = x;
  for (let step = reach; Math.abs(step) < FARTHEST * width && step !== 0; step *= 1.5) {
    const next = isAmount ? Math.max(0, x + step) : x + step;
    const margin = slack(next);
    if (margin < 0) return findRoot(slack, inside, next);
    if (isAmount && next === 0) return 0;
    if (Number.isNaN(margin)) return null;
    inside = next;
  }
  return reach === 0 ? x : null;
}
