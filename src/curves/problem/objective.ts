import type { Reducer, Reductions, Term } from "../../backends/reducer.ts";
import { createWasmReducer } from "../../backends/wasm/reducer.ts";
import { Cache } from "../../base/cache.ts";
import { Graph } from "../../formula/graph.ts";
import type { Program } from "../../formula/program.ts";
import { joined } from "../../numerics/matrix.ts";
import type { Evaluation, Evaluator } from "../../solve/evaluator.ts";
import type { LossName } from "../../solve/losses.ts";
import { ownersOf, Sparsity } from "../../solve/sparsity.ts";
import { orthogonalSlopes } from "../orthogonal/nearest.ts";
import { compileTerm, type Kernel } from "./kernel.ts";
import type { Problem, Series } from "./problem.ts";
import { type Rows, withData } from "./rows.ts";

const FIXED = -1;
const SCALE = -2;

const isFused = ({ predictor, rows }: Series): boolean =>
  predictor.formula !== undefined && rows.sigmaX === undefined;

export const isCompiled = ({ series }: Problem): boolean => series.every(isFused);

/** The cost of a problem under a loss, as terms for a back end and as an evaluator for the solver. */
export class Objective implements Evaluator {
  /** The loss scale. It is a parameter of the programs, so it can change between passes. */
  scale = 1;
  epsilon = Number.EPSILON;
  readonly dataNorm: number;
  /** One for each series whose model is a formula. */
  readonly terms: Term[] = [];
  private readonly problem: Problem;
  private readonly loss: LossName;
  private readonly uncompiled: (Pick<Series, "predictor" | "rows"> & { wanted: readonly number[] })[] = [];
  private readonly sparsity: Sparsity;
  /** The parameters of all the programs, and for each its place in a point, `FIXED` or `SCALE`. */
  private readonly values: Float64Array;
  private readonly sources: number[];
  private reducer?: Reducer;
  private spare?: Float64Array;

  /** With `only`, the Jacobian has just the marked parameters, which must not occur in penalties. */
  constructor(problem: Problem, loss: LossName, only?: readonly boolean[]) {
    const { series, free, penalties } = problem;
    this.problem = problem;
    this.loss = loss;
    const owners = ownersOf(
      series.map(({ predictor }) => predictor.columns),
      free.length,
    );
    const blocks: (readonly number[])[] = [];
    const length = series.reduce(
      (sum, one) => sum + (isFused(one) ? (one.predictor.formula?.slots.length ?? 0) + 1 : 0),
      0,
    );
    this.values = new Float64Array(length);
    this.sources = new Array(length);
    let at = 0;
    for (const { predictor, rows } of series) {
      const { columns, formula } = predictor;
      if (formula === undefined || rows.sigmaX !== undefined) {
        const wanted = [...columns.keys()].filter((position) => only?.[columns[position]] ?? true);
        this.uncompiled.push({ predictor, rows, wanted });
        // Central differences leave about two thirds of the digits in the Jacobian.
        this.epsilon = 1e-15;
        continue;
      }
      const { kernel, slots } = formula;
      const varied = variedSlots(kernel, columns, owners, only);
      const program = kernel.term(loss, rows.weights !== undefined, varied);
      this.terms.push({ program, columns: withData(rows.x, rows), rows: rows.count });
      blocks.push(varied.map((slot) => slots[slot].index));
      for (let slot = 0; slot < slots.length; slot++, at++) {
        const { index, value } = slots[slot];
        this.sources[at] = index < 0 ? FIXED : index;
        if (index < 0) this.values[at] = value as number;
      }
      this.sources[at++] = SCALE;
    }
    for (const { predictor, wanted } of this.uncompiled)
      blocks.push(wanted.map((position) => predictor.columns[position]));
    for (const { columns } of penalties) blocks.push(columns);

    this.sparsity = new Sparsity(blocks, free.length);
    this.dataNorm = loss === "linear" ? estimateNorm(problem) : 0;
  }

  /** Moves the passes to another back end. Without one they run in WebAssembly on this thread. */
  use(reducer: Reducer): void {
    this.dispose();
    this.reducer = reducer;
  }

  dispose(): void {
    this.reducer?.dispose();
    this.reducer = undefined;
  }

  /** The parameters of the terms' programs, which last until the next call. */
  arguments(point: readonly number[]): Float64Array {
    const { sources, values, scale } = this;
    for (let i = 0; i < sources.length; i++) {
      if (sources[i] >= 0) values[i] = point[sources[i]];
      else if (sources[i] === SCALE) values[i] = scale;
    }
    return values;
  }

  evaluate(point: readonly number[]): Evaluation | Promise<Evaluation> {
    this.reducer ??= createWasmReducer(this.terms);
    const reductions = this.reducer.reduce(this.arguments(point), this.spare);
    this.spare = undefined;
    return reductions instanceof Promise
      ? reductions.then((ready) => this.assemble(point, ready))
      : this.assemble(point, reductions);
  }

  release({ factors }: Evaluation): void {
    this.spare = factors;
  }

  private assemble(point: readonly number[], compiled: Reductions): Evaluation {
    const { uncompiled, problem, sparsity } = this;
    let { costs, factors } = compiled;
    if (costs.length < sparsity.blocks.length) {
      const parts = [
        compiled,
        ...uncompiled.map(({ predictor, rows, wanted }) =>
          reduceValues(
            rows.sigmaX
              ? orthogonalSlopes(predictor, rows, point, wanted)
              : predictor.slopes(point, rows.x, wanted),
            rows,
            this.loss,
            this.scale,
          ),
        ),
        ...problem.penalties.map((penalty) => reduceRow(penalty.row(point))),
      ];
      for (const { predictor } of uncompiled) this.epsilon = Math.max(this.epsilon, predictor.epsilon ?? 0);
      costs = parts.flatMap((part) => part.costs);
      factors = joined(parts.map((part) => part.factors));
    }
    let cost = 0;
    for (let i = 0; i < costs.length; i++) cost += costs[i];
    return { cost, sparsity, factors, costs };
  }
}

/** The dataset's own parameters come first, so that its factor is already the start of their elimination. */
function variedSlots(
  kernel: Kernel,
  columns: readonly number[],
  owners: readonly number[],
  only?: readonly boolean[],
): number[] {
  const varied = kernel.free.slice();
  let count = 0;
  for (let turn = 0; turn < 2; turn++) {
    for (let k = 0; k < columns.length; k++) {
      const isShared = owners[columns[k]] < 0;
      if (isShared === (turn === 1) && (only === undefined || only[columns[k]]))
        varied[count++] = kernel.free[k];
    }
  }
  return count < varied.length ? varied.slice(0, count) : varied;
}

/** A single row [J r] is its own triangular factor. */
function reduceRow(row: readonly number[]): Reductions {
  const factors = new Float64Array(row.length ** 2);
  factors.set(row);
  return { factors, costs: [row.every(Number.isFinite) ? row[row.length - 1] ** 2 : NaN] };
}

const valuePrograms = new Cache<Program>(32);

/** Reduces a model's values and slopes that were computed elsewhere. */
function reduceValues(
  slopes: readonly Float64Array[],
  rows: Rows,
  loss: LossName,
  scale: number,
): Reductions {
  const weighted = rows.weights !== undefined;
  const program = valuePrograms.get(`${slopes.length} ${loss} ${weighted}`, () => {
    const graph = new Graph();
    const inputs = slopes.map((_, index) => `value${index}`);
    const [model, ...gradient] = inputs.map((name) => graph.input(name));
    return compileTerm(graph, model, (seed) => gradient.map((slope) => graph.mul(seed, slope)), {
      loss,
      weighted,
      slots: [],
      inputs,
    });
  });
  const reducer = createWasmReducer([{ program, columns: withData(slopes, rows), rows: rows.count }]);
  try {
    return reducer.reduce(Float64Array.of(scale));
  } finally {
    reducer.dispose();
  }
}

const NORM_ROWS = 64;

/** ‖y/σ‖ from each series' sums, or else from a few of its rows: only its order of magnitude matters. */
function estimateNorm({ series }: Problem): number {
  const taken = series.length > NORM_ROWS ? 2 : NORM_ROWS;
  let total = 0;
  for (const { rows } of series) {
    const { count, y, weights, scanned } = rows;
    if (weights === undefined && scanned?.column === y) {
      total += scanned.squares + scanned.origin * (2 * scanned.sum + count * scanned.origin);
      continue;
    }
    const stride = Math.ceil(count / taken);
    for (let i = 0; i < count; i += stride) {
      const value = weights ? y[i] * weights[i] : y[i];
      total += stride * value * value;
    }
  }
  return Math.sqrt(total);
}

/** One pass of plain least squares. */
export const linearise = (problem: Problem, point: readonly number[]): Promise<Evaluation> =>
  withObjective(new Objective(problem, "linear"), (objective) => objective.evaluate(point));

/** Runs `work` with an objective that is released afterwards. */
export async function withObjective<Result>(
  objective: Objective,
  work: (objective: Objective) => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await work(objective);
  } finally {
    objective.dispose();
  }
}
