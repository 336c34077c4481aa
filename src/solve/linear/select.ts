import { checkpoint } from "../../base/control.ts";
import { descendLine, type Probe, refineMinimum } from "../../numerics/line-search.ts";
import { linspace, norm } from "../../numerics/vector.ts";
import { criterionValue, curveValues, isCurveCriterion } from "./criteria.ts";
import type { CriterionName } from "./criterion-names.ts";
import type { LinearSolution, LinearSystem } from "./system.ts";

export interface Selection {
  readonly criterion: CriterionName;
  readonly range: readonly [number, number];
  /** The deviation of the noise in the weighted data, which `mcl` needs. */
  readonly noise: number;
  readonly signal?: AbortSignal;
}

/** The criterion and the L-curve on an ascending grid of α. The criterion is Infinity where it cannot be computed. */
export interface Scan {
  readonly alphas: readonly number[];
  readonly values: readonly number[];
  readonly residualNorms: readonly number[];
  readonly penaltyNorms: readonly number[];
}

export const DEFAULT_RANGE: readonly [number, number] = [1e-8, 1e3];
/** In decades. */
const TOLERANCE = 0.01;
const COARSE_STEP = 0.5;
const CURVE_STEP = 0.1;
/** The coarse scan ends when it has not improved for this many steps. */
const PATIENCE = 5;
const MOST_DIPS = 2;

export function logGrid([low, high]: readonly [number, number], step: number): number[] {
  const [from, to] = [Math.log10(low), Math.log10(high)];
  return Array.from(
    linspace(from, to, Math.max(5, Math.ceil((to - from) / step - 1e-9) + 1)),
    (exponent) => 10 ** exponent,
  );
}

/** From the largest α down, each solution starting from the last. It may give up after `patience` steps uphill. */
export async function scanAlphas(
  system: LinearSystem,
  alphas: readonly number[],
  { criterion, noise, signal }: Selection,
  patience: number = Infinity,
): Promise<Scan & { solutions: Float64Array[] }> {
  const scan = {
    alphas: [] as number[],
    values: [] as number[],
    residualNorms: [] as number[],
    penaltyNorms: [] as number[],
    solutions: [] as Float64Array[],
  };
  for (const alpha of alphas.toReversed()) {
    await checkpoint(signal);
    const solution = system.solve(alpha, scan.solutions[0]);
    scan.alphas.unshift(alpha);
    scan.solutions.unshift(solution.x);
    scan.residualNorms.unshift(norm(solution.residuals));
    scan.penaltyNorms.unshift(norm(system.operator.apply(solution.x)));
    if (isCurveCriterion(criterion)) continue;
    scan.values.unshift(criterionValue(criterion, system, solution, noise));
    // At large α the criterion can be level for decades, so only a scan that has come down counts as patient.
    const best = lowest(scan.values);
    if (
      best >= patience &&
      scan.residualNorms[0] > 0.9 * scan.residualNorms[best] &&
      scan.residualNorms[0] < 0.9 * (scan.residualNorms.at(-1) as number)
    )
      break;
  }
  if (isCurveCriterion(criterion))
    scan.values = curveValues(criterion, scan.residualNorms, scan.penaltyNorms);
  return scan;
}

const lowest = (values: readonly number[]): number =>
  values.reduce((best, value, i) => (value <= values[best] || Number.isNaN(values[best]) ? i : best), 0);

/** The solution at the α that the criterion prefers: over the whole range, or the nearest minimum to `near`. */
export async function selectAlpha(
  system: LinearSystem,
  selection: Selection,
  near?: Pick<LinearSolution, "alpha" | "x">,
): Promise<LinearSolution> {
  const { criterion, range, noise, signal } = selection;
  if (isCurveCriterion(criterion)) {
    const scan = await scanAlphas(system, logGrid(range, CURVE_STEP), selection);
    const best = lowest(
      scan.values.map((value, i) => (criterion === "lc" && isAtRest(scan, i) ? Infinity : value)),
    );
    return system.solve(scan.alphas[best], scan.solutions[best]);
  }
  let warm = near?.x;
  const valueAt = async (exponent: number): Promise<number> => {
    await checkpoint(signal);
    const solution = system.solve(10 ** exponent, warm);
    warm = solution.x;
    return criterionValue(criterion, system, solution, noise);
  };
  if (near !== undefined) {
    const { at } = await descendLine(
      valueAt,
      Math.log10(near.alpha),
      0.15,
      [Math.log10(range[0]), Math.log10(range[1])],
      TOLERANCE,
    );
    return system.solve(10 ** at, warm);
  }
  const { alphas, values, solutions } = await scanAlphas(
    system,
    logGrid(range, COARSE_STEP),
    selection,
    PATIENCE,
  );
  const probe = (i: number): Probe => ({ at: Math.log10(alphas[i]), value: values[i] });
  // The bounds give the criterion several dips, and the coarse grid need not have sampled the deepest best.
  const dips = [...values.keys()].filter(
    (i) => values[i] < (values[i - 1] ?? Infinity) && values[i] <= (values[i + 1] ?? Infinity),
  );
  let best = { ...probe(lowest(values)), x: solutions[lowest(values)] };
  for (const i of dips.sort((a, b) => values[a] - values[b]).slice(0, MOST_DIPS)) {
    if (i === 0 || i === alphas.length - 1) continue;
    warm = solutions[i];
    const refined = await refineMinimum(valueAt, [probe(i - 1), probe(i), probe(i + 1)], TOLERANCE);
    if (refined.value <= best.value) best = { ...refined, x: warm };
  }
  return system.solve(10 ** best.at, best.x);
}

/** Where the bounds and not α hold the solution, the L-curve stands still and its curvature is rounding noise. */
function isAtRest({ residualNorms, penaltyNorms }: Scan, i: number): boolean {
  const change = (norms: readonly number[]): number => Math.log(norms[i + 1] / norms[i - 1]);
  return !(Math.hypot(change(residualNorms), change(penaltyNorms)) > 0.02);
}
