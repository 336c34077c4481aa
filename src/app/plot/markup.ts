import { escapeLabel } from "./escape.ts";

const GREEK_NAMES =
  "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon phi chi psi omega";
const SIGNS = {
  pm: "±",
  times: "×",
  cdot: "·",
  deg: "°",
  AA: "Å",
  infty: "∞",
  le: "≤",
  ge: "≥",
  approx: "≈",
};

const COMMANDS = new Map([
  ...GREEK_NAMES.split(" ").flatMap((name, at): [string, string][] => {
    const letter = "αβγδεζηθικλμνξοπρστυφχψω"[at];
    return [
      [name, letter],
      [name[0].toUpperCase() + name.slice(1), letter.toUpperCase()],
    ];
  }),
  ...Object.entries(SIGNS),
]);

/** An escaped sign, a command, a script's opening, a power in digits, or any one character. */
const TOKEN = new RegExp(
  String.raw`\\[\\^_{}]|\\(?:${[...COMMANDS.keys()].join("|")})(?![a-z])|[_^]\{|\^[-−+]?\d+(?:\.\d+)?|[^]`,
  "gu",
);

/**
 * A label that the user typed, in plotly's markup: `x^2`, `s^{-1}`, `IC_{50}`, `\mu`. A subscript needs its braces, so
 * that `a_b` stays as it is. Every tag comes from here, and all else is escaped.
 */
export function richLabel(text: string): string {
  const closers: string[] = [];
  const pieces = (text.match(TOKEN) ?? []).map((token) => {
    if (token === "\n") return "<br>";
    if (token === "^{" || token === "_{") {
      const tag = token === "^{" ? "sup" : "sub";
      closers.push(`</${tag}>`);
      return `<${tag}>`;
    }
    if (token === "{") closers.push("}");
    if (token === "}") return closers.pop() ?? "}";
    if (token === "-" && closers.at(-1) === "</sup>") return "−";
    if (token.length > 1 && token[0] === "^") return `<sup>${token.slice(1).replace("-", "−")}</sup>`;
    if (token.length > 1 && token[0] === "\\") return COMMANDS.get(token.slice(1)) ?? token[1];
    return escapeLabel(token);
  });
  return [...pieces, ...closers.reverse().filter((closer) => closer !== "}")].join("");
}

/** A number that is written like -2.5e-7, in plotly's markup. */
export function richNumber(written: string): string {
  const [mantissa, power] = written.replaceAll("-", "−").split("e");
  if (power === undefined) return mantissa;
  return `${mantissa === "1" ? "" : `${mantissa}×`}10<sup>${power.replace("+", "")}</sup>`;
}
