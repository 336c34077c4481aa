import { groupWarnings, subjectOf } from "../../base/warnings.ts";
import { formatNumber, roundEnd, roundToError } from "../rounding.ts";
import { oneLine } from "./cells.ts";
import { type NamedFit, type ParameterLine, parameterLines, remarkOn } from "./parameters.ts";

const GREEK_LETTERS = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ";
const GREEK_NAMES =
  `alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau
  upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega`.split(/\s+/);

const REPLACEMENTS: ReadonlyMap<string, string> = new Map([
  ...[..."#$%&_{}"].map((special) => [special, `\\${special}`] as const),
  // At the start of a row, the \\ before them would take these as its own arguments.
  ...[..."[]*"].map((special) => [special, `{${special}}`] as const),
  // pdfLaTeX has no Greek letters in text.
  ...[...GREEK_LETTERS].map((letter, index) => [letter, `$\\${GREEK_NAMES[index]}$`] as const),
  ["µ", "$\\mu$"],
  ["−", "$-$"],
  ["\\", "\\textbackslash{}"],
  ["^", "\\textasciicircum{}"],
  ["~", "\\textasciitilde{}"],
  ["<", "\\textless{}"],
  [">", "\\textgreater{}"],
  ["|", "\\textbar{}"],
]);

export function latexText(text: string): string {
  return [...oneLine(text).replaceAll("⁻¹", "\0")]
    .map((character) => (character === "\0" ? "$^{-1}$" : (REPLACEMENTS.get(character) ?? character)))
    .join("");
}

const math = (number: string): string =>
  number.replace("Infinity", "\\infty").replace(/e\+?(-?\d+)$/, " \\times 10^{$1}");

function cellsOf({ attempt, name = "", estimate }: ParameterLine): string[] {
  if (estimate === undefined) return ["", attempt.status === "error" ? "not fitted" : "not converged", ""];
  const { stderr, ci, unit } = estimate;
  const { value, error } = roundToError(estimate.value, stderr);
  const remark = remarkOn(estimate);
  return [
    latexText(unit ? `${name} (${unit})` : name),
    `$${math(value)}${error === null ? "" : ` \\pm ${math(error)}`}$${remark && ` (${remark})`}`,
    ci ? ci.map((end) => `$${math(roundEnd(end, estimate))}$`).join(" to ") : "--",
  ];
}

/** A tabular that needs no package, rounded to the errors. The verdict and the warnings follow it as comments. */
export function parametersLatex(fits: readonly NamedFit[]): string {
  const lines = parameterLines(fits);
  const results = fits.flatMap(({ attempt }) => (attempt.status === "error" ? [] : [attempt]));
  const interval = results.length > 0 ? `${formatNumber(100 * results[0].level)}\\% interval` : "Interval";
  const firstColumn = fits.length > 1 || fits[0].datasets.length > 1 ? 0 : 1;
  const row = (cells: readonly string[]): string => `${cells.slice(firstColumn).join(" & ")} \\\\`;
  const subject = (text: string): string => (fits.length > 1 ? ` (${latexText(text)})` : "");
  const verdicts = fits.flatMap(({ datasets, attempt }) =>
    attempt.status !== "error" && attempt.verdict && (fits.length === 1 || attempt.verdict.code !== "good")
      ? [`% Verdict${subject(datasets[0])}: ${attempt.verdict.code}. ${latexText(attempt.verdict.message)}`]
      : [],
  );
  const warnings = groupWarnings(
    fits.map(({ datasets, attempt }) => ({
      name: datasets[0],
      warnings: attempt.status === "error" ? [attempt.error] : attempt.warnings,
    })),
  ).map((warning) => `% Warning${subject(subjectOf(warning))}: ${latexText(warning.message)}`);
  return [
    `\\begin{tabular}{${"llll".slice(firstColumn)}}`,
    "\\hline",
    row(["Dataset", "Parameter", "Value $\\pm$ standard error", interval]),
    "\\hline",
    ...lines.map((line) => row([latexText(line.dataset), ...cellsOf(line)])),
    "\\hline",
    "\\end{tabular}",
    ...verdicts,
    ...warnings,
    "",
  ].join("\n");
}
