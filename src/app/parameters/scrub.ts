import {
  type HTMLAttributes,
  type KeyboardEvent,
  type PointerEvent,
  useEffect,
  useRef,
  useState,
} from "react";
import { type Cell, cellsOf, type ParameterActions, type Target } from "./model.ts";

const DRAG_THRESHOLD = 4;
const PIXELS_PER_KEY = 5;
const KEY_DIRECTIONS: Readonly<Record<string, number>> = {
  "+": 1,
  "-": -1,
  "]": 1,
  "[": -1,
  "}": 10,
  "{": -10,
};

/** The change for one pixel. The standard error keeps a narrow peak far from zero from flying off the plot. */
function stepOf(value: number, stderr: number | null): number {
  const size = Math.max(Math.abs(value), 10 * (stderr ?? 0)) || 1;
  return Math.max(Math.min(size / 200, stderr ?? Infinity), size / 1e5);
}

function valueAfter({ settings, estimate }: Cell, pixels: number): number {
  const origin = estimate?.value ?? settings?.start ?? 0;
  const step = stepOf(origin, estimate?.stderr ?? null);
  const decimals = 1 - Math.floor(Math.log10(step));
  const moved = origin + pixels * step;
  const digits = Math.floor(Math.log10(Math.abs(moved) || 1)) + 1 + decimals;
  const rounded = Number(moved.toPrecision(Math.min(17, Math.max(1, digits))));
  return Math.min(Math.max(rounded, settings?.lower ?? -Infinity), settings?.upper ?? Infinity);
}

export interface Scrub {
  /** Null unless the value is being moved. */
  readonly value: number | null;
  readonly handlers: HTMLAttributes<HTMLElement>;
}

/**
 * Moves a value by dragging sideways, or with + and −. The curve follows; letting go, Enter or leaving makes the
 * value the start, and Escape takes it back.
 */
export function useScrub(target: Target, actions: ParameterActions): Scrub {
  const [value, setValue] = useState<number | null>(null);
  const pixels = useRef<number | null>(null);
  const pressedAt = useRef<number | null>(null);
  const abandon = useRef(() => {});
  useEffect(() => () => abandon.current(), []);
  const [cell] = cellsOf(target);
  if (!cell?.settings || cell.settings.tie !== null || (cell.estimate ?? cell.settings.start) === null)
    return { value: null, handlers: {} };

  function move(to: number): void {
    pixels.current = to;
    abandon.current = (): void => actions.preview(target, null);
    setValue(valueAfter(cell, to));
    actions.preview(target, valueAfter(cell, to));
  }

  function end(keep: boolean): void {
    pressedAt.current = null;
    if (pixels.current === null) return;
    const start = valueAfter(cell, pixels.current);
    pixels.current = null;
    abandon.current = (): void => {};
    setValue(null);
    actions.preview(target, null);
    if (keep) actions.change(target, { start });
  }

  function onPointerMove(event: PointerEvent<HTMLElement>): void {
    if (pressedAt.current === null || event.buttons === 0) return;
    const distance = event.clientX - pressedAt.current;
    if (pixels.current === null && Math.abs(distance) < DRAG_THRESHOLD) return;
    getSelection()?.removeAllRanges();
    move(distance * (event.shiftKey ? 10 : 1));
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey) return;
    const ends = pixels.current !== null && (event.key === "Enter" || event.key === "Escape");
    if (ends) end(event.key === "Enter");
    else if (event.key in KEY_DIRECTIONS)
      move((pixels.current ?? 0) + PIXELS_PER_KEY * KEY_DIRECTIONS[event.key]);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  const handlers: Scrub["handlers"] = {
    onPointerDown: (event) => {
      if (event.button !== 0) return;
      pressedAt.current = event.clientX;
      event.currentTarget.setPointerCapture(event.pointerId);
    },
    onPointerMove,
    onPointerUp: () => end(true),
    onPointerCancel: () => end(false),
    onBlur: () => end(true),
    onKeyDown,
  };
  return { value, handlers };
}
