import type { Warning } from "../base/errors.ts";
import { brief } from "../base/words.ts";
import { extent } from "../numerics/vector.ts";
import type { TrainState } from "./job.ts";
import type { TrainResult } from "./result.ts";
import type { Task } from "./task.ts";

export const NO_SLOPE: Warning = {
  code: "no-slope",
  message:
    "The loss had no slope at any step, so nothing was learned from the rows. Unless the start was already the best, try another. A loss that counts rows, such as an F score, needs a numerical gradient with a step large enough to change the count.",
};

/** The loss has not settled if the last fifth of the run still lowered it by this share. */
const STILL_FALLING = 0.02;
const OVERFITTED = 1.15;

export function diagnose(
  task: Task,
  stop: TrainResult["stop"]["code"],
  { history }: TrainState,
  parameters: Float64Array,
): Warning[] {
  const warnings: Warning[] = [];
  const { training, validation, steps } = history;
  const first = training[0];
  const earlier = training[Math.floor(0.8 * (training.length - 1))];
  const last = training[training.length - 1];
  if (last > first && !task.job.earlyStopping) {
    warnings.push({
      code: "loss-rose",
      message: `The loss rose from ${brief(first)} to ${brief(last)}. Lower the learning rate or the penalties.`,
    });
  } else if (stop === "steps" && earlier - last > STILL_FALLING * Math.abs(last) && last > 1e-9 * first) {
    warnings.push({
      code: "still-improving",
      message: "The loss was still falling at the last step, so this is not its minimum. Take more steps.",
    });
  }
  const [least] = extent(validation);
  if (!task.job.earlyStopping && validation[validation.length - 1] > OVERFITTED * least) {
    const message = `The held-out loss was lowest at step ${steps[validation.indexOf(least)]} and has risen since: the model is learning noise. Use early stopping or an L2 penalty.`;
    warnings.push({ code: "overfitting", message });
  }
  const [low, high] =
    task.loss === "cross_entropy" ? extent(task.predict(parameters, task.data.training)) : [0, 1];
  if (low < 0 || high > 1) {
    warnings.push({
      code: "not-a-probability",
      message: `The model's outputs run from ${brief(low)} to ${brief(high)}, but cross-entropy needs probabilities. Wrap it in sigmoid(…).`,
    });
  }
  return warnings;
}
