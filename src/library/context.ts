import type { Context } from "../backends/context.ts";
import type { Control } from "../base/control.ts";
import { InputError } from "../base/errors.ts";
import { Log, type Logging } from "../curves/log.ts";
import { platformThreads } from "../workers/platform-threads.ts";

export function contextOf({ signal, onProgress }: Control): Context {
  return { signal, onProgress, threads: platformThreads() };
}

export function requireObject(options: unknown, example: string): void {
  if (typeof options === "object" && options !== null) return;
  throw new InputError("invalid", `Give one object, such as ${example}.`);
}

/** Runs `work`. Where a log is asked for, it gets the progress, and then what `conclude` makes of the result. */
export function withLog<Result>(
  options: Control & Logging,
  work: (context: Context) => Promise<Result>,
  conclude: (log: Log, result: Result) => void,
): Promise<Result> {
  if (options.onLog === undefined && options.logLevel === undefined) return work(contextOf(options));
  const log = new Log(options);
  return work(contextOf({ signal: options.signal, onProgress: log.watch(options.onProgress) })).then(
    (result) => {
      conclude(log, result);
      return result;
    },
  );
}
