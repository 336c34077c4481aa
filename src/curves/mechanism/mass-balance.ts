import { factorSquare, type LinearSystem } from "../../numerics/linear-system.ts";
import { clamp, sumOf } from "../../numerics/vector.ts";

/** ln c = composition × ln(free components) + formation × ln(constants), with a row for each species. */
export interface Speciation {
  readonly composition: readonly (readonly number[])[];
  readonly formation: readonly (readonly number[])[];
}

const MOST_ITERATIONS = 400;
/** In logarithms: what is left to Newton, and the most that a species may fall in one move. */
const SMALL_IMBALANCE = 0.1;
const MOST_FALL = 30;
const BALANCED = 4e-15;
/** Stands for a total of zero, whose logarithm is needed. */
const TRACE = 1e-80;
/** Keeps the scaled Hessian positive where binding is so tight that it rounds to singular. */
const RIDGE = 1e-15;

/**
 * The concentrations at which each component's total is met. In the logarithms u of the free components that is the
 * minimum of Σc − Σ total·u, which is convex. So both moves here always lower it, from any start and in any units:
 * scaling one component by its imbalance, and a Newton step in which no species grows by more than a factor of e.
 */
export class MassBalance {
  readonly concentrations: Float64Array;
  private readonly speciation: Speciation;
  private readonly size: number;
  /** The greatest count of each component in a species, or 0 if one has a negative count, as OH⁻ has of H⁺. */
  private readonly mostCounts: readonly number[];
  private readonly logs: Float64Array;
  private readonly offsets: Float64Array;
  private readonly step: Float64Array;
  private readonly scales: Float64Array;
  private readonly matrix: Float64Array;
  private hessian?: LinearSystem;

  constructor(speciation: Speciation) {
    const { composition } = speciation;
    this.speciation = speciation;
    this.size = composition[0].length;
    this.mostCounts = composition[0].map((_, j) =>
      composition.some((row) => row[j] < 0) ? 0 : Math.max(...composition.map((row) => row[j])),
    );
    this.logs = new Float64Array(this.size).fill(NaN);
    this.step = new Float64Array(this.size);
    this.scales = new Float64Array(this.size);
    this.matrix = new Float64Array(this.size ** 2);
    this.offsets = new Float64Array(composition.length);
    this.concentrations = new Float64Array(composition.length);
  }

  /** Whether there is a solution. It starts from the last one. */
  solve(given: readonly number[], logConstants: readonly number[]): boolean {
    const { logs, step, mostCounts, speciation } = this;
    const totals = given.map((total, j) => (total === 0 && mostCounts[j] > 0 ? TRACE : total));
    for (const [s, row] of speciation.formation.entries()) this.offsets[s] = weightedSum(row, logConstants);
    if (!Number.isFinite(logs[0]))
      for (const [j, total] of totals.entries()) logs[j] = Math.log(Math.abs(total) || 1e-7);
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      this.speciate();
      this.scaleComponents(totals);
      const isBalanced = this.measureExcess(totals);
      if (!this.factorHessian()) break;
      this.divideByHessian(step);
      let growth = 1;
      for (const row of speciation.composition) {
        const change = weightedSum(row, step);
        growth = Math.max(growth, change, -change / MOST_FALL);
      }
      // Where binding is so tight that the Hessian rounds to singular, the last step would be noise.
      if (isBalanced && growth > 1) return true;
      for (let j = 0; j < this.size; j++) logs[j] += step[j] / growth;
      if (!isBalanced) continue;
      for (const [s, row] of speciation.composition.entries())
        this.concentrations[s] *= Math.exp(weightedSum(row, step));
      return true;
    }
    logs.fill(NaN);
    return false;
  }

  private scaleComponents(totals: readonly number[]): void {
    for (let j = 0; j < this.size; j++) {
      const imbalance = this.mostCounts[j] > 0 ? Math.log(totals[j] / this.held(j, false)) : 0;
      if (Math.abs(imbalance) < SMALL_IMBALANCE) continue;
      this.logs[j] += clamp(imbalance, -MOST_FALL, MOST_FALL) / this.mostCounts[j];
      this.speciate();
    }
  }

  /** Puts what each total lacks into `step`, and says whether that is only rounding. */
  private measureExcess(totals: readonly number[]): boolean {
    // A logarithm of −30 is itself known to 30 roundings.
    let slack = BALANCED;
    for (const log of this.logs) slack += BALANCED * Math.abs(log);
    let isBalanced = true;
    for (let j = 0; j < this.size; j++) {
      this.step[j] = totals[j] - this.held(j, false);
      isBalanced &&= Math.abs(this.step[j]) <= slack * this.held(j, true);
    }
    return isBalanced;
  }

  /** The change of each concentration with one total, or with the logarithm of one constant, counted after the totals. */
  slopesBy(argument: number): Float64Array {
    const { concentrations, size } = this;
    const { composition, formation } = this.speciation;
    const direct = (s: number): number => (argument < size ? 0 : formation[s][argument - size]);
    const change = this.step.fill(0);
    if (argument < size) change[argument] = 1;
    else
      for (const [s, row] of composition.entries())
        for (let j = 0; j < size; j++) change[j] -= row[j] * concentrations[s] * direct(s);
    this.divideByHessian(change);
    return concentrations.map(
      (concentration, s) => concentration * (weightedSum(composition[s], change) + direct(s)),
    );
  }

  private speciate(): void {
    const { composition } = this.speciation;
    for (let s = 0; s < composition.length; s++)
      this.concentrations[s] = Math.exp(
        Math.min(600, this.offsets[s] + weightedSum(composition[s], this.logs)),
      );
  }

  private held(component: number, inSize: boolean): number {
    const { composition } = this.speciation;
    let sum = 0;
    for (let s = 0; s < composition.length; s++) {
      const count = composition[s][component];
      sum += (inSize ? Math.abs(count) : count) * this.concentrations[s];
    }
    return sum;
  }

  /** Scaled to a unit diagonal, since components may differ by many powers of ten. */
  private factorHessian(): boolean {
    const { size, concentrations, matrix, scales } = this;
    const { composition } = this.speciation;
    matrix.fill(0);
    for (let s = 0; s < composition.length; s++) {
      const row = composition[s];
      for (let i = 0; i < size; i++)
        for (let j = 0; j < size; j++) matrix[i * size + j] += row[i] * row[j] * concentrations[s];
    }
    for (let j = 0; j < size; j++) scales[j] = 1 / Math.sqrt(matrix[j * size + j]);
    for (let i = 0; i < size; i++)
      for (let j = 0; j < size; j++)
        matrix[i * size + j] = i === j ? 1 + RIDGE : matrix[i * size + j] * scales[i] * scales[j];
    this.hessian = Number.isFinite(sumOf(scales)) ? factorSquare(matrix, size) : undefined;
    return this.hessian !== undefined;
  }

  private divideByHessian(values: Float64Array): void {
    for (let j = 0; j < this.size; j++) values[j] *= this.scales[j];
    this.hessian?.(values);
    for (let j = 0; j < this.size; j++) values[j] *= this.scales[j];
  }
}

function weightedSum(weights: readonly number[], values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < weights.length; i++) if (weights[i] !== 0) sum += weights[i] * values[i];
  return sum;
}
