import { type Graph, reachable } from "../../formula/graph.ts";
import { linearVariables } from "../../formula/linearity.ts";
import type { Node } from "../../formula/node.ts";
import { adaptiveRules, type Failure, MOST_PANELS, type Piece } from "../../numerics/adaptive-rule.ts";
import type { Magnitudes } from "../mechanism/magnitudes.ts";
import type { Dual, Frame, Submodel } from "../mechanism/submodel.ts";
import { atRows, evaluateAt, functionsOf, inBlocks, once, withInput } from "./frames.ts";
import { cutAt, type Edge, type Landmark, landmarksOf, type Stretch } from "./landmarks.ts";
import type { Ranged } from "./root.ts";

export interface IntegralForm extends Ranged {
  /** An input by which the integrand knows the value that its variable has outside. */
  readonly outer?: Node;
}

/** The way to infinity from `low`, which is also its `high`, is a piece from 0 to 1: u = low + reach/v. */
interface Span extends Piece {
  readonly low: Edge;
  readonly high: Edge;
  readonly reach?: number;
}

/** Nodes and weights for each row's integral, from its lower limit to its higher. */
export interface Quadrature {
  readonly spans: readonly Span[];
  /** The span and the row of each node. */
  readonly pieces: Int32Array;
  readonly rows: Int32Array;
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
  /** −1 where the limits run backwards, and NaN where there is no integral. */
  readonly signs: Float64Array;
}

const BLOCK_ROWS = 128;
/** A term that is this small beside the others may have a slope that overflows. */
const NEGLIGIBLE = 1e-14;

const FAULTS: Readonly<Record<Failure, string>> = {
  undefined: "the integrand has no finite value somewhere between the limits",
  unsettled: `the integral diverges, or does not settle within the limit of ${MOST_PANELS.toLocaleString("en")} panels`,
};

function spansOf({ row: which, low, high }: Stretch): Span[] {
  if (Number.isFinite(high.at - low.at)) return [{ which, low, high, from: low.at, to: high.at }];
  const edge = high.at === Infinity ? low : high;
  const reach = (edge === low ? 1 : -1) * Math.max(1, Math.abs(edge.at));
  const [from, to] = [Math.min(edge.at, edge.at + reach), Math.max(edge.at, edge.at + reach)];
  return [
    { which, low: edge, high: edge, from, to },
    { which, low: edge, high: edge, from: 0, to: 1, reach },
  ];
}

/** From the coordinates of spans to the variable, with the factor that this puts on the integrand. */
function placed(
  spans: readonly Span[],
  pieces: Int32Array,
  coordinates: Float64Array,
): Pick<Quadrature, "rows" | "nodes"> & { factors: Float64Array } {
  const rows = new Int32Array(pieces.length);
  const [nodes, factors] = [coordinates.slice(), new Float64Array(pieces.length).fill(1)];
  for (let i = 0; i < pieces.length; i++) {
    const { which, low, reach } = spans[pieces[i]];
    rows[i] = which;
    if (reach === undefined) continue;
    nodes[i] = low.at + reach / coordinates[i];
    factors[i] = Math.abs(reach) / coordinates[i] ** 2;
  }
  return { rows, nodes, factors };
}

function times(a: Float64Array, b: Float64Array): Float64Array {
  const product = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) product[i] = a[i] * b[i];
  return product;
}

export class Integral implements Submodel {
  readonly outputs: readonly Node[];
  readonly uses: readonly Node[];
  readonly affineParts?: readonly Node[];
  readonly epsilon: number = 1e-11;
  private readonly form: IntegralForm;
  private readonly landmarks: readonly Landmark[];
  private amplitudes?: ReadonlySet<Node>;

  constructor(graph: Graph, form: IntegralForm) {
    const { expression, limits, tag, isConstant } = form;
    this.form = form;
    this.outputs = [tag];
    this.uses = [expression, ...limits];
    // Nothing is affine in a limit. A constant is mostly a divisor, and would keep what it divides from being linear.
    if (!isConstant) this.affineParts = [expression, ...limits.map((limit) => graph.apply("floor", limit))];
    // The limits of a convolution are already where its response has died away.
    this.landmarks = landmarksOf(graph, form).filter(
      (landmark) => !(landmark.isHint && form.outer && reachable([landmark.expression]).includes(form.outer)),
    );
  }

  compute(_: readonly Node[], given: Frame): Dual[] {
    const { outer, variable, isConstant } = this.form;
    const frame = outer ? withInput(given, outer, given.inputs.get(variable) as Dual) : given;
    const integrate = (rows: Frame): Dual => this.sum(this.quadrature(rows), rows);
    return [isConstant ? once(frame, integrate) : inBlocks(frame, BLOCK_ROWS, integrate)];
  }

  relate(magnitudes: Magnitudes): void {
    const { expression, variable, tag, limits, outer } = this.form;
    magnitudes.alike([tag], [expression, variable]);
    for (const limit of outer ? [outer] : limits) magnitudes.alike([variable], [limit]);
  }

  quadrature(frame: Frame): Quadrature {
    const limits = frame.mechanism.evaluate(this.form.limits, frame);
    const signs = new Float64Array(frame.count);
    const whole: Stretch[] = [];
    for (let row = 0; row < frame.count; row++) {
      const [a, b] = limits.map((column): Edge => ({ at: column.value[row], column, entry: row }));
      signs[row] = a.at <= b.at ? 1 : a.at > b.at ? -1 : NaN;
      if (Number.isNaN(signs[row])) frame.onFault?.("a limit of the integral has no value");
      else if (a.at !== b.at || Number.isFinite(a.at))
        whole.push(signs[row] > 0 ? { row, low: a, high: b } : { row, low: b, high: a });
    }
    const spans = this.landmarks
      .reduce<readonly Stretch[]>((cut, landmark) => cutAt(landmark, this.form, frame, cut), whole)
      .flatMap(spansOf)
      .sort((a, b) => Number(a.from === a.to) - Number(b.from === b.to));
    const functions = functionsOf(this.form, this.withAmplitudes(frame));
    const integrand = (pieces: Int32Array, coordinates: Float64Array): Float64Array => {
      const { rows, nodes, factors } = placed(spans, pieces, coordinates);
      return times(functions(rows, nodes), factors);
    };
    const rules = adaptiveRules(
      integrand,
      spans.filter(({ from, to }) => from < to),
      frame.count,
    );
    for (const [row, failure] of rules.failures) {
      signs[row] = NaN;
      frame.onFault?.(FAULTS[failure]);
    }
    const { rows, nodes, factors } = placed(spans, rules.pieces, rules.nodes);
    return { spans, pieces: rules.pieces, rows, nodes, weights: times(rules.weights, factors), signs };
  }

  /** A term whose amplitude is 0 still has a slope in it, so the nodes are chosen as if it were there. */
  private withAmplitudes(frame: Frame): Frame {
    const { slots, free } = frame.mechanism;
    this.amplitudes ??= linearVariables(this.form.expression, free);
    const isHidden = (slot: Node): boolean =>
      frame.varied.includes(slot) && this.amplitudes?.has(slot) === true;
    const parameters = frame.parameters.map((value, at) =>
      value === 0 && isHidden(slots[at]) ? 1 + at / 7 : value,
    );
    return { ...frame, parameters };
  }

  /**
   * The nodes move with the edges of their span, and the slopes are those of that sum. Leibniz's rule would take the
   * integrand at the edges, where it may be infinite or jump.
   */
  private sum({ spans, pieces, rows, nodes, weights, signs }: Quadrature, frame: Frame): Dual {
    const moves = spans.some(({ low, high }) => low.column.slopes.size + high.column.slopes.size > 0);
    const integrand = evaluateAt(this.form, atRows(frame, rows), nodes, moves);
    const terms = times(integrand.value, weights);
    const [value, sizes] = [new Float64Array(frame.count), new Float64Array(frame.count)];
    for (let i = 0; i < terms.length; i++) {
      // The rule has made sure that these lie where the integrand has faded.
      if (!Number.isFinite(terms[i])) terms[i] = 0;
      value[rows[i]] += terms[i];
      sizes[rows[i]] += Math.abs(terms[i]);
    }
    const weighted = (slope: Float64Array, i: number): number =>
      Number.isFinite(slope[i]) || Math.abs(terms[i]) > NEGLIGIBLE * sizes[rows[i]]
        ? weights[i] * slope[i]
        : 0;
    const slopes = new Map<Node, Float64Array>();
    for (const [node, slope] of integrand.slopes) {
      const sum = new Float64Array(frame.count);
      for (let i = 0; i < terms.length; i++) sum[rows[i]] += weighted(slope, i);
      slopes.set(node, sum);
    }
    if (moves) {
      const [byLow, byHigh] = this.slopesOfEmpty(spans, frame);
      for (let i = 0; i < terms.length; i++) {
        const { from, to, reach } = spans[pieces[i]];
        const along = integrand.along ? weighted(integrand.along, i) : 0;
        const share = reach === undefined ? (nodes[i] - from) / (to - from) : 0;
        byLow[pieces[i]] += along * (1 - share) - terms[i] / (to - from);
        byHigh[pieces[i]] += along * share + terms[i] / (to - from);
      }
      for (const [at, { which, low, high }] of spans.entries()) {
        addEdge(slopes, which, low, byLow[at], frame.count);
        addEdge(slopes, which, high, byHigh[at], frame.count);
      }
    }
    for (const [node, slope] of slopes) slopes.set(node, times(slope, signs));
    return { value: times(value, signs), slopes };
  }

  /** By the lower and by the higher edge. A span of no length has no nodes, but grows by the integrand at its place. */
  private slopesOfEmpty(spans: readonly Span[], frame: Frame): [Float64Array, Float64Array] {
    const byHigh = new Float64Array(spans.length);
    const empty = spans.filter(({ from, to }) => from === to);
    if (empty.length > 0) {
      const rows = new Int32Array(empty.map(({ which }) => which));
      const values = functionsOf(this.form, frame)(rows, new Float64Array(empty.map(({ from }) => from)));
      byHigh.set(
        values.map((value) => (Number.isFinite(value) ? value : 0)),
        spans.length - empty.length,
      );
    }
    return [byHigh.map((slope) => -slope), byHigh];
  }
}

function addEdge(
  slopes: Map<Node, Float64Array>,
  row: number,
  { column, entry }: Edge,
  factor: number,
  count: number,
): void {
  for (const [node, slope] of column.slopes) {
    const sum = slopes.get(node) ?? new Float64Array(count);
    if (Number.isFinite(slope[entry])) sum[row] += factor * slope[entry];
    slopes.set(node, sum);
  }
}
