import { Cache } from "../../base/cache.ts";
import { type Statement, splitStatements } from "../statements.ts";
import { type Token, tokenise } from "../tokens.ts";

const ARROWS: Readonly<Record<string, string>> = {
  "->": "->",
  "-->": "->",
  "→": "->",
  "⟶": "->",
  "<->": "<->",
  "<-->": "<->",
  "↔": "<->",
  "⇄": "<->",
  "⇌": "<->",
  "<=>": "<=>",
  "⇔": "<=>",
};
const PRIMES: Readonly<Record<string, string>> = { "'": "'", "′": "'", "’": "'", "″": "''" };
const LONGEST_ARROW = 4;
/** What no formula without a system can do without, to spare the others a closer look. */
const SIGNS = /['′’″→⟶↔⇄⇌⇔]|[-−–=]>|\/\s*d[tx]\s*=/;

export const isArrow = ({ type, text }: Token): boolean => type === "symbol" && Object.hasOwn(ARROWS, text);

/** As `tokenise`, with each arrow as one symbol and primes as part of the name before them. */
export function systemTokens(source: string): Token[] {
  const plain = tokenise(source);
  const tokens: Token[] = [];
  for (let at = 0; at < plain.length; at++) {
    const [token, last] = [plain[at], tokens.at(-1)];
    const arrow = arrowAt(plain, at);
    if (arrow !== undefined) {
      at += arrow.length - 1;
      tokens.push({ type: "symbol", text: arrow.text, start: token.start, end: plain[at].end });
    } else if (Object.hasOwn(PRIMES, token.text) && last?.type === "name" && last.end === token.start)
      tokens[tokens.length - 1] = { ...last, text: last.text + PRIMES[token.text], end: token.end };
    else tokens.push(token);
  }
  return tokens;
}

function arrowAt(tokens: readonly Token[], first: number): { text: string; length: number } | undefined {
  let written = "";
  for (let at = first; at < first + LONGEST_ARROW && tokens[at].type !== "end"; at++) {
    if (at > first && tokens[at].start !== tokens[at - 1].end) return undefined;
    written += tokens[at].text;
    if (Object.hasOwn(ARROWS, written)) return { text: ARROWS[written], length: at - first + 1 };
  }
  return undefined;
}

/** The left side of `A' = …` or `dA/dt = …`: the state with its primes, and the position of the right side. */
export function derivativeOf([first, second, third, fourth]: Statement):
  | { name: string; body: number }
  | undefined {
  if (first.type !== "name") return undefined;
  if (first.text.endsWith("'") && second.text === "=") return { name: first.text, body: 2 };
  const isLeibniz =
    /^d./.test(first.text) && second.text === "/" && /^d[tx]$/.test(third.text) && fourth.text === "=";
  return isLeibniz ? { name: `${first.text.slice(1)}'`, body: 4 } : undefined;
}

/** Other languages write functions with an arrow, as in `x -> a*x`, but have more than names and counts after it. */
function isReaction(statement: Statement): boolean {
  const arrow = statement.findIndex(isArrow);
  if (arrow < 0) return false;
  const isPlain = ({ type, text }: Token): boolean =>
    ["name", "number", "end"].includes(type) || text === "+";
  const comma = statement.findIndex(({ text }, at) => at > arrow && text === ",");
  const isFunction = statement[0].text === "def" || /^[xt(]$/.test(statement[0].text);
  return !isFunction || statement.slice(arrow + 1, comma < 0 ? undefined : comma).every(isPlain);
}

/** Whether a model has a differential equation, a reaction or an equilibrium. */
export const isSystem = (source: string): boolean =>
  SIGNS.test(source) && verdicts.get(source, () => hasSystemLine(source));

const verdicts = new Cache<boolean>(32);

function hasSystemLine(source: string): boolean {
  const tokens = systemTokens(source);
  // What follows the semicolon in Prism's `Y = … ; A -> B` is a comment.
  if (tokens.every(({ type }) => type !== "name") || /^\s*Y\s*=.*\bX\b/m.test(source)) return false;
  return splitStatements(tokens).some((statement) => derivativeOf(statement) || isReaction(statement));
}
