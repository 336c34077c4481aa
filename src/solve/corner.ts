import { absorbFactor } from "../numerics/triangle.ts";
import { clamp } from "../numerics/vector.ts";
import type { Bounds, Evaluation, Evaluator } from "./evaluator.ts";
import { LocalModel } from "./local-model.ts";
import type { Solution } from "./trust-region.ts";

const ROUNDS = 300;
/** A probe this near, as a share of the residual norm, sees the far side of a corner but no curvature. */
const PROBE = 1e-7;
const LEAST_GAIN = 1e-10;

/**
 * Goes on from a stall on a corner of the cost, as `abs`, `max` and `where` make them. There no one-sided slope
 * vanishes, but at a minimum a mixture of the slopes on the different sides does. As in an aggregate subgradient
 * method, linearisations from across the corner are mixed in until the step runs along it or nothing is left to gain.
 */
export async function followCorner(
  evaluator: Evaluator,
  stalled: Solution,
  bounds: Bounds,
): Promise<Solution> {
  let { point, evaluation, iterations, evaluations } = stalled;
  let mixture = evaluation;
  const linearise = (blend: Evaluation): LocalModel => new LocalModel(point, blend, bounds);
  for (let round = 0; round < ROUNDS; round++) {
    const { gaussNewton } = linearise(mixture);
    const { gain } = gaussNewton;
    if (gain <= LEAST_GAIN * evaluation.cost)
      return { point, evaluation, stop: "corner", iterations, evaluations };
    const step = gaussNewton.step();
    for (let stride = 1; ; stride /= 3) {
      const trial = point.map((value, i) =>
        clamp(value + stride * step[i], bounds.lower[i], bounds.upper[i]),
      );
      const there = await evaluator.evaluate(trial);
      evaluations++;
      if (stride * Math.sqrt(gain / evaluation.cost) < PROBE) {
        // A true corner is continuous. Across a jump, or at the edge of the model's domain, slopes prove nothing.
        if (!(Math.abs(there.cost - evaluation.cost) < 10 * PROBE * evaluation.cost)) round = ROUNDS;
        else mixture = bestMixture(mixture, there, (blend) => linearise(blend).gaussNewton.gain);
        break;
      }
      if (evaluation.cost - there.cost > 0.1 * stride * gain) {
        [point, evaluation, mixture] = [trial, there, there];
        iterations++;
        break;
      }
    }
  }
  return { point, evaluation, stop: "stalled", iterations, evaluations };
}

function mix(a: Evaluation, b: Evaluation, share: number): Evaluation {
  const { blocks, starts } = a.sparsity;
  const factors = a.factors.map((entry) => entry * Math.sqrt(1 - share));
  const others = b.factors.map((entry) => entry * Math.sqrt(share));
  for (const [index, columns] of blocks.entries())
    absorbFactor(factors, columns.length + 1, others.subarray(starts[index]), starts[index]);
  return { cost: a.cost, sparsity: a.sparsity, factors };
}

/** The gain gᵀH⁻¹g is convex in the share, so a ternary search finds its minimum. */
function bestMixture(a: Evaluation, b: Evaluation, gainOf: (blend: Evaluation) => number): Evaluation {
  let [low, high] = [0, 1];
  while (high - low > 1e-8) {
    const [left, right] = [0.55 * low + 0.45 * high, 0.45 * low + 0.55 * high];
    if (gainOf(mix(a, b, left)) < gainOf(mix(a, b, right))) high = right;
    else low = left;
  }
  return mix(a, b, (low + high) / 2);
}
