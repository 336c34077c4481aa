import { findMechanism } from "../catalogue/index.ts";
import type { CurveJob, Dataset } from "../job.ts";
import { readFormula } from "./formula.ts";
import { readFunction } from "./function.ts";
import type { DatasetModel, ModelKind, ModelSource } from "./kind.ts";
import { namesWithSettings, namesWithValues } from "./named.ts";
import { withEntry } from "./named-mechanism.ts";
import { readSystem } from "./system.ts";

/** The first that reads a model wins. Any text is a formula, so that comes last. */
export const MODEL_KINDS: readonly ModelKind[] = [readFunction, readSystem, readFormula];

export function haveSameModel(a: Dataset, b: Dataset): boolean {
  return a.model === b.model && a.x.length === b.x.length && a.xName === b.xName;
}

export function readAnyModel(source: ModelSource): DatasetModel {
  const entry = findMechanism(source.model);
  if (entry !== undefined) return withEntry(readAnyModel({ ...source, model: entry.formula }), entry);
  let model: DatasetModel | undefined;
  for (const read of MODEL_KINDS) model ??= read(source);
  return model as DatasetModel;
}

/** A model's text, apart from any settings. */
export const readText = (
  model: string | readonly string[],
  inputCount: number,
  xName?: string,
): DatasetModel =>
  readAnyModel({ model, inputCount, xName, hasSetting: () => false, namedInSettings: () => [] });

/** The model of each dataset. Neighbours with the same text get the same object. */
export function readModels(job: CurveJob): DatasetModel[] {
  const { datasets } = job;
  let named: Set<string> | undefined;
  const hasSetting = (name: string): boolean => {
    named ??= namesWithSettings(job);
    return named.has(name);
  };
  const models: DatasetModel[] = [];
  for (let index = 0; index < datasets.length; index++) {
    const { model, x, xName } = datasets[index];
    const isRepeat =
      index > 0 && typeof model !== "function" && haveSameModel(datasets[index], datasets[index - 1]);
    const namedInSettings = (): string[] => namesWithValues(job, index);
    models.push(
      isRepeat
        ? models[index - 1]
        : readAnyModel({ model, inputCount: x.length, xName, hasSetting, namedInSettings }),
    );
  }
  return models;
}
