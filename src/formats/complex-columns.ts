import type { ColumnForm } from "../curves/complex/data.ts";
import { isNumeric } from "./columns.ts";
import type { Column, Table } from "./table.ts";

/** Two columns that hold complex values, by their positions from 0. */
export interface ComplexColumns {
  readonly first: number;
  readonly second: number;
  readonly form: ColumnForm;
  /** The second column holds minus the imaginary part or minus the phase, as Nyquist and Bode plots show them. */
  readonly isNegated: boolean;
}

const named =
  (words: string, marks?: RegExp) =>
  ({ name }: Column): boolean =>
    new RegExp(`(?<!\\p{L})(?:${words})(?!\\p{L})`, "iu").test(name) || marks?.test(name) === true;

const isReal = named("z?re|z?real|rez|zr", /\p{L}['′](?!['′])/u);
const isImaginary = named("z?im|z?imag|imaginary|imz|zi", /\p{L}(?:['′]{2}|["″])/u);
const isMagnitude = named("z?mod|modulus|z?mag|magnitude|z?abs|amplitude|gain|dB", /\|.+\|/);
const isPhase = named("z?phase|z?phz|angle|arg|theta|phi|θ|φ");
const isFrequency = named("f|freq|frequency|omega|ω|[mkg]?hz");

const hasUnit = ({ name, unit }: Column, pattern: RegExp): boolean => pattern.test(`${name} ${unit ?? ""}`);

/** What the headings say of two columns. A phase is in degrees, unless they say otherwise. */
export function describePair(
  { columns }: Table,
  first: number,
  second: number,
  isPolar: boolean = isPhase(columns[second]),
): ComplexColumns {
  const angle = hasUnit(columns[second], /(?<![a-z])rad/i) ? "radians" : "degrees";
  const polar = hasUnit(columns[first], /(?<![a-z])dB(?![a-z])/) && angle === "degrees" ? "decibels" : angle;
  const isNegated = /^\s*(?:[-−–]|neg|minus)/i.test(columns[second].name);
  return { first, second, form: isPolar ? polar : "parts", isNegated };
}

/** The pair that the headings name, such as Re(Z) and Im(Z), Z' and -Z'', or |Z| and Phase. It includes `chosen`, if that is given. */
export function complexColumns(table: Table, chosen?: number): ComplexColumns | undefined {
  const all = (test: (column: Column) => boolean): number[] =>
    table.columns.flatMap((column, at) => (test(column) && isNumeric(column) ? [at] : []));
  for (const [isFirst, isSecond] of [
    [isReal, isImaginary],
    [isMagnitude, isPhase],
  ]) {
    const seconds = all(isSecond);
    for (const first of all(isFirst)) {
      const twin = table.columns[first].name.replace(/^Re/, "Im");
      const second =
        seconds.find((at) => table.columns[at].name === twin) ??
        seconds.find((at) => at > first) ??
        seconds.findLast((at) => at < first);
      if (second !== undefined && [first, second].includes(chosen ?? first))
        return describePair(table, first, second, isSecond === isPhase);
    }
  }
  return undefined;
}

export function frequencyColumn({ columns }: Table): number | undefined {
  const at = columns.findIndex((column) => isFrequency(column) && isNumeric(column));
  return at < 0 ? undefined : at;
}
