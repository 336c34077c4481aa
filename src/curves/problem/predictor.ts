import type { Random } from "../../numerics/random.ts";
import type { Parameter } from "../../parameters/parameters.ts";
import { readSpline } from "../catalogue/spline.ts";
import type { Model } from "../model.ts";
import type { Species } from "../result.ts";
import { SINGLE_EPSILON } from "./differences.ts";
import type { Kernel } from "./kernel.ts";
import type { Rows } from "./rows.ts";

export type Columns = readonly Float64Array[];

/**
 * A dataset's model as a function of the free parameters, and all that a fit knows of it. It gets all its rows at
 * once, and any rows: a sample of them, or the grid of a plot. What is optional makes a fit faster or clearer.
 */
export interface Predictor {
  /** The free parameters that it depends on, as positions in a point. */
  readonly columns: readonly number[];
  values(point: readonly number[], x: Columns): Float64Array;
  /** The values, then their derivative in each of `columns`, or in those at the `wanted` positions among them. */
  slopes(point: readonly number[], x: Columns, wanted?: readonly number[]): Float64Array[];

  /** The relative rounding error of its values, as far as its slopes have shown. That of f64 by default. */
  readonly epsilon?: number;
  /** Whether the column at a position is one of those that can be solved for exactly, all at once. */
  isLinear?(position: number): boolean;
  /** Starting values, by name, read off rows in ascending order. */
  starts?(rows: Rows): Iterable<readonly [string, number]>;
  /** Values for `columns` on the scales of the data, which suit those that the draft of a point has already. */
  draw?(draft: readonly (number | undefined)[], random: Random): (number | undefined)[];
  /** Its value at a time depends only on what came before, so the first rows can be fitted by themselves. */
  readonly isCausal?: boolean;
  /** Its states, to draw beside the data. */
  species?(point: readonly number[], x: Columns): Species[] | undefined;
  /** The pieces of the curve, to draw beside it. */
  parts?(point: readonly number[], x: Columns): { label: string; y: Float64Array }[];
  /** Why its value in a row is not finite: "it computes log(-2)". */
  explain?(point: readonly number[], row: readonly number[]): string | undefined;
  /** The same model in other parameters, so that some datasets can be fitted apart from the rest. */
  renumbered?(renumber: (parameter: Parameter) => Parameter): Predictor;
  /** Where each value is one expression of its row. That is fused with the loss, and the search reads its graph. */
  readonly formula?: BoundFormula;
  /** The model whose values it transforms, and whose steps and kinks it therefore has. */
  readonly underlying?: Predictor;
}

export interface BoundFormula {
  readonly model: Model;
  readonly kernel: Kernel;
  /** The parameter in each of the kernel's slots. */
  readonly slots: readonly Parameter[];
}

export const hasSpline = ({ formula, underlying }: Predictor): boolean =>
  (formula ?? underlying?.formula)?.model.components.some(({ entry }) => readSpline(entry?.name ?? "")) ??
  false;

/** Differences of float32 values have about four and a half digits, so a smaller pivot says nothing. */
const SINGLE_RANK_TOLERANCE = 5e-5;

/** The share of a Jacobian's column below which it depends on the others, where that is not the usual one. */
export function rankToleranceOf(series: readonly { readonly predictor: Predictor }[]): number | undefined {
  return series.some(({ predictor }) => predictor.epsilon === SINGLE_EPSILON)
    ? SINGLE_RANK_TOLERANCE
    : undefined;
}
