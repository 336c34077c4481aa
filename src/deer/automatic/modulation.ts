/** Whether a trace has more in it than the decay that spins spread through the sample give. */
import { fromRows } from "../../numerics/matrix.ts";
import { clamp, dot, extent, filled, leastBy } from "../../numerics/vector.ts";
import { solveRoughly } from "../../solve/linear/rough.ts";
import { BACKGROUNDS, RATE_AT_UNIT_CONCENTRATION } from "../physics/backgrounds.ts";
import { modeOf } from "../report/moments.ts";
import { tailOf } from "./backgrounds.ts";
import { DECISIVE, scatterOf } from "./evidence.ts";
import { effectiveParameters } from "./smoothing.ts";
import { lengthOf, type Trial } from "./trial.ts";

/** As a share of the trace. A top that is round for longer is that of a long distance. */
const MOST_ROUNDING = 0.15;

/** A decay at times from the zero time, with its parameters' starts and limits. */
interface Decay {
  at(times: Float64Array, parameters: readonly number[]): Float64Array;
  readonly start: readonly number[];
  readonly lower: readonly number[];
  readonly upper: readonly number[];
}

/**
 * The decays of samples without pairs. In exp(−k(t² + c²)^(d/2)), d is below 1 for spins in a plane and above it in
 * RIDME, and c rounds the top as a long pulse does. The edge of an excluded volume gives ripples, as a distance would.
 */
function decaysFor({ trace, plan, model, P }: Trial): Decay[] {
  const length = lengthOf(trace, plan.zeroTime);
  const { rate } = tailOf(trace, plan.zeroTime);
  return [
    {
      at: (times, [k, d, c]) => times.map((t) => Math.exp(-k * (t * t + c * c) ** (d / 2))),
      start: [rate, 1, 0.01 * length],
      lower: [0, 0.6, 1e-3],
      upper: [200, 3, MOST_ROUNDING * length],
    },
    {
      at: (times, [k, rex]) =>
        BACKGROUNDS.hom3dex.decay(times, { conc: k / RATE_AT_UNIT_CONCENTRATION, rex }, 1),
      start: [rate, clamp(plan.background.start?.rex ?? (modeOf(model.grid, P) || 4), 1, 10)],
      lower: [0, 1],
      upper: [200, 10],
    },
  ];
}

/** Its residuals, with the zero time fitted too. */
async function fitDecay(
  { trace, plan, problem }: Trial,
  decay: Decay,
  signal?: AbortSignal,
): Promise<Float64Array> {
  const times = Float64Array.from(trace.kept, (i) => trace.t[i]);
  const [earliest, latest] = plan.zeroRange ?? [plan.zeroTime - 0.01, plan.zeroTime + 0.1];
  const { solution } = await solveRoughly(
    {
      data: problem.data,
      basis: ([zero, ...rest]) =>
        fromRows([
          decay.at(
            times.map((t) => Math.abs(t - zero)),
            rest,
          ),
        ]),
      bounds: { lower: [earliest, ...decay.lower], upper: [latest, ...decay.upper] },
      typical: filled(decay.start.length + 1, 0.1),
      linearBounds: { lower: [0], upper: [Infinity] },
    },
    [clamp(plan.zeroTime, earliest, latest), ...decay.start],
    0,
    undefined,
    signal,
  );
  return solution.residuals;
}

/** As a share of the echo. Drift and nuclear modulation reach this without any pair. */
const LEAST_MODULATION = 0.005;
/** In units of the noise. A decay that misses by this much does not explain the trace, even if nothing else does. */
const GROSS_MISFIT = 3;

/** Compares the trial with the best decay alone, by Akaike's criterion. */
export async function hasModulation(trial: Trial, signal?: AbortSignal): Promise<boolean> {
  const { system, solution } = trial.fit;
  const fits: Float64Array[] = [];
  for (const decay of decaysFor(trial)) fits.push(await fitDecay(trial, decay, signal));
  const without = leastBy(fits, (fit) => dot(fit, fit));
  const gain = (dot(without, without) - trial.rss) / scatterOf(solution.residuals) ** 2;
  const [low, high] = extent(without.map((value, i) => value - solution.residuals[i]));
  const k = effectiveParameters(system, solution);
  const isMisfit = dot(without, without) > without.length * (GROSS_MISFIT * trial.trace.noise) ** 2;
  return high - low > LEAST_MODULATION && (isMisfit || gain > DECISIVE + 2 * k);
}
