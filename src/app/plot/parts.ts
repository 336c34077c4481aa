import type { Position } from "../../session/figure-style.ts";
import type { Point } from "./frame.ts";

/** What a user can click to edit. Notes are counted as the layout's annotations are. */
export type Part =
  | { readonly kind: "title" | "x label" | "y label" | "x axis" | "y axis" | "legend" }
  | { readonly kind: "note"; readonly index: number };

export interface Move {
  readonly part: Part;
  readonly to: Position;
}

const SELECTORS = {
  legend: ".legend",
  title: ".gtitle",
  "x label": ".xtitle",
  "y label": ".ytitle",
  "x axis": ".xaxislayer-above",
  "y axis": ".subplot.xy .yaxislayer-above",
} as const;

const boxOf = (plot: Element, selector: string): DOMRect | undefined =>
  plot.querySelector(selector)?.getBoundingClientRect();

export const mainPanelOf = (plot: Element): DOMRect | undefined => boxOf(plot, ".draglayer .xy .nsewdrag");

const selectorOf = (part: Part): string =>
  part.kind === "note" ? `.annotation[data-index="${part.index}"] .bg` : SELECTORS[part.kind];

/** By place and not by the event's target, because plotly lays its own handles over the ticks. */
export function partAt(plot: Element, { x, y }: Point): Part | undefined {
  const parts: Part[] = [
    ...Array.from(plot.querySelectorAll(".annotation"), (_, index) => ({ kind: "note" as const, index })),
    ...(Object.keys(SELECTORS) as (keyof typeof SELECTORS)[]).map((kind) => ({ kind })),
  ];
  return parts.find((part) =>
    Array.from(plot.querySelectorAll(selectorOf(part)), (node) => node.getBoundingClientRect()).some(
      (box) => x >= box.left && x <= box.right && y >= box.top && y <= box.bottom,
    ),
  );
}

/** A box is held by the edge that is nearest to the frame, so that it stays inside at any size of figure. */
function heldAt(low: number, high: number): number {
  const middle = (low + high) / 2;
  const held = middle < 1 / 3 ? low : middle > 2 / 3 ? high : middle;
  return Number(Math.min(1, Math.max(0, held)).toFixed(3));
}

export function anchorsAt([x, y]: Position): {
  xanchor: "left" | "center" | "right";
  yanchor: "bottom" | "middle" | "top";
} {
  return {
    xanchor: x < 1 / 3 ? "left" : x > 2 / 3 ? "right" : "center",
    yanchor: y < 1 / 3 ? "bottom" : y > 2 / 3 ? "top" : "middle",
  };
}

/** What was dragged, given the keys of the layout that plotly changed. */
export function movesOf(plot: Element, keys: readonly string[]): Move[] {
  const panel = mainPanelOf(plot);
  return keys.flatMap((key) => {
    const match = /^(?:legend|annotations\[(\d+)\])\.x$/.exec(key);
    if (match === null || panel === undefined) return [];
    const part: Part =
      match[1] === undefined ? { kind: "legend" } : { kind: "note", index: Number(match[1]) };
    const box = boxOf(plot, selectorOf(part));
    if (box === undefined) return [];
    const x = heldAt((box.left - panel.left) / panel.width, (box.right - panel.left) / panel.width);
    const y = heldAt((panel.bottom - box.bottom) / panel.height, (panel.bottom - box.top) / panel.height);
    return [{ part, to: [x, y] as const }];
  });
}
