/** A dataset with one input, sorted by x, from which starting values are read. */
export interface Samples {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

export type Values = Readonly<Record<string, number>>;

export interface CatalogueParameter {
  readonly meaning: string;
  /** As a formula of the units of x and y: "y/x", or "1" for a pure number. */
  readonly unit: string;
  /** A typical value, for the entry's `range`. */
  readonly example: number;
  /** A dose of half the effect, whose interval is taken on a logarithmic scale. */
  readonly isHalfDose?: boolean;
  /** A setting of the experiment, such as a concentration. The data cannot determine it, so it must be fixed. */
  readonly isGiven?: boolean;
  /** Outside these the model means nothing or repeats itself. They apply unless the user sets others. */
  readonly bounds?: readonly [number, number];
}

/** What an entry reports beside its parameters, with a propagated error. */
export interface CatalogueQuantity {
  readonly meaning: string;
  readonly unit: string;
  /** Of the entry's parameters. */
  readonly formula: string;
}

export interface StartingRule {
  readonly description: string;
  /** Parameters that enter linearly need no start. */
  readonly read: (samples: Samples) => Values;
  /** For a peak: the starts of its shape, for a given width and place. */
  readonly place?: (fwhm: number, center: number) => Values;
}

export interface CatalogueEntry {
  /** What users type: lower case, with underscores. */
  readonly name: string;
  readonly title: string;
  readonly summary: string;
  /** Other words that people search for. */
  readonly keywords?: string;
  readonly formula: string;
  /** In the order that they are shown. */
  readonly parameters: Readonly<Record<string, CatalogueParameter>>;
  /** A parameter or a derived quantity of the user's with the same name takes the place of one. */
  readonly derived?: Readonly<Record<string, CatalogueQuantity>>;
  /** A range of x that shows the model with its example values. */
  readonly range: readonly [number, number];
  /** An example of the measured response, if the model needs one. */
  readonly response?: (x: number) => number;
  /** The model is usually drawn, and sampled, on a logarithmic x axis. */
  readonly logarithmic?: boolean;
  readonly rule: StartingRule;
  /** The parameter that places a component of this kind along x. */
  readonly position?: string;
}

export const real = (meaning: string, unit: string, example: number): CatalogueParameter => ({
  meaning,
  unit,
  example,
});

export function positive(meaning: string, unit: string, example: number): CatalogueParameter {
  return { meaning, unit, example, bounds: [0, Infinity] };
}

export function given(meaning: string, unit: string, example: number): CatalogueParameter {
  return { meaning: `${meaning}, which you give`, unit, example, isGiven: true };
}

export function fraction(meaning: string, example: number): CatalogueParameter {
  return { meaning, unit: "1", example, bounds: [0, 1] };
}

export const SOLVED_EXACTLY: StartingRule = {
  description: "None needed: the model is linear.",
  read: () => ({}),
};
