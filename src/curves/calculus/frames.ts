import type { Node } from "../../formula/node.ts";
import type { Functions } from "../../numerics/brackets.ts";
import { constantColumn, type Dual, type Frame } from "../mechanism/submodel.ts";

/** An expression as a function of one input. */
export interface Bound {
  readonly expression: Node;
  readonly variable: Node;
  /** The key of slopes in the variable. It differs between forms, since one within another may bind the same name. */
  readonly tag: Node;
}

function gather(values: Float64Array, rows: Int32Array): Float64Array {
  const picked = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) picked[i] = values[rows[i]];
  return picked;
}

export const mapDual = ({ value, slopes }: Dual, change: (column: Float64Array) => Float64Array): Dual => ({
  value: change(value),
  slopes: new Map([...slopes].map(([node, slope]) => [node, change(slope)])),
});

/** The frame at some of its rows, which may repeat. */
export function atRows(frame: Frame, rows: Int32Array): Frame {
  const inputs = [...frame.inputs].map(
    ([node, column]) => [node, mapDual(column, (values) => gather(values, rows))] as const,
  );
  return { ...frame, count: rows.length, inputs: new Map(inputs) };
}

export function withInput(frame: Frame, input: Node, column: Dual): Frame {
  return { ...frame, count: column.value.length, inputs: new Map(frame.inputs).set(input, column) };
}

export function withoutSlopes(frame: Frame): Frame {
  const inputs = [...frame.inputs].map(([node, { value }]) => [node, constantColumn(value)] as const);
  return { ...frame, varied: [], inputs: new Map(inputs) };
}

export const hasSlopes = ({ varied, inputs }: Frame): boolean =>
  varied.length > 0 || [...inputs.values()].some(({ slopes }) => slopes.size > 0);

/** One function for each row of the frame. */
export function functionsOf({ expression, variable }: Bound, frame: Frame): Functions {
  const plain = withoutSlopes(frame);
  return (rows, at) =>
    frame.mechanism.evaluate([expression], withInput(atRows(plain, rows), variable, constantColumn(at)))[0]
      .value;
}

/** The expression with its slopes, and apart from those its slope in the variable if that `isVaried`. */
export function evaluateAt(
  { expression, variable, tag }: Bound,
  frame: Frame,
  at: Float64Array,
  isVaried: boolean,
): Dual & { readonly along?: Float64Array } {
  const seed = new Map(isVaried ? [[tag, new Float64Array(at.length).fill(1)]] : []);
  const inner = withInput(frame, variable, { value: at, slopes: seed });
  const [{ value, slopes }] = frame.mechanism.evaluate([expression], inner);
  return { value, slopes: new Map([...slopes].filter(([node]) => node !== tag)), along: slopes.get(tag) };
}

/** Zeros of the expression, one for each row of the frame, with their slopes by the implicit function theorem. */
export function withImplicitSlopes(bound: Bound, frame: Frame, zeros: Float64Array): Dual {
  if (!hasSlopes(frame)) return constantColumn(zeros);
  const found = evaluateAt(bound, frame, zeros, true);
  const { slopes } = mapDual(found, (column) =>
    column.map((slope, i) => (slope === 0 ? 0 : -slope / (found.along?.[i] ?? 0))),
  );
  return { value: zeros, slopes };
}

export const allRowsOf = ({ count }: Frame): Int32Array => new Int32Array(count).map((_, row) => row);

/** Computes so many rows at a time, which bounds the memory of forms that multiply the rows. */
export function inBlocks(frame: Frame, size: number, compute: (block: Frame) => Dual): Dual {
  const { count } = frame;
  if (count <= size) return compute(frame);
  const rows = allRowsOf(frame);
  const whole = { value: new Float64Array(count), slopes: new Map<Node, Float64Array>() };
  for (let first = 0; first < count; first += size) {
    const { value, slopes } = compute(atRows(frame, rows.subarray(first, first + size)));
    whole.value.set(value, first);
    for (const [node, slope] of slopes) {
      if (!whole.slopes.has(node)) whole.slopes.set(node, new Float64Array(count));
      whole.slopes.get(node)?.set(slope, first);
    }
  }
  return whole;
}

/** Computes one row of what is the same in all. */
export function once(frame: Frame, compute: (row: Frame) => Dual): Dual {
  if (frame.count === 0) return constantColumn(new Float64Array(0));
  return mapDual(compute(atRows(frame, Int32Array.of(0))), ([value]) =>
    new Float64Array(frame.count).fill(value),
  );
}
