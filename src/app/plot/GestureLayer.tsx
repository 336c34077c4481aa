import type { LayoutAxis, PlotlyHTMLElement } from "plotly.js";
import { type PointerEvent, type ReactElement, type RefObject, useState } from "react";
import { breakOf } from "./axis-break.ts";
import type { Frame, Point, Scale } from "./frame.ts";
import { mainPanelOf } from "./parts.ts";

export interface Gesture {
  /** What a drag draws. */
  readonly shape: "none" | "range" | "lasso";
  /** The path is in pixels, and has one point for a click. */
  readonly onFinish: (path: readonly Point[], frame: Frame) => void;
}

interface Props {
  readonly gesture: Gesture;
  readonly canvas: RefObject<HTMLElement | null>;
}

/** A pointer that has moved fewer pixels than this has not been dragged. */
const SLACK = 4;

function scaleOf({ range, type }: Partial<LayoutAxis>, from: number, to: number): Scale {
  return { range: range as [number, number], pixels: [from, to], logarithmic: type === "log" };
}

/** Of the main axes, in pixels from the corner of `origin`. Null until the plot is drawn. */
function frameOf(canvas: HTMLElement | null, origin: DOMRect): Frame | null {
  const area = canvas && mainPanelOf(canvas);
  if (!area) return null;
  const { layout } = canvas as PlotlyHTMLElement;
  const { xaxis, yaxis } = layout;
  return {
    x: { ...scaleOf(xaxis, area.left - origin.left, area.right - origin.left), axisBreak: breakOf(layout) },
    y: scaleOf(yaxis, area.bottom - origin.top, area.top - origin.top),
  };
}

function pointOf({ currentTarget, clientX, clientY }: PointerEvent): Point {
  const { left, top } = currentTarget.getBoundingClientRect();
  return { x: clientX - left, y: clientY - top };
}

function outlineOf(shape: Gesture["shape"], path: readonly Point[], frame: Frame): string {
  if (shape === "lasso") return path.map(({ x, y }) => `${x},${y}`).join(" ");
  const [from, to] = [path[0].x, path[path.length - 1].x];
  const [bottom, top] = frame.y.pixels;
  return `${from},${top} ${to},${top} ${to},${bottom} ${from},${bottom}`;
}

/** Clicks, ranges and lassos by mouse or finger. Plotly's own selections know only the points that are drawn. */
export function GestureLayer({ gesture: { shape, onFinish }, canvas }: Props): ReactElement {
  const [drag, setDrag] = useState<{ path: readonly Point[]; frame: Frame } | null>(null);

  function start(event: PointerEvent): void {
    const frame = frameOf(canvas.current, event.currentTarget.getBoundingClientRect());
    if (frame === null || event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    setDrag({ path: [pointOf(event)], frame });
  }

  function extended(path: readonly Point[], point: Point): readonly Point[] {
    const last = path[path.length - 1];
    const moved = Math.hypot(point.x - last.x, point.y - last.y) >= SLACK;
    return shape !== "none" && moved ? [...path, point] : path;
  }

  function move(event: PointerEvent): void {
    const point = pointOf(event);
    setDrag((now) => now && { ...now, path: extended(now.path, point) });
  }

  function finish(event: PointerEvent): void {
    setDrag(null);
    if (drag !== null) onFinish(extended(drag.path, pointOf(event)), drag.frame);
  }

  return (
    <svg
      className="plot-gesture"
      aria-hidden="true"
      onPointerDown={start}
      onPointerMove={move}
      onPointerUp={finish}
      onPointerCancel={() => setDrag(null)}
    >
      {drag !== null && drag.path.length > 1 && <polygon points={outlineOf(shape, drag.path, drag.frame)} />}
    </svg>
  );
}
