import "./catalogue.css";
import { memo, type ReactElement } from "react";
import type { CatalogueEntry } from "../../../curves/catalogue/entry.ts";
import { exampleOf } from "../../../curves/catalogue/index.ts";
import { isComplexText } from "../../../curves/kinds/index.ts";
import { simulateCurve } from "../../../curves/simulate.ts";

const POINTS = 100;
const outlines = new Map<CatalogueEntry, string>();

/** The entry at its example values, in a box of 100 by 50. */
function outlineOf(entry: CatalogueEntry): string {
  const { x, values } = exampleOf(entry, POINTS);
  const part = isComplexText(entry.name, true) ? "imaginary" : undefined;
  const y = simulateCurve({
    model: entry.name,
    x,
    response: entry.response && x.map(entry.response),
    parameters: values,
    part,
  });
  const low = Math.min(...y);
  const span = Math.max(...y) - low;
  return Array.from(
    y,
    (value, at) => `${at},${span === 0 ? 25 : (50 - (50 * (value - low)) / span).toFixed(1)}`,
  ).join(" ");
}

export const Thumbnail = memo(({ entry }: { readonly entry: CatalogueEntry }): ReactElement => {
  if (!outlines.has(entry)) outlines.set(entry, outlineOf(entry));
  return (
    <svg className="thumbnail" viewBox="-4 -4 108 58" aria-hidden="true">
      <polyline points={outlines.get(entry)} />
    </svg>
  );
});
