import { type ReactElement, useMemo } from "react";
import { counted } from "../../../../base/words.ts";
import type { FigureStyle } from "../../../../session/figure-style.ts";
import { QuietButton } from "../../../controls/buttons.tsx";
import { acrossOf } from "../fit/scene.ts";
import type { Arrangement } from "./arrange.ts";
import { viewportOf } from "./axes.ts";
import { foregroundOf } from "./design.ts";
import { updateStyle } from "./store.ts";

interface Props {
  readonly arranged: Arrangement;
  readonly style: FigureStyle;
}

function countBeyondLimits({ arranged, style }: Props): number {
  const limits = viewportOf(arranged, { style });
  if (limits === undefined) return 0;
  const [[left, right], [bottom, top]] = [limits.x, limits.y];
  let count = 0;
  for (const series of foregroundOf(arranged.scene, style)) {
    const [x, y] = [acrossOf(series), series.y];
    for (let row = 0; row < y.length; row++)
      if (x[row] < left || x[row] > right || y[row] < bottom || y[row] > top) count++;
  }
  return count;
}

/** Limits outlast the data that they were typed for, and must not hide new data unnoticed. */
export function LimitsHint({ arranged, style }: Props): ReactElement | null {
  const count = useMemo(() => countBeyondLimits({ arranged, style }), [arranged, style]);
  if (count === 0) return null;
  return (
    <div className="view-controls plot-help">
      <span>The limits of the axes hide {counted(count, "point")}.</span>
      <QuietButton onClick={() => updateStyle({ x: undefined, y: undefined })}>Clear the limits</QuietButton>
    </div>
  );
}
