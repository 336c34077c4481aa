import type { ParameterSettings } from "../parameters/job.ts";
import type { CriterionName } from "../solve/linear/criterion-names.ts";
import type { Values } from "./physics/declaration.ts";
import type { ExperimentName } from "./physics/experiments.ts";
import type { ModelSource } from "./physics/formulas.ts";
import type { KernelSettings } from "./physics/kernel.ts";

/** Times are in µs, distances in nm and concentrations in µM, unless a unit is given. */

export type TimeUnit = "s" | "ms" | "us" | "ns";
export type TimeRange = readonly [number | null, number | null];

/** A range in even steps, a range of `count` points in a constant ratio, or 5 or more ascending distances. */
export type Distances =
  | readonly [first: number, last: number, step: number]
  | readonly [first: number, last: number, count: number, spacing: "log"]
  | readonly number[]
  | Float64Array;

export interface ExperimentSettings {
  readonly name: ExperimentName;
  readonly delays: readonly number[];
  /** The numbers of the pathways to model; [1] by default. */
  readonly pathways?: readonly number[];
  /** Sets how far refocusing times and delays may stray from their places; 0.016 by default. */
  readonly pulseLength?: number;
}

/** What the file's pulse program states. The automatic analysis checks the delays against the trace. */
export interface PulseProgram {
  /** The experiment that ran, if the program names it. */
  readonly experiment?: "deer" | "ridme";
  readonly tau1?: number;
  readonly tau2?: number;
  readonly deadTime?: number;
}

/** What was measured. */
export interface TraceData {
  readonly name?: string;
  /** As stored, ascending. */
  readonly t: ArrayLike<number>;
  readonly real: ArrayLike<number>;
  readonly imaginary?: ArrayLike<number>;
  readonly pulseProgram?: PulseProgram;
}

/** How one trace is prepared and modelled. Ranges are on the time axis as fitted, after `tmin`. */
export interface TraceSettings<Model = string> {
  /** By default the one in which the trace lasts between 0.1 and 100 µs. */
  readonly timeUnit?: TimeUnit;
  /**
   * The time of the first point. By default the stored one, unless the maximum then lies more than two pulse lengths
   * from the first pathway. Then the axis is moved to put it there, with a warning.
   */
  readonly tmin?: number;
  /** "auto" makes the imaginary part least, and "offset" flattest. A number is the angle to turn back, in degrees. */
  readonly phase?: "auto" | "offset" | "none" | number;
  /** Only the points in this range are kept. */
  readonly truncate?: TimeRange;
  /** Ranges, and points counted from 0, that are drawn but not fitted. */
  readonly mask?: readonly TimeRange[];
  readonly exclude?: readonly number[];
  /**
   * The deviation of the noise, as a share of the largest value. By default 1.482602/√6 times the median of |2yᵢ −
   * yᵢ₋₂ − yᵢ₊₂|.
   */
  readonly noise?: number;
  /** The number of spins in a molecule. Above 2, the trace is raised to the power 1/(N − 1), against ghost peaks. */
  readonly suppressGhosts?: number;
  /** Multiplies the residuals in a global fit. By default 1/noise, scaled to a mean of 1. */
  readonly weight?: number;
  readonly experiment?: ExperimentSettings;
  /** Without an experiment: one free pathway for each harmonic; [1] by default. */
  readonly harmonics?: readonly number[];
  /** A name, "none", or a formula of `t` (from the refocusing time) and `lam`. By default the job's, or "hom3d". */
  readonly background?: Model;
}

export type DeerTrace<Model = string> = TraceData & TraceSettings<Model>;

export type PenaltyFunction = (
  parameters: Values,
  P: Float64Array,
  r: Float64Array,
) => number | ArrayLike<number>;

export interface DeerPenalty {
  /**
   * "compactness", "smoothness", a formula of the parameters, `r_mean` and `r_width`, or (on the calling thread) a
   * function. Its values, times the weight, are squared and added to the cost.
   */
  readonly term: string | PenaltyFunction;
  /** "auto" is the default for the two named ones. For the others it is the noise, so that 1 is a unit of chi-square. */
  readonly weight?: number | "auto";
}

/** With several traces, `mod` means every trace's, and `mod@2` the second one's. */
export interface DeerSettings<Model = string> extends ParameterSettings, KernelSettings<Model> {
  /** 1.5 to 8 in steps of 0.05 by default. */
  readonly r?: Distances;
  /**
   * "nonparametric" (the default), a name, or a formula of `r`. A list is a mixture of states A, B, …, of which each
   * trace has its own `fraction_A`, ….
   */
  readonly distribution?: Model | readonly Model[];
  readonly background?: Model;
  /**
   * "reftimes" frees each refocusing time within 3 pulse lengths of its place, and "delays" the delays within 5.
   * "shift" adds one `tshift` to all delays.
   */
  readonly parametrization?: "reftimes" | "delays" | "shift";
  /**
   * With 3 to 8, the distances follow a multivariate Gaussian, with the means `rmean1`, … and the Cholesky factors
   * `chol11`, `chol21`, ….
   */
  readonly spins?: number;
  /** For each triangle of spins, the numbers (from 1) of its three distances. By default all triangles. */
  readonly triangles?: readonly (readonly [number, number, number])[];
  /** Whether all pairs of spins have the same pathway amplitudes; true by default. */
  readonly samespins?: boolean;
  /** Three-spin terms of a smaller amplitude are left out; 0.001 by default. */
  readonly minamp?: number;
  /** "auto" regularises a non-parametric distribution when the kernel's condition number exceeds 10. */
  readonly regularise?: "auto" | boolean;
  /** A criterion, "aic" by default, or α itself. */
  readonly regparam?: CriterionName | number;
  /** Where α is sought; from 1e-8 to 1e3 by default. */
  readonly regparamRange?: readonly [number, number];
  /** The parameters are fitted again until α changes by less than this share; 0.05 by default. */
  readonly regparamTolerance?: number;
  /** The order of the differences that are kept small, 2 by default, or the rows of any operator. */
  readonly operator?: number | readonly (readonly number[])[];
  /** Takes the distribution to be zero just outside the grid, so that mass piled at an end counts as rough. */
  readonly zeroEdges?: boolean;
  /**
   * The modulation depth at which α holds: the roughness is that of P times the depth over this one. That of P alone
   * falls when the depth grows to make room for a false peak, and so rewards one.
   */
  readonly smoothingDepth?: number;
  readonly penalties?: readonly DeerPenalty[];
  /** The number of starts for the nonlinear parameters; 1 by default. */
  readonly starts?: number;
  /** The GPU can compute the kernel for a first, rough stage. "auto" by default. */
  readonly backend?: "auto" | "webgpu" | "cpu";
  readonly seed?: number;
  /** The number of samples. Each chooses α again and keeps the weights of the penalties. */
  readonly bootstrap?: number;
  /**
   * The uncertainties are computed with α times this. Less allows for more of what smoothing hides. By default 1/8
   * for the band of P, and 1 for all else.
   */
  readonly bandSmoothing?: number;
  /** false skips the errors and bands. */
  readonly uncertainty?: boolean;
  /** Of the parameters' intervals; 0.95 by default. Bands are always 50% and 95%. */
  readonly level?: number;
  readonly xtol?: number;
  readonly ftol?: number;
  readonly gtol?: number;
  readonly maxEvaluations?: number;
  readonly linearTolerance?: number;
  readonly linearIterations?: number;
  /** Adds each trace's curves and spectrum, and the scan of α, to the result. */
  readonly plots?: boolean;
}

/** Any DEER fit, as plain data but for the library's functions. All traces share the distribution. */
export interface DeerJob extends DeerSettings<ModelSource> {
  readonly version: 1;
  readonly kind: "deer";
  readonly traces: readonly DeerTrace<ModelSource>[];
}

/** A function cannot be sent to another thread. */
export function hasFunctions(
  settings: DeerSettings<ModelSource>,
  traces: readonly TraceSettings<ModelSource>[],
): boolean {
  const { distribution, background, orisel, penalties } = settings;
  const terms = [penalties].flat().map((penalty) => penalty?.term);
  return [distribution, background, orisel, terms, traces.map((trace) => trace.background)]
    .flat()
    .some((source) => typeof source === "function");
}
