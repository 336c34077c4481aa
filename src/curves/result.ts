import type { Warning } from "../base/errors.ts";
import type { CovarianceTable } from "../inference/covariance-table.ts";
import type { FTest } from "../inference/criteria.ts";
import type { Estimate } from "../inference/estimate.ts";
import type { LossName } from "../solve/losses.ts";
import type { Stage } from "./gpu/stages.ts";
import type { NoiseKind } from "./noise/kinds.ts";
import type { Verdict } from "./verdict/verdict.ts";

export type {
  BootstrapEstimate,
  Estimate,
  Interval,
  PosteriorEstimate,
  Profile,
} from "../inference/estimate.ts";

export interface CurveStatistics {
  readonly points: number;
  /** The number of independent parameters that were fitted. */
  readonly fitted: number;
  readonly dof: number;
  /** The sum of squared residuals, each divided by its sigma where there is one. */
  readonly rss: number;
  /** The same as `rss`, except under the poisson loss, where it is Pearson's, and with a noise model, whose deviations it uses. */
  readonly chiSquare: number;
  readonly reducedChiSquare: number | null;
  /** The chance of so large a chi-square. Only for absolute sigmas and counts. */
  readonly pValue: number | null;
  /** The root mean square of the unweighted residuals. */
  readonly rmsd: number;
  readonly rSquared: number | null;
  /** What was minimised, penalties aside. */
  readonly cost: number;
  readonly aic: number | null;
  readonly aicc: number | null;
  readonly bic: number | null;
  /** Of the Jacobian with normalised columns. */
  readonly condition: number | null;
}

export interface Band {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** The model on a grid of x, with its bands where the errors are defined. */
export interface Curve {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** For the true curve. */
  readonly confidence: Band | null;
  /** For one new measurement. */
  readonly prediction: Band | null;
  /** The same two from the draws of the posterior. */
  readonly posterior?: { readonly credible: Band; readonly predictive: Band };
  /** The pieces that add up to `y`; empty when there is only one. */
  readonly components: readonly { readonly label: string; readonly y: Float64Array }[];
  /** Of a system: its first 24 states or species. Datasets that share one solve have them in the first alone. */
  readonly species?: readonly Species[];
}

export interface Species {
  readonly label: string;
  readonly y: Float64Array;
  /** Whether a dataset of its experiment is of it. Null if a line for y says what is measured. */
  readonly isMeasured: boolean | null;
}

/** What there is to draw for one dataset. */
export interface DatasetPlot {
  /** Null with several input columns. */
  readonly curve: Curve | null;
  /** The model at each row of the dataset as given. */
  readonly fitted: Float64Array;
  /** y − model, divided by sigma or by the fitted noise where there is one. NaN in rows that were skipped or excluded. */
  readonly residuals: Float64Array;
  /** Sorted residuals, in units of their deviation, against normal quantiles; at most 500 of them. */
  readonly quantiles?: { readonly expected: Float64Array; readonly observed: Float64Array };
}

export interface DatasetSummary {
  readonly name?: string;
  readonly points: number;
  readonly rss: number;
  /** From each name in this dataset's model to its key in `parameters`. */
  readonly parameters: Readonly<Record<string, string>>;
}

/** An x at which a dataset's curve has a given y. Where the curve never gets there, `x` is null. */
export interface Inversion {
  /** Counted from 0. */
  readonly dataset: number;
  readonly y: number;
  readonly x: number | null;
  readonly stderr: number | null;
  /** Where the confidence band holds y, for a y that is known exactly. Null on a side where it never leaves. */
  readonly ci: readonly [number | null, number | null] | null;
  /** The same from the prediction band, for a y that is one new measurement. */
  readonly prediction: readonly [number | null, number | null] | null;
}

/** A sample read off a dataset's standard curve. Only one "within" the range of the standards has an x. */
export interface Unknown {
  /** Counted from 0. */
  readonly dataset: number;
  /** The mean of its replicates; under log-normal noise the geometric one. */
  readonly y: number | null;
  /** "ambiguous": the curve has that y more than once. "unreached": it turns back before it. "unread": there is no y. */
  readonly place: "within" | "below" | "above" | "ambiguous" | "unreached" | "unread";
  /** Of the standards, without one at zero. */
  readonly range: readonly [number, number];
  readonly x: number | null;
  /** These count the error of the curve and the scatter of the replicates. Null is a side without a limit. */
  readonly stderr: number | null;
  readonly ci: readonly [number | null, number | null] | null;
  /** The replicates scatter far more than the standards. */
  readonly disagrees: boolean;
}

/** Another minimum that fits about as well as the result, or better. */
export interface OtherMinimum {
  readonly cost: number;
  readonly parameters: Readonly<Record<string, number>>;
}

export interface Execution {
  /** "f32+f64": the GPU searched in f32, and the last steps and the errors are f64. */
  readonly precision: "f64" | "f32+f64";
  readonly method: "lm" | "trf";
  /** Why this back end ran, in a sentence. */
  readonly reason: string;
  /** Where each stage ran, in the order in which they began. */
  readonly stages: readonly Stage[];
  readonly threads: number;
  /** Accepted steps from the start that led to the result, and how many of them were taken on the GPU. */
  readonly iterations: number;
  readonly gpuIterations: number;
  /** Passes over the rows, with those of the search on the CPU. `stages` counts the rest. */
  readonly evaluations: number;
  /** How many starts the search tried; 0 when there was no search. */
  readonly starts: number;
  readonly milliseconds: number;
  readonly adapter?: string;
}

export interface Posterior {
  /** The chains have mixed, hardly diverged, and visited every minimum that the search found. */
  readonly trusted: boolean;
  readonly samples: number;
  /** The number of draws of each chain. */
  readonly chains: readonly number[];
  /** The transitions of each chain that were spent on tuning, and then on each draw. */
  readonly warmUp: number;
  readonly thinning: number;
  readonly divergences: number;
  readonly gradients: number;
  /** By parameter, one chain after another. */
  readonly draws: Readonly<Record<string, Float64Array>>;
}

/** The outline of a joint confidence region. An open one goes on beyond it. */
export interface Contour {
  readonly level: number;
  readonly x: readonly number[];
  readonly y: readonly number[];
  readonly isOpen: boolean;
}

export interface JointRegions {
  readonly names: readonly [string, string];
  readonly contours: readonly Contour[];
}

export interface CurveResult {
  readonly status: "converged" | "not-converged";
  readonly verdict: Verdict;
  /** Why the solver stopped. */
  readonly stop: { readonly code: string; readonly message: string };
  /** The back end that really ran. */
  readonly backend: "wasm" | "webgpu";
  readonly execution: Execution;
  /** In the order of the formula, then the derived quantities. */
  readonly parameters: Readonly<Record<string, Estimate>>;
  readonly level: number;
  readonly loss: LossName;
  /** As given or as found, for a loss that has one. */
  readonly lossScale?: number;
  readonly noise?: NoiseKind;
  /** Where `stderr` and `ci` come from, and whether they were scaled by the scatter of the residuals. */
  readonly errors: {
    readonly method: "covariance" | "bootstrap" | "none";
    readonly variance: "estimated" | "known";
  };
  readonly statistics: CurveStatistics;
  /** Whether the curve misses the means by more than replicates scatter. Only for least squares with repeated x. */
  readonly lackOfFit?: FTest;
  /** Among the free parameters, when there are at most 200. Null entries are not determined. */
  readonly covariance: CovarianceTable | null;
  readonly datasets: readonly DatasetSummary[];
  /** Equal for two fits that had the same y, weights and loss, so that they can be compared. */
  readonly dataKey: string;
  /** The cost at the start and after each step. */
  readonly history: readonly number[];
  readonly minima: readonly OtherMinimum[];
  readonly warnings: readonly Warning[];
  readonly bootstrap?: { readonly samples: number; readonly failed: number; readonly automatic: boolean };
  readonly posterior?: Posterior;
  readonly contour?: JointRegions;
  readonly inversions?: readonly Inversion[];
  /** In the order of the datasets and their `unknowns`. */
  readonly unknowns?: readonly Unknown[];
  readonly plots?: readonly DatasetPlot[];
}
