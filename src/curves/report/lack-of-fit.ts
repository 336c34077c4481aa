import { type FTest, fTest } from "../../inference/criteria.ts";
import { MOST_REPLICATED_ROWS, replicatesByX } from "../../numerics/replicates.ts";
import { leastStepOf, type Rows } from "../problem/rows.ts";
import type { Assessment } from "./uncertainty.ts";

/** Below this share of the sum of squares, the replicates are copies of one another. */
const LEAST_PURE_ERROR = 1e-12;

const mayRepeat = (rows: Rows): boolean => leastStepOf(rows) <= 0;

/**
 * Sets the model against one that goes through the mean at every x, whose residuals are the pure error (Draper and
 * Smith, Applied Regression Analysis, section 2.1). It needs plain least squares and some repeated x.
 */
export function lackOfFitOf({
  problem,
  converged,
  noise,
  measures,
  points,
  dof,
}: Assessment): FTest | undefined {
  const { job, series, penalties } = problem;
  const isPlain = (job.loss ?? "linear") === "linear" && noise === undefined && penalties.length === 0;
  if (!converged || !isPlain || points > MOST_REPLICATED_ROWS) return undefined;
  if (
    series.some(({ rows }) => rows.x.length > 1 || rows.sigmaX) ||
    !series.some(({ rows }) => mayRepeat(rows))
  )
    return undefined;
  const groups = series.flatMap(({ rows }) => replicatesByX(rows.x[0], rows.y, rows.weights));
  // A streamed fit holds only a sample of its rows.
  if (groups.reduce((sum, { count }) => sum + count, 0) !== points) return undefined;
  const pure = { rss: groups.reduce((sum, { squares }) => sum + squares, 0), dof: points - groups.length };
  const isTestable = pure.dof > 0 && dof > pure.dof && pure.rss > LEAST_PURE_ERROR * measures.chiSquare;
  return isTestable ? fTest({ rss: measures.chiSquare, dof }, pure) : undefined;
}
