/** The other choices that a careful analyst could have made. */
import { brief } from "../../base/words.ts";
import type { DeerResult } from "../result.ts";
import type { Variant } from "./analysis.ts";
import { describeModel, mildlyStretched } from "./backgrounds.ts";
import type { Ranked } from "./evidence.ts";
import { describePathways } from "./pathways.ts";
import { type Plan, pathwayNames, withExcluded } from "./plan.ts";
import { lengthOf, type Trial } from "./trial.ts";

export interface Alternative extends Pick<Variant, "topic" | "choice"> {
  readonly plan: Plan;
  /** Whether it counts even if it fits decisively worse, as more smoothing or a rounded zero time can. */
  readonly isAlwaysPlausible?: boolean;
}

/** In µs: the resolution of a spectrometer's delays. */
const LEAST_SHIFT = 0.002;
const SMOOTHING_FACTOR = 3;
/** The end of a trace is where artefacts gather, so this share of it is left out. */
const SHORTENING = 0.15;
/** In nm. */
const GRID_EXTENSION = 1.5;

/** A model this far behind, in chi-square with its prior cost and penalties, was no choice that anyone would make. */
const FAR_BEHIND = 60;

function otherModels({ plan }: Trial, rivals: readonly Ranked[], isBackgroundOpen: boolean): Alternative[] {
  const close = rivals.filter(({ excess }) => excess < FAR_BEHIND).map(({ trial }) => trial.plan);
  const isAlike = ({ background }: Plan): boolean => background.model === plan.background.model;
  const as = (topic: Alternative["topic"], choice: string, rival: Plan): Alternative => {
    const { background, extras, depth } = rival;
    return { topic, choice, plan: { ...plan, background, extras, depth, held: undefined } };
  };
  const pathways = close
    .filter((rival) => isAlike(rival) && rival.extras.length !== plan.extras.length)
    .map((rival) => as("Pathways", describePathways(rival.extras).choice, rival));
  const backgrounds =
    isBackgroundOpen && plan.background.model === "hom3d"
      ? [as("Background", "Dimension fitted", { ...plan, background: mildlyStretched(plan.background) })]
      : close
          .filter(
            (rival, k) =>
              !isAlike(rival) &&
              k === close.findIndex((first) => first.background.model === rival.background.model),
          )
          .map((rival) => as("Background", describeModel(rival.background.model), rival));
  return [...backgrounds, ...pathways.slice(0, 1)];
}

function otherZeroTimes({ plan, trace }: Trial, { parameters }: DeerResult): Alternative[] {
  const { time } = pathwayNames(plan)[0];
  if (time in { ...plan.given?.fix, ...plan.given?.tie, ...plan.given?.bounds }) return [];
  // A trace is cut at the point nearest to its zero time.
  const shift = Math.max(LEAST_SHIFT, 2 * (parameters[time].stderr ?? (trace.t[1] - trace.t[0]) / 4));
  const { [time]: _, ...held } = plan.held ?? {};
  return [-shift, shift].map((change) => ({
    topic: "Zero time",
    choice: `${brief(1000 * shift, 2)} ns ${change < 0 ? "earlier" : "later"}`,
    plan: { ...plan, zeroTime: plan.zeroTime + change, zeroRange: undefined, held },
    isAlwaysPlausible: true,
  }));
}

function otherRanges({ plan, trace, model, P }: Trial, { reliability }: DeerResult): Alternative[] {
  const { t, kept, first } = trace;
  const end =
    t[kept[kept.length - 1]] - SHORTENING * lengthOf(trace, plan.zeroTime + (plan.axis?.shift ?? 0));
  const dropped = [...t.keys()].filter((i) => t[i] > end).map((i) => first + i);
  // Without the end, nothing is left to measure the pathways there by.
  const amplitudes = pathwayNames(plan)
    .slice(1)
    .map(({ amplitude }, index) => [amplitude, plan.extras[index].amplitude]);
  const shorter = {
    ...withExcluded(plan, [...(plan.trace.exclude ?? []), ...dropped]),
    extras: plan.extras.map((extra) => ({ ...extra, range: undefined })),
    held: { ...plan.held, ...Object.fromEntries(amplitudes) },
  };
  const choice = `Without the last ${100 * SHORTENING}% of the trace`;
  const ranges: Alternative[] = [{ topic: "Range", choice, plan: shorter, isAlwaysPlausible: true }];
  const { r, step } = model.grid;
  const isUsedBeyond = P.some((density, j) => r[j] > reliability.mean && density > 0);
  if (plan.given?.r !== undefined || !isUsedBeyond) return ranges;
  for (const last of [reliability.mean, r[r.length - 1] + GRID_EXTENSION]) {
    const other = { ...plan, r: [r[0], Math.max(last, r[0] + 1), step] };
    ranges.push({ topic: "Range", choice: `Distances to ${brief(last, 2)} nm`, plan: other });
  }
  return ranges;
}

function otherSmoothing({ plan }: Trial, { regparam }: DeerResult): Alternative[] {
  if (regparam === 0) return [];
  return [regparam / SMOOTHING_FACTOR, regparam * SMOOTHING_FACTOR].map((alpha) => ({
    topic: "Smoothing",
    choice: `α = ${brief(alpha, 2)}`,
    plan: { ...plan, given: { ...plan.given, regparam: alpha } },
    isAlwaysPlausible: true,
  }));
}

/** `reference` is the result as a trial, and `rivals` are the models that it won against. */
export function alternativesTo(
  reference: Trial,
  result: DeerResult,
  rivals: readonly Ranked[],
  isBackgroundOpen: boolean,
): Alternative[] {
  return [
    ...otherModels(reference, rivals, isBackgroundOpen),
    ...otherZeroTimes(reference, result),
    ...otherRanges(reference, result),
    ...otherSmoothing(reference, result),
  ];
}
