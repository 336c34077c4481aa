import type { Attempt } from "../../../../curves/each.ts";
import { withCompanions } from "../../../../curves/report/naming.ts";
import type { CurveResult, Estimate } from "../../../../curves/result.ts";

export interface Row {
  /** The dataset's position. */
  readonly index: number;
  readonly name: string;
  /** Null where the input was refused. */
  readonly result: CurveResult | null;
  /** The result's parameters and their companions. */
  readonly estimates: ReadonlyMap<string, Estimate>;
  readonly verdict: Verdict;
  readonly messages: readonly string[];
}

/** Worst first. */
export const VERDICTS = ["Failed", "Not converged", "Doubtful", "Converged"] as const;
type Verdict = (typeof VERDICTS)[number];

export function rowsOf(attempts: readonly Attempt[], names: readonly string[]): Row[] {
  return attempts.map((attempt, index): Row => {
    const name = names[index];
    if (attempt.status === "error")
      return {
        index,
        name,
        result: null,
        estimates: new Map(),
        verdict: "Failed",
        messages: [attempt.error.message],
      };
    const messages = attempt.warnings.map(({ message }) => message);
    const converged = attempt.verdict.code === "good" ? "Converged" : "Doubtful";
    return {
      index,
      name,
      result: attempt,
      estimates: new Map(withCompanions(attempt.parameters)),
      messages,
      verdict: attempt.status === "converged" ? converged : "Not converged",
    };
  });
}

export function parameterNames(rows: readonly Row[]): string[] {
  return [...new Set(rows.flatMap(({ estimates }) => [...estimates.keys()]))];
}

export const estimateOf = ({ estimates }: Row, name: string): Estimate | undefined => estimates.get(name);

/** The labels that the rows have for a parameter, and its unit if they agree on one. */
export function columnTitle(rows: readonly Row[], name: string): string {
  const estimates = rows.flatMap((row) => estimateOf(row, name) ?? []);
  const labels = [...new Set(estimates.map(({ label = name }) => label))].join("/");
  const units = [...new Set(estimates.map(({ unit }) => unit))];
  return units.length === 1 && units[0] ? `${labels} (${units[0]})` : labels;
}
