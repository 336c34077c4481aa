import type { FigureLabels } from "../../../../session/document.ts";
import type { FigureStyle } from "../../../../session/figure-style.ts";
import type { Viewport } from "../../../plot/thin.ts";
import { MOST_NAMED, type Scene, type Series } from "../fit/scene.ts";

/** How a scene is to be drawn. */
export interface Design {
  readonly style: FigureStyle;
  readonly labels?: FigureLabels;
  /** For each of the style's notes, in plotly's markup. */
  readonly noteLines?: readonly (readonly string[])[];
  readonly zoom?: Viewport;
  /** A tool is at work on the selected dataset, so the others recede. */
  readonly isFocused?: boolean;
}

/** The datasets that are drawn in full, in their order. */
export function foregroundOf(
  { selected, others, datasetCount }: Scene,
  { datasets, stack }: FigureStyle,
): Series[] {
  const isAlike = datasets === undefined ? datasetCount <= MOST_NAMED || stack : datasets === "alike";
  return isAlike ? [selected, ...others].sort((one, other) => one.index - other.index) : [selected];
}
