import type { Warning } from "../../base/errors.ts";
import { studentFactor } from "../../numerics/distributions.ts";
import type { Attempt } from "../each.ts";
import type { Problem } from "../problem/problem.ts";
import { refusalVerdict } from "../verdict/overall.ts";
import type { Verdict } from "../verdict/verdict.ts";
import { BATCH_STATUSES, type BatchResult } from "./job.ts";

export type Columns = Pick<BatchResult, "status" | "parameters" | "factor" | "rss" | "dof" | "rSquared"> & {
  readonly messages: Record<number, readonly Warning[]>;
  /** The verdicts that are not good. */
  readonly doubts: Record<number, Verdict>;
};

export function emptyColumns({ parameters }: Problem, count: number): Columns {
  const column = (): Float64Array => new Float64Array(count).fill(NaN);
  return {
    status: new Uint8Array(count),
    parameters: Object.fromEntries(
      parameters.all.map(({ name }) => [name, { value: column(), stderr: column() }]),
    ),
    factor: column(),
    rss: column(),
    dof: column(),
    rSquared: column(),
    messages: {},
    doubts: {},
  };
}

export function copyColumns(target: Columns, source: Columns, first: number): void {
  for (const name of ["status", "factor", "rss", "dof", "rSquared"] as const)
    target[name].set(source[name], first);
  for (const [name, { value, stderr }] of Object.entries(source.parameters)) {
    target.parameters[name].value.set(value, first);
    target.parameters[name].stderr.set(stderr, first);
  }
  for (const [dataset, messages] of Object.entries(source.messages))
    target.messages[first + Number(dataset)] = messages;
  for (const [dataset, verdict] of Object.entries(source.doubts))
    target.doubts[first + Number(dataset)] = verdict;
}

export function writeAttempt(columns: Columns, dataset: number, attempt: Attempt): void {
  columns.status[dataset] = BATCH_STATUSES.indexOf(attempt.status);
  const messages = attempt.status === "error" ? [attempt.error] : attempt.warnings;
  delete columns.messages[dataset];
  delete columns.doubts[dataset];
  if (messages.length > 0) columns.messages[dataset] = messages;
  const verdict = attempt.status === "error" ? refusalVerdict(attempt.error) : attempt.verdict;
  if (verdict.code !== "good") columns.doubts[dataset] = verdict;
  const estimates = Object.values(columns.parameters).flatMap(({ value, stderr }) => [value, stderr]);
  for (const column of [...estimates, columns.factor, columns.rss, columns.dof, columns.rSquared])
    column[dataset] = NaN;
  if (attempt.status === "error") return;
  const { parameters, statistics, level, errors } = attempt;
  for (const [name, { value, stderr }] of Object.entries(parameters)) {
    columns.parameters[name].value[dataset] = value;
    columns.parameters[name].stderr[dataset] = stderr ?? NaN;
  }
  columns.rss[dataset] = statistics.rss;
  columns.dof[dataset] = statistics.dof;
  columns.rSquared[dataset] = statistics.rSquared ?? NaN;
  if (errors.method !== "none")
    columns.factor[dataset] = studentFactor(level, errors.variance === "known" ? Infinity : statistics.dof);
}
