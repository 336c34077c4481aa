import { mapTensorRows } from "../backends/tensor/wasm.ts";
import { InputError } from "../base/errors.ts";
import { didYouMean } from "../base/suggest.ts";
import { listed } from "../base/words.ts";
import { FUNCTIONS } from "../formula/functions.ts";
import { Graph, reachable } from "../formula/graph.ts";
import type { Node } from "../formula/node.ts";
import { buildNumber } from "../formula/number.ts";
import { parse } from "../formula/parser.ts";
import { sumOf } from "../numerics/vector.ts";
import { LOSSES, type LossFunction, type TrainJob } from "./job.ts";

/** A probability is kept this far from 0 and 1, which f32 can still tell from them. */
const LEAST_PROBABILITY = 1e-7;

/** Where the prediction is a sigmoid, the loss is taken from its argument, which cannot saturate. */
function crossEntropy(g: Graph, p: Node, y: Node): Node {
  if (p.kind === "operation" && p.op === "sigmoid") {
    const [logit] = p.args;
    return g.sub(FUNCTIONS.get("softplus")?.build(g, logit) as Node, g.mul(y, logit));
  }
  const logOf = (probability: Node): Node =>
    g.apply("log", g.apply("min", g.apply("max", probability, LEAST_PROBABILITY), 1));
  return g.neg(g.add(g.mul(y, logOf(p)), g.mul(g.sub(1, y), logOf(g.sub(1, p)))));
}

/** The loss of one row with the prediction p and the target y. */
export function lossNode(g: Graph, loss: string, delta: number, p: Node, y: Node): Node {
  const error = g.sub(p, y);
  const [square, size] = [g.mul(error, error), g.apply("abs", error)];
  switch (loss) {
    case "cross_entropy":
      return crossEntropy(g, p, y);
    case "mse":
      return square;
    case "mae":
      return size;
    case "huber":
      return g.where(g.apply("le", size, delta), g.mul(0.5, square), g.mul(delta, g.sub(size, delta / 2)));
    case "pseudo_huber":
      return g.div(square, g.add(1, g.apply("sqrt", g.add(1, g.div(square, delta * delta)))));
    default:
      return typedLoss(g, loss, p, y);
  }
}

export function chooseLoss(given: TrainJob["loss"], task: TrainJob["task"]): string | LossFunction {
  if (task === "classification") return given ?? "cross_entropy";
  if (given !== "cross_entropy") return given ?? "mse";
  throw new InputError("invalid", "cross_entropy is a loss for classification, not regression.");
}

/** The loss summed over rows whose predictions are known. A function's value counts as their mean. */
export function totalLoss(loss: string | LossFunction, delta: number): LossFunction {
  if (typeof loss === "function")
    return (predictions, targets) => callLoss(loss, predictions, targets) * targets.length;
  const graph = new Graph();
  const inputs = [graph.input("output"), graph.input("y")];
  const ofRow = { graph, output: lossNode(graph, loss, delta, inputs[0], inputs[1]), parameters: [], inputs };
  return (predictions, targets) => sumOf(mapTensorRows(ofRow, new Float64Array(0), [predictions, targets]));
}

function callLoss(loss: LossFunction, predictions: Float64Array, targets: Float64Array): number {
  // A score that counts ranks or classes can stay finite while the model is not.
  if (predictions.some(Number.isNaN)) return NaN;
  // A copy, since a ranking loss may well sort what it is given.
  const value: unknown = loss(predictions, targets.slice());
  if (typeof value === "number") return value;
  throw new InputError("invalid", `The loss function returned ${typeof value}, not one number for all rows.`);
}

function typedLoss(graph: Graph, source: string, p: Node, y: Node): Node {
  if (/^[\w-]{2,}$/.test(source.trim()) && !/^[py]-[py]$/.test(source.trim())) {
    const advice =
      didYouMean(source.trim(), LOSSES) || ` Give a formula of p and y, or one of ${listed(LOSSES)}.`;
    throw new InputError("unknown-loss", `There is no loss "${source}".${advice}`, { source });
  }
  // Written out on stand-ins first, since the prediction may hold matrices that must stay whole.
  const standIns = new Map([
    [graph.input("prediction"), p],
    [graph.input("target"), y],
  ]);
  const root = buildNumber(graph, parse(source), (name) => {
    if (name === "p" || name === "y") return graph.input(name === "p" ? "prediction" : "target");
    throw new InputError(
      "formula",
      `A loss is a formula of the prediction p and the target y, but has "${name}".`,
    );
  });
  for (const node of reachable([root])) {
    if (node.kind === "operation")
      standIns.set(node, graph.apply(node.op, ...node.args.map((arg) => standIns.get(arg) ?? arg)));
  }
  return standIns.get(root) ?? root;
}
