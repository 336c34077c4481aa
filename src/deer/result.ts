import type { Warning } from "../base/errors.ts";
import type { CovarianceTable } from "../inference/covariance-table.ts";
import type { Estimate } from "../inference/estimate.ts";
import type { CriterionName } from "../solve/linear/criterion-names.ts";
import type { TimeUnit } from "./job.ts";

/** Pointwise bands: `lower` and `upper` at 95%. They equal the curve without errors, and are NaN where undetermined. */
export interface Bands {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly lower50: Float64Array;
  readonly upper50: Float64Array;
}

export interface DistanceDistribution extends Bands {
  readonly r: Float64Array;
  /** In nm⁻¹, with unit area. */
  readonly P: Float64Array;
  /** In nm. The width is the standard deviation. */
  readonly moments: Readonly<Record<"mean" | "median" | "mode" | "width", Estimate>>;
}

/** A part of a distribution between two valleys. */
export interface Peak {
  /** Its mean and standard deviation, in nm. */
  readonly position: Estimate;
  readonly width: Estimate;
  /** Of the whole distribution. */
  readonly share: Estimate;
  /** The distances that are counted to it. */
  readonly range: readonly [from: number, to: number];
  /** In an automatic analysis: whether every other plausible choice shows it too. */
  readonly survives?: boolean;
}

/** The distances, in nm, up to which the length of a trace supports each feature (DeerAnalysis's ranges). */
export type Reliability = Readonly<Record<"shape" | "width" | "mean" | "recognisable", number>>;

export interface PathwayCurve {
  readonly number: number;
  readonly amplitude: number;
  readonly time: number;
  readonly harmonic: number;
  /** The unmodulated part and this pathway alone, with the background. */
  readonly y: Float64Array;
}

/** A trace as it is fitted: phased, truncated, and divided by its largest kept value. */
export interface PreparedTrace {
  readonly name?: string;
  readonly t: Float64Array;
  readonly y: Float64Array;
  readonly imaginary?: Float64Array;
  /** The positions in `t` of the points that are fitted. */
  readonly kept: Int32Array;
  /** The position, in the trace as given, of the first point of `t`. */
  readonly first: number;
  readonly timeUnit: TimeUnit;
  readonly tmin: number;
  /** In degrees. */
  readonly phase: number;
  /** What the data were divided by. */
  readonly amplitude: number;
  readonly noise: number;
  /** Where the smoothed trace is highest. */
  readonly zeroTime: number;
}

export interface TraceCurves extends PreparedTrace {
  readonly fit: Bands & { readonly y: Float64Array };
  /** The unmodulated part of the fit. */
  readonly background: Bands & { readonly y: Float64Array };
  /** y − fit, masked points included. */
  readonly residuals: Float64Array;
  readonly pathways: readonly PathwayCurve[];
  /** Of the modulated part about the strongest pathway, in MHz, relative to the peak of the fit's. */
  readonly spectrum: {
    readonly frequency: Float64Array;
    readonly data: Float64Array;
    readonly fit: Float64Array;
  };
}

/** Sizes are relative to the trace's largest value. */
export interface TraceSummary {
  readonly name?: string;
  readonly timeUnit: TimeUnit;
  readonly tmin: number;
  readonly phase: number;
  readonly points: number;
  readonly masked: number;
  readonly noise: number;
  readonly weight: number;
  readonly rmsd: number;
  readonly reducedChiSquare: number | null;
  readonly rSquared: number | null;
  /** The share of the signal that is modulated, and that over the noise. */
  readonly modulationDepth: number;
  readonly signalToNoise: number | null;
  readonly reliability: Reliability;
  /** From each name in this trace's model to its key in `parameters`. */
  readonly parameters: Readonly<Record<string, string>>;
  readonly curves?: TraceCurves;
}

export interface DeerStatistics {
  readonly points: number;
  /** The effective number of parameters, which regularisation makes fractional. */
  readonly fitted: number;
  readonly dof: number;
  /** Of the traces divided by their largest values. */
  readonly rss: number;
  readonly rmsd: number;
  /** With each trace's noise. */
  readonly chiSquare: number | null;
  readonly reducedChiSquare: number | null;
  readonly rSquared: number | null;
  /** What was minimised: the weighted squares, the roughness and the penalties. */
  readonly cost: number;
  readonly aic: number | null;
  readonly aicc: number | null;
  readonly bic: number | null;
}

export interface DeerResult {
  readonly status: "converged" | "not-converged";
  readonly stop: { readonly code: string; readonly message: string };
  /** "webgpu" when the GPU computed the kernel of the first stage. The result itself is always f64. */
  readonly backend: "wasm" | "webgpu";
  /** The nonlinear ones, then the amplitudes and `scale` (in the units of the data), then derived quantities. */
  readonly parameters: Readonly<Record<string, Estimate & { readonly unit: string }>>;
  readonly level: number;
  readonly errors: { readonly method: "covariance" | "bootstrap" | "none" };
  readonly statistics: DeerStatistics;
  /** Among up to 200 free nonlinear parameters, when the errors are the covariance's. Null entries are not determined. */
  readonly covariance: CovarianceTable | null;
  readonly warnings: readonly Warning[];
  /** α; 0 without regularisation. */
  readonly regparam: number;
  readonly penaltyWeights: readonly number[];
  /** In a mixture, that of state A. */
  readonly distribution: DistanceDistribution;
  /** Those of `distribution` that hold 2% or more of it, the shortest first. */
  readonly peaks: readonly Peak[];
  /** Every state of a mixture. */
  readonly states?: readonly DistanceDistribution[];
  /** Of the longest trace. */
  readonly reliability: Reliability;
  readonly traces: readonly TraceSummary[];
  /** With `plots`, under regularisation: the criterion and the L-curve. Null where it cannot be computed. */
  readonly scan?: {
    readonly criterion: CriterionName;
    readonly alphas: readonly number[];
    readonly values: readonly (number | null)[];
    readonly residualNorms: readonly number[];
    readonly penaltyNorms: readonly number[];
  };
  readonly bootstrap?: { readonly samples: number; readonly failed: number };
  readonly execution: {
    readonly solver: "nonlinear" | "regularised linear" | "separable";
    readonly precision: "f64";
    /** Why this back end ran, and the GPU's name if it did. */
    readonly reason?: string;
    readonly adapter?: string;
    /** A GPU may compute the kernel of the first stage. The iterations are always the CPU's. */
    readonly stages?: readonly { readonly name: "kernel" | "fit"; readonly backend: "wasm" | "webgpu" }[];
    readonly threads: number;
    readonly iterations: number;
    readonly evaluations: number;
    readonly milliseconds: number;
  };
}
