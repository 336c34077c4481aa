import type { Control, Progress } from "../base/control.ts";
import { InputError, type Refusal, type Warning } from "../base/errors.ts";
import { brief, counted } from "../base/words.ts";
import type { CurveResult } from "./result.ts";

/** Each level includes those before it. */
export const LOG_LEVELS = ["none", "error", "warn", "info", "debug"] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

export interface Logging {
  /** By default, with a `logLevel`, the lines go to `console.error`. */
  readonly onLog?: (message: string, level: Exclude<LogLevel, "none">) => void;
  /**
   * "error" tells of fits that failed or were refused, and "warn" adds the warnings. "info", the default, adds the
   * stages, the back end and the outcome. "debug" adds each step, except of separate fits and batches.
   */
  readonly logLevel?: LogLevel;
}

type Write = NonNullable<Logging["onLog"]>;

/** Tells the course of a fit in lines of text. */
export class Log {
  readonly write: Write;
  private stage = "";

  constructor({
    onLog = (message, level) => console.error(`${level}: ${message}`),
    logLevel = "info",
  }: Logging) {
    if (typeof onLog !== "function")
      throw new InputError("invalid", "Bad setting onLog: expected a function.");
    const most = LOG_LEVELS.indexOf(logLevel);
    if (most < 0)
      throw new InputError("invalid", `Bad setting logLevel: expected one of ${LOG_LEVELS.join(", ")}.`);
    this.write = (message, level): void => {
      if (LOG_LEVELS.indexOf(level) <= most) onLog(message, level);
    };
  }

  /** A progress callback that logs each new stage and each step, and then calls `next`. */
  watch(next?: Control["onProgress"]): (progress: Progress) => void {
    return (progress) => {
      // What follows a colon is a running count.
      const [stage] = progress.stage.split(": ");
      if (stage !== this.stage) this.write(stage, "info");
      this.stage = stage;
      const { iteration, cost, parameters = {} } = progress;
      if (iteration !== undefined && cost !== undefined) {
        const values = Object.entries(parameters).map(([name, value]) => `, ${name} = ${brief(value, 8)}`);
        this.write(`Iteration ${iteration}: cost ${brief(cost, 10)}${values.join("")}`, "debug");
      }
      next?.(progress);
    };
  }

  warn(warnings: readonly Warning[], prefix: string = ""): void {
    for (const { message } of warnings) this.write(prefix + message, "warn");
  }

  /** How a fit ended. `prefix` names it among several. */
  conclude(attempt: CurveResult | Refusal, prefix: string = ""): void {
    if (attempt.status === "error") {
      this.write(prefix + attempt.error.message, "error");
      return;
    }
    const { status, stop, execution, statistics, warnings, verdict } = attempt;
    this.write(prefix + execution.reason, "info");
    this.warn(warnings, prefix);
    const ending = `after ${counted(execution.iterations, "iteration")}, at cost ${brief(statistics.cost, 10)}. ${stop.message}`;
    const doubt =
      verdict.code === "doubtful" ? ` The result is doubtful: ${verdict.reasons.join(", ")}.` : "";
    if (status === "converged") this.write(`${prefix}Converged ${ending}${doubt}`, "info");
    else this.write(`${prefix}Not converged ${ending}`, "error");
  }
}
