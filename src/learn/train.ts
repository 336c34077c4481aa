import type { Context } from "../backends/context.ts";
import { InputError, type Warning } from "../base/errors.ts";
import { brief } from "../base/words.ts";
import { diagnose, NO_SLOPE } from "./diagnosis.ts";
import type { Columns } from "./examples.ts";
import type { TrainJob, TrainState } from "./job.ts";
import { DEFAULT_RATE, DEFAULT_STEPS, Training } from "./loop.ts";
import { Objective } from "./objective.ts";
import type { Scores, TrainResult } from "./result.ts";
import { scoresOf } from "./scores.ts";
import { buildTask, type Task } from "./task.ts";

/** Runs any training job. Bad input throws an `InputError`; a run that diverges says so in its result. */
export async function trainModel(job: TrainJob, context: Context = {}): Promise<TrainResult> {
  const began = performance.now();
  const warnings: Warning[] = [];
  const task = buildTask(job, warnings);
  const { data } = task;
  const objective = new Objective(task, context.signal);
  try {
    await objective.place(context, job.steps ?? DEFAULT_STEPS);
    const { stop, parameters, state } = await new Training(task, objective).run(context);
    if (stop === "diverged" && state.step === 0) throw notFiniteAtStart(task);
    const losses = await objective.losses(parameters);
    const judge = (columns: Columns, loss: number): Scores =>
      scoresOf(data.task, task.predict(parameters, columns), columns[columns.length - 1], loss);
    const training = judge(data.training, losses.training);
    const validation = data.validation && judge(data.validation, losses.validation ?? NaN);
    const trained = task.trained(parameters);
    const { gpuSteps, reason, threads, method } = objective;
    const hasStepped = state.step > (job.resume?.step ?? 0);
    if (hasStepped && !job.resume && !objective.hadSlope) warnings.push(NO_SLOPE);
    if (hasStepped && job.backend === "webgpu" && gpuSteps === 0)
      warnings.push({ code: "backend", message: `${reason} Training ran on the CPU.` });
    const message = describeStop(task, stop, state);
    warnings.push(
      ...(stop === "diverged" ? [{ code: "diverged", message }] : diagnose(task, stop, state, parameters)),
    );
    return {
      status: stop === "diverged" ? "not-converged" : "converged",
      stop: { code: stop, message },
      backend: gpuSteps > 0 ? "webgpu" : "wasm",
      parameters: Object.fromEntries(
        Object.entries(trained.parameters).map(([name, value]) => [name, { value, stderr: null, ci: null }]),
      ),
      statistics: {
        objective: training.loss + objective.penalty(parameters),
        score: training.score,
        steps: state.step,
        parameterCount: parameters.length,
      },
      loss: task.loss,
      training,
      ...(validation && { validation }),
      history: state.history,
      warnings,
      trained,
      ...(job.plots && {
        state,
        predictions: {
          predicted: task.predict(parameters, data.all),
          observed: data.all[job.x.length],
          use: data.use,
        },
      }),
      execution: {
        precision: gpuSteps > 0 ? "f32" : "f64",
        gradient: method,
        reason,
        threads,
        gpuSteps,
        milliseconds: performance.now() - began,
      },
    };
  } finally {
    objective.dispose();
  }
}

function notFiniteAtStart({ data, start, predict }: Task): InputError {
  const row =
    predict(start, data.all).findIndex((value, i) => data.use[i] === 1 && !Number.isFinite(value)) + 1;
  const what = row > 0 ? `The model is not finite in row ${row}` : "The loss or its gradient is not finite";
  return new InputError(
    "not-finite",
    `${what} at the starting values. Change them, the formula or the loss, or standardise the features.`,
    row > 0 ? { row } : {},
  );
}

function describeStop(
  { job: { lr = DEFAULT_RATE } }: Task,
  stop: TrainResult["stop"]["code"],
  { step, best }: TrainState,
): string {
  if (stop === "steps") return `Training took its ${step} steps.`;
  if (stop === "early-stopping")
    return `The loss stopped improving at step ${step}, so the parameters are those of its best, at step ${best.step}.`;
  return `Training diverged at step ${step}, and the parameters are the last finite ones. Lower the learning rate from ${brief(lr)} to ${brief(lr / 10)}, or standardise the features.`;
}
