import { InputError } from "../base/errors.ts";
import type { ScheduleFunction, TrainJob } from "./job.ts";

function callSchedule(schedule: ScheduleFunction, step: number, steps: number): number {
  const factor = schedule(step, steps);
  if (Number.isFinite(factor) && factor >= 0) return factor;
  const message = `The schedule returned ${factor} at step ${step}, but a factor on the learning rate is a number from 0.`;
  throw new InputError("invalid", message);
}

/** The factor on the learning rate at a step. */
export function scheduleFactor(schedule: TrainJob["schedule"], step: number, steps: number): number {
  if (typeof schedule === "function") return callSchedule(schedule, step, steps);
  const cosine = (progress: number): number => (1 + Math.cos(Math.PI * Math.min(1, progress))) / 2;
  switch (schedule?.name) {
    case "step_decay":
      return (schedule.drop ?? 0.5) ** Math.floor(step / (schedule.epochs_drop ?? 10));
    case "exponential_decay":
      return Math.exp(-(schedule.k ?? 0.01) * step);
    case "cosine_annealing":
      return cosine(step / (schedule.T_max ?? steps));
    case "warmup_cosine": {
      const { warmup = 10, T_max: end = steps } = schedule;
      return step < warmup ? (step + 1) / warmup : cosine((step - warmup) / Math.max(1, end - warmup));
    }
    default:
      return 1;
  }
}
