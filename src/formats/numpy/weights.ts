import { zipSync } from "fflate";
import * as z from "zod/mini";
import { InputError } from "../../base/errors.ts";
import { validate } from "../../base/validate.ts";
import { sizeOf } from "../../formula/shape.ts";
import type { LearnFunction, Tensor, Tensors } from "../../learn/job.ts";
import { MAX_PARAMETERS } from "../../learn/model.ts";
import type { TrainedModel } from "../../learn/result.ts";
import { shapeOfTensor, unflatten } from "../../learn/tensors.ts";
import { openArchive } from "../archive.ts";
import { isText, type NpyArray, readNpy, readNpyHeader, writeNpy } from "./npy.ts";

export interface Weights {
  readonly parameters: Tensors;
  /** The file's strings, and its arrays of strings. */
  readonly metadata: Readonly<Record<string, string | readonly string[]>>;
  /** When the file was saved by Residua, from a formula or with the function given again. */
  readonly trained?: TrainedModel;
}

/** The entry that holds the rest of the trained model, as JSON. */
export const DESCRIPTION = "__residua__";
const MOST_TEXT_BYTES = 2 ** 24;

const scaling = z.object({ offset: z.number(), scale: z.number() });
const description = z.object({
  version: z.literal(1, "expected 1; a later version of Residua may have saved this file"),
  model: z.nullable(z.string()),
  task: z.enum(["classification", "regression"]),
  features: z.array(z.string()).check(z.minLength(1)),
  target: z.string(),
  classes: z.optional(z.tuple([z.string(), z.string()])),
  scaling: z.optional(z.object({ features: z.array(scaling), target: z.optional(scaling) })),
});

/** An .npz file with a float64 array for each parameter and a string for each item of metadata. */
export function saveWeights({
  trained: { parameters, model, ...rest },
  metadata = {},
}: {
  readonly trained: TrainedModel;
  readonly metadata?: Readonly<Record<string, string>>;
}): Uint8Array {
  validate(z.record(z.string(), z.string()), metadata, "metadata item");
  const files = new Map<string, Uint8Array>();
  const add = (name: string, content: Uint8Array): void => {
    if (files.has(`${name}.npy`)) throw new InputError("invalid", `Two things to save are named ${name}.`);
    files.set(`${name}.npy`, content);
  };
  for (const [name, tensor] of Object.entries(parameters))
    add(name, writeNpy({ shape: shapeOfTensor(name, tensor), values: [tensor].flat(2) }));
  for (const [name, text] of Object.entries(metadata)) add(name, writeNpy(text));
  add(
    DESCRIPTION,
    writeNpy(JSON.stringify({ version: 1, model: typeof model === "string" ? model : null, ...rest })),
  );
  // A fixed date makes the same model the same bytes.
  return zipSync(Object.fromEntries(files), { mtime: new Date(2000, 0, 1) });
}

function tensorOf(name: string, { shape, values }: NpyArray): Tensor {
  const refusal = (cause: string): InputError =>
    new InputError("npz", `The array ${name} ${cause}.`, { parameter: name });
  if (shape.length > 2)
    throw refusal(`has ${shape.length} axes, but a parameter is a number, a vector or a matrix`);
  if (values.length === 0) throw refusal("is empty");
  if (!(values instanceof Float64Array) || !values.every(Number.isFinite))
    throw refusal("holds NaN or infinity");
  return unflatten([{ name, shape }], values)[name];
}

function trainedOf(text: unknown, parameters: Tensors, given?: LearnFunction): TrainedModel | undefined {
  let parsed: unknown;
  try {
    parsed = JSON.parse(String(text));
  } catch {
    throw new InputError("npz", `The .npz file is damaged: its entry ${DESCRIPTION} is not JSON.`);
  }
  const { version: _version, model: formula, ...rest } = validate(description, parsed, "saved model field");
  if (rest.scaling && rest.scaling.features.length !== rest.features.length)
    throw new InputError("npz", "The .npz file is damaged: it does not have a scaling for each feature.");
  const model = given ?? formula;
  return model === null ? undefined : { model, ...rest, parameters };
}

/** Reads any .npz file: its numbers are the parameters, and its strings the metadata. */
export function loadWeights({
  bytes,
  model,
}: {
  readonly bytes: Uint8Array;
  readonly model?: LearnFunction;
}): Weights {
  const tensors = new Map<string, Tensor>();
  const texts = new Map<string, string | readonly string[]>();
  let [count, textBytes] = [0, 0];
  const entries = openArchive(bytes, { code: "npz", noun: ".npz file" });
  for (const entry of entries.filter(({ name }) => name.endsWith(".npy"))) {
    const name = entry.name.slice(0, -".npy".length);
    const tooLarge = (): InputError =>
      new InputError(
        "limit",
        `With ${name} the file is over the limit of 100,000 parameters or 16 MB of text.`,
      );
    if (entry.size > MOST_TEXT_BYTES) throw tooLarge();
    const content = entry.unpack();
    const header = readNpyHeader(content, `The array ${name}`);
    if (isText(header)) textBytes += entry.size;
    else count += sizeOf(header.shape);
    if (count > MAX_PARAMETERS || textBytes > MOST_TEXT_BYTES) throw tooLarge();
    const array = readNpy(content);
    if (array.values instanceof Float64Array) tensors.set(name, tensorOf(name, array));
    else texts.set(name, array.shape.length === 0 ? array.values[0] : array.values);
  }
  if (tensors.size === 0) throw new InputError("npz", "The .npz file holds no arrays of numbers.");
  const parameters = Object.fromEntries(tensors);
  const trained = texts.has(DESCRIPTION) ? trainedOf(texts.get(DESCRIPTION), parameters, model) : undefined;
  texts.delete(DESCRIPTION);
  return { parameters, metadata: Object.fromEntries(texts), ...(trained && { trained }) };
}
