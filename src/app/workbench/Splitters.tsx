import {
  type KeyboardEvent,
  type PointerEvent,
  type ReactElement,
  useLayoutEffect,
  useRef,
  useState,
} from "react";
import { create } from "zustand";

const STEP_PIXELS = 24;

/** Each pane lies at an edge of the workbench. `most` leaves the plot its room, as the style sheet does. */
const PANES = {
  inputs: {
    label: "Width of the inputs",
    orientation: "vertical",
    keys: { ArrowRight: 1, ArrowLeft: -1 },
    least: 280,
    most: (): number => Math.round(innerWidth / 2),
    sizeOf: ({ width }: DOMRect): number => width,
    reach: ({ left }: DOMRect, { clientX }: PointerEvent): number => clientX - left,
  },
  results: {
    label: "Height of the results",
    orientation: "horizontal",
    keys: { ArrowUp: 1, ArrowDown: -1 },
    least: 40,
    most: (): number => innerHeight - 340,
    sizeOf: ({ height }: DOMRect): number => height,
    reach: ({ bottom }: DOMRect, { clientY }: PointerEvent): number => bottom - clientY,
  },
} as const;

type Pane = keyof typeof PANES;

/** In pixels, for all workspaces. A pane that is not here has the size that its contents ask for. */
const useSizes = create<Partial<Record<Pane, number>>>(() => ({}));

function Splitter({ pane }: { readonly pane: Pane }): ReactElement {
  const { label, orientation, keys, least, most, sizeOf, reach } = PANES[pane];
  const handle = useRef<HTMLHRElement>(null);
  const element = useRef<HTMLElement>(null);
  const chosen = useSizes((sizes) => sizes[pane]);
  const [size, setSize] = useState(0);

  useLayoutEffect(() => {
    const found = handle.current?.parentElement?.querySelector<HTMLElement>(`.workbench-${pane}`);
    if (!found) return;
    element.current = found;
    const observer = new ResizeObserver(() => setSize(Math.round(sizeOf(found.getBoundingClientRect()))));
    observer.observe(found);
    return () => observer.disconnect();
  }, [pane, sizeOf]);

  useLayoutEffect(() => {
    handle.current?.parentElement?.style.setProperty(`--${pane}-size`, chosen ? `${chosen}px` : null);
  }, [pane, chosen]);

  const resize = (pixels: number): void =>
    useSizes.setState({ [pane]: Math.max(least, Math.min(most(), pixels)) });
  const reset = (): void => useSizes.setState({ [pane]: undefined });

  function onKeyDown(event: KeyboardEvent): void {
    const steps: Record<string, number | undefined> = { ...keys, Home: -Infinity, End: Infinity };
    const step = steps[event.key];
    if (event.key === "Enter") reset();
    if (step === undefined || element.current === null) return;
    event.preventDefault();
    resize(sizeOf(element.current.getBoundingClientRect()) + step * STEP_PIXELS);
  }

  function onPointerMove(event: PointerEvent): void {
    if (element.current && event.currentTarget.hasPointerCapture(event.pointerId))
      resize(reach(element.current.getBoundingClientRect(), event));
  }

  return (
    <hr
      ref={handle}
      className="splitter"
      data-pane={pane}
      data-moved={chosen !== undefined}
      tabIndex={0}
      title="Drag or use the arrow keys. Double-click or Enter resets it."
      aria-label={label}
      aria-orientation={orientation}
      aria-valuemin={least}
      aria-valuemax={most()}
      aria-valuenow={size}
      onKeyDown={onKeyDown}
      onDoubleClick={reset}
      onPointerDown={(event) => {
        event.preventDefault();
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={onPointerMove}
    />
  );
}

/** Children of `.workbench`, after its panes. */
export function Splitters({ hasResults }: { readonly hasResults: boolean }): ReactElement {
  return (
    <>
      <Splitter pane="inputs" />
      {hasResults && <Splitter pane="results" />}
    </>
  );
}
