import { type Frame, nearestRow, type Point, rowsWithin, toShortValue } from "../../../plot/frame.ts";
import type { Gesture } from "../../../plot/GestureLayer.tsx";
import { placePeak } from "../../peaks/actions.ts";
import { updateDataset } from "../../store.ts";
import { withRangeToggled, withRowsToggled } from "./exclusion.ts";
import { acrossOf, type Series } from "./scene.ts";

export type Tool = "zoom" | "point" | "range" | "lasso" | "peak";

/** A range or a peak is a place on the x axis, which a plot of several inputs does not have. */
export function isUsable(tool: Tool, { x, isSample }: Series): boolean {
  // The rows of a sample are not those of its file.
  if (isSample && (tool === "point" || tool === "lasso")) return false;
  return x.length === 1 || (tool !== "range" && tool !== "peak");
}

/** What the pointer does to the selected dataset. Zooming is left to the plot. */
export function gestureOf(tool: Tool, id: string, series: Series): Gesture | undefined {
  function toggleEnclosed(path: readonly Point[], frame: Frame): void {
    const x = acrossOf(series);
    const nearest = path.length === 1 ? nearestRow(frame, x, series.y, path[0]) : null;
    const rows = nearest ? [nearest.row] : rowsWithin(frame, x, series.y, path);
    if (rows.length > 0) updateDataset(id, withRowsToggled(series, rows));
  }

  function toggleSpanned(path: readonly Point[], frame: Frame): void {
    if (path.length === 1) return;
    const [from, to] = [path[0], path[path.length - 1]].map(({ x }) => toShortValue(frame.x, x));
    updateDataset(id, withRangeToggled(series, [Math.min(from, to), Math.max(from, to)]));
  }

  function placeAtPointer([{ x }]: readonly Point[], frame: Frame): void {
    const [left, right] = frame.x.pixels;
    if (x >= left && x <= right) placePeak(toShortValue(frame.x, x));
  }

  const gestures: Record<Tool, Gesture | undefined> = {
    zoom: undefined,
    point: { shape: "none", onFinish: toggleEnclosed },
    lasso: { shape: "lasso", onFinish: toggleEnclosed },
    range: { shape: "range", onFinish: toggleSpanned },
    peak: { shape: "none", onFinish: placeAtPointer },
  };
  return gestures[tool];
}
