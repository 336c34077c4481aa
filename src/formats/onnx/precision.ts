/** What single precision does to a model, found by evaluating its graph with and without rounding each step. */
import { InputError, type Warning } from "../../base/errors.ts";
import { brief } from "../../base/words.ts";
import { inputNames } from "../../formula/build.ts";
import { reachable } from "../../formula/graph.ts";
import type { Node } from "../../formula/node.ts";
import { OPERATIONS } from "../../formula/operations.ts";
import { sizeOf } from "../../formula/shape.ts";
import type { Tensors } from "../../learn/job.ts";
import type { Scaling } from "../../learn/result.ts";
import { ONNX_TOLERANCE } from "./types.ts";

export interface ModelGraph {
  readonly root: Node;
  readonly parameters: Tensors;
  readonly features: readonly string[];
  readonly scalings?: readonly Scaling[];
}

type Row = readonly number[];

const MOST_ROWS = 200;
/** Of the largest value. An error this large shows in a plot. */
const PLAINLY_WRONG = 1e-2;
/** Nearer to zero, float32 resolves a thousandth, and a guess is more likely wrong than the file. */
const FAR_ORIGIN = 1e4;
/** In units of a scale. They are uneven, so that rounding does not happen to spare them. */
const PROBES = [-1.37, -0.41, 0.13, 0.59, 1.21, 2.83];

function productOf(node: Node, [a, b]: readonly Row[]): number[] {
  const [inner, width = 1] = node.args[1].shape;
  return Array.from({ length: sizeOf(node.shape) }, (_, at) => {
    let sum = 0;
    for (let k = 0; k < inner; k++)
      sum += a[Math.floor(at / width) * inner + k] * b[k * width + (at % width)];
    return sum;
  });
}

function valueAt(node: Node, args: readonly Row[], parameters: Tensors, row: Row): Row {
  switch (node.kind) {
    case "constant":
      return [node.value];
    case "parameter":
      return [parameters[node.name]].flat(2);
    case "input":
      return node.shape.length > 0 ? row : [row[inputNames(row.length).indexOf(node.name)]];
    case "operation":
      return Array.from({ length: sizeOf(node.shape) }, (_, at) => {
        const [a, b, c] = args.map((arg) => arg[at % arg.length]);
        return OPERATIONS[node.op].real(a, b, c);
      });
    case "stack":
      return args.flat();
    case "gather":
      return node.positions.map((position) => args[0][position]);
    case "matmul":
      return productOf(node, args);
    case "sum":
      return [args[0].reduce((sum, value) => sum + value, 0)];
  }
}

/** The value of the model for each row. What does not depend on the row is worked out once. */
function evaluate(
  { root, parameters }: ModelGraph,
  rows: readonly Row[],
  round: (value: number) => number,
): number[] {
  const nodes = reachable([root]);
  const varying = new Set<Node>();
  for (const node of nodes)
    if (node.kind === "input" || node.args.some((arg) => varying.has(arg))) varying.add(node);
  const values = new Map<Node, Row>();
  return rows.map((row, index) => {
    for (const node of index === 0 ? nodes : varying) {
      const args = node.args.map((arg) => values.get(arg) as Row);
      values.set(node, valueAt(node, args, parameters, row).map(round));
    }
    return (values.get(root) as Row)[0];
  });
}

const exactly = (value: number): number => value;

/** Complete rows, from all over the table. */
function sampleOf(x: readonly ArrayLike<number | null>[]): Row[] {
  const stride = Math.ceil(x[0].length / MOST_ROWS);
  const rows = Array.from({ length: Math.ceil(x[0].length / stride) }, (_, at) =>
    x.map((column) => column[at * stride] ?? Number.NaN),
  );
  return rows.filter((row) => row.every(Number.isFinite));
}

/**
 * Rows to stand in for data that were not given, in sets that are judged apart. A trained model knows the spread of its
 * features. A curve that subtracts an origin from x is tried near it, on the scales that its parameters suggest.
 */
function likelyRows(model: ModelGraph): Row[][] {
  const { root, parameters, features, scalings } = model;
  if (scalings !== undefined)
    return [
      PROBES.map((_, at) =>
        scalings.map(({ offset, scale }, k) => offset + scale * PROBES[(at + k) % PROBES.length]),
      ),
    ];
  const nodes = reachable([root]);
  const isNumber = ({ kind, shape }: Node): boolean =>
    (kind === "constant" || kind === "parameter") && shape.length === 0;
  const numberOf = (node: Node): number => valueAt(node, [], parameters, [])[0];
  const isInput = (node: Node): boolean => (node.kind === "gather" ? node.args[0] : node).kind === "input";
  const origins = nodes.flatMap((node) => {
    const isShift =
      node.kind === "operation" && (node.op === "sub" || node.op === "add") && node.args.some(isInput);
    return isShift
      ? node.args.filter(isNumber).map((arg) => (node.op === "add" ? -1 : 1) * numberOf(arg))
      : [];
  });
  const sizes = nodes.filter(isNumber).map((node) => Math.abs(numberOf(node)));
  const scales = [...new Set(sizes.flatMap((size) => (size > 0 ? [size, 1 / size] : [])))].slice(0, 40);
  return origins
    .filter((origin) => Math.abs(origin) > FAR_ORIGIN)
    .slice(0, 10)
    .flatMap((origin) =>
      scales.map((scale) => [0, ...PROBES].map((probe) => features.map(() => origin + scale * probe))),
    );
}

/** The largest difference that rounding makes, and the largest value. */
function compare(model: ModelGraph, rows: readonly Row[]): { difference: number; largest: number } {
  const rounded = evaluate(model, rows, Math.fround);
  let [difference, largest] = [0, 0];
  for (const [row, value] of evaluate(model, rows, exactly).entries()) {
    if (!Number.isFinite(value)) continue;
    difference = Math.max(
      difference,
      Number.isFinite(rounded[row]) ? Math.abs(rounded[row] - value) : Infinity,
    );
    largest = Math.max(largest, Math.abs(value));
  }
  return { difference, largest };
}

/** Rows that were only guessed may lie where the model overflows, or where it is next to nothing. */
function worstGuess(model: ModelGraph): { difference: number; largest: number } {
  const sound = likelyRows(model)
    .map((rows) => compare(model, rows))
    .filter(({ difference, largest }) => Number.isFinite(difference) && largest > 0);
  const wrong = sound.find(({ difference, largest }) => difference > PLAINLY_WRONG * largest);
  return wrong ?? { difference: 0, largest: 0 };
}

/** Throws where the file would be plainly wrong, and warns where the app's check would fail. */
export function checkPrecision(model: ModelGraph, x?: readonly ArrayLike<number | null>[]): Warning[] {
  const { difference, largest } = x === undefined ? worstGuess(model) : compare(model, sampleOf(x));
  if (difference <= ONNX_TOLERANCE * largest) return [];
  const found = Number.isFinite(difference)
    ? `differs from it by ${brief(difference, 2)} where the largest value is ${brief(largest)}`
    : "gives no finite value for some rows";
  const message = `An ONNX file does not reproduce this model: it ${found}. It computes with about 7 digits, which inputs far from zero can exhaust. Shift or rescale them, and export again.`;
  if (difference > PLAINLY_WRONG * largest) throw new InputError("onnx", message);
  return [{ code: "onnx-inexact", message }];
}
