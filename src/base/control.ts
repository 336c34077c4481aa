export interface Progress {
  /** What is running, in words for the user: "Fitting", "Bootstrap". */
  readonly stage: string;
  /** From 0 to 1, where the amount of work is known. */
  readonly fraction?: number;
  readonly iteration?: number;
  readonly cost?: number;
  /** The best values so far, for live curves. */
  readonly parameters?: Readonly<Record<string, number>>;
}

export interface Control {
  /** Cancels the work. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

const SLICE_MILLISECONDS = 25;
let sliceEnd = 0;

/**
 * Throws if the work was cancelled. A loop that only awaits settled promises starves the event loop, so the
 * message that cancels it would never arrive: once in each time slice this lets the event loop turn.
 */
export async function checkpoint(signal: AbortSignal | undefined): Promise<void> {
  if (signal === undefined) return;
  if (performance.now() >= sliceEnd) {
    await nextTask();
    sliceEnd = performance.now() + SLICE_MILLISECONDS;
  }
  signal.throwIfAborted();
}

/**
 * Lets the event loop turn. By a message, because browsers delay nested timers by 4 ms and those of hidden tabs by
 * a second; on a new channel each time, because Node empties one port's queue before it looks at another's.
 */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = (): void => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}
