import type { ParameterSettings } from "../parameters/job.ts";
import type { ScalarSettings } from "./settings.ts";

/** A column of numbers. NaN and null mark missing values, whose rows are skipped. */
export type Numbers = ArrayLike<number | null>;

/** `x` is a number, or with several input columns an array of them. */
// biome-ignore lint/suspicious/noExplicitAny: the caller knows how many input columns there are
export type ModelFunction = (x: any, parameters: Readonly<Record<string, number>>) => number;

/**
 * A formula, a catalogue name, a sum of catalogue names, or a list of components to add up. A name that several
 * components use gets each one's number: `center_1`, `center_2`. A function runs only on the calling thread and
 * takes its parameter names from `start` and `fix`.
 */
export type ModelInput = string | readonly string[] | ModelFunction;

export type Range = readonly [number, number];

export interface Dataset {
  /** Used in messages and results. */
  readonly name?: string;
  readonly model: ModelInput;
  /** The input columns. */
  readonly x: readonly Numbers[];
  /** The heading of a single input column, which a formula without `x` may use for its input. */
  readonly xName?: string;
  readonly y: Numbers;
  /**
   * The heading of y, and the value of the group that the rows are. A system without a line for y gives each dataset
   * the state or intermediate value that one of these names, or else that `name` does.
   */
  readonly yName?: string;
  readonly groupName?: string;
  /** Such datasets are one experiment, with one set of parameters, unless this differs. `k@2` is the second experiment's. */
  readonly experiment?: string | number;
  /** Which part of a complex model y measures. The two parts of an experiment have one set of parameters. */
  readonly part?: "real" | "imaginary";
  /** The y of the other part, which gives the modulus. */
  readonly otherPart?: Numbers;
  /** A circuit takes x in Hz, unless this or `xName` says kHz, rad/s or the like. */
  readonly xUnit?: string;
  readonly sigma?: Numbers;
  /** The standard deviations of x, which make the fit an orthogonal distance regression. 0 is an exact x. */
  readonly sigmaX?: Numbers;
  /** The measured response that `convolve` uses: a value for each row or, with `responseX`, for each of those x. */
  readonly response?: Numbers;
  readonly responseX?: Numbers;
  /** Weights each squared residual by 1/|y|, 1/y² or one over the squared modulus, in place of a sigma. */
  readonly weighting?: "none" | "1/y" | "1/y2" | "modulus";
  /** Multiplies every squared residual of this dataset. */
  readonly weight?: number;
  /** Rows to leave out, counted from 0. */
  readonly exclude?: readonly number[];
  /** Ranges of the first input, ends included, whose rows are left out. null leaves a side open. */
  readonly excludeRanges?: readonly (readonly [number | null, number | null])[];
  /** The line of the file that each row came from, for messages. */
  readonly lines?: ArrayLike<number>;
  /** Takes the place of `plots.range` for this dataset. */
  readonly plotRange?: Range;
  /** Samples to read off this dataset's curve: for each, its replicate values of y. */
  readonly unknowns?: readonly (readonly number[])[];
}

export type BackendChoice = NonNullable<ScalarSettings["backend"]>;

export interface CurveSettings extends ParameterSettings, ScalarSettings {
  /** Formulas of the parameters whose squares are added to the cost, such as `(tau - 2.5)/0.1`. */
  readonly penalties?: readonly string[];
  /** By parameter, such as `{ k: "lognormal(0, 1)" }`: normal, lognormal, cauchy, uniform or loguniform. */
  readonly priors?: Readonly<Record<string, string>>;
  /** Two free parameters whose joint confidence contours to trace. */
  readonly contour?: readonly string[];
  /** Maps any parameters to allowed ones, and allowed ones to themselves. Runs only on the calling thread. */
  readonly constraint?: (parameters: Record<string, number>) => Readonly<Record<string, number>>;
  /** Profile-likelihood intervals, for all free parameters or the named ones. */
  readonly profile?: boolean | readonly string[];
  /** Values of y at which to read x off the curve. */
  readonly invert?: readonly number[];
  /** Adds `plots` to the result. */
  readonly plots?: PlotSettings;
}

export interface PlotSettings {
  /** Points on each curve; 400 by default. */
  readonly points?: number;
  /** The range of x to draw, which may reach beyond the data. */
  readonly range?: Range;
}

/** Any curve fit, as plain data. */
export interface CurveJob extends CurveSettings {
  readonly version: 1;
  readonly kind: "curve";
  readonly datasets: readonly Dataset[];
}
