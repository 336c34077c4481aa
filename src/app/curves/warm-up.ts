import { engine } from "../jobs/engine.ts";
import { useOffline } from "../offline/install.ts";

/** Each comes well before a file can be dropped or an example chosen. */
const SIGNS_OF_USE = ["pointermove", "pointerdown", "dragenter", "keydown"];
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
 * An effect that runs a small fit unseen, once the visitor stirs, so that the first screen stays light.
 * The first fit starts the worker, loads the solver and compiles it, which
 * takes a hundred times as long as the fit itself.
 */
export function warmUpEngine(): () => void {
  const listening = new AbortController();
  const begin = (): void => {
    listening.abort();
    // Requests to the old service worker would hold up the update that this very click may ask for.
    if (useOffline.getState().update === null) fitSample();
  };
  for (const sign of isWarm ? [] : SIGNS_OF_USE) addEventListener(sign, begin, { signal: listening.signal });
  return () => listening.abort();
}
