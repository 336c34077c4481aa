// The core holds only the SVG scatter trace. WebGL traces build code from strings, which a strict CSP forbids.
import Plotly from "plotly.js/lib/core";
import { type Move, movesOf } from "./parts.ts";
import type { Figure } from "./style.ts";
import { ALL_FINITE, type Viewport } from "./thin.ts";
import { tidy } from "./tidy.ts";
import { labelledFor, type Trace } from "./traces.ts";

/** On a touch screen a drag has to scroll the page, not zoom the plot. */
const touch = matchMedia("(pointer: coarse)");

function zoomedRange(axis: Partial<Plotly.LayoutAxis> | undefined): Viewport["x"] {
  if (axis?.range === undefined || axis.autorange) return ALL_FINITE;
  const ends = axis.range.map((end) => (axis.type === "log" ? 10 ** end : Number(end)));
  return [Math.min(...ends), Math.max(...ends)];
}

function viewportOf({ xaxis, yaxis }: Partial<Plotly.Layout>): Viewport | undefined {
  const [x, y] = [zoomedRange(xaxis), zoomedRange(yaxis)];
  return x === ALL_FINITE && y === ALL_FINITE ? undefined : { x, y };
}

/** Each kind of trace but scatter is fetched when a figure first has one. All of these are SVG. */
const TRACE_MODULES: Readonly<Record<string, () => Promise<{ default: unknown }>>> = {
  bar: () => import("plotly.js/lib/bar"),
  contour: () => import("plotly.js/lib/contour"),
};

async function registerTraces({ data }: Figure): Promise<void> {
  for (const type of new Set(data.map((trace) => trace.type ?? "scatter"))) {
    const module = await TRACE_MODULES[type]?.();
    if (module) Plotly.register(module.default as Parameters<typeof Plotly.register>[0]);
  }
}

/** The figure that each element should show, so that one that waited for a module never covers a newer one. */
const wanted = new WeakMap<HTMLElement, Figure>();

/** A click waits this long, as plotly does, in case it is the first of the two that reset the zoom. */
const DOUBLE_CLICK_MS = 300;
let pendingPick: ReturnType<typeof setTimeout> | undefined;

interface Listeners {
  readonly onPick?: (tag: unknown) => void;
  readonly onViewport?: (viewport: Viewport | undefined) => void;
  /** With it, the legend and the notes can be dragged. */
  readonly onMove?: (move: Move) => void;
}

export async function draw(
  element: HTMLElement,
  figure: Figure,
  { onPick, onViewport, onMove }: Listeners = {},
): Promise<void> {
  wanted.set(element, figure);
  await registerTraces(figure);
  const { clientWidth: width, clientHeight: height } = element;
  if (wanted.get(element) !== figure || width === 0 || height === 0) return;
  const isMovable = onMove !== undefined;
  // Plotly writes ranges into the layout that it is given.
  const plot = await Plotly.react(
    element,
    labelledFor(width, figure.data),
    {
      ...structuredClone({ ...figure.layout, ...figure.atHeight?.(height) }),
      width,
      height,
      ...(touch.matches && { dragmode: false }),
    },
    {
      displayModeBar: false,
      showTips: false,
      doubleClick: "autosize",
      edits: { legendPosition: isMovable, annotationPosition: isMovable },
    },
  );
  if (!wanted.has(element)) return;
  const settle = (): void => {
    tidy(element);
    // In a task of its own: plotly has just drawn, and the answer may be a pass over every row.
    setTimeout(() => wanted.has(element) && onViewport?.(viewportOf(plot.layout)));
  };
  settle();
  plot.removeAllListeners("plotly_relayout");
  plot.on("plotly_relayout", (changes) => {
    settle();
    for (const move of movesOf(element, Object.keys(changes))) onMove?.(move);
  });
  plot.removeAllListeners("plotly_click");
  plot.on("plotly_click", ({ points: [point] }) => {
    const tag = point?.customdata ?? (point?.data as Trace | undefined)?.meta;
    clearTimeout(pendingPick);
    pendingPick = setTimeout(() => wanted.has(element) && onPick?.(tag), DOUBLE_CLICK_MS);
  });
  plot.removeAllListeners("plotly_doubleclick");
  plot.on("plotly_doubleclick", () => clearTimeout(pendingPick));
}

export function release(element: HTMLElement): void {
  wanted.delete(element);
  Plotly.purge(element);
}
