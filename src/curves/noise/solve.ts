import type { Warning } from "../../base/errors.ts";
import { extent } from "../../numerics/vector.ts";
import { isRobust } from "../../solve/losses.ts";
import { naturalOutcome } from "../natural/outcome.ts";
import { solveOrthogonal } from "../orthogonal/solve.ts";
import { Objective, withObjective } from "../problem/objective.ts";
import { hasErrorsInX, lossScaleOf, type Problem } from "../problem/problem.ts";
import { assess } from "../report/uncertainty.ts";
import type { SearchContext } from "../search/all-rows.ts";
import { type Outcome, solve } from "../solve.ts";
import { assessNoise } from "./assess.ts";
import { hasAutomaticScale, withAutomaticScale } from "./loss-scale.ts";
import { withPilotWeights } from "./pilot.ts";
import { type Reweighting, reweight, underNoise } from "./reweight.ts";
import { reweighted } from "./standardise.ts";

/** As a share of each parameter's error. */
const SETTLED = 1e-6;
/** Weights that are within this factor of the right ones lead to the same minimum. */
const NEAR_ENOUGH = 3;

/** Solves a problem whose weights or loss scale may follow from its own fit. */
export function solveWithNoise(
  problem: Problem,
  warnings: Warning[],
  context: SearchContext,
): Promise<Outcome> {
  const isReweighted = problem.noise !== undefined || hasAutomaticScale(problem);
  return (isReweighted ? solveTwice : solveAsWeighted)(problem, warnings, context);
}

async function solveAsWeighted(
  problem: Problem,
  warnings: Warning[],
  context: SearchContext,
): Promise<Outcome> {
  return naturalOutcome(
    await (hasErrorsInX(problem) ? solveOrthogonal : solve)(problem, warnings, context),
    context,
  );
}

/** First under guessed weights. If they prove far off, other minima may have been misjudged, so then again. */
async function solveTwice(problem: Problem, warnings: Warning[], context: SearchContext): Promise<Outcome> {
  const { noise, job } = problem;
  const { xtol, ftol, gtol, maxEvaluations } = job;
  const attempt = async (weighted: Problem): Promise<{ outcome: Outcome; warnings: Warning[] }> => {
    const own: Warning[] = [];
    return { outcome: await solveAsWeighted(weighted, own, context), warnings: own };
  };
  const settle = ({ assessment }: Outcome): Promise<Reweighting> => {
    context.onProgress?.({ stage: "Fitting the noise" });
    const options = { xtol, ftol, gtol, maxEvaluations, signal: context.signal };
    return reweight(problem, assessment.problem, assessment.point, SETTLED, options);
  };

  const pilot = withAutomaticScale(noise ? withPilotWeights(problem, noise.kind) : problem);
  let found = await attempt(pilot);
  let settled = await settle(found.outcome);
  const { point, estimate } = settled;
  const refined = {
    ...(estimate ? underNoise(problem, point, estimate.values, reweighted) : problem),
    lossScale: settled.problem.lossScale,
  };
  if (areFarApart(pilot, refined)) {
    const again = await attempt(refined);
    const { evaluation, lossScale } = again.outcome.assessment.descent;
    if (evaluation.cost <= (1 + SETTLED) * (await costAt(refined, point, lossScale)))
      [found, settled] = [again, await settle(again.outcome)];
  }
  warnings.push(...found.warnings);
  return { ...found.outcome, assessment: await conclude(problem, found.outcome, settled) };
}

function costAt(problem: Problem, point: readonly number[], scale: number): Promise<number> {
  return withObjective(new Objective(problem, problem.job.loss ?? "linear"), async (objective) => {
    objective.scale = scale;
    return (await objective.evaluate(point)).cost;
  });
}

/** A common factor in the weights matters only beside a penalty or a loss scale. */
function areFarApart(first: Problem, second: Problem): boolean {
  const ratios = first.series.flatMap(({ rows }, index) => {
    const others = second.series[index].rows.weights;
    return rows.weights && others
      ? extent(others.map((weight, i) => weight / (rows.weights?.[i] ?? 1) || NaN))
      : [1];
  });
  const [least, most] = extent(ratios);
  const references = [least, most];
  if (first.penalties.length > 0) references.push(1);
  if (isRobust(first.job.loss ?? "linear")) references.push(lossScaleOf(second) / lossScaleOf(first));
  return Math.max(...references) > NEAR_ENOUGH * Math.min(...references);
}

async function conclude(
  given: Problem,
  { assessment: found }: Outcome,
  { problem, estimate, ...solution }: Reweighting,
): Promise<Outcome["assessment"]> {
  const descent = {
    ...found.descent,
    ...solution,
    // A way to infinity is as level under the new weights, where it would pass for a minimum.
    stop: found.runaways ? found.descent.stop : solution.stop,
    iterations: found.descent.iterations + solution.iterations,
    evaluations: found.descent.evaluations + solution.evaluations,
    // Costs under other weights could not be compared with the last.
    history: [solution.evaluation.cost],
  };
  const assessment = { ...(await assess(problem, descent)), runaways: found.runaways };
  return estimate ? assessNoise(assessment, given, estimate) : assessment;
}
