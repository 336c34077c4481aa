import { filled } from "../numerics/vector.ts";
import { Elimination, type Panel, type Thoroughness } from "./elimination.ts";
import type { Evaluation } from "./evaluator.ts";
import type { Sparsity } from "./sparsity.ts";

const FOR_STEPS: Thoroughness = { tolerance: 1e-14, determinant: 1e-7 };
/** A smaller share of a null direction than this is rounding in the factor. */
export const NULL_SHARE = 1e-6;

/**
 * A rank-revealing QR factorisation of [J r; diag(damping) 0], and what can be solved with it. Infinite damping holds a
 * parameter where it is.
 */
export class Factorisation {
  /** How much the linear model says that `step()` lowers the cost. */
  readonly gain: number;
  private readonly elimination: Elimination;
  private readonly panels: readonly Panel[];
  private readonly sparsity: Sparsity;
  private readonly damping: readonly number[];
  private work?: number[];
  private solution?: readonly number[];

  constructor(
    evaluation: Evaluation,
    norms: readonly number[],
    damping: readonly number[],
    thoroughness: Thoroughness = FOR_STEPS,
  ) {
    this.elimination = new Elimination(evaluation, norms, damping, thoroughness);
    this.panels = this.elimination.panels;
    this.sparsity = evaluation.sparsity;
    this.damping = damping;
    let gain = 0;
    for (const panel of this.panels) gain += gainOf(panel);
    this.gain = gain;
  }

  unit(parameter: number): number {
    return this.elimination.unit(parameter);
  }

  get rank(): number {
    return this.panels.reduce((sum, panel) => sum + panel.rank, 0);
  }

  /** The reciprocal of the least pivot: a lower bound on the condition number of the normalised J. */
  get condition(): number {
    let least = 1;
    for (const { matrix, start, parameters, rank } of this.panels) {
      for (let i = 0; i < rank; i++)
        least = Math.min(
          least,
          Math.abs(matrix[start + i * (parameters.length + 2)]) * this.unit(parameters[i]),
        );
    }
    return 1 / least;
  }

  /** The p that minimises ‖Jp + r‖² + ‖diag(damping) p‖². Dependent and held parameters do not move. */
  step(): readonly number[] {
    this.solution ??= this.substituteBack(filled(this.sparsity.size, 0), 1);
    return this.solution;
  }

  /** Completes the pivots' entries of `vector` so that R·vector + `residual`·Qᵀr = 0. */
  private substituteBack(vector: number[], residual: number): number[] {
    for (let index = this.panels.length - 1; index >= 0; index--) {
      const { matrix, start, parameters, rank } = this.panels[index];
      const count = parameters.length;
      for (let i = rank - 1; i >= 0; i--) {
        const row = start + i * (count + 1);
        let sum = residual * matrix[row + count];
        for (let j = i + 1; j < count; j++) sum += matrix[row + j] * vector[parameters[j]];
        vector[parameters[i]] = -sum / matrix[row + i];
      }
    }
    return vector;
  }

  /** The parameters that the others make redundant, held ones aside. */
  dependent(): number[] {
    const found: number[] = [];
    for (const { parameters, rank, candidates } of this.panels)
      for (let j = rank; j < candidates; j++)
        if (this.damping[parameters[j]] !== Infinity) found.push(parameters[j]);
    return found;
  }

  /** The direction along which a dependent parameter moves, by one normalised unit, without changing Jp. */
  nullDirection(parameter: number): number[] {
    const direction = filled(this.sparsity.size, 0);
    direction[parameter] = this.unit(parameter) || 1;
    return this.substituteBack(direction, 0);
  }

  /**
   * gᵀ(JᵀJ + diag(damping)²)⁻¹g for a sparse g, as Σw² with Rᵀw = g, which is free of the cancellation that an explicit
   * inverse suffers. NaN when more than the share `slack` of g lies in the null space, so that gᵀp is not determined.
   * `whitened` receives w, by parameter.
   */
  inverseQuadratic(
    columns: readonly number[],
    gradient: ArrayLike<number>,
    slack: number,
    whitened?: number[],
  ): number {
    const { owner, shared } = this.sparsity;
    this.work ??= filled(owner.length, 0);
    const { work, panels } = this;
    let sum = 0;
    let largest = 0;
    for (let k = 0; k < columns.length; k++) {
      const parameter = columns[k];
      if (gradient[k] === 0 || this.damping[parameter] === Infinity) continue;
      const unit = this.unit(parameter);
      if (unit === 0 && slack < Infinity) sum = NaN;
      work[parameter] = gradient[k];
      largest = Math.max(largest, Math.abs(gradient[k] * unit));
    }
    const negligible = slack < Infinity ? slack * largest : Infinity;
    for (const parameter of columns) {
      // A panel that has been solved has left zeros.
      if (owner[parameter] >= 0 && work[parameter] !== 0)
        sum += this.substitute(panels[owner[parameter]], work, negligible, whitened);
    }
    return shared.length > 0
      ? sum + this.substitute(panels[panels.length - 1], work, negligible, whitened)
      : sum;
  }

  /** One panel's part of Σw². It leaves zeros in `work` for its candidates. */
  private substitute(panel: Panel, work: number[], negligible: number, whitened?: number[]): number {
    const { matrix, start, parameters, rank, candidates } = panel;
    const count = parameters.length;
    let sum = 0;
    for (let i = 0, row = start; i < candidates; i++, row += count + 1) {
      const entry = work[parameters[i]];
      if (entry === 0) continue;
      work[parameters[i]] = 0;
      if (i >= rank) {
        if (Math.abs(entry) * this.unit(parameters[i]) > negligible) sum = NaN;
        continue;
      }
      const value = entry / matrix[row + i];
      for (let j = i + 1; j < count; j++) work[parameters[j]] -= value * matrix[row + j];
      sum += value * value;
      if (whitened) whitened[parameters[i]] = value;
    }
    return sum;
  }
}

function gainOf({ matrix, start, parameters, rank }: Panel): number {
  const side = parameters.length + 1;
  let sum = 0;
  for (let i = 0, at = start + side - 1; i < rank; i++, at += side) sum += matrix[at] * matrix[at];
  return sum;
}
