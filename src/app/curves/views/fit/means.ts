import { studentFactor } from "../../../../numerics/distributions.ts";
import { hasReplicates, replicatesByX } from "../../../../numerics/replicates.ts";
import type { View } from "../../../../session/document.ts";
import { type Series, splitExcluded } from "./scene.ts";

/** The mean of the points in use at each x, and half the length of its bar. One point alone has no bar. */
export function meansOf(series: Series, bars: View["means"], level: number): Series["means"] {
  const { kept } = splitExcluded(series);
  if (bars === undefined || !hasReplicates(series.x, kept)) return undefined;
  const groups = replicatesByX(series.x[0], kept);
  const sigma = Float64Array.from(groups, ({ count, squares }) => {
    if (count < 2) return NaN;
    const deviation = Math.sqrt(squares / (count - 1));
    if (bars === "sd") return deviation;
    return ((bars === "ci" ? studentFactor(level, count - 1) : 1) * deviation) / Math.sqrt(count);
  });
  return {
    x: Float64Array.from(groups, ({ x }) => x),
    y: Float64Array.from(groups, ({ mean }) => mean),
    sigma,
  };
}

/** What stands for a dataset's points in the plot. */
export function drawnPoints(
  series: Series,
  x: Float64Array,
): { x: Float64Array; y: Float64Array; sigma?: Float64Array } {
  return series.means ?? { x, y: splitExcluded(series).kept, sigma: series.sigma };
}
