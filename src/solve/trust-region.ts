import { checkpoint } from "../base/control.ts";
import { clamp, dot, filled, scaledNorm } from "../numerics/vector.ts";
import { type Bounds, type Evaluation, type Evaluator, hasBound, movedBy } from "./evaluator.ts";
import { levenbergMarquardt, type Step, type StepStrategy } from "./levenberg-marquardt.ts";
import { LocalModel } from "./local-model.ts";
import { trustRegionReflective } from "./reflective.ts";
import {
  classifyStall,
  closingStep,
  DEFAULT_TOLERANCES,
  type StopCode,
  type Tolerances,
  testConvergence,
} from "./stopping.ts";

export type Method = "lm" | "trf";

/**
 * Variable projection (Golub and Pereyra 1973). The trust region does not restrain the linear parameters, which
 * makes the step Kaufman's, and they are solved exactly again at each trial point.
 */
export interface Separation {
  readonly linear: readonly boolean[];
  project(point: readonly number[]): Promise<{ readonly point: readonly number[] }>;
}

export interface MinimiseOptions extends Partial<Tolerances> {
  /** With any finite bound the method is Trust Region Reflective, which without bounds is Levenberg-Marquardt. */
  readonly bounds?: Bounds;
  readonly separation?: Separation;
  readonly signal?: AbortSignal;
  /** Called at the start and after each accepted step. */
  readonly onStep?: (point: readonly number[], cost: number, iteration: number) => void;
}

export interface Solution {
  readonly point: readonly number[];
  readonly evaluation: Evaluation;
  readonly stop: StopCode;
  readonly iterations: number;
  readonly evaluations: number;
}

export function unbounded(size: number): Bounds {
  return { lower: filled(size, -Infinity), upper: filled(size, Infinity) };
}

export const methodFor = (bounds: Bounds): Method => (hasBound(bounds) ? "trf" : "lm");

/** Finds a local minimum of the evaluator's cost from `start`, which must lie within the bounds. */
export function minimise(
  evaluator: Evaluator,
  start: readonly number[],
  options: MinimiseOptions = {},
): Promise<Solution> {
  return new Minimiser(evaluator, start.length, options).run(start);
}

/** A step is kept when it gains at least this share of what the model predicted. */
const ACCEPTABLE = 1e-4;

class Minimiser {
  private readonly evaluator: Evaluator;
  private readonly options: MinimiseOptions;
  private readonly tolerances: Tolerances;
  private readonly bounds: Bounds;
  private readonly propose: StepStrategy;
  private radius = 0;
  private lambda = 0;
  private lastGain = Infinity;
  private iterations = 0;
  private evaluations = 0;

  constructor(evaluator: Evaluator, size: number, options: MinimiseOptions) {
    this.evaluator = evaluator;
    this.options = options;
    this.bounds = options.bounds ?? unbounded(size);
    this.propose = methodFor(this.bounds) === "trf" ? trustRegionReflective : levenbergMarquardt;
    this.tolerances = {
      xtol: options.xtol ?? DEFAULT_TOLERANCES.xtol,
      ftol: options.ftol ?? DEFAULT_TOLERANCES.ftol,
      gtol: options.gtol ?? DEFAULT_TOLERANCES.gtol,
      maxEvaluations: options.maxEvaluations ?? DEFAULT_TOLERANCES.maxEvaluations,
    };
  }

  async run(given: readonly number[]): Promise<Solution> {
    const { separation } = this.options;
    const start = separation ? (await separation.project(given)).point : given;
    const evaluation = await this.evaluate(start);
    if (!Number.isFinite(evaluation.cost)) return this.solution(start, evaluation, "not-finite");
    let model = this.linearise(start, evaluation);
    this.radius = firstRadius(model);
    for (let earlierGain = Infinity; ; ) {
      this.options.onStep?.(model.point, model.cost, this.iterations);
      const stop = testConvergence(model, this.lastGain, this.tolerances);
      const closing = stop ? undefined : closingStep(model, earlierGain, this.tolerances);
      if (closing)
        return this.solution(this.stepFrom(model, closing), movedBy(model.evaluation, closing), "xtol");
      const next = stop ?? (await this.advance(model));
      if (typeof next === "string") return this.finish(model, next);
      this.lastGain = model.cost - next.cost;
      this.iterations++;
      earlierGain = model.gaussNewton.gain;
      this.evaluator.release?.(model.evaluation);
      model = next;
    }
  }

  /** Tries ever shorter steps until one is accepted, or gives the reason why none will be. */
  private async advance(model: LocalModel): Promise<LocalModel | StopCode> {
    const noise = model.roundingNoise(this.evaluator.epsilon ?? Number.EPSILON, this.evaluator.dataNorm ?? 0);
    while (this.evaluations < this.tolerances.maxEvaluations) {
      if (this.options.signal) await checkpoint(this.options.signal);
      const step = this.propose(model, this.radius, this.lambda);
      let point = this.stepFrom(model, step.change);
      const predicted = model.predictedGain(step.change);
      if (!(predicted > 0)) return classifyStall(model, noise);
      if (this.options.separation) ({ point } = await this.options.separation.project(point));
      const evaluation = await this.evaluate(point);
      const gained = Number.isFinite(evaluation.cost) ? model.cost - evaluation.cost : -Infinity;

      if (predicted <= noise) {
        // The cost can no longer tell which point is better, but the slope still can, for twice as many digits.
        const next = gained >= -noise ? this.linearise(point, evaluation, model) : undefined;
        const closer = next !== undefined && next.gaussNewton.gain < 0.9 * model.gaussNewton.gain;
        return closer ? next : classifyStall(model, noise);
      }
      this.resize(model, step, gained, predicted);
      if (gained >= ACCEPTABLE * predicted) return this.linearise(point, evaluation, model);
    }
    return "max-evaluations";
  }

  /** After a poor step the radius goes to the minimum of the parabola through what is known along it. */
  private resize(model: LocalModel, step: Step, gained: number, predicted: number): void {
    const agreement = gained / predicted;
    let factor = 1;
    if (agreement < 0.25) {
      const descent = -dot(model.slope, step.change);
      factor = clamp(descent / (2 * descent - gained), 0.1, 0.5) || 0.1;
      this.radius = factor * Math.min(this.radius, step.length);
    } else if (agreement > 0.75) {
      factor = Math.abs(agreement - 1) < 1e-3 ? 8 : 2;
      this.radius = Math.max(this.radius, factor * step.length);
    }
    this.lambda = step.lambda / factor;
  }

  /** Puts the parameters that press against a bound exactly on it, unless the model is singular there. */
  private async finish(model: LocalModel, stop: StopCode): Promise<Solution> {
    const { lower, upper } = this.bounds;
    const point = model.point.map((value, i) => {
      if (model.held[i] === 0) return value;
      return model.slope[i] > 0 ? lower[i] : upper[i];
    });
    if (point.some((value, i) => value !== model.point[i])) {
      const evaluation = await this.evaluate(point);
      if (evaluation.cost <= model.cost * (1 + 1e-9)) return this.solution(point, evaluation, stop);
    }
    return this.solution(model.point, model.evaluation, stop);
  }

  private stepFrom({ point }: LocalModel, change: readonly number[]): readonly number[] {
    const { lower, upper } = this.bounds;
    const next = filled(point.length, 0);
    for (let i = 0; i < next.length; i++) next[i] = clamp(point[i] + change[i], lower[i], upper[i]);
    return next;
  }

  private evaluate(point: readonly number[]): Evaluation | Promise<Evaluation> {
    this.evaluations++;
    return this.evaluator.evaluate(point);
  }

  private linearise(point: readonly number[], evaluation: Evaluation, earlier?: LocalModel): LocalModel {
    return new LocalModel(point, evaluation, this.bounds, earlier, this.options.separation?.linear);
  }

  private solution(point: readonly number[], evaluation: Evaluation, stop: StopCode): Solution {
    return { point, evaluation, stop, iterations: this.iterations, evaluations: this.evaluations };
  }
}

/** The first step may change the parameters by about their own size. A start near zero says nothing of size. */
function firstRadius(model: LocalModel): number {
  const ownSize = scaledNorm(model.point, model.scale);
  const residual = Math.sqrt(model.cost);
  return ownSize > 1e-6 * residual ? ownSize : residual;
}
