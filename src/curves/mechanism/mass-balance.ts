import { factorSquare, type LinearSystem } from "../../numerics/linear-system.ts";

/** ln c = composition × ln(free components) + formation × ln(constants), with a row for each species. */
export interface Speciation {
  readonly composition: readonly (readonly number[])[];
  readonly formation: readonly (readonly number[])[];
}

const MOST_ITERATIONS = 400;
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
  private hessian?: LinearSystem;

  constructor(speciation: Speciation) {
    const { composition } = speciation;
    this.speciation = speciation;
    this.size = composition[0].length;
    this.mostCounts = composition[0].map((_, j) =>
      composition.some((row) => row[j] < 0) ? 0 : Math.max(...composition.map((row) => row[j])),
    );
    this.logs = new Float64Array(this.size).fill(NaN);
    this.offsets = new Float64Array(composition.length);
    this.concentrations = new Float64Array(composition.length);
  }

  /** Whether there is a solution. It starts from the last one. */
  solve(given: readonly number[], logConstants: readonly number[]): boolean {
    const { logs, mostCounts, speciation } = this;
    const totals = given.map((total, j) => (total === 0 && mostCounts[j] > 0 ? TRACE : total));
    for (const [s, row] of speciation.formation.entries()) this.offsets[s] = weightedSum(row, logConstants);
    if (!Number.isFinite(logs[0]))
      for (const [j, total] of totals.entries()) logs[j] = Math.log(Math.abs(total) || 1e-7);
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      this.speciate();
      for (let j = 0; j < this.size; j++) {
        const imbalance = mostCounts[j] > 0 ? Math.log(totals[j] / this.held(j, false)) : 0;
        if (Math.abs(imbalance) < 0.1) continue;
        logs[j] += Math.max(-50, Math.min(50, imbalance)) / mostCounts[j];
        this.speciate();
      }
      const step = Float64Array.from(totals, (total, j) => total - this.held(j, false));
      // A logarithm of −30 is itself known to 30 roundings.
      const slack = BALANCED * (1 + logs.reduce((sum, log) => sum + Math.abs(log), 0));
      const isBalanced = step.every((excess, j) => Math.abs(excess) <= slack * this.held(j, true));
      this.hessian = this.factorHessian();
      if (this.hessian === undefined) break;
      this.hessian(step);
      const changes = speciation.composition.map((row) => weightedSum(row, step));
      const growth = Math.max(1, ...changes, ...changes.map((change) => -change / 30));
      if (isBalanced && growth > 1) return true;
      for (let j = 0; j < this.size; j++) logs[j] += step[j] / growth;
      if (!isBalanced) continue;
      for (const [s, change] of changes.entries()) this.concentrations[s] *= Math.exp(change);
      return true;
    }
    logs.fill(NaN);
    return false;
  }

  /** The change of each concentration with one total, or with the logarithm of one constant, counted after the totals. */
  slopesBy(argument: number): Float64Array {
    const { concentrations, size } = this;
    const { composition, formation } = this.speciation;
    const direct = (s: number): number => (argument < size ? 0 : formation[s][argument - size]);
    const change = new Float64Array(size);
    if (argument < size) change[argument] = 1;
    else
      for (const [s, row] of composition.entries())
        for (let j = 0; j < size; j++) change[j] -= row[j] * concentrations[s] * direct(s);
    this.hessian?.(change);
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
  private factorHessian(): LinearSystem | undefined {
    const { size, concentrations } = this;
    const matrix = new Float64Array(size * size);
    for (const [s, row] of this.speciation.composition.entries())
      for (let i = 0; i < size; i++)
        for (let j = 0; j < size; j++) matrix[i * size + j] += row[i] * row[j] * concentrations[s];
    const scales = this.logs.map((_, j) => 1 / Math.sqrt(matrix[j * size + j]));
    for (let i = 0; i < size; i++)
      for (let j = 0; j < size; j++)
        matrix[i * size + j] = i === j ? 1 + RIDGE : matrix[i * size + j] * scales[i] * scales[j];
    const solve = scales.every(Number.isFinite) ? factorSquare(matrix, size) : undefined;
    return (
      solve &&
      ((values) => {
        for (let j = 0; j < size; j++) values[j] *= scales[j];
        solve(values);
        for (let j = 0; j < size; j++) values[j] *= scales[j];
      })
    );
  }
}

function weightedSum(weights: readonly number[], values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < weights.length; i++) if (weights[i] !== 0) sum += weights[i] * values[i];
  return sum;
}
