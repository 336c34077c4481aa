import type { Program } from "../formula/program.ts";

/**
 * The rows of one dataset and the program that linearises each of them. For k free parameters the program has
 * k + 2 outputs: the row of the Jacobian J, the residual r, and the row's share of the cost. Weights and losses
 * are already in the program. Under plain least squares the last output is r².
 */
export interface Term {
  readonly program: Program;
  /** One column for each of the program's inputs, all `rows` long. A back end never changes them. */
  readonly columns: readonly Float64Array[];
  readonly rows: number;
  /** For a part of a longer term on the CPU: where its rows lie in the columns, which are then longer than `rows`. */
  readonly spans?: readonly (readonly [start: number, end: number])[];
}

/** What one pass leaves of each term's rows. The rows × k Jacobian itself is never stored. */
export interface Reductions {
  /** Not finite when the cost, the residual or a derivative of any row is not; the factor then has no meaning. */
  readonly costs: readonly number[];
  /** One after another, the upper triangular R, (k + 1) × (k + 1) and row-major, with RᵀR = [J r]ᵀ[J r]. */
  readonly factors: Float64Array;
}

/** Holds the rows of some terms wherever it computes (WebAssembly memory, workers, a GPU) for many passes. */
export interface Reducer {
  /**
   * One pass over every term, with the parameters of their programs one after another. One call at a time.
   * `spare` is the factors of an earlier pass, which this one may overwrite.
   */
  reduce(parameters: Float64Array, spare?: Float64Array): Reductions | Promise<Reductions>;
  /** Releases the rows. */
  dispose(): void;
}

/** The side of a term's factor. */
export const sideOf = ({ program }: Term): number => program.outputs.length - 1;

/** Where each term's parameters and factor begin. Each list ends with the length of the whole. */
export function startsOf(terms: readonly Term[]): { parameters: number[]; factors: number[] } {
  const starts = { parameters: [0], factors: [0] };
  for (let i = 0; i < terms.length; i++) {
    starts.parameters.push(starts.parameters[i] + terms[i].program.parameterCount);
    starts.factors.push(starts.factors[i] + sideOf(terms[i]) * sideOf(terms[i]));
  }
  return starts;
}

/** Longer columns are compared only by identity. */
const MOST_COMPARED = 256;

/** Datasets often have their x in common, which then needs only one copy. */
export function repeatsColumn(
  { columns, rows, spans }: Term,
  earlier: Term | undefined,
  column: number,
): boolean {
  if (earlier?.rows !== rows || column >= earlier.columns.length || spans || earlier.spans) return false;
  const own = columns[column];
  const other = earlier.columns[column];
  if (own === other || rows > MOST_COMPARED) return own === other;
  for (let row = 0; row < rows; row++) if (!Object.is(own[row], other[row])) return false;
  return true;
}

/** Copies a term's rows of one column to `target`, from `start` on. */
export function copyRows(
  { columns, rows, spans }: Term,
  column: number,
  target: Float64Array,
  start: number,
): void {
  const values = columns[column];
  if (spans === undefined) target.set(values.length === rows ? values : values.subarray(0, rows), start);
  else {
    let at = start;
    for (const [first, end] of spans) {
      target.set(values.subarray(first, end), at);
      at += end - first;
    }
  }
}
