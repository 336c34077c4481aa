export type Interval = readonly [number, number];

export interface Estimate {
  readonly value: number;
  /** Null when the parameter is fixed, on a bound or not determined by the data, or the fit did not converge. */
  readonly stderr: number | null;
  readonly ci: Interval | null;
  readonly role: "free" | "fixed" | "tied" | "derived";
  readonly atBound?: "lower" | "upper";
  /** A half-way dose, whose interval from the covariance is symmetric in its logarithm. */
  readonly logScale?: true;
  readonly profile?: Profile;
  readonly bootstrap?: BootstrapEstimate;
  readonly posterior?: PosteriorEstimate;
  /** The app adds the rest. This is what to call it: "IC50" for `ec50@2` of a falling curve. */
  readonly label?: string;
  readonly unit?: string;
  /** The name of the one dataset of a global fit that it belongs to. */
  readonly dataset?: string;
  /** The logarithm of a half-way dose, or the dose of a logarithm. */
  readonly companion?: Estimate;
}

/** From the draws. The interval has equal tails, and `ess` is the effective size of the bulk. */
export interface PosteriorEstimate {
  readonly mean: number;
  readonly sd: number;
  readonly median: number;
  readonly ci: Interval;
  readonly rhat: number;
  readonly ess: number;
  readonly essTail: number;
}

export interface Profile {
  /** Null on a side where the data set no limit. A side that reaches a bound ends there. */
  readonly ci: readonly [number | null, number | null];
  /** Ascending values, and how much worse the best fit with each is, in units of the residual variance. */
  readonly values: readonly number[];
  readonly excess: readonly number[];
  /** The excess at the ends of the interval. */
  readonly threshold: number;
}

export interface BootstrapEstimate {
  readonly stderr: number;
  readonly ci: Interval;
  /** `edges` has one more entry than `counts`. */
  readonly histogram: { readonly edges: readonly number[]; readonly counts: readonly number[] };
}
