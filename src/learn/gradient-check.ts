import type { Control } from "../base/control.ts";
import { InputError } from "../base/errors.ts";
import { finiteOrNull } from "../inference/criteria.ts";
import { NUMERICAL_METHODS, type NumericalMethod, type TrainJob } from "./job.ts";
import { METHODS, numericalSlopes } from "./numerical.ts";
import { buildTask } from "./task.ts";

export interface GradientCheck {
  readonly rows: number;
  readonly parameters: number;
  /** From 1 down, in decades. */
  readonly steps: readonly number[];
  readonly methods: readonly {
    readonly method: NumericalMethod;
    readonly title: string;
    readonly order: number;
    /** ‖numerical − exact‖/‖exact‖ at each of `steps`; null where it is not finite. */
    readonly errors: readonly (number | null)[];
    readonly defaultStep: number;
    readonly defaultError: number | null;
  }[];
}

const MOST_ROWS = 64;
const MOST_PARAMETERS = 8;
const STEPS = Array.from({ length: 15 }, (_, decade) => Number(`1e-${decade}`));

const spreadOver = (count: number, most: number): number[] =>
  Array.from({ length: Math.min(count, most) }, (_, k) => Math.floor((k * count) / Math.min(count, most)));

/** The error of each numerical method against the exact gradient, at the job's start, on a few rows and parameters. */
export async function checkGradients(
  job: TrainJob,
  { signal, onProgress }: Control = {},
): Promise<GradientCheck> {
  const task = buildTask(job, []);
  if (task.rowLoss === undefined)
    throw new InputError(
      "invalid",
      "Only a formula has an exact gradient to compare with, and the model or the loss is a function.",
    );
  const rows = spreadOver(task.data.training[0].length, MOST_ROWS);
  const columns = task.data.training.map((column) => Float64Array.from(rows, (row) => column[row]));
  const varied = spreadOver(task.start.length, MOST_PARAMETERS);
  const summer = task.summer(columns);
  try {
    const { gradient } = await summer.sum(task.start, true);
    const exact = varied.map((k) => gradient[k]);
    const methods = [];
    for (const method of NUMERICAL_METHODS) {
      onProgress?.({ stage: "Comparing gradients", fraction: methods.length / NUMERICAL_METHODS.length });
      const slopes = numericalSlopes(
        method,
        task,
        columns,
        async (parameters) => (await summer.sum(parameters, false)).sum,
        signal,
      );
      const errorAt = async (step?: number): Promise<number | null> =>
        finiteOrNull(
          Math.hypot(...(await slopes(task.start, varied, step)).map((slope, k) => slope - exact[k])) /
            Math.hypot(...exact),
        );
      const errors = [];
      for (const step of STEPS) errors.push(await errorAt(step));
      const { title, order, step } = METHODS[method];
      methods.push({ method, title, order, errors, defaultStep: step, defaultError: await errorAt() });
    }
    return { rows: rows.length, parameters: varied.length, steps: STEPS, methods };
  } finally {
    summer.dispose();
  }
}
