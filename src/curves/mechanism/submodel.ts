import type { Graph } from "../../formula/graph.ts";
import type { Node } from "../../formula/node.ts";
import type { Dataset } from "../job.ts";
import type { Magnitudes } from "./magnitudes.ts";

/** A column of numbers, with its derivatives by the nodes that are varied. Those that are absent are zero. Never changed. */
export interface Dual {
  readonly value: Float64Array;
  readonly slopes: ReadonlyMap<Node, Float64Array>;
}

/** What one fit's datasets have in common, if they give the submodels the same parameters. */
export interface SharedWork {
  readonly datasets: Dataset[];
  /** Whatever a submodel wants to keep from one call to the next. */
  readonly kept: Map<Submodel, unknown>;
}

/** The rows at which a mechanism is wanted. */
export interface Frame {
  readonly mechanism: Evaluable;
  readonly count: number;
  /** The x columns, and any variables that a submodel has bound. */
  readonly inputs: ReadonlyMap<Node, Dual>;
  /** The value in each slot, and the slots to differentiate by. */
  readonly parameters: Float64Array;
  readonly varied: readonly Node[];
  readonly dataset: Dataset;
  readonly shared: SharedWork;
  /** Told why a submodel gives NaN, to go on from "…, with k = 2, ". */
  readonly onFault?: (cause: string) => void;
}

/** What a submodel sees of the whole. */
export interface Evaluable {
  readonly graph: Graph;
  readonly slots: readonly Node[];
  readonly slotNames: readonly string[];
  readonly free: readonly Node[];
  /** The positions of the slots that the submodels depend on. */
  readonly innerSlots: readonly number[];
  evaluate(nodes: readonly Node[], frame: Frame): Dual[];
}

/**
 * A part of a model that is no expression of one row: the solution of differential equations, of an equilibrium,
 * and the like. Its outputs stand in the graph as inputs, and it computes them for all rows at once.
 */
export interface Submodel {
  readonly outputs: readonly Node[];
  /** The expressions that it evaluates, through which it depends on parameters and on other submodels. */
  readonly uses: readonly Node[];
  /** The relative error of its values. */
  readonly epsilon: number;
  /** Its value at a time depends only on what came before, so the first rows can be fitted by themselves. */
  readonly isCausal?: boolean;
  /** Parameters that are most likely small, as a shift is. Most starts have them at 0. */
  readonly nearZero?: readonly Node[];
  /** It needs the dataset's measured response. */
  readonly usesResponse?: boolean;
  compute(wanted: readonly Node[], frame: Frame): Dual[];
  /** Says which of its quantities must be of a like size, from which the search draws its starts. */
  relate(magnitudes: Magnitudes): void;
  /**
   * If its outputs are affine in whatever parameters these nodes are jointly affine in, together with its outputs.
   * Without them, none of its parameters is linear.
   */
  readonly affineParts?: readonly Node[];
}

export const nameOf = (leaf: Node): string => (leaf as { name: string }).name;
export const isZero = (node: Node): boolean => node.kind === "constant" && node.value === 0;

export const constantColumn = (value: Float64Array): Dual => ({ value, slopes: new Map() });

/** Adds factor × the slopes of a column to `slopes`, whose arrays it may change. Zero beats infinity, as in formulas. */
export function addSlopes(slopes: Map<Node, Float64Array>, factor: Float64Array, of: Dual): void {
  for (const [node, slope] of of.slopes) {
    const sum = slopes.get(node) ?? new Float64Array(factor.length);
    for (let i = 0; i < sum.length; i++)
      if (factor[i] !== 0 && slope[i] !== 0) sum[i] += factor[i] * slope[i];
    slopes.set(node, sum);
  }
}
