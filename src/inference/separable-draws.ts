/**
 * The linear parameters that a regularised fit leaves plausible, within their bounds. Each draw minimises the cost
 * after the data have been shifted by noise and the smoothing term by random roughness ("randomise, then optimise":
 * Bardsley and Fox 2012). Without bounds the draws would have the covariance of `SeparableCovariance`. With them, a
 * stretch that is zero cannot hide a large positive lobe behind a negative one.
 */
import { rowProducts } from "../backends/wasm/dense.ts";
import {
  addScaled,
  combineRows,
  fromRows,
  joined,
  type Matrix,
  rowOf,
  times,
  transposed,
  zeros,
} from "../numerics/matrix.ts";
import { Random } from "../numerics/random.ts";
import { dot, filled, sumOf } from "../numerics/vector.ts";
import { solveBounded } from "../solve/linear/bounded.ts";
import { differentiate, type Projection, type SeparableProblem } from "../solve/linear/separable.ts";
import { type BoundedQuadratic, solveShifted } from "./bounded-batch.ts";

/** In opposite pairs. The width of a band from this many is good to about a tenth. */
const DRAWS = 64;
/** Added to the diagonal, as a share of it, so that parameters which only act together do not stop the others. */
const RIDGE = 1e-11;
/** Cells of the fixed lattice on which roughness is drawn: many for each row of an ordinary operator. */
const LATTICE = 4096;

export interface Draws {
  /** The minimum without any shift. */
  readonly centre: Float64Array;
  readonly draws: readonly Float64Array[];
}

/** The slopes of the residuals and penalties, a row for each entry of x and then of θ. */
function slopesOf(problem: SeparableProblem, { point, system, solution }: Projection): Float64Array[] {
  const { x, penalty } = solution;
  const inPenalty = transposed(penalty?.slopes ?? zeros(0, x.length));
  const inPoint = differentiate(problem, point, (at) =>
    joined([
      problem.predict?.(at, x) ?? combineRows(problem.basis(at), x),
      ...(problem.penalties ?? []).map((one) => one.values(at, x)),
    ]),
  );
  return [...Array.from(x, (_, j) => joined([rowOf(system.basis, j), rowOf(inPenalty, j)])), ...inPoint];
}

/** The cost at `share` × α, linearised in θ. Its variables are x and then the change of θ. */
function quadraticModel(
  problem: SeparableProblem,
  fit: Projection,
  jacobian: Matrix,
  share: number,
): BoundedQuadratic {
  const { point, system, solution } = fit;
  const { x, alpha, residuals, penalty } = solution;
  const hessian = rowProducts(jacobian);
  const here = joined([x, filled(point.length, 0)]);
  const target = times(hessian, here);
  addScaled(target, -1, times(jacobian, joined([residuals, penalty?.values ?? []])));
  const roughness = system.operator.addedTo(zeros(x.length, x.length), share * alpha);
  for (const j of x.keys()) addScaled(rowOf(hessian, j).subarray(0, x.length), 1, rowOf(roughness, j));
  for (const j of here.keys()) {
    const row = rowOf(hessian, j);
    row[j] = row[j] * (1 + RIDGE) || 1;
  }
  const [lower, upper] = (["lower", "upper"] as const).map((side) => [
    ...problem.linearBounds[side],
    ...point.map((value, k) => problem.bounds[side][k] - value),
  ]);
  const { x: least } = solveBounded(hessian, target, { lower, upper }, { warm: here });
  return { hessian, target, bounds: { lower, upper }, solution: least };
}

/** The cell of the lattice at which each row of the operator ends, halfway to the next row. */
function endsOfRows(operator: Matrix, places: Float64Array): number[] {
  const centres = Array.from({ length: operator.rows }, (_, i) => {
    const sizes = rowOf(operator, i).map(Math.abs);
    return dot(sizes, places) / sumOf(sizes) || 0;
  });
  return centres.map((centre, i) => Math.round((LATTICE * (centre + (centres[i + 1] ?? 1))) / 2));
}

/**
 * Independent numbers of unit variance, each summed from its row's cells of one lattice. So another grid gets nearly
 * the same roughness, and a band does not change by chance when the grid does.
 */
function roughnessNoise(ends: readonly number[], random: Random): Float64Array {
  let cell = 0;
  return Float64Array.from(ends, (end) => {
    const count = Math.max(1, end - cell);
    let sum = 0;
    for (let k = 0; k < count; k++) sum += random.uniform() - 0.5;
    cell += count;
    return sum * Math.sqrt(12 / count);
  });
}

export interface DrawSettings {
  /** Of α. */
  readonly share: number;
  /** Of a weighted residual. */
  readonly noiseVariance: number;
  /** Where each linear parameter lies, ascending from 0 to 1. */
  readonly places: Float64Array;
}

/** Draws of x, which are the same on every run. */
export function drawLinear(
  problem: SeparableProblem,
  fit: Projection,
  { share, noiseVariance, places }: DrawSettings,
): Draws | undefined {
  const jacobian = fromRows(slopesOf(problem, fit));
  const quadratic = quadraticModel(problem, fit, jacobian, share);
  const { matrix: operator } = fit.system.operator;
  const ends = endsOfRows(operator, places);
  const noiseOf = (draw: (random: Random) => Float64Array, seed: number): Matrix =>
    fromRows(Array.from({ length: DRAWS / 2 }, (_, pair) => draw(new Random(seed, pair))));
  const inData = noiseOf((random) => new Float64Array(jacobian.columns).map(() => random.normal()), 1);
  const inRoughness = noiseOf((random) => roughnessNoise(ends, random), 2);
  const [ofData, ofRoughness] = [
    rowProducts(inData, jacobian),
    rowProducts(inRoughness, transposed(operator)),
  ];
  const shifts = Array.from({ length: DRAWS / 2 }, (_, pair) => {
    const shift = rowOf(ofData, pair);
    addScaled(shift.subarray(0, places.length), share * fit.solution.alpha, rowOf(ofRoughness, pair));
    return [1, -1].map((sign) => shift.map((value) => sign * Math.sqrt(noiseVariance) * value));
  }).flat();
  const solutions = solveShifted(quadratic, shifts);
  const count = fit.solution.x.length;
  return (
    solutions && {
      centre: quadratic.solution.subarray(0, count),
      draws: shifts.map((_, k) => rowOf(solutions, k).subarray(0, count)),
    }
  );
}
