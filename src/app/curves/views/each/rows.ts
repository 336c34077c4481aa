import type { Attempt } from "../../../../curves/each.ts";
import type { CurveResult, Estimate } from "../../../../curves/result.ts";

export interface Row {
  /** The dataset's position. */
  readonly index: number;
  readonly name: string;
  /** Null where the input was refused. */
  readonly result: CurveResult | null;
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
      return { index, name, result: null, verdict: "Failed", messages: [attempt.error.message] };
    const messages = attempt.warnings.map(({ message }) => message);
    const converged = attempt.verdict.code === "good" ? "Converged" : "Doubtful";
    return {
      index,
      name,
      result: attempt,
      messages,
      verdict: attempt.status === "converged" ? converged : "Not converged",
    };
  });
}

export function parameterNames(rows: readonly Row[]): string[] {
  return [...new Set(rows.flatMap(({ result }) => Object.keys(result?.parameters ?? {})))];
}

export function estimateOf({ result }: Row, name: string): Estimate | undefined {
  return result !== null && Object.hasOwn(result.parameters, name) ? result.parameters[name] : undefined;
}
