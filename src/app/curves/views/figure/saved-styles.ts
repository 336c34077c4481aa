import type { FigureStyle } from "../../../../session/figure-style.ts";
import { figureStyle } from "../../../../session/file/schema/figure.ts";

/** Each style has a key of its own, so that a damaged one, or another tab, cannot take the others with it. */
const PREFIX = "residua-figure-style:";

export function savedStyleNames(): string[] {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    return keys.map((key) => key.slice(PREFIX.length)).sort();
  } catch {
    // With storage blocked there are none, and saving one says why.
    return [];
  }
}

export function saveStyle(name: string, style: FigureStyle): void {
  localStorage.setItem(PREFIX + name, JSON.stringify(style));
}

export function removeStyle(name: string): void {
  localStorage.removeItem(PREFIX + name);
}

export function savedStyle(name: string): FigureStyle {
  const read = figureStyle.safeParse(JSON.parse(localStorage.getItem(PREFIX + name) ?? "null"));
  if (!read.success) throw new Error("It is damaged, or from a later release.");
  return read.data;
}
