import type { Context } from "../backends/context.ts";
import type { RowSummer } from "../backends/tensor/engine.ts";
import { rowWork } from "../backends/tensor/work.ts";
import { GpuFailure } from "../backends/webgpu/device.ts";
import { orGpuFailure, tryOnGpu, type Workload } from "../backends/webgpu/policy.ts";
import { InputError } from "../base/errors.ts";
import { sizeOf } from "../formula/shape.ts";
import { joined } from "../numerics/matrix.ts";
import { dot } from "../numerics/vector.ts";
import { type Differentiate, numericalSlopes } from "./numerical.ts";
import type { Task } from "./task.ts";
import { isBias } from "./tensors.ts";

/** Arithmetic operations in a step, above which it is worth spreading over threads. */
const SHARDED_ABOVE = 3e6;
/** The kernels that a network needs, and what packing a parameter and adding up its slope cost, in values uploaded. */
const TENSOR_SHADERS = 8;
const PARAMETER_VALUES = 50;
/** The share of a gradient that may be f32's rounding. Beyond it the GPU has come as near the minimum as it can. */
const MOST_ROUNDING = 0.01;

/** The mean loss and the penalties of a task, on the back end that suits it. */
export class Objective {
  readonly method: string;
  reason = "";
  threads = 1;
  gpuSteps = 0;
  /** Whether the loss itself has had a slope at any step. */
  hadSlope = false;
  private readonly task: Task;
  private readonly penalised: Float64Array;
  private readonly slopes?: Differentiate;
  private readonly validation?: RowSummer;
  private training: RowSummer;
  private gpu?: RowSummer;

  constructor(task: Task, signal?: AbortSignal) {
    const { job, data, layout, rowLoss } = task;
    const { gradient = rowLoss ? "exact" : "central" } = job;
    if (gradient === "exact" && rowLoss === undefined) {
      throw new InputError(
        "invalid",
        "A JavaScript function has no exact gradient. Choose a numerical method, or write a formula.",
      );
    }
    this.task = task;
    this.method = gradient;
    this.penalised = joined(
      layout.map(({ name, shape }) =>
        new Float64Array(sizeOf(shape)).fill(job.regularizeBias || !isBias(name) ? 1 : 0),
      ),
    );
    const sum = async (parameters: Float64Array, rows?: Int32Array): Promise<number> =>
      (await this.training.sum(parameters, false, rows)).sum;
    if (gradient !== "exact") this.slopes = numericalSlopes(gradient, task, data.training, sum, signal);
    this.training = task.summer(data.training);
    this.validation = data.validation && task.summer(data.validation);
  }

  /** Moves the steps to the GPU or to other threads where that pays. */
  async place({ threads }: Context, steps: number): Promise<void> {
    const { job, data, rowLoss } = this.task;
    const rows = data.training[0].length;
    const work = rowLoss ? rowWork(rowLoss) * Math.min(rows, job.batchSize ?? rows) : 0;
    await this.tryGpu(work, steps, threads?.count);
    if (rowLoss === undefined || threads === undefined || threads.count < 2 || work < SHARDED_ABOVE) return;
    const sharded = await threads.shardRows(rowLoss, data.training);
    this.training.dispose();
    [this.training, this.threads] = [sharded, threads.count];
  }

  private async tryGpu(operations: number, steps: number, threads?: number): Promise<void> {
    const { job, data, rowLoss } = this.task;
    const work: Workload | string = this.slopes
      ? "Numerical gradients need f64, so they run on the CPU."
      : {
          noun: "a training run",
          cpuOperations: steps * operations,
          gpuOperations: steps * operations,
          values:
            data.training.length * data.training[0].length + steps * this.penalised.length * PARAMETER_VALUES,
          roundTrips: steps,
          shaders: TENSOR_SHADERS,
          threads: operations < SHARDED_ABOVE ? 1 : threads,
        };
    const { result, reason } = await tryOnGpu(job, work, async (gpu) => {
      const { createGpuRowSummer } = await import("../backends/tensor/gpu.ts");
      return rowLoss && createGpuRowSummer(gpu, rowLoss, data.training);
    });
    [this.gpu, this.reason] = [result, reason];
  }

  dispose(): void {
    for (const summer of [this.training, this.validation, this.gpu]) summer?.dispose();
  }

  /** In f64, without penalties. */
  async losses(parameters: Float64Array): Promise<{ training: number; validation?: number }> {
    const { training, validation } = this.task.data;
    return {
      training: (await this.training.sum(parameters, false)).sum / training[0].length,
      validation:
        validation &&
        this.validation &&
        (await this.validation.sum(parameters, false)).sum / validation[0].length,
    };
  }

  penalty(parameters: Float64Array): number {
    const { l1 = 0, l2 = 0 } = this.task.job;
    return parameters.reduce(
      (sum, value, k) => sum + this.penalised[k] * (l1 * Math.abs(value) + l2 * value * value),
      0,
    );
  }

  /** Of the mean loss over some rows, or all, plus the penalties. Not finite if the loss is not. */
  async gradient(parameters: Float64Array, rows?: Int32Array): Promise<Float64Array> {
    const ofSum = this.slopes
      ? await this.slopes(parameters, parameters.keys(), this.task.job.gradientStep, rows)
      : ((await this.onGpu(parameters, rows)) ?? (await this.onCpu(parameters, rows)));
    if (this.gpu !== undefined) this.gpuSteps++;
    this.hadSlope ||= ofSum.some((slope) => slope !== 0);
    return this.withPenalties(ofSum, parameters, rows);
  }

  /** Leaves the remaining steps to f64 if the GPU's gradient here is blurred by its rounding. */
  async judgeGpu(parameters: Float64Array, rows?: Int32Array): Promise<void> {
    const single = await this.onGpu(parameters, rows);
    if (single === undefined) return;
    const [rough, exact] = [single, await this.onCpu(parameters, rows)].map((ofSum) =>
      this.withPenalties(ofSum, parameters, rows),
    );
    const error = rough.map((slope, k) => slope - exact[k]);
    if (dot(error, error) > MOST_ROUNDING ** 2 * dot(exact, exact))
      this.leaveGpu("The GPU came as near the minimum as f32 allows.");
  }

  /** Turns the gradient of a summed loss into the objective's, in place. */
  private withPenalties(gradient: Float64Array, parameters: Float64Array, rows?: Int32Array): Float64Array {
    const { job, data } = this.task;
    const { l1 = 0, l2 = 0 } = job;
    const count = (rows ?? data.training[0]).length;
    for (let k = 0; k < gradient.length; k++) {
      gradient[k] =
        gradient[k] / count + this.penalised[k] * (l1 * Math.sign(parameters[k]) + 2 * l2 * parameters[k]);
    }
    return gradient;
  }

  private async onCpu(parameters: Float64Array, rows?: Int32Array): Promise<Float64Array> {
    const { sum, gradient } = await this.training.sum(parameters, true, rows);
    return Number.isFinite(sum) ? gradient : gradient.fill(NaN);
  }

  /** Undefined without a GPU. When it fails or f32 overflows, it is given up. */
  private async onGpu(parameters: Float64Array, rows?: Int32Array): Promise<Float64Array | undefined> {
    const { gpu } = this;
    if (gpu === undefined) return undefined;
    const pass = await orGpuFailure(() => gpu.sum(parameters, true, rows));
    if (pass instanceof GpuFailure) this.leaveGpu(pass.message);
    else if (Number.isFinite(pass.sum) && pass.gradient.every(Number.isFinite)) return pass.gradient;
    else this.leaveGpu("The loss left the range of the GPU's f32 numbers.");
    return undefined;
  }

  private leaveGpu(cause: string): void {
    this.reason = `${cause} Training went on in f64 on the CPU.`;
    this.gpu?.dispose();
    this.gpu = undefined;
  }
}
