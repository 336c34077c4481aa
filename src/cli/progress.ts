import type { Context } from "../backends/context.ts";
import type { Progress } from "../base/control.ts";
import { formatNumber } from "../formats/rounding.ts";
import type { Host } from "./host.ts";
import { printable } from "./terminal.ts";

const QUIET_MILLISECONDS = 500;
const REDRAW_MILLISECONDS = 100;
const CLEAR_LINE = "\r\x1b[K";

function describe({ stage, fraction, iteration, cost }: Progress): string {
  const parts = [printable(stage)];
  if (fraction !== undefined) parts.push(`${Math.floor(100 * fraction)}%`);
  if (iteration !== undefined) parts.push(`iteration ${iteration}`);
  if (cost !== undefined) parts.push(`cost ${formatNumber(cost)}`);
  return `${parts.join(", ")} (Ctrl-C cancels)`;
}

/** Shows a line of progress on a terminal once `work` has taken a while, and removes it afterwards. */
export async function withProgress<T>(
  host: Host,
  work: (onProgress: (progress: Progress) => void) => Promise<T>,
): Promise<T> {
  let nextDraw = performance.now() + QUIET_MILLISECONDS;
  let drawn = false;
  try {
    return await work((progress) => {
      if (!host.interactive || performance.now() < nextDraw) return;
      nextDraw = performance.now() + REDRAW_MILLISECONDS;
      drawn = true;
      host.err(CLEAR_LINE + describe(progress));
    });
  } finally {
    if (drawn) host.err(CLEAR_LINE);
  }
}

/** Runs the engine with progress, Ctrl-C and the host's threads. */
export function withContext<T>(host: Host, work: (context: Context) => Promise<T>): Promise<T> {
  return withProgress(host, (onProgress) =>
    work({
      signal: host.signal,
      onProgress: host.log?.watch(onProgress) ?? onProgress,
      threads: host.threads?.(),
    }),
  );
}
