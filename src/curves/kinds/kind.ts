import type { Declaration, Parameters } from "../../parameters/parameters.ts";
import type { CatalogueEntry } from "../catalogue/entry.ts";
import type { Dataset, ModelInput } from "../job.ts";
import type { Component, Model } from "../model.ts";
import type { Predictor } from "../problem/predictor.ts";
import type { Rows } from "../problem/rows.ts";

export interface Outputs {
  readonly names: readonly string[];
  /** The one that data without a name of their own are of. */
  readonly sole?: string;
}

export interface Measured {
  readonly dataset: Dataset;
  readonly rows: Rows;
  /** Which of the model's `outputs` it is of. */
  readonly output?: string;
}

/** A model as it was read: the parameters that it declares, and how to compute it once they are resolved. */
export interface DatasetModel extends Declaration {
  /** Neighbours with the same model are bound by one object, so they can share their work through it. */
  bind(parameters: Parameters, index: number, measured: Measured): Predictor;
  /** If it computes several quantities, of which each dataset measures one. */
  readonly outputs?: Outputs;
  /** If it is a mechanism of the catalogue. */
  readonly entry?: CatalogueEntry;
  /** If it is one formula that calls root, integral or convolve. */
  readonly typeset?: Pick<Component, "formula" | "inputs"> & { readonly bound: readonly string[] };
  /** Whether it needs a measured response. */
  readonly usesResponse?: boolean;
  /** The states or species of a system. */
  readonly species?: readonly string[];
  /** Its text as a sum of formulas, if it is one, for advice on how it was written. */
  readonly written?: Model;
}

export interface ModelSource {
  readonly model: ModelInput;
  readonly inputCount: number;
  readonly xName?: string;
  /** The data are known to have no imaginary part. */
  readonly isReal?: boolean;
  /** Whether the user has set anything for a name, which then cannot be the input. */
  hasSetting(name: string): boolean;
  /** The parameters that this dataset's settings name, for a model that cannot name its own. */
  namedInSettings(): string[];
}

/** Reads a model, or gives undefined if it is of another kind. */
export type ModelKind = (source: ModelSource) => DatasetModel | undefined;
