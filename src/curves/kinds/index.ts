import { InputError } from "../../base/errors.ts";
import { findMechanism, spelledOut } from "../catalogue/index.ts";
import { isCircuit } from "../complex/circuit.ts";
import type { CurveJob, Dataset } from "../job.ts";
import { readCalculus } from "./calculus.ts";
import { readFormula } from "./formula.ts";
import { readFunction } from "./function.ts";
import type { DatasetModel, ModelKind, ModelSource } from "./kind.ts";
import { namesWithSettings, namesWithValues } from "./named.ts";
import { withEntry } from "./named-mechanism.ts";
import { readSystem } from "./system.ts";

/** The first that reads a model wins. Any text is a formula, so that comes last. */
export const MODEL_KINDS: readonly ModelKind[] = [readFunction, readSystem, readCalculus, readFormula];

export function haveSameModel(a: Dataset, b: Dataset): boolean {
  return a.model === b.model && a.x.length === b.x.length && a.xName === b.xName && !a.part === !b.part;
}

function readAfresh(source: ModelSource): DatasetModel {
  const entry = findMechanism(source.model);
  if (entry !== undefined) return withEntry(readAfresh({ ...source, model: entry.formula }), entry);
  let model: DatasetModel | undefined;
  for (const read of MODEL_KINDS) model ??= read(source);
  return model as DatasetModel;
}

/** The last text that was read without a look at the settings. A fit asks for its model several times. */
let latest:
  | (Pick<ModelSource, "model" | "inputCount" | "xName" | "isReal"> & { readonly read: DatasetModel })
  | undefined;

export function readAnyModel(source: ModelSource): DatasetModel {
  const { model, inputCount, xName, isReal } = source;
  if (
    latest?.model === model &&
    latest.inputCount === inputCount &&
    latest.xName === xName &&
    latest.isReal === isReal
  )
    return latest.read;
  let isOfTextAlone = typeof model === "string";
  const hasSetting = (name: string): boolean => {
    isOfTextAlone = false;
    return source.hasSetting(name);
  };
  const read = readAfresh({ ...source, hasSetting });
  if (isOfTextAlone) latest = { model, inputCount, xName, isReal, read };
  return read;
}

/** A model's text, apart from any settings. */
export const readText = (
  model: string | readonly string[],
  inputCount: number,
  xName?: string,
): DatasetModel =>
  readAnyModel({ model, inputCount, xName, hasSetting: () => false, namedInSettings: () => [] });

/** Whether a model is complex, as far as it can be read. `isReal` takes `R0-C1` for a difference. */
export function isComplexText(model: string | readonly string[], isReal: boolean): boolean {
  const text = `${spelledOut(model)}`;
  if (!/\d\.?[ij]\b/.test(text) && ![spelledOut(model)].flat().some(isCircuit)) return false;
  try {
    const source = { model, inputCount: 1, isReal, hasSetting: () => false, namedInSettings: () => [] };
    return readAnyModel(source).written?.isComplex === true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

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
    const { model, x, xName, part } = datasets[index];
    const isRepeat =
      index > 0 && typeof model !== "function" && haveSameModel(datasets[index], datasets[index - 1]);
    const namedInSettings = (): string[] => namesWithValues(job, index);
    models.push(
      isRepeat
        ? models[index - 1]
        : readAnyModel({ model, inputCount: x.length, xName, isReal: !part, hasSetting, namedInSettings }),
    );
  }
  return models;
}
