import { fileError, InputError } from "../../base/errors.ts";
import { listed } from "../../base/words.ts";
import { isNumeric } from "../columns.ts";
import type { Table } from "../table.ts";
import type { NamedOptions } from "./text.ts";

/** One of the sheets, blocks or arrays of a file. */
export interface Candidate {
  /** Unique in its file. */
  readonly name: string;
  /** Other names by which `sheet` may ask for it. */
  readonly aliases?: readonly string[];
  /** The heaviest is tried first. Without weights, that is the first in the file. */
  readonly weight?: number;
  readonly isEmpty?: boolean;
  readonly read: () => Table;
}

/** Names of what accompanies a measurement. */
const AUXILIARY =
  /(?<![a-z])(settings?|setup|config(uration)?|meta(data)?|param(eter)?s|protocol|info|notes?|read ?me|calib(ration)?|dark)(?![a-z])/i;
const FEWEST_ROWS = 3;

const quoted = (candidates: readonly Candidate[], most?: number): string =>
  listed(
    candidates.map(({ name }) => `"${name}"`),
    most,
  );

/** By its name, in any case, or its number from 1. */
export function findCandidate<One extends Candidate>(
  candidates: readonly One[],
  wanted: string,
  file: string,
  noun: string,
): One {
  const matches = (name: string): boolean => name.toLowerCase() === wanted.toLowerCase().replace(/^\/\b/, "");
  const found =
    candidates.find(({ name }) => name === wanted) ??
    candidates.find(({ name }) => matches(name)) ??
    candidates[Number(wanted) - 1] ??
    byWeight(candidates).find(({ aliases }) => aliases?.some(matches));
  if (found !== undefined) return found;
  throw fileError("unknown-sheet", file, `has no ${noun} "${wanted}". It has ${quoted(candidates, 30)}.`);
}

function byWeight<One extends Candidate>(candidates: readonly One[]): One[] {
  return candidates.toSorted((one, other) => (other.weight ?? 0) - (one.weight ?? 0));
}

/** Notes and settings often come before the data. */
function likeliest(candidates: readonly Candidate[]): [Candidate, Table] {
  const isAuxiliary = ({ name }: Candidate): number => Number(AUXILIARY.test(name.replace(/(: |, ).*/, "")));
  const ranked = byWeight(candidates).sort((one, other) => isAuxiliary(one) - isAuxiliary(other));
  let short: [Candidate, Table] | undefined;
  for (const candidate of ranked) {
    try {
      const table = candidate.read();
      const usable = table.columns.filter((column) => isNumeric(column) || column.doubt !== undefined);
      if (usable.length < 2 || table.rowCount < 2) continue;
      if (table.rowCount >= FEWEST_ROWS) return [candidate, table];
      short ??= [candidate, table];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (short === undefined && !["empty-file", "no-numbers"].includes(error.code)) throw error;
    }
  }
  const first = ranked.find(({ isEmpty }) => !isEmpty) ?? ranked[0];
  return short ?? [first, first.read()];
}

/** The table that `options.sheet` asks for, or else the one that seems to hold the measurement, with a warning. */
export function chooseSheet(
  candidates: readonly Candidate[],
  { name: file, sheet }: NamedOptions,
  noun: string = "table",
): Table {
  if (candidates.length === 0) throw fileError("empty-file", file, `has no ${noun}s.`);
  const sheets = candidates.map(({ name }) => name);
  if (sheet !== undefined) {
    const { name, read } = findCandidate(candidates, sheet, file, noun);
    return { ...read(), sheets, sheet: name };
  }
  const [{ name }, table] = likeliest(candidates);
  const filled = candidates.filter(({ isEmpty }) => !isEmpty);
  const message = `Of the ${noun}s ${quoted(filled)}, "${name}" was read. Choose another with --sheet.`;
  const warnings = filled.length < 2 ? [] : [{ code: "several-sheets", message }];
  return { ...table, sheets, sheet: name, warnings: [...warnings, ...table.warnings] };
}
