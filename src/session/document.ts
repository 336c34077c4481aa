import type { ComparableFit } from "../curves/compare.ts";
import type { ColumnForm, ComplexPart } from "../curves/complex/data.ts";
import type { Dataset, Range } from "../curves/job.ts";
import type { SettingsOn } from "../curves/settings.ts";
import type { Table } from "../formats/table.ts";
import type { FigureStyle } from "./figure-style.ts";
import type { SettingsByName } from "./parameter-settings.ts";

/** A formula or a catalogue name, or a list of them to add up. */
export type ModelChoice = string | readonly string[];

/** Of the first input, ends included. Null leaves a side open. */
export type OpenRange = readonly [number | null, number | null];

/** Which columns of which table, by index, and how they are fitted. */
export interface DatasetChoice {
  /** Stays the same when the dataset is renamed or others are removed. */
  readonly id: string;
  readonly name: string;
  readonly table: number;
  readonly x: readonly number[];
  readonly y: number;
  /** Further columns that repeat the measurement in `y`. */
  readonly replicates?: readonly number[];
  /** It is one part of complex data. Its y is one of two columns in this form, and the other part's y the other. */
  readonly complex?: { readonly part: ComplexPart; readonly form: ColumnForm; readonly isNegated?: boolean };
  readonly sigma: number | null;
  /** The standard deviations of x. */
  readonly sigmaX?: number;
  /** Acts only with a model that convolves with a measured response. */
  readonly response?: number;
  /** Null takes the document's model. */
  readonly model: ModelChoice | null;
  /** Acts only without a sigma column. */
  readonly weighting: NonNullable<Dataset["weighting"]>;
  readonly weight: number | null;
  /** Points, counted from 0: the rows of the table, unless there are replicates (see `Points`). */
  readonly exclude: readonly number[];
  readonly excludeRanges: readonly OpenRange[];
  /** Where this dataset departs from the document's `parameters`. */
  readonly parameters: SettingsByName;
}

/** What a dataset fits and draws. With n replicates, point `row*n + k` is replicate k of that row of the table. */
export interface Points {
  readonly x: readonly Float64Array[];
  readonly y: Float64Array;
  readonly sigma?: Float64Array;
  readonly sigmaX?: Float64Array;
  readonly response?: Float64Array;
  readonly lines: Int32Array;
  /** Why the values could not be normalised. They are all missing then. */
  readonly fault?: string;
}

/** A response to measure others by. It is found anew in each dataset, and in each file that the analysis is applied to. */
export type Level =
  | { readonly from: "lowest-x" }
  | { readonly from: "highest-x" }
  /** Of the column or group of replicates with this name: the mean of all its values, or of those in each row. */
  | { readonly from: "column" | "rows"; readonly name: string }
  | { readonly from: "value"; readonly value: number };

export interface Normalisation {
  /** Subtracted from every y. */
  readonly zero?: Level;
  /** Becomes 100%. */
  readonly full?: Level;
}

/** An option that is left out takes the engine's default. */
export type FitOptions = SettingsOn<"session">;

/** What is computed beyond the fit. */
export interface Analysis {
  readonly profile: boolean;
  /** The number of samples. Null resamples only where the covariance fails. */
  readonly bootstrap: number | null;
  /** The number of draws of the posterior. */
  readonly sample?: number;
  /** The two parameters of the joint confidence contours. */
  readonly contour?: readonly string[];
  /** Values of y at which to read x. */
  readonly invert: readonly number[];
  /** Of x, for curves and bands. Null is the range of the data. */
  readonly range: Range | null;
}

/** The user's own wording for the figure. What is left out is taken from the columns. */
export interface FigureLabels {
  readonly title?: string;
  readonly x?: string;
  readonly y?: string;
  /** For the legend, by the name of the dataset. */
  readonly datasets?: Readonly<Record<string, string>>;
}

export interface View {
  readonly logX: boolean;
  readonly logY: boolean;
  readonly confidence: boolean;
  readonly prediction: boolean;
  readonly components: boolean;
  /** Draws the mean at each x with these error bars, in place of the single values. */
  readonly means?: "sd" | "sem" | "ci";
  /** The parameter that is tested for a difference between the datasets. */
  readonly differs?: string;
  readonly labels?: FigureLabels;
  readonly style?: FigureStyle;
}

export interface KeptFit {
  readonly label: string;
  readonly fit: ComparableFit;
}

interface Derived {
  readonly name: string;
  readonly formula: string;
}

/** The user's work. Plain data that is never changed in place, so keeping a reference is taking a snapshot. */
export interface CurveDocument {
  readonly tables: readonly Table[];
  readonly datasets: readonly DatasetChoice[];
  readonly normalise?: Normalisation;
  readonly model: ModelChoice;
  /**
   * For every dataset's parameter of that name, and for link groups and the new names of ties. Keeps names that
   * have left the formula, so that a half-typed one loses nothing.
   */
  readonly parameters: SettingsByName;
  /** Names that have one value in all datasets of a global fit. */
  readonly shared: readonly string[];
  readonly derived: readonly Derived[];
  readonly penalties: readonly string[];
  /** One fit of all datasets, or a fit of each. */
  readonly mode: "global" | "each";
  readonly options: FitOptions;
  readonly analysis: Analysis;
  readonly view: View;
  readonly comparisons: readonly KeptFit[];
}

export const EMPTY_DOCUMENT: CurveDocument = {
  tables: [],
  datasets: [],
  model: "",
  parameters: {},
  shared: [],
  derived: [],
  penalties: [],
  mode: "global",
  options: {},
  analysis: { profile: false, bootstrap: null, invert: [], range: null },
  view: { logX: false, logY: false, confidence: true, prediction: false, components: true },
  comparisons: [],
};

export const DATASET_DEFAULTS = {
  sigma: null,
  model: null,
  weighting: "none",
  weight: null,
  exclude: [],
  excludeRanges: [],
  parameters: {},
} as const satisfies Partial<DatasetChoice>;

export const modelOf = (document: CurveDocument, dataset: DatasetChoice): ModelChoice =>
  dataset.model ?? document.model;

/** A lone dataset has nothing to be independent of, and the parts of complex data are never fitted apart. */
export const modeOf = ({ mode, datasets }: CurveDocument): CurveDocument["mode"] =>
  datasets.length > 1 && datasets[0].complex === undefined ? mode : "global";

/** A row counts once it has both a name and a formula. */
export const isDefined = ({ name, formula }: Derived): boolean => name !== "" && formula.trim() !== "";

export function defineSameQuantities(one: readonly Derived[], other: readonly Derived[]): boolean {
  return JSON.stringify(one.filter(isDefined)) === JSON.stringify(other.filter(isDefined));
}

/** Whether the two ask for the same fit: they differ at most in what is only shown, or in rows that are still blank. */
export function asksSameFit(one: CurveDocument, other: CurveDocument): boolean {
  const keys = Object.keys({ ...one, ...other }) as (keyof CurveDocument)[];
  // Penalties are known by their number, so only blank ones at the end change nothing.
  const penaltiesOf = ({ penalties }: CurveDocument): string => penalties.join("\n").trimEnd();
  return keys.every((key) => {
    if (key === "derived") return defineSameQuantities(one.derived, other.derived);
    if (key === "penalties") return penaltiesOf(one) === penaltiesOf(other);
    return key === "view" || key === "comparisons" || one[key] === other[key];
  });
}
