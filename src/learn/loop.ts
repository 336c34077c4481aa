import { type Control, checkpoint } from "../base/control.ts";
import { InputError } from "../base/errors.ts";
import { Random } from "../numerics/random.ts";
import { shuffle } from "./examples.ts";
import type { TrainProgress, TrainState } from "./job.ts";
import type { Objective } from "./objective.ts";
import { takeStep } from "./optimisers.ts";
import type { TrainResult } from "./result.ts";
import { scheduleFactor } from "./schedules.ts";
import type { Task } from "./task.ts";

type Stop = TrainResult["stop"]["code"];
type Mutable<Type> = { -readonly [Key in keyof Type]: Type[Key] };

export const DEFAULT_STEPS = 1000;
export const DEFAULT_RATE = 0.01;
/** A loss this many times its first value is diverging, even if it is still finite. */
const BLOWN_UP = 1e12;
const REPORT_MILLISECONDS = 60;

/** Every 20 steps of the last fifth. Earlier rounding is forgotten as training goes on, and f64 steps are dear. */
function isTimeToJudgeGpu(step: number, steps: number): boolean {
  const left = steps - step;
  return left <= steps / 5 && left % 20 === 0;
}

function firstState({ job: { resume }, start }: Task): TrainState {
  const zeros = (): Float64Array => new Float64Array(start.length);
  const history = { steps: [], training: [], validation: [] };
  if (resume === undefined)
    return {
      step: 0,
      parameters: start,
      firstMoment: zeros(),
      secondMoment: zeros(),
      history,
      best: { loss: Infinity, step: 0, parameters: start, waited: 0 },
    };
  if (
    [resume.parameters, resume.firstMoment, resume.secondMoment].some(({ length }) => length !== start.length)
  ) {
    throw new InputError(
      "invalid",
      "The state to resume from belongs to a model with other parameters. Train from the start.",
    );
  }
  return resume;
}

/** The rows of each step. They depend only on the seed and the step, so that a resumed run draws the same. */
function batchesOf({
  job: { batchSize = Infinity, seed = 1 },
  data,
}: Task): (step: number) => Int32Array | undefined {
  const rows = data.training[0].length;
  if (batchSize >= rows) return () => undefined;
  const perPass = Math.ceil(rows / batchSize);
  let pass = { number: -1, order: new Int32Array(0) as Int32Array };
  return (step) => {
    const number = Math.floor(step / perPass);
    if (number !== pass.number)
      pass = {
        number,
        order: shuffle(
          new Int32Array(rows).map((_, i) => i),
          new Random(seed, -2 - number),
        ),
      };
    return pass.order.subarray((step % perPass) * batchSize, ((step % perPass) + 1) * batchSize);
  };
}

/** Gradient descent, from the start or from a paused state, to the last step or an earlier stop. */
export class Training {
  private readonly task: Task;
  private readonly objective: Objective;
  private readonly state: Mutable<TrainState> & { history: Record<keyof TrainState["history"], number[]> };
  /** The last parameters whose loss and gradient were finite on a step's rows, and on all rows. */
  private sound: Float64Array;
  private evaluated: Float64Array;

  constructor(task: Task, objective: Objective) {
    this.task = task;
    this.objective = objective;
    this.state = structuredClone(firstState(task)) as Training["state"];
    this.sound = this.state.parameters;
    this.evaluated = this.state.best.parameters;
  }

  /** The parameters to report, and the state to go on from. */
  async run({
    signal,
    onProgress,
  }: Control): Promise<{ stop: Stop; parameters: Float64Array; state: TrainState }> {
    const { state, objective } = this;
    const {
      optimizer = "adam",
      lr = DEFAULT_RATE,
      schedule,
      steps = DEFAULT_STEPS,
      evalEvery = 10,
      earlyStopping,
    } = this.task.job;
    const batchAt = batchesOf(this.task);
    let stop: Stop | undefined;
    for (let reported = -Infinity; stop === undefined; ) {
      await checkpoint(signal);
      const isLast = state.step >= steps;
      if ((isLast || state.step % evalEvery === 0) && state.history.steps.at(-1) !== state.step)
        stop = await this.evaluate();
      if (stop !== undefined || isLast) break;
      if (onProgress && performance.now() - reported > REPORT_MILLISECONDS) {
        reported = performance.now();
        const progress: TrainProgress = {
          stage: "Training",
          fraction: state.step / steps,
          iteration: state.step,
          cost: state.history.training.at(-1),
          state: structuredClone(state),
        };
        onProgress(progress);
      }
      if (isTimeToJudgeGpu(state.step, steps))
        await objective.judgeGpu(state.parameters, batchAt(state.step));
      const gradient = await objective.gradient(state.parameters, batchAt(state.step));
      if (!gradient.every(Number.isFinite)) stop = "diverged";
      else {
        this.sound = state.parameters;
        state.parameters = takeStep(
          optimizer,
          state.parameters,
          gradient,
          state,
          lr * scheduleFactor(schedule, state.step, steps),
          state.step,
        );
        state.step++;
      }
    }
    if (stop === "diverged") return { stop, parameters: await this.lastFinite(), state };
    return {
      stop: stop ?? "steps",
      parameters: earlyStopping ? state.best.parameters : state.parameters,
      state,
    };
  }

  /** What was finite on a mini-batch need not be on the other rows. */
  private async lastFinite(): Promise<Float64Array> {
    const { training } = await this.objective.losses(this.sound);
    return Number.isFinite(training) ? this.sound : this.evaluated;
  }

  private async evaluate(): Promise<Stop | undefined> {
    const { state, objective } = this;
    const { history, best, step, parameters } = state;
    const { earlyStopping, patience = 10, tolerance = 1e-6 } = this.task.job;
    const { training, validation } = await objective.losses(parameters);
    if (!Number.isFinite(training)) return "diverged";
    this.sound = parameters;
    this.evaluated = parameters;
    history.steps.push(step);
    history.training.push(training);
    // One held-out row outside the model's domain should not end the run, nor pass for the best.
    if (validation !== undefined)
      history.validation.push(Number.isFinite(validation) ? validation : Number.MAX_VALUE);
    if (training > BLOWN_UP * Math.max(Math.abs(history.training[0]), 1e-6)) return "diverged";
    const loss = history.validation.at(-1) ?? training + objective.penalty(parameters);
    const waited = loss < best.loss - tolerance ? 0 : best.waited + 1;
    state.best = loss < best.loss ? { loss, step, parameters, waited } : { ...best, waited };
    return earlyStopping && waited >= patience ? "early-stopping" : undefined;
  }
}
