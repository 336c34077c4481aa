import type { Warning } from "../../base/errors.ts";
import type { CurveSettings, ModelInput } from "../job.ts";
import type { Execution } from "../result.ts";
import type { SettingsOn } from "../settings.ts";
import type { Verdict } from "../verdict/verdict.ts";

export const BATCH_PARAMETER_SETTINGS = ["start", "fix", "bounds", "tie", "derive"] as const;

type BatchSettings = SettingsOn<"batch"> & Pick<CurveSettings, (typeof BATCH_PARAMETER_SETTINGS)[number]>;

/** One model fitted to many datasets, each by itself. */
export interface BatchJob extends BatchSettings {
  readonly version: 1;
  readonly kind: "batch";
  readonly model: Exclude<ModelInput, (...args: never[]) => unknown>;
  /** The length of each dataset. NaN marks a missing value, and pads a shorter dataset. */
  readonly rows: number;
  /** One dataset after another. */
  readonly y: Float64Array;
  /** Each input column, and the sigmas, are laid out like `y`, or are `rows` values that all datasets share. */
  readonly x: readonly Float64Array[];
  readonly sigma?: Float64Array;
  /** The heading of a single input column, which a formula without `x` may use for its input. */
  readonly xName?: string;
}

export const BATCH_STATUSES = ["converged", "not-converged", "error"] as const;

/** A column for each quantity, with an entry for each dataset. NaN where there is none. */
export interface BatchResult {
  readonly count: number;
  /** Positions in `BATCH_STATUSES`: 0 is converged. */
  readonly status: Uint8Array;
  /** Of the fits together, and of each. */
  readonly verdict: Verdict;
  readonly verdicts: readonly Verdict[];
  /** The half width of the interval at `level` is `factor` × `stderr`. */
  readonly parameters: Readonly<
    Record<string, { readonly value: Float64Array; readonly stderr: Float64Array }>
  >;
  readonly level: number;
  readonly factor: Float64Array;
  readonly rss: Float64Array;
  readonly dof: Float64Array;
  readonly rSquared: Float64Array;
  /** By the dataset's position, for those that have any: warnings, or the error that refused it. */
  readonly messages: Readonly<Record<number, readonly Warning[]>>;
  readonly backend: "wasm" | "webgpu";
  readonly execution: Pick<Execution, "precision" | "reason" | "threads" | "milliseconds"> & {
    /** How many fits the batch solver left to the general one. */
    readonly refitted: number;
    /** Passes over one dataset's rows. */
    readonly gpuEvaluations: number;
    readonly cpuEvaluations: number;
  };
}
