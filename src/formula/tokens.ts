import { InputError } from "../base/errors.ts";

export const MAX_FORMULA_BYTES = 65_536;

/** Offsets into the formula's text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Token extends Span {
  readonly type: "number" | "name" | "symbol" | "newline" | "comment" | "invalid" | "end";
  /** Symbols are given in their plain spelling: `**` as `^`, a Unicode minus as `-`. */
  readonly text: string;
}

const WORD = String.raw`[\p{L}_][\p{L}\p{M}\p{Nd}_₀-₉]*`;
/** The same for text in ASCII, whose pattern compiles many times as fast. */
const ASCII_WORD = String.raw`[A-Za-z_]\w*`;
const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

const patternFor = (word: string, flags: string): RegExp =>
  new RegExp(
    [
      // Invisible characters come along from web pages. A backslash or `...` at its end continues a line.
      String.raw`(?<space>[^\S\r\n]+|[\u200b\u2060\u2061]|(?:\\|\.\.\.)[ \t]*(?:\r\n?|\n))`,
      String.raw`(?<newline>\r\n?|\n)`,
      String.raw`(?<comment>#[^\r\n]*)`,
      // `2i` and `2j` are imaginary numbers, while `2 i` and `2in` are products.
      String.raw`(?<number>(?:\d+(?:\.(?!\.\.)\d*)?|\.\d+)(?:[eE][-+−]?\d+)?(?:[ij](?!${word}|[\d₀-₉\u0300-\u036f]))?)`,
      // A spreadsheet's cell, `$B$1`, is the name B1.
      // `a@2` is one name, the second dataset's `a`: a matrix product with a plain number has no meaning.
      String.raw`(?<name>\$[A-Z]{1,3}\$?\d+|[A-Z]{1,3}\$\d+|${word}(?:(?:\.|::)${word})*(?:@\d+)?)`,
      // `x²³` is the cube of a square.
      `(?<symbol>[²³](?![⁰¹⁴-⁹])|⁻?[${SUPERSCRIPTS}]+|${[
        String.raw`\*\*|\.[*/^]|\.(?:real|imag)\b|[<>=!~]=|:=|<>|&&|\|\||%%`,
        String.raw`[-+*/^@()[\]{},:;<>=?&|!~%√−–—‐‑×·⋅∙•∗\u2062÷∕⁄≤≥≠]`,
      ].join("|")})`,
      "(?<invalid>.)",
    ].join("|"),
    flags,
  );

const patterns: { ascii?: RegExp; unicode?: RegExp } = {};

function patternOf(source: string): RegExp {
  const kind = /[^\s -~]/.test(source) ? "unicode" : "ascii";
  patterns[kind] ??= kind === "ascii" ? patternFor(ASCII_WORD, "gs") : patternFor(WORD, "gsu");
  return patterns[kind];
}

const OTHER_SPELLINGS: Readonly<Record<string, string>> = {
  "^": "** .^",
  "-": "− – — ‐ ‑",
  "*": ".* × · ⋅ ∙ • ∗ \u2062",
  "/": "./ ÷ ∕ ⁄",
  "<=": "≤",
  ">=": "≥",
  "!=": "≠ ~= <>",
  "=": ":=",
  "&": "&&",
  "|": "||",
};

const SPELLINGS = new Map(
  Object.entries(OTHER_SPELLINGS).flatMap(([plain, others]) =>
    others.split(" ").map((other) => [other, plain]),
  ),
);

function plainText(type: string | undefined, raw: string): string {
  if (type === "symbol") return SPELLINGS.get(raw) ?? raw;
  return type === "name" ? raw.replaceAll("$", "") : raw.replace("−", "-");
}

/** Never fails, so that an editor can colour a half-typed formula. */
export function tokenise(source: string): Token[] {
  const tokens: Token[] = [];
  for (const match of source.matchAll(patternOf(source))) {
    const groups = match.groups ?? {};
    const type = Object.keys(groups).find((name) => groups[name] !== undefined);
    if (type === "space") continue;
    const [raw] = match;
    const text = plainText(type, raw);
    tokens.push({ type: type as Token["type"], text, start: match.index, end: match.index + raw.length });
  }
  tokens.push({ type: "end", text: "", start: source.length, end: source.length });
  return tokens;
}

/** The exponent that a token such as `²` or `⁻¹` stands for. */
export function superscriptValue({ type, text }: Token): number | undefined {
  if (type !== "symbol" || !SUPERSCRIPTS.includes(text[text.length - 1])) return undefined;
  return Number(text.normalize("NFKC").replace("−", "-"));
}

/** An error that points into the formula. `advice` follows the position. */
export function formulaError(source: string, span: Span, cause: string, advice: string = ""): InputError {
  const lines = source.slice(0, span.start).split(/\r\n?|\n/);
  const line = lines.length;
  const column = [...lines[line - 1]].length + 1;
  const where = /[\r\n]/.test(source.trim()) ? `line ${line}, column ${column}` : `column ${column}`;
  const place = { line, column, start: span.start, end: span.end, source };
  return new InputError("formula", `${cause} at ${where} of the formula.${advice}`, place);
}
