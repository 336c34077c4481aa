import type { Declaration, Parameters } from "../../parameters/parameters.ts";
import type { ModelInput } from "../job.ts";
import type { Model } from "../model.ts";
import type { Predictor } from "../problem/predictor.ts";

/** A model as it was read: the parameters that it declares, and how to compute it once they are resolved. */
export interface DatasetModel extends Declaration {
  /** Neighbours with the same model are bound by one object, so they can share their work through it. */
  bind(parameters: Parameters, dataset: number): Predictor;
  /** Its text as a sum of formulas, if it is one, for advice on how it was written. */
  readonly written?: Model;
}

export interface ModelSource {
  readonly model: ModelInput;
  readonly inputCount: number;
  readonly xName?: string;
  /** Whether the user has set anything for a name, which then cannot be the input. */
  hasSetting(name: string): boolean;
  /** The parameters that this dataset's settings name, for a model that cannot name its own. */
  namedInSettings(): string[];
}

/** Reads a model, or gives undefined if it is of another kind. */
export type ModelKind = (source: ModelSource) => DatasetModel | undefined;
