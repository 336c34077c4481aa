import { InputError, type Warning } from "../../base/errors.ts";
import { brief } from "../../base/words.ts";
import { spelledOut } from "../../curves/catalogue/index.ts";
import { readText } from "../../curves/kinds/index.ts";
import { buildComponents, readModel } from "../../curves/model.ts";
import { inputNames } from "../../formula/build.ts";
import { Graph } from "../../formula/graph.ts";
import type { Tensors } from "../../learn/job.ts";
import { graphOf } from "../../learn/model.ts";
import type { TrainedModel } from "../../learn/result.ts";
import { checkPrecision, type ModelGraph } from "./precision.ts";
import { translate } from "./translate.ts";
import type { FittedCurve } from "./types.ts";
import { GraphWriter } from "./writer.ts";

export type OnnxSource = { readonly trained: TrainedModel } | { readonly curve: FittedCurve };

interface Export extends ModelGraph {
  readonly metadata: Record<string, string>;
}

function outOfRange(name: string, value: number): InputError {
  const message = `${name} is ${brief(value)}, which the float32 numbers of an ONNX file cannot hold.`;
  return new InputError("onnx", `${message} Rescale the data.`, { parameter: name });
}

function write({ root, parameters, features, metadata }: Export): Uint8Array {
  for (const [name, tensor] of Object.entries(parameters)) {
    const huge = [tensor].flat(2).find((value) => !Number.isFinite(Math.fround(value)));
    if (huge !== undefined) throw outOfRange(name, huge);
  }
  const writer = new GraphWriter();
  const result = translate(writer, root, parameters, features.length);
  return writer.finish(result, features.length, { ...metadata, features: JSON.stringify(features) });
}

function ofTrained(trained: TrainedModel): Export {
  const { output, layout } = graphOf(trained);
  const { model, task, target, classes, parameters, features, scaling } = trained;
  for (const { name } of layout) requireValue(parameters, name);
  const metadata = {
    formula: String(model),
    task,
    target,
    ...(classes && { classes: JSON.stringify(classes) }),
  };
  return { root: output, parameters, features, metadata, scalings: scaling?.features };
}

function requireValue(parameters: Tensors, name: string): void {
  if (Object.hasOwn(parameters, name)) return;
  throw new InputError("unknown-parameter", `There is no value for ${name}.`, { parameter: name });
}

function ofCurve({ model, inputCount, xName, parameters }: FittedCurve): Export {
  const graph = new Graph();
  const used: [string, number][] = [];
  if (readText(model, inputCount, xName).written === undefined)
    throw new InputError(
      "unsupported",
      "ONNX has no form for a model that is solved for, such as a system or a root. Export the curve as CSV.",
    );
  const read = readModel(spelledOut(model), inputCount, xName, (name) => Object.hasOwn(parameters, name));
  const parts = buildComponents(graph, read, (name) => {
    requireValue(parameters, name);
    const value = parameters[name];
    // Unlike a weight that has decayed, a tiny amplitude may be multiplied by something huge.
    if (value !== 0 && Math.fround(value) === 0) throw outOfRange(name, value);
    used.push([name, value]);
    return graph.parameter(name);
  });
  const root = parts.map((part) => part.node).reduce((sum, node) => graph.add(sum, node));
  const metadata = { formula: [model].flat().join(" + "), task: "regression" };
  return { root, parameters: Object.fromEntries(used), features: inputNames(inputCount), metadata };
}

const exportOf = (source: OnnxSource): Export =>
  "trained" in source ? ofTrained(source.trained) : ofCurve(source.curve);

/** An ONNX file (opset 17, IR 8) from `X`, float32 [batch, features], to `Y`, float32 [batch]. */
export function exportOnnx(source: OnnxSource): Uint8Array {
  return write(exportOf(source));
}

/** For callers without ONNX Runtime. It refuses a file that would be plainly wrong on the columns `x`. */
export function exportChecked(
  source: OnnxSource,
  x?: readonly ArrayLike<number | null>[],
): { bytes: Uint8Array; warnings: Warning[] } {
  const model = exportOf(source);
  return { bytes: write(model), warnings: checkPrecision(model, x) };
}
