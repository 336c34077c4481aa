import type { Term } from "../backends/reducer.ts";

/** The rows of a term from `start` up to, not including, `end`, in the order of `partOf`. */
export interface Piece {
  readonly term: number;
  readonly start: number;
  readonly end: number;
}

/** A term below this part of a thread's share stays whole: it can unbalance the threads only by that much. */
const WHOLE_BELOW = 1 / 8;

/** Roughly the operations in one pass: the program, and the update of a triangle, for each row. */
const workOf = ({ program, rows }: Term): number =>
  rows * (program.instructions.length + program.outputs.length ** 2 / 2);

/** Lays the terms end to end and cuts them into `count` shares of equal work. A share may be empty. */
export function partition(terms: readonly Term[], count: number): Piece[][] {
  const shares = Array.from({ length: count }, (): Piece[] => []);
  const shareWork = terms.reduce((sum, term) => sum + workOf(term), 0) / count || 1;
  let position = 0;
  for (const [index, term] of terms.entries()) {
    const length = workOf(term) / shareWork;
    if (length < WHOLE_BELOW) {
      const share = Math.min(Math.floor(position + length / 2), count - 1);
      shares[share].push({ term: index, start: 0, end: term.rows });
    } else {
      let start = 0;
      for (let share = 0; share < count; share++) {
        const fraction = share === count - 1 ? 1 : Math.min((share + 1 - position) / length, 1);
        const end = Math.max(start, Math.round(fraction * term.rows));
        if (end > start) shares[share].push({ term: index, start, end });
        start = end;
      }
    }
    position += length;
  }
  return shares;
}

/** Cuts a share into runs of about `values` numbers, or of one row where that has more. */
export function runsOf(terms: readonly Term[], share: readonly Piece[], values: number): Piece[][] {
  const runs: Piece[][] = [];
  let room = 0;
  for (const { term, start, end } of share) {
    const width = terms[term].columns.length;
    let first = start;
    do {
      if (room < width) {
        runs.push([]);
        room = Math.max(values, width);
      }
      const rows = Math.min(end - first, Math.floor(room / width));
      runs[runs.length - 1].push({ term, start: first, end: first + rows });
      room -= rows * width;
      first += rows;
    } while (first < end);
  }
  return runs;
}

const STRIPE_ROWS = 2048;

const areCoprime = (a: number, b: number): boolean => (b === 0 ? a === 1 : areCoprime(b, a % b));

/**
 * A piece as a term of its own. The rows count in stripes taken a golden ratio of the term apart, so that each piece
 * covers the whole range of x. A narrow stretch would be ill-conditioned, and need the slower QR.
 */
export function partOf(term: Term, { start, end }: Piece): Term {
  if (end - start === term.rows) return term;
  const stripes = Math.floor(term.rows / STRIPE_ROWS);
  let leap = Math.round(0.618 * stripes);
  while (!areCoprime(leap, stripes)) leap++;
  const spans: [number, number][] = [];
  for (let row = start; row < end; ) {
    const stripe = Math.floor(row / STRIPE_ROWS);
    const shift = stripe < stripes ? (((stripe * leap) % stripes) - stripe) * STRIPE_ROWS : 0;
    const next = Math.min(end, (stripe + 1) * STRIPE_ROWS);
    spans.push([row + shift, next + shift]);
    row = next;
  }
  return { ...term, rows: end - start, spans };
}
