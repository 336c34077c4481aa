import type { Token } from "../tokens.ts";

/**
 * The tool that a formula shows signs of. Only syntax that Residua has no other use for counts as a sign, so a
 * formula in its own language is always "plain". "function" is a definition that several tools could have written.
 */
export type Dialect = "plain" | "excel" | "matlab" | "python" | "r" | "function";

const PYTHON_MODULE =
  /^(?:(?:np|numpy|jnp|torch|math|mp|mpmath|sympy|scipy|sp|sc|special|spec|sps|stats|constants|emath|ma)\.)+/;
const OTHER_MODULE = /^(?:Math\.|_xlfn\.|[\p{L}\d]+::)/u;

/** `scipy.special.erf` is `erf`. */
export const withoutModule = (name: string): string =>
  /[.:]/.test(name) ? name.replace(PYTHON_MODULE, "").replace(OTHER_MODULE, "") : name;

export const isFromPython = (name: string): boolean => PYTHON_MODULE.test(name);

export function dialectOf(source: string, tokens: readonly Token[]): Dialect {
  if (tokens.find(({ type }) => type !== "newline" && type !== "comment")?.text === "=") return "excel";
  if (tokens.some(({ type, text }) => type === "name" && isFromPython(text))) return "python";
  const isElementwise = ({ text, start }: Token): boolean => source[start] === "." && /^[*/^]$/.test(text);
  return tokens.some(isElementwise) ? "matlab" : "plain";
}
