/** Terms as they are posted to a worker. One buffer is moved, since a thousand would each cost more than a pass. */
import { copyRows, repeatsColumn, type Term } from "../backends/reducer.ts";
import type { Program } from "../formula/program.ts";

export interface PackedTerms {
  readonly programs: readonly Program[];
  readonly rows: readonly number[];
  /** For each column of each term, where it begins in `values`. */
  readonly starts: readonly number[];
  readonly values: Float64Array<ArrayBuffer>;
}

/** A column that neighbouring terms have in common is packed once. `room` is used if it is large enough. */
export function packTerms(terms: readonly Term[], room?: ArrayBuffer): PackedTerms {
  const starts: number[] = [];
  const latest: number[] = [];
  const copies: { term: Term; column: number; start: number }[] = [];
  let length = 0;
  for (const [index, term] of terms.entries()) {
    for (const k of term.columns.keys()) {
      if (!repeatsColumn(term, terms[index - 1], k)) {
        latest[k] = length;
        copies.push({ term, column: k, start: length });
        length += term.rows;
      }
      starts.push(latest[k]);
    }
  }
  const values =
    room && room.byteLength >= 8 * length ? new Float64Array(room, 0, length) : new Float64Array(length);
  for (const { term, column, start } of copies) copyRows(term, column, values, start);
  return {
    programs: terms.map(({ program }) => program),
    rows: terms.map(({ rows }) => rows),
    starts,
    values,
  };
}

export function unpackTerms({ programs, rows, starts, values }: PackedTerms): Term[] {
  const latest: Float64Array[] = [];
  let at = 0;
  return programs.map((program, index) => {
    for (let k = 0; k < program.inputCount; k++, at++) {
      const isSame = latest[k]?.byteOffset === 8 * starts[at] && latest[k].length === rows[index];
      if (!isSame) latest[k] = values.subarray(starts[at], starts[at] + rows[index]);
    }
    return { program, rows: rows[index], columns: latest.slice(0, program.inputCount) };
  });
}
