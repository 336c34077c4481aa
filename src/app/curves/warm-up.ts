import { engine } from "../jobs/engine.ts";

/** Long enough for the first screen to be drawn, and shorter than anyone takes to pick a file. */
const DELAY_MILLISECONDS = 300;
/** Enough rows for the kernels that most data use. */
const ROWS = 300;

let isWarm = false;

function fitSample(): void {
  isWarm = true;
  const x = Float64Array.from({ length: ROWS }, (_, row) => row / 50);
  const y = x.map((value, row) => 3 * Math.exp(-value / 2) + 1 + 0.01 * (-1) ** row);
  const datasets = [{ model: "a*exp(-x/tau) + c", x: [x], y }];
  // Whatever fails here will fail again in the real fit, which says so.
  engine
    .run("fitCurves", { version: 1, kind: "curve", datasets, backend: "cpu", plots: {} })
    .catch(() => undefined);
}

/**
 * An effect that runs a small fit unseen. The first fit starts the worker, loads the solver and compiles it, which
 * takes a hundred times as long as the fit itself.
 */
export function warmUpEngine(): () => void {
  const timer = isWarm ? undefined : setTimeout(fitSample, DELAY_MILLISECONDS);
  return () => clearTimeout(timer);
}
