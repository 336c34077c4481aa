import type { AxisBreak } from "./axis-break.ts";

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** An axis on the screen. As in plotly, the range of a logarithmic one is in powers of ten. */
export interface Scale {
  readonly range: readonly [number, number];
  readonly pixels: readonly [number, number];
  readonly logarithmic: boolean;
  /** Of a logarithmic axis that has a place for zero. */
  readonly axisBreak?: AxisBreak;
}

export interface Frame {
  readonly x: Scale;
  readonly y: Scale;
}

export function toPixel(
  { range: [low, high], pixels: [from, to], logarithmic, axisBreak }: Scale,
  value: number,
): number {
  const drawn = value === 0 && axisBreak ? axisBreak.zero : value;
  return from + (((logarithmic ? Math.log10(drawn) : drawn) - low) / (high - low)) * (to - from);
}

export function toValue(
  { range: [low, high], pixels: [from, to], logarithmic, axisBreak }: Scale,
  pixel: number,
): number {
  const position = low + ((pixel - from) / (to - from)) * (high - low);
  if (!logarithmic) return position;
  return axisBreak && 10 ** position < axisBreak.at ? 0 : 10 ** position;
}

/** The value at a pixel, without the digits that a pixel cannot tell. */
export function toShortValue(scale: Scale, pixel: number): number {
  const value = toValue(scale, pixel);
  const step = Math.abs(toValue(scale, pixel + 1) - value);
  const digits = Math.ceil(Math.log10(Math.abs(value) / step)) + 1;
  return Number(value.toPrecision(Math.min(17, Math.max(1, digits || 1))));
}

/** The row drawn nearest to a pixel, if one is within `reach` pixels. */
export function nearestRow(
  frame: Frame,
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  to: Point,
  reach = 16,
): { row: number; distance: number } | null {
  let nearest = null;
  for (let row = 0; row < x.length; row++) {
    const distance = Math.hypot(toPixel(frame.x, x[row]) - to.x, toPixel(frame.y, y[row]) - to.y);
    if (distance < (nearest?.distance ?? reach)) nearest = { row, distance };
  }
  return nearest;
}

/** By the even-odd rule. */
function encloses(outline: readonly Point[], x: number, y: number): boolean {
  let inside = false;
  let from = outline[outline.length - 1];
  for (const to of outline) {
    if (from.y > y !== to.y > y && x < from.x + ((y - from.y) / (to.y - from.y)) * (to.x - from.x))
      inside = !inside;
    from = to;
  }
  return inside;
}

/** All rows within an outline of pixels, including those that were thinned from the drawing. */
export function rowsWithin(
  frame: Frame,
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  outline: readonly Point[],
): number[] {
  const rows: number[] = [];
  for (let row = 0; row < x.length; row++) {
    const across = toPixel(frame.x, x[row]);
    if (Number.isFinite(across) && encloses(outline, across, toPixel(frame.y, y[row]))) rows.push(row);
  }
  return rows;
}
