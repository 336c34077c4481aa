import "./plot.css";
import { type ReactElement, useEffect, useEffectEvent, useRef, useState } from "react";
import { Message, messageOf } from "../notices/Message.tsx";
import { type Gesture, GestureLayer } from "./GestureLayer.tsx";
import { type Move, type Part, partAt } from "./parts.ts";
import type { Figure } from "./style.ts";
import type { Viewport } from "./thin.ts";

interface Props {
  readonly label: string;
  readonly figure: Figure;
  /** Called with the `customdata` of a point that is clicked, or else the `meta` of its trace. */
  readonly onPick?: (tag: number) => void;
  /** Called after each drawing and each zoom: with what is in view, or with nothing when that is everything. */
  readonly onViewport?: (viewport: Viewport | undefined) => void;
  /** For a plot that can be edited: called when a part of it is clicked, or has been dragged. */
  readonly editing?: { readonly onPart: (part: Part) => void; readonly onMove: (move: Move) => void };
  /** Takes the pointer over from zooming. */
  readonly gesture?: Gesture;
}

type Plotter = typeof import("./plotly.ts");

/** Fills its parent. Plotly is loaded when the first plot appears. */
export function Plot({ label, figure, onPick, onViewport, editing, gesture }: Props): ReactElement {
  const canvas = useRef<HTMLDivElement>(null);
  const [plotter, setPlotter] = useState<Plotter | null>(null);
  const [failure, setFailure] = useState<unknown>(null);
  const picked = useEffectEvent((tag: unknown): void => {
    if (typeof tag === "number") onPick?.(tag);
  });
  const viewed = useEffectEvent((viewport: Viewport | undefined): void => onViewport?.(viewport));
  const moved = useEffectEvent((move: Move): void => editing?.onMove(move));
  const clicked = useEffectEvent(({ clientX: x, clientY: y }: MouseEvent): void => {
    const part = canvas.current && editing && partAt(canvas.current, { x, y });
    if (part) editing?.onPart(part);
  });
  const isEditable = editing !== undefined;

  useEffect(() => {
    const element = canvas.current;
    const listening = new AbortController();
    element?.addEventListener("click", (event) => clicked(event), {
      signal: listening.signal,
      capture: true,
    });
    return () => listening.abort();
  }, []);

  useEffect(() => {
    import("./plotly.ts").then(setPlotter, setFailure);
  }, []);

  useEffect(() => {
    const element = canvas.current;
    if (plotter === null || element === null) return;
    const listeners = { onPick: picked, onViewport: viewed, onMove: isEditable ? moved : undefined };
    // An observer reports once when it starts, so this draws each new figure too, at most once a frame.
    const observer = new ResizeObserver(() =>
      plotter.draw(element, figure, listeners).then(() => setFailure(null), setFailure),
    );
    observer.observe(element);
    return () => observer.disconnect();
  }, [plotter, figure, isEditable]);

  useEffect(() => {
    const element = canvas.current;
    return () => {
      if (element !== null) plotter?.release(element);
    };
  }, [plotter]);

  return (
    <figure className="plot" aria-label={label} data-editable={isEditable}>
      <div ref={canvas} className="plot-canvas" />
      {gesture && <GestureLayer gesture={gesture} canvas={canvas} />}
      {failure !== null && (
        <Message tone="error" text={`The plot could not be drawn: ${messageOf(failure)}`} />
      )}
    </figure>
  );
}
