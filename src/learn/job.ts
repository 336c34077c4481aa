import type { Progress } from "../base/control.ts";

/** A number, a vector, or a matrix as a list of rows. */
export type Tensor = number | readonly number[] | readonly (readonly number[])[];
export type Tensors = Readonly<Record<string, Tensor>>;

/** `x` is one row. A classifier returns the probability of the second class. */
// biome-ignore lint/suspicious/noExplicitAny: the caller knows the shapes of its own parameters
export type LearnFunction = (x: number[], parameters: Readonly<Record<string, any>>) => number;

/** One loss for all rows, or for those of a mini-batch. A classifier's targets are 0 and 1. */
export type LossFunction = (predictions: Float64Array, targets: Float64Array) => number;

/** The factor on the learning rate at a step, counted from 0, of so many. */
export type ScheduleFunction = (step: number, steps: number) => number;

export const LOSSES = ["cross_entropy", "mse", "mae", "huber", "pseudo_huber"] as const;
export const OPTIMIZERS = ["sgd", "momentum", "rmsprop", "adam"] as const;
export const NUMERICAL_METHODS = [
  "forward",
  "backward",
  "central",
  "five_point",
  "complex_step",
  "richardson",
] as const;
export type NumericalMethod = (typeof NUMERICAL_METHODS)[number];

/**
 * Steps count from 0. By default `drop` is 0.5, `epochs_drop` 10, `k` 0.01, `warmup` 10 and `T_max` the number of
 * steps.
 */
export type Schedule =
  | { readonly name: "constant" }
  | { readonly name: "step_decay"; readonly drop?: number; readonly epochs_drop?: number }
  | { readonly name: "exponential_decay"; readonly k?: number }
  | { readonly name: "cosine_annealing"; readonly T_max?: number }
  | { readonly name: "warmup_cosine"; readonly warmup?: number; readonly T_max?: number };

/** Rows with a missing value (NaN, null or an empty label) are skipped. */
export interface Examples {
  /** The feature columns. */
  readonly x: readonly ArrayLike<number | null>[];
  /** Numbers, or two text labels. */
  readonly y: ArrayLike<number | null> | readonly string[];
}

export interface TrainSettings {
  /** Starting values, which also give the shapes. Others are drawn from the seed. */
  readonly start?: Tensors;
  /** Shapes, for parameters that the formula does not declare with `W = param(16, n)`. */
  readonly shapes?: Readonly<Record<string, readonly number[]>>;
  /** By default classification for text labels, for 0 and 1, and under `cross_entropy`. */
  readonly task?: "classification" | "regression";
  /**
   * `cross_entropy`, `mse`, `mae`, `huber`, `pseudo_huber`, or a formula of the prediction `p` and the target `y`.
   * One of the first two by default.
   */
  readonly loss?: string;
  /** Where the two Huber losses turn from square to linear; 1 by default. */
  readonly huberDelta?: number;
  /** The objective is the mean loss + l1·Σ|θ| + l2·Σθ². Both are 0 by default. */
  readonly l1?: number;
  readonly l2?: number;
  /** Penalise the parameters whose names start with `b` too. */
  readonly regularizeBias?: boolean;
  /**
   * The formula sees each feature with mean 0 and deviation 1, and in regression gives the target so. Predictions
   * keep the units of the data. On by default for the templates but `oscillator`.
   */
  readonly standardize?: boolean;
  /** "adam" by default. */
  readonly optimizer?: (typeof OPTIMIZERS)[number];
  /** The learning rate; 0.01 by default. */
  readonly lr?: number;
  readonly schedule?: Schedule | null;
  /** Updates of the parameters; 1,000 by default. */
  readonly steps?: number;
  /** Rows in each step, drawn without replacement through each pass over the data. All by default. */
  readonly batchSize?: number;
  /** The share of the rows to hold out, or the rows themselves. None by default. */
  readonly validation?: number | Examples;
  /** Stops when the loss, on the held-out rows if there are any, has stalled, and goes back to its best. */
  readonly earlyStopping?: boolean;
  /** The evaluations without a gain of `tolerance` that count as a stall; 10 and 1e-6 by default. */
  readonly patience?: number;
  readonly tolerance?: number;
  /** Steps between evaluations of the loss on all rows; 10 by default. */
  readonly evalEvery?: number;
  /** "exact" (reverse mode) by default, and "central" for a function. */
  readonly gradient?: "exact" | NumericalMethod;
  /** Of a numerical method. By default the best for the method, in proportion to parameters above 1. */
  readonly gradientStep?: number;
  /** Of the starts, the split and the batches; 1 by default. */
  readonly seed?: number;
  readonly backend?: "auto" | "webgpu" | "cpu";
  /** Adds `predictions` to the result. */
  readonly plots?: boolean;
  /** Goes on from a state that progress reported, exactly as if there had been no pause. */
  readonly resume?: TrainState;
}

/** Any training run, as plain data but for the library's functions. */
export interface TrainJob extends Omit<TrainSettings, "loss" | "schedule">, Examples {
  readonly version: 1;
  readonly kind: "learn";
  /** A formula or a template's name. A function runs only on the calling thread, and needs `start`. */
  readonly model: string | LearnFunction;
  /**
   * `cross_entropy`, `mse`, `mae`, `huber`, `pseudo_huber`, a formula of the prediction `p` and the target `y`, or a
   * function, which is differentiated numerically on the calling thread. One of the first two by default.
   */
  readonly loss?: TrainSettings["loss"] | LossFunction;
  readonly schedule?: TrainSettings["schedule"] | ScheduleFunction;
  /** The names of the columns, which are kept with the trained model. */
  readonly features?: readonly string[];
  readonly target?: string;
}

/** The mean loss, without penalties, before each of the listed steps. */
export interface History {
  readonly steps: readonly number[];
  readonly training: readonly number[];
  /** Empty without held-out rows. */
  readonly validation: readonly number[];
}

/** All that training carries from one step to the next. */
export interface TrainState {
  readonly step: number;
  readonly parameters: Float64Array;
  /** The optimiser's running means of the gradient and of its square. */
  readonly firstMoment: Float64Array;
  readonly secondMoment: Float64Array;
  readonly history: History;
  readonly best: {
    readonly loss: number;
    readonly step: number;
    readonly parameters: Float64Array;
    readonly waited: number;
  };
}

/** To pause, cancel and keep the last `state`. A job with that as `resume` and `steps: state.step` reports on it. */
export interface TrainProgress extends Progress {
  readonly state: TrainState;
}
