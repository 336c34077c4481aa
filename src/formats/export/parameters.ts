import type { Refusal, Warning } from "../../base/errors.ts";
import { withCompanions } from "../../curves/report/naming.ts";
import type { Estimate } from "../../inference/estimate.ts";
import type { Cell, Rows } from "./cells.ts";

export type Quantity = Estimate;

/** What the results of curves and of DEER have in common. */
export interface Reported {
  readonly status: "converged" | "not-converged";
  readonly parameters: Readonly<Record<string, Quantity>>;
  readonly level: number;
  readonly verdict?: { readonly code: string; readonly message: string };
  readonly warnings: readonly Warning[];
}

/** One fit, global or not, and the names of its datasets. */
export interface NamedFit<Result extends Reported = Reported> {
  readonly datasets: readonly string[];
  readonly attempt: Result | Refusal;
}

/** A parameter or, for a fit without an answer, just the fact. */
export interface ParameterLine {
  /** Blank for what belongs to no one dataset of a global fit. */
  readonly dataset: string;
  readonly attempt: Reported | Refusal;
  readonly name?: string;
  readonly estimate?: Quantity;
}

export function parameterLines(fits: readonly NamedFit[]): ParameterLine[] {
  return fits.flatMap(({ datasets, attempt }): ParameterLine[] => {
    const alone = datasets.length === 1 ? datasets[0] : "";
    if (attempt.status !== "converged") return [{ dataset: alone, attempt }];
    return withCompanions(attempt.parameters).map(([name, estimate]) => ({
      dataset: datasets[Number(name.split("@")[1]) - 1] ?? alone,
      attempt,
      name: estimate.label ?? name,
      estimate,
    }));
  });
}

/** "fixed", "at lower bound" and the like; blank for an ordinary fitted value. */
export function remarkOn({ role, atBound, stderr }: Estimate): string {
  if (atBound) return `at ${atBound} bound`;
  if (role !== "free") return role;
  return stderr === null ? "not determined" : "";
}

const COLUMNS: Readonly<Record<string, (line: ParameterLine) => Cell>> = {
  dataset: ({ dataset }): Cell => dataset,
  parameter: ({ name }): Cell => name ?? null,
  value: ({ estimate }): Cell => estimate?.value ?? null,
  stderr: ({ estimate }): Cell => estimate?.stderr ?? null,
  ci_lower: ({ estimate }): Cell => estimate?.ci?.[0] ?? null,
  ci_upper: ({ estimate }): Cell => estimate?.ci?.[1] ?? null,
  level: ({ attempt }): Cell => (attempt.status === "converged" ? attempt.level : null),
  unit: ({ estimate }): Cell => estimate?.unit,
  profile_lower: ({ estimate }): Cell => estimate?.profile?.ci[0],
  profile_upper: ({ estimate }): Cell => estimate?.profile?.ci[1],
  bootstrap_lower: ({ estimate }): Cell => estimate?.bootstrap?.ci[0],
  bootstrap_upper: ({ estimate }): Cell => estimate?.bootstrap?.ci[1],
  posterior_median: ({ estimate }): Cell => estimate?.posterior?.median,
  posterior_sd: ({ estimate }): Cell => estimate?.posterior?.sd,
  posterior_lower: ({ estimate }): Cell => estimate?.posterior?.ci[0],
  posterior_upper: ({ estimate }): Cell => estimate?.posterior?.ci[1],
  remark: ({ estimate }): Cell => (estimate ? remarkOn(estimate) : null),
  status: ({ attempt }): Cell => attempt.status,
  warnings: ({ attempt }): Cell =>
    attempt.status === "error"
      ? attempt.error.message
      : [...new Set(attempt.warnings.map(({ code }) => code))].join(" "),
  verdict: ({ attempt }): Cell => (attempt.status === "error" ? "failed" : attempt.verdict?.code),
};

/** A header and a row for each parameter. A column that is undefined throughout is left out. */
export function parameterRows(fits: readonly NamedFit[]): Rows {
  const lines = parameterLines(fits);
  const columns = Object.entries(COLUMNS).filter(([, of]) => lines.some((line) => of(line) !== undefined));
  return [columns.map(([name]) => name), ...lines.map((line) => columns.map(([, of]) => of(line)))];
}
