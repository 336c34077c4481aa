import type { Context } from "../backends/context.ts";
import { InputError, type Refusal, refusalOf, type Warning } from "../base/errors.ts";
import type { Table } from "../formats/table.ts";
import type { EXIT_OF } from "./host.ts";
import type { ReaderFlags } from "./reader-flags.ts";

/** One fit, in the three forms in which it may be printed. */
export interface Outcome {
  readonly dataset: string;
  readonly result: { readonly status: keyof typeof EXIT_OF; readonly warnings?: readonly Warning[] };
  /** Its line, after the name. */
  readonly cells: readonly string[];
  readonly report: () => string;
}

export interface Running {
  readonly flags: ReaderFlags;
  readonly signal: AbortSignal;
  readonly context: Context;
  readonly readTable: (file: string) => Promise<Table>;
}

/** What `residua run` can do with one workspace of a session. */
export interface RunKind {
  /** On the session's own data. `difference` says how the numbers depart from the saved ones. */
  readonly again: (running: Running) => Promise<{ outcomes: Outcome[]; difference?: string }>;
  /** On other data. */
  readonly apply: (files: readonly string[], running: Running) => AsyncIterable<Outcome>;
}

export function refused(dataset: string, error: Refusal["error"]): Outcome {
  return { dataset, result: refusalOf(error), cells: ["ERROR"], report: (): string => "ERROR" };
}

export const noData = (): InputError =>
  new InputError("no-data", "The session holds a model and no data. Name data files after it.");
