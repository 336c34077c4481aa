import type { TrainSettings } from "./job.ts";

const FIRST_DECAY = 0.9;
const SECOND_DECAY = 0.999;
const EPSILON = 1e-8;

export interface Moments {
  readonly firstMoment: Float64Array;
  readonly secondMoment: Float64Array;
}

/** The parameters after one step, as a new array. The moments are updated in place. */
export function takeStep(
  optimizer: NonNullable<TrainSettings["optimizer"]>,
  parameters: Float64Array,
  gradient: Float64Array,
  { firstMoment: first, secondMoment: second }: Moments,
  rate: number,
  step: number,
): Float64Array {
  const next = parameters.slice();
  // Adam divides out the shortfall of means that started at zero; RMSProp does not.
  const [firstShare, secondShare] = [FIRST_DECAY, SECOND_DECAY].map((decay) => 1 - decay ** (step + 1));
  for (let i = 0; i < next.length; i++) {
    const slope = gradient[i];
    if (optimizer === "sgd") next[i] -= rate * slope;
    else if (optimizer === "momentum") {
      first[i] = FIRST_DECAY * first[i] + rate * slope;
      next[i] -= first[i];
    } else {
      second[i] = SECOND_DECAY * second[i] + (1 - SECOND_DECAY) * slope * slope;
      if (optimizer === "rmsprop") next[i] -= (rate * slope) / (Math.sqrt(second[i]) + EPSILON);
      else {
        first[i] = FIRST_DECAY * first[i] + (1 - FIRST_DECAY) * slope;
        next[i] -= (rate * first[i]) / firstShare / (Math.sqrt(second[i] / secondShare) + EPSILON);
      }
    }
  }
  return next;
}
