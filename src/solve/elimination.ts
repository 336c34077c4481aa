import { pivotedQr } from "../numerics/pivoted-qr.ts";
import { transientZeros } from "../numerics/slab.ts";
import { absorbRow, norm2 } from "../numerics/triangle.ts";
import type { Evaluation } from "./evaluator.ts";
import type { Sparsity } from "./sparsity.ts";

export interface Thoroughness {
  /** A normalised column with less than this left, once the others are projected out, is rounding noise. */
  readonly tolerance: number;
  /**
   * A triangle whose normalised determinant is above this is used without pivoting. No singular value of it is below
   * that determinant over √e.
   */
  readonly determinant: number;
}

/** Rows of the triangular factor, laid out as a block's, with a last column for the residual. */
export interface Panel {
  readonly matrix: Float64Array;
  readonly start: number;
  /** The parameter of each column: the pivots, then the dependent ones, then those a later panel eliminates. */
  readonly parameters: readonly number[];
  readonly rank: number;
  readonly candidates: number;
}

/** The triangle of the shared parameters and the residual, and a row of zeros to work in. */
interface Remainder {
  readonly factor: Float64Array;
  readonly row: Float64Array;
}

/**
 * Brings [J r; diag(damping) 0] to triangular form, each block's own parameters first and the shared ones last. Pivots
 * are chosen among normalised columns, so that nothing depends on the units of the parameters.
 */
export class Elimination {
  /** One for each block, then one for the shared parameters if there are any. */
  readonly panels: Panel[] = [];
  private readonly sparsity: Sparsity;
  private readonly norms: readonly number[];
  private readonly damping: readonly number[];
  private readonly thoroughness: Thoroughness;
  /** Holds the panels that are not a block's factor as it stands. */
  private reduced?: Float64Array;
  private readonly scratch: number[] = [];

  constructor(
    { sparsity, factors }: Evaluation,
    norms: readonly number[],
    damping: readonly number[],
    thoroughness: Thoroughness,
  ) {
    this.sparsity = sparsity;
    this.norms = norms;
    this.damping = damping;
    this.thoroughness = thoroughness;
    const { blocks, starts, shared, owned, isOrdered } = sparsity;
    const width = shared.length + 1;
    const remainder =
      width > 1 ? { factor: transientZeros(width * width), row: transientZeros(width) } : undefined;
    for (let block = 0; block < blocks.length; block++) {
      const own = owned[block];
      let panel: Panel = {
        matrix: factors,
        start: starts[block],
        parameters: blocks[block],
        rank: own,
        candidates: own,
      };
      if (isOrdered[block] && this.isSound(panel)) {
        if (remainder) this.passOn(panel, remainder);
      } else {
        this.reduced ??= transientZeros(factors.length);
        panel = this.eliminate(panel, this.reduced, remainder);
      }
      this.panels.push(panel);
    }
    if (remainder) {
      const whole = {
        matrix: remainder.factor,
        start: 0,
        parameters: shared,
        rank: width - 1,
        candidates: width - 1,
      };
      this.panels.push(this.isSound(whole) ? whole : this.eliminate(whole, remainder.factor));
    }
  }

  /** The reciprocal of a column's norm, or 0 for a column that is empty or held. */
  unit(parameter: number): number {
    const norm = this.norms[parameter];
    const damping = this.damping[parameter];
    return norm + damping > 1e-150 ? 1 / (damping === 0 ? norm : norm2(norm, damping)) : 0;
  }

  /** Whether a triangle needs neither damping nor pivoting, as most do not. */
  private isSound({ matrix, start, parameters, candidates }: Panel): boolean {
    let determinant = 1;
    for (let j = 0, at = start; j < candidates; j++, at += parameters.length + 2) {
      const norm = this.norms[parameters[j]];
      if (this.damping[parameters[j]] !== 0 || !(norm > 1e-150)) return false;
      determinant *= matrix[at] / norm;
    }
    return Math.abs(determinant) > this.thoroughness.determinant;
  }

  /** The rows below a sound block's pivots concern only shared parameters. */
  private passOn({ matrix, start, parameters, rank }: Panel, { factor, row }: Remainder): void {
    const { sharedPosition } = this.sparsity;
    const count = parameters.length;
    for (let i = rank, at = start + rank * (count + 1); i < count; i++, at += count + 1) {
      for (let j = i; j < count; j++) row[sharedPosition[parameters[j]]] = matrix[at + j];
      row[row.length - 1] = matrix[at + count];
      absorbRow(factor, row.length, row);
    }
  }

  /** Reduces a triangle's candidates by pivoted QR into `target`, and passes the other rows on to `remainder`. */
  private eliminate(triangle: Panel, target: Float64Array, remainder?: Remainder): Panel {
    const { start, candidates } = triangle;
    const count = triangle.parameters.length;
    const matrix = this.scratch;
    const { parameters, rows } = this.spread(triangle);
    const rank = pivotedQr(matrix, rows, candidates, parameters, this.thoroughness.tolerance);
    for (let j = 0; j <= count; j++) {
      const unit = j < candidates ? this.unit(parameters[j]) : 1;
      const norm = unit > 0 ? 1 / unit : 0;
      for (let i = 0; i < rank && i <= j; i++)
        target[start + i * (count + 1) + j] = matrix[j * rows + i] * norm;
    }
    for (let i = rank; remainder && i < rows && candidates < count; i++) {
      const { factor, row } = remainder;
      for (let j = candidates; j < count; j++)
        row[this.sparsity.sharedPosition[parameters[j]]] = matrix[j * rows + i];
      row[row.length - 1] = matrix[count * rows + i];
      absorbRow(factor, row.length, row);
    }
    return { matrix: target, start, parameters, rank, candidates };
  }

  /** Writes a triangle to the scratch space by columns: first its candidates, normalised and with their damping. */
  private spread({ matrix, start, parameters: given, candidates }: Panel): {
    parameters: number[];
    rows: number;
  } {
    const { scratch, damping } = this;
    const count = given.length;
    const isCandidate = (parameter: number): boolean =>
      candidates === count || this.sparsity.owner[parameter] >= 0;
    let rows = count;
    for (const parameter of given)
      if (isCandidate(parameter) && damping[parameter] > 0 && damping[parameter] < Infinity) rows++;
    if (scratch.length > rows * (count + 1)) scratch.length = rows * (count + 1);
    for (let at = 0; at < rows * (count + 1); at++) scratch[at] = 0;
    const parameters = given.slice();
    for (let j = 0, early = 0, late = candidates, extra = count; j < count; j++) {
      const parameter = given[j];
      const column = isCandidate(parameter) ? early++ : late++;
      const unit = column < candidates ? this.unit(parameter) : 1;
      parameters[column] = parameter;
      for (let i = 0; i <= j; i++) scratch[column * rows + i] = matrix[start + i * (count + 1) + j] * unit;
      if (column < candidates && damping[parameter] > 0 && damping[parameter] < Infinity)
        scratch[column * rows + extra++] = damping[parameter] * unit;
    }
    for (let i = 0; i < count; i++) scratch[count * rows + i] = matrix[start + i * (count + 1) + count];
    return { parameters, rows };
  }
}
