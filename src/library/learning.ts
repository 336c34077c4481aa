import type { Control } from "../base/control.ts";
import { InputError } from "../base/errors.ts";
import { counted } from "../base/words.ts";
import type { Weights } from "../formats/numpy/weights.ts";
import type { OnnxSource } from "../formats/onnx/export.ts";
import { installedRuntime } from "../formats/onnx/peer.ts";
import type { OnnxPrediction } from "../formats/onnx/types.ts";
import { type Assessment, assess } from "../learn/assess.ts";
import { checkThreshold, DEFAULT_THRESHOLD, labelsOf } from "../learn/classes.ts";
import { checkGradients as compareGradients, type GradientCheck } from "../learn/gradient-check.ts";
import type { Examples, LearnFunction, TrainJob } from "../learn/job.ts";
import { predict as predictColumns } from "../learn/predict.ts";
import type { TrainedModel, TrainResult } from "../learn/result.ts";
import { trainModel } from "../learn/train.ts";
import { contextOf } from "./context.ts";
import { columnsOf, type Features } from "./rows.ts";

type Labelled = Features & Pick<Examples, "y">;

type Trained = TrainedModel | TrainResult | Weights;

interface Labelling {
  readonly labels: true;
  readonly threshold?: number;
}

export type ScoreOptions = Labelled & Pick<TrainJob, "loss" | "huberDelta">;

export type TrainOptions = Labelled &
  Omit<TrainJob, "version" | "kind" | "x" | "y" | "validation"> &
  Control & {
    /** The share of the rows to hold out, or the rows themselves. */
    readonly validation?: number | Labelled;
  };

/** A curve's model, with the `parameters` of its fit or with plain numbers. */
export interface CurveExport {
  readonly model: string | readonly string[];
  readonly parameters: Readonly<Record<string, number | { readonly value: number | null }>>;
  /** The number of x columns; 1 by default. */
  readonly inputCount?: number;
  /** What a formula without `x` calls its input. */
  readonly xName?: string;
}

export type OnnxOptions = Features &
  Control & {
    readonly threshold?: number;
    /** The module onnxruntime-web, where it cannot be imported by its name, as in a bundle. */
    readonly runtime?: object;
  };

const examplesOf = (given: Labelled): Examples => ({
  x: columnsOf(given, { rows: given?.y?.length }),
  y: given.y,
});

function toTrainJob(options: TrainOptions): TrainJob {
  const examples = examplesOf(options);
  const { columns: _columns, signal: _signal, onProgress: _onProgress, validation, ...settings } = options;
  const held = typeof validation === "object" ? examplesOf(validation) : validation;
  return { version: 1, kind: "learn", ...settings, ...examples, validation: held };
}

function trainedOf(source: TrainedModel | { readonly trained?: TrainedModel }): TrainedModel {
  const trained = ((source as TrainResult | undefined)?.trained ?? source) as TrainedModel | undefined;
  if (trained?.parameters && Array.isArray(trained.features)) return trained;
  throw new InputError(
    "invalid",
    "Give a trained model: the result of train, or of loadWeights for a file with a model.",
  );
}

function bytesOf(file: Uint8Array | ArrayBuffer): Uint8Array {
  if (file instanceof Uint8Array) return file;
  if (file instanceof ArrayBuffer) return new Uint8Array(file);
  throw new InputError("invalid", "Give the contents of the file, as a Uint8Array or an ArrayBuffer.");
}

/** Trains a classifier or a regressor. Training that diverges resolves, so check its `status`. */
export async function train(options: TrainOptions): Promise<TrainResult> {
  return trainModel(toTrainJob(options), contextOf(options));
}

/** The error of each numerical method against the exact gradient, at the start that `train` would take. */
export async function checkGradients(options: TrainOptions): Promise<GradientCheck> {
  return compareGradients(toTrainJob(options), options);
}

/** A trained model keeps its classes as text. Those that were numbers come back as numbers. */
function classesOf({ classes }: TrainedModel): readonly (string | number)[] {
  if (classes === undefined)
    throw new InputError("invalid", "Only a classifier has labels, and this is a regressor.");
  return classes.every((label) => `${Number(label)}` === label) ? classes.map(Number) : classes;
}

/**
 * For each row its class: the second from the `threshold` on, 0.5 by default. Null where a feature is missing. The
 * labels are numbers if both classes read as numbers.
 */
export function predict(model: Trained, options: Features & Labelling): Promise<(string | number | null)[]>;
/** For each row the value, or the probability of the second class. NaN where a feature is missing. */
export function predict(model: Trained, features: Features): Promise<Float64Array>;
export async function predict(
  model: Trained,
  options: Features & Partial<Labelling>,
): Promise<Float64Array | (string | number | null)[]> {
  const trained = trainedOf(model);
  const values = predictColumns({ trained, x: columnsOf(options, { width: trained.features.length }) });
  if (!options.labels) return values;
  const { threshold = DEFAULT_THRESHOLD } = options;
  checkThreshold(threshold);
  return labelsOf(values, classesOf(trained), threshold);
}

/** The scores of a model on labelled rows. The loss is cross-entropy or the mean squared error, unless given. */
export async function score(model: Trained, options: ScoreOptions): Promise<Assessment> {
  const trained = trainedOf(model);
  return assess(trained, { ...examplesOf(options), loss: options.loss, huberDelta: options.huberDelta });
}

function onnxSourceOf(source: Trained | CurveExport): OnnxSource {
  if (source instanceof Object && ("trained" in source || "features" in source))
    return { trained: trainedOf(source) };
  const { model, parameters, inputCount = 1, xName } = (source ?? {}) as CurveExport;
  if (!parameters || ![model].flat().every((text) => typeof text === "string"))
    throw new InputError(
      "invalid",
      "Give the result of train, or a curve as { model, parameters } with a formula as its model.",
    );
  const values = Object.entries(parameters).map(([name, entry]) => [
    name,
    (typeof entry === "number" ? entry : entry?.value) ?? NaN,
  ]);
  return { curve: { model, inputCount, xName, parameters: Object.fromEntries(values) } };
}

/**
 * The contents of an .onnx file for a trained formula or a fitted curve. It rejects if float32 cannot reproduce the model
 * on the `features` or, without them, on rows that the model suggests: the spread of standardised features, or the
 * surroundings of an origin beyond 10,000 that a curve subtracts from `x`.
 */
export async function exportOnnx(source: Trained | CurveExport, features?: Features): Promise<Uint8Array> {
  const { exportChecked } = await import("../formats/onnx/export.ts");
  const model = onnxSourceOf(source);
  const width = "trained" in model ? model.trained.features.length : model.curve.inputCount;
  // As a callback of `map`, it is given an index in the place of features.
  const x = typeof features === "object" ? columnsOf(features, { width }) : undefined;
  if (x !== undefined && x.length !== width)
    throw new InputError("invalid", `The model takes ${counted(width, "feature")}, but got ${x.length}.`);
  const { bytes, warnings } = exportChecked(model, x);
  if (warnings.length > 0) throw new InputError("onnx", warnings[0].message);
  return bytes;
}

/** Runs any ONNX model whose one input is a table of numbers. It needs the optional package onnxruntime-web. */
export async function predictOnnx(
  file: Uint8Array | ArrayBuffer,
  options: OnnxOptions,
): Promise<OnnxPrediction> {
  const bytes = bytesOf(file);
  const { inspectOnnx } = await import("../formats/onnx/inspect.ts");
  const { predictOnnx: run } = await import("../formats/onnx/run.ts");
  const x = columnsOf(options, { width: inspectOnnx({ bytes }).featureCount });
  const load: typeof installedRuntime = async () =>
    (options.runtime as Awaited<ReturnType<typeof installedRuntime>>) ?? installedRuntime();
  return run(load, { bytes, x, threshold: options.threshold }, options);
}

/** The contents of an .npz file with the parameters, the rest of the model, and any strings of your own. */
export async function saveWeights(
  model: Trained,
  metadata?: Readonly<Record<string, string>>,
): Promise<Uint8Array> {
  return (await import("../formats/numpy/weights.ts")).saveWeights({ trained: trainedOf(model), metadata });
}

/** Reads any .npz file. A JavaScript function is not saved, so give it again as `model` to get `trained` back. */
export async function loadWeights(
  file: Uint8Array | ArrayBuffer,
  { model }: { readonly model?: LearnFunction } = {},
): Promise<Weights> {
  return (await import("../formats/numpy/weights.ts")).loadWeights({ bytes: bytesOf(file), model });
}
