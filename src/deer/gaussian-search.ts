/**
 * Finds the few Gaussians that explain a trace best, as the start of a fit. They are added one at a time, each where
 * the residuals ask for it or by splitting another, and then exchanged for as long as that helps. The pathways and
 * background stay linearised about a non-parametric fit, so the kernel is computed once and each try is cheap.
 */
import { cholesky, rowProducts, solveRows } from "../backends/wasm/dense.ts";
import {
  addScaled,
  combineRows,
  fromRows,
  type Matrix,
  rowOf,
  times,
  transposed,
} from "../numerics/matrix.ts";
import { clamp, dot, extent, filled, leastBy, norm } from "../numerics/vector.ts";
import { solveSeparable } from "../solve/linear/alternate.ts";
import type { Grid } from "./model/grid.ts";

export interface Gaussian {
  readonly mean: number;
  readonly std: number;
  readonly area: number;
}

/** A trace as a linear function of the density on a grid. */
export interface LinearisedTrace {
  readonly grid: Grid;
  /** A row for each distance. */
  readonly basis: Matrix;
  readonly data: Float64Array;
  /** The slopes in the other parameters, which are free to follow. */
  readonly slopes: readonly Float64Array[];
}

/** The default bounds of a Gaussian's deviation, and the deviations with which a new one is tried. All in nm. */
const STD_BOUNDS = [0.05, 2.5] as const;
const TRIAL_STDS = [0.08, 0.2, 0.5];
const PLACES_TRIED = 3;
const ROUGH_FIT = { gtol: 3e-3, maxEvaluations: 25 };
/** A smaller share of the cost is within the tolerance of the rough fits. */
const LEAST_GAIN = 2e-3;
/** As a share of the largest entry of the Gram matrix, which is singular without it. */
const RIDGE = 1e-11;

interface Mixture {
  readonly gaussians: readonly Gaussian[];
  readonly residuals: Float64Array;
  readonly cost: number;
}

function orthonormal(vectors: readonly Float64Array[]): Float64Array[] {
  const units: Float64Array[] = [];
  for (const vector of vectors) {
    const rest = without(units, vector);
    const length = norm(rest);
    if (length > 1e-6 * norm(vector)) units.push(rest.map((value) => value / length));
  }
  return units;
}

function without(units: readonly Float64Array[], vector: Float64Array): Float64Array {
  const rest = vector.slice();
  for (const unit of units) addScaled(rest, -dot(rest, unit), unit);
  return rest;
}

/** The two Gaussians that have the mean and the width of one. */
const halvesOf = ({ mean, std, area }: Gaussian): Gaussian[] =>
  [-0.8, 0.8].map((side) => ({ mean: mean + side * std, std: 0.6 * std, area: area / 2 }));

class Search {
  private readonly r: Float64Array;
  /** With the Gram matrix CCᵀ, the cost of a density p is ‖Cᵀp − data‖². The last entry is what no p can explain. */
  private readonly factor: Matrix;
  private readonly factorColumns: Matrix;
  private readonly data: Float64Array;
  private readonly trials: readonly { readonly gaussian: Gaussian; readonly signal: Float64Array }[];
  private readonly signal: AbortSignal | undefined;

  constructor(r: Float64Array, factor: Matrix, data: Float64Array, signal?: AbortSignal) {
    this.r = r;
    this.factor = factor;
    this.factorColumns = transposed(factor);
    this.data = data;
    this.signal = signal;
    const gaussians = Array.from(r).flatMap((mean) => TRIAL_STDS.map((std) => ({ mean, std, area: 0 })));
    const signals = this.signalsOf(gaussians);
    this.trials = gaussians.map((gaussian, k) => ({ gaussian, signal: rowOf(signals, k) }));
  }

  get empty(): Mixture {
    return { gaussians: [], residuals: this.data.map((value) => -value), cost: Infinity };
  }

  private shapesOf(gaussians: readonly Omit<Gaussian, "area">[]): Matrix {
    return fromRows(
      gaussians.map(({ mean, std }) =>
        this.r.map((r) => Math.exp(-0.5 * ((r - mean) / std) ** 2) / (std * Math.sqrt(2 * Math.PI))),
      ),
      this.r.length,
    );
  }

  private signalsOf(gaussians: readonly Omit<Gaussian, "area">[]): Matrix {
    return rowProducts(this.shapesOf(gaussians), this.factorColumns);
  }

  async fit(start: readonly Gaussian[]): Promise<Mixture> {
    const [first, last] = extent(this.r);
    const [lower, upper] = [
      [first, STD_BOUNDS[0]],
      [last, STD_BOUNDS[1]],
    ].map((pair) => start.flatMap(() => pair));
    const at = (point: readonly number[]): Omit<Gaussian, "area">[] =>
      start.map((_, k) => ({ mean: point[2 * k], std: point[2 * k + 1] }));
    const problem = {
      data: this.data,
      basis: (point: readonly number[]) => this.signalsOf(at(point)),
      predict: (point: readonly number[], x: Float64Array) =>
        combineRows(this.factor, combineRows(this.shapesOf(at(point)), x)),
      bounds: { lower, upper },
      typical: filled(lower.length, 0.1),
      linearBounds: { lower: filled(start.length, 0), upper: filled(start.length, Infinity) },
    };
    const from = start
      .flatMap(({ mean, std }) => [mean, std])
      .map((value, k) => clamp(value, lower[k], upper[k]));
    const { point, solution } = await solveSeparable(problem, from, { ...ROUGH_FIT, signal: this.signal });
    const gaussians = at(point).map((shape, k) => ({ ...shape, area: solution.x[k] }));
    return { gaussians, residuals: solution.residuals, cost: solution.cost };
  }

  /** The Gaussians that would lower the cost most if only the areas followed, at distinct places. */
  private additions({ gaussians, residuals }: Mixture): Gaussian[] {
    const present = this.signalsOf(gaussians);
    const units = orthonormal(gaussians.map((_, k) => rowOf(present, k)));
    const ranked = this.trials
      .map(({ gaussian, signal }) => {
        const rest = without(units, signal);
        return { gaussian, gain: -dot(rest, residuals) / norm(rest) || 0 };
      })
      .sort((a, b) => b.gain - a.gain);
    const chosen: Gaussian[] = [];
    for (const { gaussian } of ranked) {
      const isDistinct = chosen.every(({ mean, std }) => Math.abs(mean - gaussian.mean) > std + gaussian.std);
      if (isDistinct && chosen.length < PLACES_TRIED) chosen.push(gaussian);
    }
    return chosen;
  }

  private async bestOf(starts: readonly (readonly Gaussian[])[]): Promise<Mixture> {
    const fits: Mixture[] = [];
    for (const start of starts) fits.push(await this.fit(start));
    return leastBy(fits, ({ cost }) => cost);
  }

  grown(mixture: Mixture): Promise<Mixture> {
    const { gaussians } = mixture;
    return this.bestOf([
      ...this.additions(mixture).map((added) => [...gaussians, added]),
      ...gaussians.map((gaussian, k) => gaussians.toSpliced(k, 1, ...halvesOf(gaussian))),
    ]);
  }

  shrunk({ gaussians }: Mixture): Promise<Mixture> {
    return this.bestOf(gaussians.map((_, k) => gaussians.toSpliced(k, 1)));
  }
}

function searchIn({ grid, basis, data, slopes }: LinearisedTrace, signal?: AbortSignal): Search | undefined {
  const units = orthonormal(slopes);
  const rows = fromRows(Array.from(grid.r, (_, j) => without(units, rowOf(basis, j))));
  const gram = rowProducts(rows);
  const ridge = RIDGE * extent(gram.data)[1];
  for (const j of grid.r.keys()) gram.data[j * (gram.rows + 1)] += ridge;
  const factor = cholesky(gram, 0);
  if (factor === undefined) return undefined;
  const rest = without(units, data);
  const explained = solveRows(factor, fromRows([times(rows, rest)])).data;
  const unexplained = Math.sqrt(Math.max(0, dot(rest, rest) - dot(explained, explained)));
  const padded = fromRows(
    Array.from(grid.r, (_, j) => rowOf(factor, j)),
    factor.columns + 1,
  );
  return new Search(grid.r, padded, Float64Array.of(...explained, unexplained), signal);
}

/** In ascending order. None if the trace does not depend on the distances. */
export async function findGaussians(
  trace: LinearisedTrace,
  count: number,
  signal?: AbortSignal,
): Promise<Gaussian[]> {
  const search = searchIn(trace, signal);
  if (search === undefined) return [];
  let best = search.empty;
  while (best.gaussians.length < count) best = await search.grown(best);
  // An early choice may have been wrong. With one too many, the least useful need not be the latest.
  for (let round = 0; round < count; round++) {
    const exchanged = await search.shrunk(await search.grown(best));
    if (!(exchanged.cost < (1 - LEAST_GAIN) * best.cost)) break;
    best = exchanged;
  }
  return best.gaussians.toSorted((a, b) => a.mean - b.mean);
}
