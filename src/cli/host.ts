import type { Log } from "../curves/log.ts";
import type { nodeThreads } from "../workers/node-threads.ts";

/** What the commands need from the process, so that tests can run them without one. */
export interface Host {
  readonly out: (text: string) => void;
  readonly err: (text: string) => void;
  /** Standard error is a terminal, where a line of progress can be redrawn. */
  readonly interactive: boolean;
  /** Aborts on Ctrl-C. */
  readonly signal: AbortSignal;
  readonly appFolder: string;
  readonly openBrowser: (address: string) => void;
  /** Without it all work runs on the calling thread. */
  readonly threads?: typeof nodeThreads;
  /** Gets the progress, where a log was asked for. */
  readonly log?: Log;
}

export const EXIT = { success: 0, notConverged: 1, badInput: 2, fault: 70, cancelled: 130 } as const;

export const EXIT_OF = {
  converged: EXIT.success,
  "not-converged": EXIT.notConverged,
  error: EXIT.badInput,
} as const;

export const worstExit = (results: readonly { readonly status: keyof typeof EXIT_OF }[]): number =>
  results.reduce((worst: number, { status }) => Math.max(worst, EXIT_OF[status]), EXIT.success);

/** How a command hands its exit code to the program. */
export type Finish = (code: number) => void;
