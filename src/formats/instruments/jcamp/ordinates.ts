/** Unpacks (X++(Y..Y)): plain numbers, and the forms PAC, SQZ, DIF and DUP in any mixture. */
import { InputError } from "../../../base/errors.ts";
import { counted } from "../../../base/words.ts";
import { checkCounts, damaged } from "../scans.ts";
import type { DataLine } from "./records.ts";

/** The abscissa that begins a line, and the index of the point that it belongs to. */
export interface LineStart {
  readonly x: string;
  readonly index: number;
  readonly line: number;
}

export interface Ordinates {
  readonly values: readonly number[];
  readonly starts: readonly LineStart[];
}

interface Dialect {
  readonly token: RegExp;
  /** A line that ends with a difference has its last value repeated on the next, as a check. */
  readonly repeats: boolean;
  readonly hasDecimalCommas?: boolean;
}

/** E is also the squeezed 5, so the standard's exponents have a sign. */
const STANDARD = /[-+]?(?:\d+\.?\d*|\.\d+)(?:[Ee][-+]\d+)?|[@%A-Za-s]\d*\.?\d*|[^\s,;]/g;
const PLAIN = /[-+]?(?:\d+\.?\d*|\.\d+)(?:[Ee][-+]?\d+)?|[^\s,;]/g;

/** The standard first, and then what programs write in its place. The count of points tells which was meant. */
const DIALECTS: readonly Dialect[] = [
  { token: STANDARD, repeats: true },
  { token: PLAIN, repeats: true },
  { token: PLAIN, repeats: true, hasDecimalCommas: true },
  { token: STANDARD, repeats: false },
];

const LETTERS = {
  value: "ihgfedcba@ABCDEFGHI",
  difference: "rqponmlkj%JKLMNOPQR",
  count: "          STUVWXYZs",
} as const;

type Kind = keyof typeof LETTERS;

/** Each letter stands for a sign and a first digit. */
const MEANINGS = new Map(
  Object.entries(LETTERS).flatMap(([kind, letters]) =>
    Array.from(letters, (letter, at) => [letter, { kind: kind as Kind, digit: at - 9 }] as const),
  ),
);

function parseToken(token: string): { kind: Kind; number: number } | undefined {
  if (token === "?") return { kind: "value", number: Number.NaN };
  const meaning = MEANINGS.get(token[0]);
  const number = Number(meaning ? meaning.digit + token.slice(1) : token);
  return Number.isFinite(number) ? { kind: meaning?.kind ?? "value", number } : undefined;
}

function unpack(lines: readonly DataLine[], dialect: Dialect, most: number, file: string): Ordinates {
  const values: number[] = [];
  const starts: LineStart[] = [];
  /** The last step, while the last item was a difference. */
  let step: number | undefined;
  /** Lines that begin with the last value again, less those that do not. */
  let repeating = 0;
  for (const line of lines) {
    const text = dialect.hasDecimalCommas ? line.text.replaceAll(",", ".") : line.text;
    const [x = "", ...tokens] = text.match(dialect.token) ?? [];
    const fault = (cause: string): InputError => damaged(file, cause, line.number);
    if (!Number.isFinite(Number(x))) throw fault("the line does not begin with a number");
    const isChecked = dialect.repeats && step !== undefined;
    starts.push({ x, index: values.length - Number(isChecked), line: line.number });
    for (const [position, token] of tokens.entries()) {
      const item = parseToken(token);
      const last = values[values.length - 1];
      if (item === undefined || (item.kind !== "value" && last === undefined))
        throw fault(`"${token.slice(0, 20)}" is no number here`);
      if (position === 0 && step !== undefined) repeating += item.number === last ? 1 : -1;
      if (item.kind === "count") {
        if (values.length + item.number > most) throw fault("a repeat count runs past the last point");
        for (let repeat = 1; repeat < item.number; repeat++) values.push(last + repeat * (step ?? 0));
        continue;
      }
      step = item.kind === "difference" ? item.number : undefined;
      if (step !== undefined) values.push(last + step);
      else if (position > 0 || !isChecked) values.push(item.number);
      // Some programs close the table with a zero in the place of the last check value.
      else if (line === lines.at(-1) && tokens.length === 1 && item.number === 0) break;
      else if (Math.abs(item.number - last) > 1e-9 * Math.max(1, Math.abs(last)))
        throw fault(`its check value is ${item.number}, but the line before ends with ${last}`);
    }
  }
  // Check values must not make up for points that were lost.
  if (!dialect.repeats && repeating >= 0) throw damaged(file, "it has check values");
  return { values, starts };
}

/** Without a `count`, repeats may make no more points than this. */
const MOST_UNCOUNTED = 1_000_000;

export function ordinatesOf(lines: readonly DataLine[], count: number | undefined, file: string): Ordinates {
  checkCounts(file, count ?? 0);
  let firstFault: InputError | undefined;
  for (const dialect of DIALECTS) {
    try {
      const found = unpack(lines, dialect, (count ?? MOST_UNCOUNTED) + 1, file);
      const { length } = found.values;
      if (count === undefined || length === count) return found;
      const cause = `it declares ${counted(count, "point")}, but holds ${length.toLocaleString("en")}`;
      throw damaged(file, cause, lines.at(-1)?.number);
    } catch (error) {
      if (!(error instanceof InputError) || count === undefined) throw error;
      firstFault ??= error;
    }
  }
  throw firstFault;
}
