/** The backgrounds that the analysis compares, and what the choice says of the experiment. */
import { centred, clamp, extent, meanOf, slopeOf } from "../../numerics/vector.ts";
import { findBackground } from "../model/lookup.ts";
import { BACKGROUNDS, RATE_AT_UNIT_CONCENTRATION } from "../physics/backgrounds.ts";
import type { Values } from "../physics/declaration.ts";
import type { ModelSource } from "../physics/formulas.ts";
import type { PreparedTrace } from "../result.ts";
import type { Decision, DeerAnalysis } from "./analysis.ts";
import { DECISIVE } from "./evidence.ts";
import type { BackgroundPlan, Plan } from "./plan.ts";
import { GIVEN } from "./preparation.ts";
import { lengthOf, type Trial } from "./trial.ts";

type Experiment = DeerAnalysis["experiment"];

export interface BackgroundCandidate extends Pick<Plan, "background" | "depth"> {
  /** In units of chi-square. */
  readonly priorCost: number;
}

/**
 * Spins in a plane give an exponent of 2/3, and a volume that they cannot enter one a little over 1. Spectral
 * diffusion in RIDME gives up to 2.
 */
const STRETCH = [0.6, 2.5] as const;
/** A bent background can stand in for long distances and they for it, so it needs more than decisive evidence. */
const BENT_PRIOR_COST = 30;
/** An excluded volume is a hole that distances can fill, which makes them as good as negative and fits any fault. */
const EXCLUSION_PRIOR_COST = 80;
/** In µM. Beyond this the decay is hardly that of the spins that give the modulation, so it is freed from the depth. */
const HIGH_CONCENTRATION = 2000;
/** In nm: from where it changes nothing, to the size of a large protein. */
const EXCLUDED_RADIUS = [1, 10] as const;
/** Only spectral diffusion takes a background below this level, with at least this exponent. */
const RIDME = { level: 0.6, exponent: 1.4, usualExponent: 1.7 };

/** The depth and the rate k that a line through ln y against t^`exponent` gives, for the later part of the trace. */
export function tailOf(
  { t, y, kept }: PreparedTrace,
  zeroTime: number,
  exponent: number = 1,
): { depth: number; rate: number } {
  const end = t[t.length - 1] - zeroTime;
  // The very end may rise.
  const tail = kept.filter(
    (i) => t[i] - zeroTime > 0.25 * end && t[i] - zeroTime < 0.85 * end && y[i] > 0.02,
  );
  const times = Float64Array.from(tail, (i) => (t[i] - zeroTime) ** exponent);
  const logarithms = Float64Array.from(tail, (i) => Math.log(y[i]));
  const rate = clamp(-slopeOf(centred(times), centred(logarithms)), 1e-3, 100);
  const depth = 1 - Math.exp(meanOf(logarithms) + rate * meanOf(times)) || 0.3;
  return { depth: clamp(depth, Math.max(0.005, (1 - extent(y)[0]) / 10), 0.9), rate };
}

/** The plainest first, each with starts from the tail of the trace. */
export function backgroundCandidates(
  trace: PreparedTrace,
  zeroTime: number,
  experiment: Experiment,
  given: ModelSource | undefined,
): BackgroundCandidate[] {
  const candidate = (model: ModelSource, stretch: number, priorCost: number): BackgroundCandidate => {
    const { depth, rate } = tailOf(trace, zeroTime, stretch);
    const conc = clamp(rate / (RATE_AT_UNIT_CONCENTRATION * depth), 1, 4000);
    const guesses: Values = { conc, decay: rate, stretch, rex: 5 };
    const start = Object.entries(findBackground(model).parameters)
      // A polynomial's intercept is held at 1 unless it is named.
      .filter(([name]) => name !== "p0")
      .map(([name, declared]) => [name, guesses[name] ?? declared.guess ?? declared.start]);
    return { background: { model, start: Object.fromEntries(start) }, depth, priorCost };
  };
  const limited = (entry: BackgroundCandidate, limits: Partial<BackgroundPlan>): BackgroundCandidate => ({
    ...entry,
    background: { ...entry.background, ...limits },
  });
  const stretched = (model: string, stretch: number, priorCost: number): BackgroundCandidate =>
    limited(candidate(model, stretch, priorCost), { bounds: { stretch: STRETCH } });

  const { depth, rate } = tailOf(trace, zeroTime);
  if (given !== undefined) {
    const declared = candidate(given, 1, 0);
    if (typeof given === "string" && Object.hasOwn(BACKGROUNDS, given)) return [declared];
    // A formula's parameters start at 1, but are often rates, for which that is far too fast.
    const start = Object.fromEntries(
      Object.keys(declared.background.start ?? {}).map((name) => [name, rate]),
    );
    return [declared, limited(declared, { start })];
  }
  const length = lengthOf(trace, zeroTime);
  if (experiment === "ridme") {
    const start = { decay1: rate / 2, decay2: rate / 2 / length };
    return [
      stretched("strexp", 1, 0),
      stretched("strexp", RIDME.usualExponent, 0),
      limited(candidate("prodstrexp", RIDME.exponent, 2), { start, fix: { stretch1: 1, stretch2: 2 } }),
    ];
  }
  const isTooFast = rate > RATE_AT_UNIT_CONCENTRATION * depth * HIGH_CONCENTRATION;
  const usual = [
    candidate("hom3d", 1, 0),
    stretched("homstretched", 1, BENT_PRIOR_COST),
    ...(isTooFast ? [candidate("exp", 1, DECISIVE / 2)] : []),
  ];
  // The shape of a decay matters, and can be told, only when there is much of it.
  if (Math.exp(-rate * length) > RIDME.level) return usual;
  return [
    ...usual,
    stretched("homstretched", RIDME.usualExponent, BENT_PRIOR_COST),
    candidate("homcurved", 1, BENT_PRIOR_COST),
    limited(candidate("hom3dex", 1, EXCLUSION_PRIOR_COST), { bounds: { rex: EXCLUDED_RADIUS } }),
  ];
}

/** Whether the fitted background falls as far and as ever faster as that of RIDME does. */
export function decaysLikeRidme({ plan, trace, model, fit }: Trial): boolean {
  const length = lengthOf(trace, plan.zeroTime);
  const times = Float64Array.of(length / 2, length);
  const [half, whole] = model.traces[0].background.decay(times, model.valuesOf(0, fit.point), plan.depth);
  return (
    plan.background.model !== "hom3dex" &&
    whole < RIDME.level &&
    Math.log2(Math.log(whole) / Math.log(half)) > RIDME.exponent
  );
}

/** For a trace without modulation, whose decay says nothing of a concentration. */
export function decayAlone({ plan, trace }: Trial): BackgroundPlan {
  const start = { decay: tailOf(trace, plan.zeroTime).rate, stretch: 1 };
  return { model: "strexp", start, bounds: { stretch: STRETCH } };
}

/** Dimensions from 2.4 to 3.6, as a sample that is meant to be a frozen solution may turn out to have. */
export function mildlyStretched({ start }: BackgroundPlan): BackgroundPlan {
  return { model: "homstretched", start: { ...start, stretch: 1 }, bounds: { stretch: [0.8, 1.2] } };
}

const MEANINGS: Readonly<Record<string, string>> = {
  hom3d: "Spins spread evenly through a frozen solution.",
  homstretched: "Its exponent is below 1 for spins in a membrane, and above 1 where they keep apart.",
  homcurved: "Spins spread evenly, with a decay that quickens, as in concentrated samples.",
  hom3dex: "Spins spread evenly, but no nearer than rex, as when large molecules keep apart.",
  exp: "The decay is faster than any concentration could make it at this modulation depth.",
  strexp: "Spectral diffusion makes the decay of RIDME a stretched exponential.",
  prodstrexp: "Spectral diffusion makes the decay of RIDME an exponential times a Gaussian.",
};

export const describeModel = (model: ModelSource): string =>
  typeof model === "function" ? "A function" : model;

export function describeBackground({ model }: BackgroundPlan, isGiven: boolean): Decision {
  const choice = describeModel(model);
  if (isGiven) return { topic: "Background", choice, reason: GIVEN };
  const isBent = choice.startsWith("hom") && choice !== "hom3d";
  const evidence = isBent ? "It fits clearly better than hom3d." : "No other background fits clearly better.";
  return { topic: "Background", choice, reason: `${MEANINGS[choice]} ${evidence}` };
}

export function describeExperiment(experiment: Experiment, isStated: boolean): Decision {
  const stated = "The pulse program names it.";
  if (experiment === "deer") {
    const reason = isStated ? stated : "No pulse program names another, and the decay is like that of DEER.";
    return { topic: "Experiment", choice: "DEER", reason };
  }
  const shape = "The background falls far and ever faster, which spins in a solution do not make it do.";
  const overtones =
    "A metal ion of high spin adds overtones, which show as peaks at 0.79 and 0.69 of a true distance.";
  return { topic: "Experiment", choice: "RIDME", reason: `${isStated ? stated : shape} ${overtones}` };
}
