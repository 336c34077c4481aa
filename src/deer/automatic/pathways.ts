import { brief, listed } from "../../base/words.ts";
import { Covariance } from "../../inference/covariance.ts";
import { linearise } from "../../solve/linear/separable.ts";
import type { Decision } from "./analysis.ts";
import { DECISIVE, scatterOf } from "./evidence.ts";
import { type Extra, pathwayNames } from "./plan.ts";
import type { Timing } from "./timing.ts";
import { residualsOf, type Trial } from "./trial.ts";

/**
 * In units of chi-square. The pulses always excite the known pathways a little, so those need less evidence than one
 * whose very time has to be searched for.
 */
const PRIOR_COST = { known: 4, free: 14 };
/** The deviation of the prior of an amplitude, as a share of the main one's. */
const LIKELY_SHARE = 0.08;

/** Outside the trace only a pathway's ripples are seen, and a huge amplitude could make them fit anything. */
export function priorCostOf({ number, amplitude }: Extra, depth: number): number {
  return (
    (number ? PRIOR_COST.known : PRIOR_COST.free) +
    Math.min((amplitude / (LIKELY_SHARE * depth) || 0) ** 2, 2 * DECISIVE)
  );
}

/** Where the amplitude of a further pathway starts, as a share of the main one's. */
const USUAL_SHARE = 0.03;

/** A pathway at the highest bump that the fit leaves inside the trace, as in 5-pulse DEER. */
function bumpIn(trial: Trial): Extra[] {
  const { t, kept, noise } = trial.trace;
  const { zeroTime, depth } = trial.plan;
  const residuals = residualsOf(trial);
  const reach = Math.max(2, Math.round(kept.length / 100));
  const length = t[t.length - 1] - zeroTime;
  let best = { height: (5 * noise) / Math.sqrt(2 * reach + 1), offset: NaN };
  for (let k = reach; k < kept.length - reach; k++) {
    const height =
      kept.subarray(k - reach, k + reach + 1).reduce((sum, i) => sum + residuals[i], 0) / (2 * reach + 1);
    const offset = t[kept[k]] - zeroTime;
    if (
      height > Math.max(best.height, 2 * noise, USUAL_SHARE * depth) &&
      offset > 0.2 * length &&
      offset < 0.9 * length
    )
      best = { height, offset };
  }
  const { offset, height } = best;
  if (Number.isNaN(offset)) return [];
  const description = `a bump ${brief(offset, 3)} µs after the zero time`;
  return [{ offset, range: [offset - 0.2, offset + 0.2], amplitude: height, description }];
}

/** In µs. A pathway that refocuses further than this beyond the end gives no rise within the trace. */
const RISE_REACH = 0.4;

function knownPathways([tau1, tau2]: NonNullable<Timing["delays"]>, amplitude: number): Extra[] {
  return [
    { number: 2, amplitude, offset: tau2, description: "the rise at the end (pathway 2, at τ₁ + τ₂)" },
    { number: 3, amplitude, offset: -tau1, description: "the rise towards the start (pathway 3, at 0)" },
    { number: 4, amplitude, offset: tau2 - tau1, description: "a bump before the end (pathway 4, at τ₂)" },
  ];
}

/** `start` and `end` are those of the trace, from its zero time. */
function risesAtEnds(start: number, end: number, amplitude: number): Extra[] {
  const rises: Extra[] = [
    {
      amplitude,
      offset: end + 0.05,
      range: [0.9 * end, end + RISE_REACH],
      description: "the rise at the end",
    },
    {
      amplitude,
      offset: start - 0.08,
      range: [start - 0.3, start],
      description: "the rise towards the start",
    },
  ];
  // With less before the zero time, a rise there cannot be told from another zero time.
  return start < -0.15 ? rises : rises.slice(0, 1);
}

/** Sets of pathways that could lie beside the main one of a trial. */
export function pathwayCandidates(trial: Trial, { delays }: Timing): Extra[][] {
  const { zeroTime, depth } = trial.plan;
  const { t } = trial.trace;
  const end = t[t.length - 1] - zeroTime;
  const rises = risesAtEnds(t[0] - zeroTime, end, USUAL_SHARE * depth);
  if (delays !== undefined) {
    const known = knownPathways(delays, USUAL_SHARE * depth);
    // The trace cannot confirm a τ₂ far beyond its end, and a pulse program may mean something else by it.
    return delays[1] > end + RISE_REACH ? [known, rises] : [known];
  }
  const bump = bumpIn(trial);
  return bump.length > 0 ? [rises, [...rises, ...bump]] : [rises];
}

/** The further pathways of a trial whose amplitudes are worth their prior cost, by Wald's test. */
export function significantPathways({ plan, model, problem, fit }: Trial): Extra[] {
  if (plan.extras.length === 0) return [];
  const names = pathwayNames(plan).slice(1);
  const { evaluation } = linearise({ ...problem, isOneSided: true }, fit, fit.solution.factor);
  // A time and an amplitude trade against each other beyond the end, but some such pathway is needed all the same.
  const held = model.free.map(
    ({ name, lower, upper }, k) =>
      fit.point[k] === lower || fit.point[k] === upper || names.some(({ time }) => time === name),
  );
  const covariance = new Covariance(evaluation, held, 1e-7);
  covariance.scale = scatterOf(fit.solution.residuals) ** 2;
  return plan.extras.filter((extra, index) => {
    const column = model.free.findIndex(({ name }) => name === names[index].amplitude);
    const gain = extra.amplitude ** 2 / covariance.variance([column], [1]);
    return (
      extra.amplitude > 0 &&
      extra.amplitude < plan.depth &&
      gain > priorCostOf(extra, plan.depth) / (extra.range ? 2 : 1)
    );
  });
}

export function describePathways(extras: readonly Extra[]): Decision {
  if (extras.length === 0) {
    const reason = "No further pathway, such as one for a rise at the end, clearly improves the fit.";
    return { topic: "Pathways", choice: "The main one alone", reason };
  }
  const found = extras.map(
    ({ description, amplitude }) => `${description} with an amplitude of ${brief(amplitude, 2)}`,
  );
  return {
    topic: "Pathways",
    choice: extras.every(({ number }) => number)
      ? [1, ...extras.map(({ number }) => number)].join(", ")
      : `${extras.length + 1}, with free refocusing times`,
    reason: `The fit is clearly better for ${listed(found)}.`,
  };
}
